package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flag --reference, on counts whose log odds are plain to see. */
class ReferenceLevelTest {
    private static final String TABLE = "arm,dose,s,f\nhigh,20,6,2\nlow,10,4,4\nplacebo,5,2,8\n";

    private static Run fit(String term, String reference, Object... more) {
        return Run.withInput(
                TABLE,
                Stream.concat(
                                Stream.of(
                                        "fit",
                                        "-",
                                        "cbind(s, f) ~ " + term,
                                        "--format",
                                        "csv",
                                        "--reference",
                                        reference),
                                Arrays.stream(more))
                        .toArray());
    }

    private static double number(Run run, String start, int cell) {
        return Double.parseDouble(run.out()
                .lines()
                .filter(line -> line.startsWith(start + ","))
                .findFirst()
                .orElseThrow()
                .split(",", -1)[cell]);
    }

    @Test
    void setsTheLevelOfATextOrOfNumbersAndKeepsTheTermsNames(@TempDir Path folder) {
        Path model = folder.resolve("model.json");
        assertThat(number(fit("arm", "arm=placebo", "--save", model), "armhigh", 2))
                .isCloseTo(Math.log(12), within(1e-9));
        assertThat(number(fit("factor(dose)", "dose=10"), "factor(dose)5", 2)).isCloseTo(Math.log(0.25), within(1e-9));
        assertThat(number(Run.withInput("arm\nhigh\n", "predict", model, "-", "--format", "csv"), "1", 1))
                .isCloseTo(0.75, within(1e-9));
    }

    @Test
    void oneThatCannotBeFollowedIsNamed() {
        assertThat(fit("dose", "dose=10").err()).contains("reference level of dose had no effect", "factor(dose)");
        assertThat(fit("arm", "arm=plcebo").err()).contains("Did you mean 'placebo'?");
        assertThat(fit("arm", "amr=low").err()).contains("no column 'amr'");
        assertThat(fit("arm", "low").err()).contains("takes COLUMN=LEVEL");
    }
}
