package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.api.InputException;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.Format;
import org.mescore.cli.output.Page;
import org.mescore.cli.output.Result;
import org.mescore.data.TableReader;

/** No failure costs a finished result or leaves data behind, and each is called by its cause. */
class WholeOutputTest {
    @TempDir
    Path folder;

    private Path samples() throws IOException {
        return Files.write(
                folder.resolve("p.tsv"),
                Stream.concat(
                                Stream.of("IID\ty"),
                                IntStream.range(0, 40).mapToObj(i -> "s" + i + "\t" + (i < 6 ? 1 : 0)))
                        .toList());
    }

    /** Writes a variant for each "position, id, REF and ALT". The last sample has a given dosage, and three cases carry each. */
    private Path vcf(String last, Stream<String> variants) throws IOException {
        return Files.write(
                folder.resolve("v.vcf"),
                Stream.concat(
                                Stream.of("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT"
                                        + IntStream.range(0, 40)
                                                .mapToObj(i -> "\ts" + i)
                                                .collect(Collectors.joining())),
                                variants.map(variant -> "1\t" + variant.replace(' ', '\t') + "\t.\t.\t.\tDS"
                                        + "\t1".repeat(3) + "\t0".repeat(36) + "\t" + last))
                        .toList());
    }

    @Test
    void aFailedRerunKeepsTheEarlierResultAndBlocksNoLaterRun() throws IOException {
        Path out = folder.resolve("out.csv");
        Object[] args = {
            "scan", samples(), "y ~ 1", "--vcf", vcf("0", Stream.of("5 v A G")), "--format", "csv", "--out", out
        };
        assertThat(Run.of(args).status()).isZero();
        String earlier = Files.readString(out);
        vcf("7", Stream.of("5 v A G"));
        assertThat(Run.of(args).status()).isEqualTo(2);
        assertThat(out).hasContent(earlier);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("p.tsv", "v.vcf", "out.csv");
        vcf("0", Stream.of("5 other A G"));
        assertThat(Run.of(args).status()).isZero();
        assertThat(out).content().contains("other");
    }

    @Test
    void ssfHasTheErrorOfItsPValueAndOnlyRowsThatItsSchemaAllows() throws IOException {
        Run run = Run.of(
                "scan",
                samples(),
                "y ~ 1",
                "--vcf",
                vcf("0", Stream.of("5 v A G", "0 v A G", "6 v A <DEL>", "7 v N G")),
                "--format",
                "ssf");
        List<String> lines = run.out().lines().toList();
        assertThat(lines).hasSize(2);
        String[] cells = lines.get(1).split("\t");
        double z = Double.parseDouble(cells[4]) / Double.parseDouble(cells[5]);
        assertThat(2 * NormalDistribution.of(0, 1).survivalProbability(z) / Double.parseDouble(cells[7]))
                .isCloseTo(1, within(1e-8));
        assertThat(run.err()).contains("3 of 4 rows are not written");
        assertThat(Run.of(
                                "scan",
                                samples(),
                                "y ~ 1",
                                "--vcf",
                                folder.resolve("v.vcf"),
                                "--format",
                                "ssf",
                                "--autosomes",
                                29)
                        .status())
                .isEqualTo(2);
    }

    @Test
    void aReportIsWrittenThoughTheReaderOfTheRowsHasLeft() throws IOException, InterruptedException {
        Path report = folder.resolve("page.html");
        Process process = Run.process(
                        "256m",
                        "scan",
                        samples(),
                        "y ~ 1",
                        "--vcf",
                        vcf("0", IntStream.range(1, 800).mapToObj(k -> k + " v A G")),
                        "--format",
                        "json",
                        "--report",
                        report)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        process.getInputStream().close();
        assertThat(process.waitFor()).isZero();
        assertThat(report).content().contains("799 fits");
    }

    @Test
    void aResultIsPrintedThoughAFileFails() {
        StringWriter out = new StringWriter();
        List<String> written = new ArrayList<>();
        assertThatThrownBy(() -> new Result(new Fields(), List.of(), new Page("title"))
                        .print(
                                Format.TEXT,
                                out,
                                () -> {
                                    throw new InputException("full");
                                },
                                () -> written.add("second")))
                .hasMessage("full");
        assertThat(written).containsExactly("second");
        assertThat(out.toString()).contains("title");
    }

    private static ProcessBuilder withTemporary(Path temporary, Object... args) {
        ProcessBuilder builder = Run.process("128m", args);
        builder.command(Stream.of(
                        builder.command().subList(0, 1),
                        List.of("-Djava.io.tmpdir=" + temporary),
                        builder.command().subList(1, builder.command().size()))
                .flatMap(List::stream)
                .toList());
        return builder;
    }

    private static String error(ProcessBuilder builder) throws IOException, InterruptedException {
        Process process = builder.start();
        String error = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).isEqualTo(2);
        return error;
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    @Timeout(60)
    void aStoppedRunLeavesNoCopyOfTheData() throws IOException, InterruptedException {
        Process process = withTemporary(folder, "fit", "-", "y ~ a").start();
        process.getOutputStream()
                .write(Files.readAllBytes(Path.of("../mescore-formats/src/test/resources/meaning.dta")));
        process.getOutputStream().write(new byte[200_000]);
        process.getOutputStream().flush();
        while (process.isAlive() && Arrays.stream(folder.toFile().listFiles()).noneMatch(file -> file.length() > 0)) {
            Thread.sleep(5);
        }
        process.toHandle().destroy();
        assertThat(process.waitFor()).isEqualTo(143);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aTemporaryFolderThatCannotBeUsedIsNamedAndTheFileIsNotBlamed() throws IOException, InterruptedException {
        Path file = Path.of("../mescore-formats/src/test/resources/table-zstd.parquet");
        Path absent = folder.resolve("absent");
        assertThat(error(withTemporary(absent, "check", file, "y ~ age")))
                .contains("temporary folder " + absent)
                .doesNotContain("damaged");
        assertThat(error(withTemporary(absent, "check", "-", "y ~ age").redirectInput(file.toFile())))
                .contains("Cannot write to the temporary folder");
    }

    @Test
    void aHeapThatRunsOutIsNotBlamedOnAQuote() {
        InputStream exhausting = new InputStream() {
            @Override
            public int read() {
                throw new OutOfMemoryError();
            }
        };
        InputStream rows =
                new ByteArrayInputStream(("y,x\n" + "1,\"a\"\n".repeat(400_000)).getBytes(StandardCharsets.UTF_8));
        assertThatThrownBy(() -> TableReader.automatic().read(new SequenceInputStream(rows, exhausting), "test"))
                .isInstanceOf(OutOfMemoryError.class);
    }
}
