package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a Stata file declares, through the command. pandas wrote the file; the figures are those of R's glm and coxph on its plain values. */
class TypedFilesTest {
    private static final String FILE = "../mescore-formats/src/test/resources/meaning.dta";

    private static Run fit(String formula, Object... flags) {
        return Run.of(Stream.concat(Stream.of("fit", FILE, formula, "--format", "json"), Arrays.stream(flags))
                .toArray());
    }

    private static double estimate(Run run, String term) throws IOException {
        return run.json().get("coefficients").items(c -> c).stream()
                .filter(c -> c.get("term").text().equals(term))
                .findFirst()
                .orElseThrow()
                .get("estimate")
                .number();
    }

    @Test
    void floatsMeetTheirCutPoints() throws IOException {
        assertThat(fit("y ~ 1", "--where", "dose <= 0.2")
                        .json()
                        .get("observations")
                        .number())
                .isEqualTo(29);
        assertThat(estimate(fit("y ~ a + b + total"), "a")).isCloseTo(-0.2660606152, within(1e-8));
    }

    @Test
    void theFilesOrderIsNamedKeptAndSaved(@TempDir Path folder) throws IOException {
        assertThat(fit("y ~ habit").err()).contains("--level-order file");
        assertThat(fit("y ~ habit", "--level-order", "alphabetical").err()).isEmpty();
        assertThat(fit("y ~ relevel(habit, ref = 1)").out()).contains("ref = 1)Current", "ref = 1)Former");
        Run kept = fit("y ~ habit", "--level-order", "file", "--save", folder.resolve("m"));
        assertThat(estimate(kept, "habitFormer")).isCloseTo(Math.log(9.0 / 6 * 7 / 9), within(1e-9));
        assertThat(Run.withInput("habit\nFormer\n", "predict", folder.resolve("m"), "-")
                        .out())
                .contains("0.6000");
        assertThat(fit("habit ~ a", "--family", "ordinal").out()).contains("Never|Former", "Former|Current");
        assertThat(fit("habit ~ a", "--family", "ordinal", "--levels", "3,2,1").out())
                .contains("Current|Former");
        assertThat(fit("y ~ a", "--level-order", "file").err()).contains("declares no order");
    }

    @Test
    void datesAndLabelledCodesMakeASurvivalResponse() throws IOException {
        assertThat(estimate(fit("Surv(exit - entry, status) ~ a"), "a")).isCloseTo(-0.02230181, within(1e-7));
        Run calendar = fit("Surv(entry, exit, status) ~ a");
        assertThat(estimate(calendar, "a")).isCloseTo(0.0109650934, within(1e-7));
        assertThat(calendar.err()).contains("calendar");
        assertThat(fit("Surv(exit, status) ~ a").err()).contains("has one date");
        assertThat(Run.withInput("a,b,d,x\n0,0,1,1\n0,2,1,1\n0,3,1,2\n1,4,0,1\n", "fit", "-", "Surv(a, b, d) ~ x")
                        .err())
                .contains("Dropped 1 row of 4 with no time at risk", "row 1");
    }

    @Test
    void anEventThatReadsAsNoneIsWarnedOfUntilItIsNamed() throws IOException {
        assertThat(fit("Surv(exit - entry, factor(status)) ~ a")
                        .json()
                        .get("event")
                        .text())
                .isEqualTo("Failed");
        assertThat(fit("flag ~ a").err()).contains("'Censored'", "--event");
        Run named = fit("Surv(exit - entry, flag) ~ a", "--event", "0");
        assertThat(named.err()).isEmpty();
        assertThat(named.json().get("event").text()).isEqualTo("Event");
        for (String name : List.of("CNSR", "os_censored", "alive", "dead", "license")) {
            assertThat(Run.withInput(
                                    "t,x," + name + "\n1,1,1\n2,2,1\n3,1,0\n",
                                    "check",
                                    "-",
                                    "Surv(t, " + name + ") ~ x")
                            .err()
                            .contains("--event"))
                    .as(name)
                    .isEqualTo(!name.matches("dead|license"));
        }
    }

    @Test
    void aTypedNaIsAValueAndLabelsReachTheOutput() throws IOException {
        Run run = fit("y ~ reply + region + a");
        assertThat(run.json().get("observations").number()).isEqualTo(48);
        assertThat(run.json().get("variableLabels").get("a").text()).isEqualTo("Blood sugar <mmol/L>");
        assertThat(fit("y ~ reply", "--missing-in", "reply=N/A").err()).contains("Dropped");
        assertThat(Run.of("fit", FILE, "y ~ habit", "--format", "markdown").out())
                .contains("**Smoking habit**");
    }
}
