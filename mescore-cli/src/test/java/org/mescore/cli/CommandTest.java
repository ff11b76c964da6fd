package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.analysis.internal.store.Node;

class CommandTest {
    @TempDir
    Path folder;

    @Test
    void jsonHasTheDocumentedFields() throws IOException {
        Run run = Run.of("fit", Run.ENDOMETRIAL, "HG ~ NV + PI + EH", "--format", "json", "--trace");
        assertThat(run.json().fields(node -> node))
                .containsKeys(
                        "method",
                        "status",
                        "observations",
                        "iterations",
                        "logLikelihood",
                        "deviance",
                        "separation",
                        "coefficients",
                        "details",
                        "warnings");
        assertThat(run.json()
                        .get("coefficients")
                        .items(row -> row.get("upper").number())
                        .get(1))
                .isCloseTo(7.85463, within(1e-5));
        assertThat(run.err()).startsWith("iteration 0: objective");
    }

    @Test
    void noAnswerIsStatusThreeWithTheResultAndNoSavedFile() throws IOException {
        Run run = Run.of(
                "fit",
                Run.ENDOMETRIAL,
                "HG ~ .",
                "--method",
                "newton",
                "--ci",
                "profile",
                "--format",
                "json",
                "--save",
                folder.resolve("m.json"));
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.json()
                        .get("coefficients")
                        .items(row -> row.find("unbounded").map(sides -> sides.items(Node::text)))
                        .get(1))
                .contains(List.of("upper"));
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "fit;../examples/endometrail.csv;HG ~ NV | Did you mean 'endometrial.csv'",
                "fit;@;HG ~ PII | Did you mean 'PI'",
                "fit;@;HG ~ NV;--method;frith | Did you mean 'firth'",
                "fit;@;HG ~ NV;--methd;firth | Did you mean '--method'",
                "fti;@ | Did you mean 'fit'",
                "fit;@ | FORMULA",
                "fit;@;HG;~;NV | one too many",
                "fit;@;HG ~ NV;--level;95 | between 0 and 1",
                "fit;@;HG ~ NV;--link;log | does not take the log link",
                "fit;@;HG ~ NV;--threads;0 | at least 1",
                "fit;@;HG ~ NV;--kernels;jav | Did you mean 'java'",
                "fit;@;HG ~ NV;--save;@ | would replace",
                "fit;@;HG ~ NV;--report;no/such/folder.html | does not exist",
                "fit;@;HG ~ NV;--event;2 | no level '2'",
                "fit;@;HG ~ NV;--method;maxent;--constraint;NW <= 1 | Did you mean 'NV'",
                "predict;@;@ | not a whole mescore model",
                "scan;@;HG ~ NV | exactly one source",
                "compare;@;HG ~ NV;--cv;100 | too few",
                "estimate;@;EH;--distribution;poisson | row 1 has 1.64",
                "fit;@;HG ~ NV;--format;xml | text, json, csv, markdown or latex"
            })
    void badInputGetsOneLineThatNamesTheCause(String args, String message) {
        Run run = Run.of((Object[]) args.replace("@", Run.ENDOMETRIAL).split(";"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).hasLineCount(1);
    }

    @Test
    void predictionReadsNewDataByNameAndLeavesNothingHalfWritten() {
        Path model = folder.resolve("m.json");
        Run.withInput(
                "y,g,x\nno,01,1\nyes,01,2\nno,=1+1,3\nyes,=1+1,1\nyes,b,5\nno,b,4\n",
                "fit",
                "-",
                "y ~ g + x",
                "--event",
                "no",
                "--save",
                model);
        Run run = Run.withInput("x,g\n1,01\n2,1\n,01\n", "predict", model, "-", "--format", "csv");
        assertThat(run.out().lines().skip(2))
                .containsExactly("2,,,,,g has the unseen level '1',no", "3,,,,,x is missing,no");
        assertThat(run.out().lines().toList().get(1)).matches("1,0\\.\\d+,0\\.\\d+,0\\.\\d+,(yes|no),,no");
        Run kept = Run.withInput(
                "id,x,g\n007,1.5,b\na1,2,b\nA1,3,b\n,4,b\n",
                "predict",
                model,
                "-",
                "--case",
                "keep",
                "--keep",
                "id,x",
                "--format",
                "csv");
        assertThat(kept.out().lines().map(line -> line.replaceAll("^((?:[^,]*,){3}).*", "$1")))
                .containsExactly("row,id,x,", "1,007,1.5,", "2,a1,2,", "3,A1,3,", "4,,4,");
        assertThat(Run.withInput("mean,x,g\n1,1,b\n", "predict", model, "-", "--keep", "mean")
                        .err())
                .contains("'mean' cannot be kept");
        Run late = Run.withInput("x,g\n" + "1,b\n".repeat(70_000) + "oops,b\n", "predict", model, "-");
        assertThat(late.out()).isEmpty();
        assertThat(late.err()).contains("row 70001 has 'oops'");
    }

    @Test
    void textInCsvCannotBecomeAFormula() {
        Run run = Run.withInput(
                "y,=SUM(A1),@x,a;=b\n0,1,1,1\n1,2,1,3\n0,2,2,3\n1,1,3,2\n",
                "scan",
                "-",
                "y ~ 1",
                "--markers",
                "*",
                "--format",
                "csv");
        assertThat(run.out().lines().skip(1).map(line -> line.split(",")[0]))
                .containsExactly("'=SUM(A1)", "'@x", "\"a;'=b\"");
    }

    @ParameterizedTest
    @CsvSource({"ridge, 40000 rows and 2000 columns does not fit", "auto, 2000 levels does not fit"})
    void aTableTooLargeForTheHeapIsRefused(String method, String cause) throws IOException, InterruptedException {
        Path data = Files.writeString(
                folder.resolve("levels.csv"),
                IntStream.range(0, 40_000)
                        .mapToObj(i -> i % 2 + ",g" + i % 2000 + "\n")
                        .collect(Collectors.joining("", "y,g\n", "")));
        Process process = Run.process("256m", "fit", data, "y ~ g", "--method", method)
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains(cause, "-Xmx")
                .hasLineCount(1);
        assertThat(process.waitFor()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "json"})
    void aKilledScanResumesWithNoRowLostOrRepeated(String format) throws IOException, InterruptedException {
        Random random = new Random(1);
        Path data = Files.writeString(
                folder.resolve("wide.csv"),
                IntStream.rangeClosed(0, 120)
                        .mapToObj(i -> IntStream.rangeClosed(0, 3000)
                                .mapToObj(j -> i == 0 ? (j == 0 ? "y" : "m" + j) : String.valueOf(random.nextInt(2)))
                                .collect(Collectors.joining(",")))
                        .collect(Collectors.joining("\n")));
        Path out = folder.resolve("out");
        Object[] args = {
            "scan",
            data,
            "y ~ 1",
            "--markers",
            "m*",
            "--method",
            "firth",
            "--kernels",
            "java",
            "--threads",
            "1",
            "--format",
            format,
            "--out",
            out
        };
        Process process = Run.process("256m", args).start();
        Path draft = folder.resolve("out.part");
        while (process.isAlive() && draft.toFile().length() < 5000) {
            Thread.sleep(2);
        }
        process.destroyForcibly().waitFor();
        assertThat(out).doesNotExist();
        Files.writeString(draft, "half a ro", StandardOpenOption.APPEND);
        assertThat(Run.of("scan", data, "y ~ 1", "--markers", "m*", "--out", out)
                        .err())
                .contains("unfinished scan of other data");
        assertThat(Run.of(args).err()).contains("Resuming");
        assertThat(out).hasContent(Run.of(Arrays.copyOf(args, args.length - 2)).out());
        assertThat(folder.resolve("out.resume")).doesNotExist();
        assertThat(draft).doesNotExist();
    }

    private void jar(String name, String provider) throws IOException {
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            jar.putNextEntry(new ZipEntry("META-INF/services/org.mescore.api.Solver"));
            jar.write(provider.getBytes(StandardCharsets.UTF_8));
            Path compiled = folder.resolve(provider + ".class");
            if (Files.exists(compiled)) {
                jar.putNextEntry(new ZipEntry(provider + ".class"));
                Files.copy(compiled, jar);
            }
        }
    }

    @Test
    void brokenAndClashingPluginsAreNamedAndTheRestKeepWorking() throws IOException {
        DocsTest.compile(
                folder,
                "Twin",
                "import org.mescore.api.*; public class Twin implements Solver { public String id() { return \"ridge\"; }"
                        + " public String summary() { return \"\"; } public Fit solve(Problem p, Request r) { return null; } }");
        jar("twin.jar", "Twin");
        jar("hollow.jar", "Absent");
        Files.writeString(folder.resolve("torn.jar"), "PK");
        Run run = Run.of("fit", Run.ENDOMETRIAL, "HG ~ NV", "--plugins", folder);
        assertThat(run.status()).isZero();
        assertThat(run.err())
                .contains(
                        "twin.jar",
                        "mescore-newton",
                        "hollow.jar failed to load Absent",
                        "torn.jar is not a readable jar");
        assertThat(Run.of("fit", Run.ENDOMETRIAL, "HG ~ NV", "--plugins", folder, "--method", "ridge")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void theFileFlagsReachTheReaderAndCsvNamesTheEvent() {
        String table =
                "y,code,age\nHad it?,Code,Years\ncase,250.0,31\ncontrol,250.00,0\ncase,null,45\ncontrol,250.0,52\ncase,250.00,38\nTotal,250.0,166\n";
        Run run = Run.withInput(
                table,
                "fit",
                "-",
                "y ~ code + age",
                "--skip-below",
                1,
                "--text",
                "code",
                "--not-missing",
                "null",
                "--missing-in",
                "age=0",
                "--format",
                "csv");
        assertThat(run.err()).contains("--keep-totals", "--event", "age (1)");
        assertThat(run.out().lines().toList()).hasSize(5).first().asString().contains(",intervals,event,");
        assertThat(run.out()).contains("code250.00,", "codenull,", ",control,");
    }
}
