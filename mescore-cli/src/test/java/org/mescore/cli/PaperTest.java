package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.api.Wording;

class PaperTest {
    private static final String CLINICS = "../examples/clinics.csv";

    @TempDir
    Path folder;

    private Path hostile() throws IOException {
        return Files.writeString(
                folder.resolve("secret place.csv"),
                Files.readString(Path.of(CLINICS)).replace(",b,", ",[x](http://a)|*\\input{y}%$_<b>,"));
    }

    @Test
    void markdownAndLatexHaveTheSameTableWithUsersTextEscaped() throws IOException {
        assertThat(Run.of("fit", hostile(), "y ~ treated + relevel(arm, ref = 'a')", "--crude", "--format", "markdown")
                        .out())
                .contains(
                        "| &emsp;0 | 257 | 22 | 1 (reference) |  | 1 (reference) |  |",
                        "| &emsp;1 | 143 | 31 | 2.93 (1.64 to 5.32) | \\<0.001 |",
                        "\\[x\\](http\\://a)\\|\\*\\\\input\\{y\\}%\\$\\_\\<b\\> | 128 | 27 |")
                .doesNotContain("Intercept");
        assertThat(Run.of("fit", hostile(), "y ~ treated + arm", "--crude", "--format", "latex")
                        .out()
                        .replace("\\allowbreak{}", ""))
                .contains(
                        "\\hspace*{1em}1 & 143 & 31 & 2.93 (1.64 to 5.32) & \\textless{}0.001 &",
                        "{[}x{]}(http://a)\\textbar{}{*}\\textbackslash{}input\\{y\\}\\%{\\char36}\\_\\textless{}b\\textgreater{}");
    }

    @Test
    void csvKeepsItsColumnsAndEndsWithTheRatios() {
        List<String> lines = Run.of("fit", CLINICS, "y ~ treated", "--format", "csv")
                .out()
                .lines()
                .toList();
        assertThat(lines.get(0))
                .isEqualTo(
                        "term,state,estimate,stdError,lower,upper,pValue,log10P,method,status,intervals,event,ratio,ratioLower,ratioUpper");
        assertThat(Double.parseDouble(lines.get(2).split(",", -1)[12]))
                .isCloseTo(31.0 / 112 / (22.0 / 235), within(1e-8));
    }

    @Test
    void aRatioHasEnoughDigitsToDifferFromOne() {
        assertThat(Wording.ratios(2.3e-5, 1.1e-5, 3.5e-5)).containsExactly("1.000023", "1.000011", "1.000035");
        assertThat(Wording.ratios(0.29, -0.0024, 0.59)).containsExactly("1.336", "0.998", "1.804");
        assertThat(Wording.ratios(-0.0005, -0.93, 0.93)).containsExactly("1.00", "0.395", "2.53");
        assertThat(Wording.ratios(1, 0.5, 4)).containsExactly("2.72", "1.65", "54.6");
    }

    @Test
    void thePageIsInAPapersOrderAndNamesNoFlagOrFolder() throws IOException, NoSuchAlgorithmException {
        Path data = Files.writeString(
                folder.resolve("trial.csv"),
                Files.readString(Path.of(CLINICS)).replace(",0\n", ",up\n").replace(",1\n", ",down\n"));
        Path page = folder.resolve("page.html");
        Run run = Run.of(
                "fit", data, "y ~ ns(age, 2) + arm", "--weights", "clinic", "--where", "year > 2019", "--report", page);
        assertThat(run.err()).contains("--event");
        assertThat(Files.readString(page))
                .containsSubsequence(
                        "92 more rows were excluded",
                        "every sign is reversed.",
                        "Odds ratios by variable",
                        "(log scale)",
                        "Predicted probability by age",
                        "<polygon",
                        "Separation by arm",
                        "we excluded 92 that did not meet the condition year &gt; 2019",
                        "Firth D (1993)",
                        "Data: trial.csv, SHA-256 "
                                + HexFormat.of()
                                        .formatHex(MessageDigest.getInstance("SHA-256")
                                                .digest(Files.readAllBytes(data))),
                        "The path of the iteration",
                        "Profile of")
                .doesNotContain("--", "Analysis.with", folder.toString(), "NaN");
    }

    @Test
    void aStreamOfRowsHasNoPaperFormat() {
        Run run = Run.of("scan", CLINICS, "y ~ age", "--markers", "treated", "--format", "latex");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("text, json or csv");
    }
}
