package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the text output calls its numbers, and what it remarks on. */
class PlainWordsTest {
    private static final String TRIAL = "../examples/trial.csv";

    @Test
    void anInterceptHasNoRatioAndATableWithoutTestsNoPValues() {
        String out = Run.of("fit", Run.ENDOMETRIAL, "HG ~ EH", "--ci", "none").out();
        assertThat(out).contains("Odds ratio").doesNotContain("p-value");
        assertThat(out.lines().filter(line -> line.startsWith("(Intercept)")).map(line -> line.split(" +", -1).length))
                .containsExactly(3);
        assertThat(out).containsPattern("\nEH +79 +30 +0.0\\d+\n");
    }

    @Test
    void aCoxPredictionIsCalledAHazardRatioAndAColumnInAnotherCaseIsNamed(@TempDir Path folder) throws IOException {
        Path model = folder.resolve("model.json");
        Path page = folder.resolve("page.html");
        Run.of("fit", TRIAL, "Surv(months, died) ~ age", "--method", "firth", "--save", model, "--report", page);
        assertThat(Files.readString(page)).contains("monotone likelihood in Cox regression");
        Run text = Run.withInput("AGE\n60\n", "predict", model, "-");
        assertThat(text.out().lines().findFirst().orElseThrow()).contains("hazard ratio");
        assertThat(text.out() + text.err()).contains("Column 'AGE' was used for 'age'.");
        assertThat(Run.withInput("age\n60\n", "predict", model, "-", "--format", "csv")
                        .out())
                .startsWith("row,mean,");
    }

    @Test
    void aFactorWithTwoLevelsIsTestedUnderItsOwnName() {
        assertThat(Run.of("fit", TRIAL, "arm ~ age + factor(died)", "--family", "multinomial", "--verbose")
                        .out())
                .containsPattern("\nfactor\\(died\\) +2 ");
        assertThat(Run.of("fit", TRIAL, "Surv(months, died) ~ age + arm", "--where", "arm != \"high\"")
                        .out())
                .containsPattern("\narm +1 ");
    }

    @Test
    void aPoissonFitOfZerosAndOnesSaysThatItGivesRiskRatios() {
        assertThat(Run.of("fit", Run.ENDOMETRIAL, "HG ~ EH", "--family", "poisson")
                        .out()
                        .replace('\n', ' '))
                .contains("Risk ratio (95% CI)", "ask for that with --robust")
                .doesNotContain("Rate ratio");
    }

    @Test
    void rowNamesAreRemarkedOnUnlessTheyOnlyCountTheRows() {
        for (int step : new int[] {1, 7}) {
            String table = IntStream.range(0, 12)
                    .mapToObj(i -> i * step + "," + i % 2 + "," + i % 5 + "\n")
                    .collect(Collectors.joining("", ",y,x\n", ""));
            Run run = Run.withInput(table, "fit", "-", "y ~ .");
            assertThat(run.status()).isZero();
            assertThat((run.out() + run.err()).contains("row names")).isEqualTo(step == 7);
        }
    }

    private static String words(Run run) {
        return (run.out() + run.err()).replace('\n', ' ');
    }

    @Test
    void aCoxFitSaysWhatSeparationLeavesOfItsRowsAndTests() {
        assertThat(words(Run.of("fit", TRIAL, "Surv(months, died) ~ age + arm", "--method", "newton")))
                .contains("only the comparisons that the separation leaves open");
        assertThat(words(Run.of("fit", TRIAL, "Surv(months, died) ~ age + arm")))
                .contains("the tests leave out all or part of arm.")
                .containsPattern("\\(all terms\\) +2 ");
        assertThat(words(Run.of("fit", TRIAL, "Surv(months, died) ~ age + arm + strata(arm)")))
                .contains("does not vary within any");
    }

    @Test
    void onlyTheAbsorbedLevelsAreSaidToBeInfiniteIfTheyAre() {
        String table = "y,x,g\n0,1,a\n0,2,a\n1,1,b\n3,2,b\n2,1,c\n1,2,c\n";
        assertThat(words(Run.withInput(table, "fit", "-", "y ~ x | g", "--family", "poisson")))
                .contains("for some absorbed levels", "--method newton");
        assertThat(words(Run.withInput(
                        table.replace("1,1,b", "0,1,b").replace("2,1,c", "0,1,c"),
                        "fit",
                        "-",
                        "y ~ x | g",
                        "--family",
                        "poisson")))
                .contains("x is +infinity")
                .doesNotContain("for some absorbed levels");
    }

    @Test
    void aRefusalNamesTheLikelyMistake(@TempDir Path folder) {
        assertThat(Run.withInput("y,x\nyes,1\nno,2\nyes,3\n", "fit", "-", "y ~ x", "--family", "poisson")
                        .err())
                .contains("Choose binomial with --family");
        Path model = folder.resolve("model.json");
        Run.of("fit", Run.ENDOMETRIAL, "HG ~ .", "--save", model);
        assertThat(Run.of("predict", model, TRIAL).err()).contains("lacks the columns 'NV', 'PI' and 'EH'");
    }
}
