package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people read: its width, and the report's format. */
class TerminalTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--help",
                "fit;--help",
                "scan;--help",
                "compare;--help",
                "simulate;--help",
                "predict;--help",
                "estimate;--help",
                "solvers",
                "fit;../examples/endometrial.csv;HG ~ .;--crude",
                "fit;../examples/endometrial.csv;HG ~ .;--method;maxent",
                "fit;../examples/endometrial.csv;HG ~ .;--method;glmdr",
                "fit;../examples/clinics.csv;y ~ relevel(arm, ref = 'b') * ns(age, df = 2) + I(treated * 1000 + 0 * clinic + 0 * year);--margins;arm",
                "check;../examples/endometrial.csv;HG ~ .",
                "compare;../examples/endometrial.csv;HG ~ .;--cv;5",
                "simulate;--rows;15;--predictors;1;--replicates;20",
                "scan;../examples/markers.csv;y ~ age;--markers;rs*"
            })
    void textFitsEightyColumns(String command) {
        Run run = Run.of((Object[]) command.split(";", -1));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out().lines().filter(line -> line.length() > 80)).isEmpty();
    }

    @Test
    void helpGroupsEveryFlag() {
        String help = Run.of("fit", "--help").out();
        assertThat(help)
                .containsSubsequence(
                        "Method:", "--ci", "Model:", "--family", "Output:", "--report", "Reading the file:", "--sheet");
        assertThat(help)
                .contains(Main.commandLine(List.of("fit"))
                        .getSubcommands()
                        .get("fit")
                        .getCommandSpec()
                        .optionsMap()
                        .keySet());
    }

    @ParameterizedTest
    @CsvSource({
        "fit.html, <table>",
        "fit, <table>",
        "fit.MD, | **NV** |",
        "fit.tex, \\begin{tabular}",
        "fit.txt, '  1  '"
    })
    void aReportHasTheFormatOfItsName(String name, String mark, @TempDir Path folder) throws IOException {
        assertThat(Run.of("fit", Run.ENDOMETRIAL, "HG ~ .", "--report", folder.resolve(name))
                        .status())
                .isZero();
        String text = Files.readString(folder.resolve(name));
        assertThat(text).contains(mark, "18.7");
        assertThat(text.contains("<svg")).isEqualTo(mark.equals("<table>"));
    }

    @Test
    void aNameThatPromisesAnotherFormatIsRefused(@TempDir Path folder) {
        Run run = Run.of("fit", Run.ENDOMETRIAL, "HG ~ .", "--report", folder.resolve("fit.pdf"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("cannot write a .pdf");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void widePredictionsFoldAndKeepEveryColumn(@TempDir Path folder) {
        Path model = folder.resolve("cox.json");
        Run.of("fit", "../examples/follow-up.csv", "Surv(months, died) ~ age", "--save", model);
        String text = Run.of(
                        "predict", model, "../examples/follow-up.csv", "--times", "1,2,3,6,12,2000", "--keep", "centre")
                .out();
        assertThat(text).contains("centre", "survival:1 ", "survival:2000", "Row 1: survival");
        assertThat(text.lines().filter(line -> line.length() > 80)).isEmpty();
    }

    @Test
    void aScansReportHasAnIntervalBesideAWaldTest(@TempDir Path folder) throws IOException {
        Run.of(
                "scan",
                "../examples/markers.csv",
                "y ~ age",
                "--markers",
                "rs01",
                "--ci",
                "wald",
                "--report",
                folder.resolve("scan.txt"));
        assertThat(Files.readString(folder.resolve("scan.txt")))
                .containsPattern("rs01 .* [\\d.]+ \\([\\d.]+ to [\\d.]+\\)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "Surv(died, months) ~ age; The event comes last",
                "Surv(months, died) ~ age + cluster(centre); --cluster"
            })
    void habitsFromElsewhereGetTheirRemedy(String formula, String advice) {
        assertThat(Run.of("fit", "../examples/follow-up.csv", formula).err())
                .contains(advice)
                .doesNotContain("cbind");
    }
}
