package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BiobankTest {
    @TempDir
    Path folder;

    @BeforeEach
    void write() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (String name : List.of("y,y2", "age", "pc")) {
            Files.write(
                    folder.resolve(name.replace(",", "") + ".csv"),
                    Stream.concat(
                                    Stream.of("IID," + name),
                                    IntStream.range(0, 200)
                                            .mapToObj(i -> "s" + i + ","
                                                    + (name.length() > 3
                                                            ? random.nextInt(2) + "," + random.nextInt(2)
                                                            : random.nextDouble())))
                            .toList());
        }
        for (int chromosome : new int[] {10, 2}) {
            Files.write(
                    folder.resolve("chr" + chromosome + ".vcf"),
                    Stream.concat(
                                    Stream.of("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT"
                                            + IntStream.range(0, 200)
                                                    .mapToObj(i -> " s" + i)
                                                    .collect(Collectors.joining())),
                                    IntStream.range(1, 4)
                                            .mapToObj(k -> chromosome + " " + 1000 * k + " c" + chromosome + "v" + k
                                                    + " A G . . . DS"
                                                    + random.ints(200, 0, 3)
                                                            .mapToObj(g -> " " + (k == 3 ? g / 100.0 : g))
                                                            .collect(Collectors.joining())))
                            .map(line -> line.replace(' ', '\t'))
                            .toList());
        }
    }

    private Run scan(String formula, String flags) {
        return Run.of(Stream.concat(
                        Stream.of("scan", folder.resolve("yy2.csv"), formula),
                        Stream.of(("--vcf @chr*.vcf --covar @age.csv --covar @pc.csv " + flags).split(" "))
                                .map(word -> word.replace("@", folder + "/")))
                .toArray());
    }

    @Test
    void filesAndOutcomesGiveRowsInOrderAndAPlotForEachOutcome() throws IOException {
        Run run = scan("~ age + pc", "--outcomes y* --interaction age --format csv --report @page.html");
        assertThat(run.out().lines().findFirst().orElseThrow())
                .endsWith(
                        "outcome,markerEstimate,markerStdError,interactionEstimate,interactionStdError,interactionPValue,interactionLog10P");
        assertThat(run.out().lines().skip(1).map(line -> line.substring(0, line.indexOf(','))))
                .hasSize(12)
                .startsWith("c2v1", "c2v1", "c2v2")
                .endsWith("c10v3");
        assertThat(Files.readString(folder.resolve("page.html")))
                .contains("Manhattan plot of y2", "Chromosome and position")
                .containsSubsequence(">2</text>", ">10</text>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "csv", "json", "ssf"})
    void everyFormatSaysWhereFaintDosagesDecide(String format) {
        assertThat(scan("y ~ age + pc", "--format " + format).out().split("Faint dosages", -1))
                .hasSize(3);
    }

    @Test
    void setsAreReadUnderAHeaderAndAreNoSummaryStatistics() throws IOException {
        Files.writeString(
                folder.resolve("sets.csv"), "\uFEFFgene,variant\r\n\"A\",\"c2v1\"\r\nA,c2v2\r\nB,c10v1,c10v2\r\n");
        assertThat(scan("y ~ age + pc", "--sets @sets.csv --format json")
                        .json()
                        .get("results")
                        .items(row ->
                                row.get("marker").text() + row.get("variants").number()))
                .containsExactly("A2.0", "B2.0");
        assertThat(scan("y ~ age + pc", "--sets @sets.csv --format ssf").err())
                .contains("one estimate for each variant");
        assertThat(scan("y ~ age + pc", "--covar @age.csv").err()).contains("'age' is in more than one");
    }
}
