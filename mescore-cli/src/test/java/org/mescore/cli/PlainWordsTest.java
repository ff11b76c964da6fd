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
        assertThat(out.lines().filter(line -> line.startsWith("EH ")).map(line -> line.split(" +", -1).length))
                .containsExactly(4);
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
        assertThat(Run.of("fit", TRIAL, "arm ~ age + factor(died)", "--family", "multinomial")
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
                .contains("risk ratios. Their errors are too large");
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
}
