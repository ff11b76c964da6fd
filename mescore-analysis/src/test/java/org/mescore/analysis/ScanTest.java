package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.core.internal.wald.Tails;
import org.mescore.data.Column;
import org.mescore.data.Table;

class ScanTest {
    private static final Table TABLE = AnalysisTest.example("markers");

    private static List<ScanRow> run(Analysis analysis, Scan scan) {
        List<ScanRow> rows = new ArrayList<>();
        analysis.scan(scan).run(rows::add);
        return rows;
    }

    private static void assertSame(ScanRow row, Fit full, String term) {
        Coefficient expected = full.coefficient(term);
        Coefficient found = row.coefficient();
        assertThat(List.of(row.method(), row.status(), row.observations(), found.state()))
                .as(row.name())
                .isEqualTo(List.of(full.method(), full.status(), full.observations(), expected.state()));
        assertThat(new double[] {found.estimate(), found.stdError(), found.log10P()})
                .containsExactly(
                        new double[] {expected.estimate(), expected.stdError(), expected.log10P()}, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "firth", "newton", "cauchy", "maxent", "flac", "firth(type=median)"})
    void eachMarkerGetsItsOwnFullFit(String method) {
        List<ScanRow> rows = run(Analysis.of(TABLE, "y ~ .").withMethod(method), Scan.ofMarkers("rs*"));
        assertThat(rows)
                .hasSize(14)
                .anyMatch(row -> row.coefficient().state() == State.ALIASED)
                .anyMatch(row -> row.observations() < 400);
        rows.forEach(row -> assertSame(
                row,
                Analysis.of(TABLE, "y ~ age + sex + " + row.name())
                        // The default turns to Firth's method where a Wald test will not do.
                        .withMethod(method.equals("auto") && row.test() == Intervals.PROFILE ? "firth" : method)
                        .fit()
                        .result(),
                row.name()));
    }

    @Test
    void theImpliedErrorGivesTheLikelihoodRatiosPValue() {
        ScanRow row = run(Analysis.of(TABLE, "y ~ age").withMethod("firth"), Scan.ofMarkers("rs01"))
                .get(0);
        assertThat(Tails.log10P(
                        Math.pow(row.coefficient().estimate() / row.impliedStdError(), 2), 1, Double.POSITIVE_INFINITY))
                .isCloseTo(row.coefficient().log10P(), within(1e-9));
    }

    @Test
    void outcomesShareADesignAndABadOneEndsNothing() {
        double[] gaps = TABLE.column("y").numbers();
        gaps[3] = Double.NaN;
        Table table = TABLE.with(Column.of("o1", TABLE.column("y").numbers()))
                .with(Column.of("o2", TABLE.column("age").numbers()))
                .with(Column.of("o3", gaps));
        List<ScanRow> rows = run(Analysis.of(table, ". ~ age + sex").withMethod("firth"), Scan.ofOutcomes("o?", "sex"));
        List.of(0, 2)
                .forEach(k -> assertSame(
                        rows.get(k),
                        Analysis.of(table, rows.get(k).name() + " ~ age + sex")
                                .withMethod("firth")
                                .fit()
                                .result(),
                        "sex"));
        assertThat(rows.get(1).fault().orElseThrow()).contains("must be binary");
        assertThat(rows.get(0).event()).contains("1");
        assertThatThrownBy(() -> Analysis.of(table, ". ~ sex").scan(Scan.ofOutcomes("o1,oo3", "sex")))
                .hasMessageContaining("No column matches 'oo3'");
    }

    @Test
    void plinkSamplesAreMatchedByIdAndBadFilesAreRefusedFirst(@TempDir Path folder) throws IOException {
        List<String> names = TABLE.names().subList(3, 17);
        // The .fam file runs backwards, lacks the first row's sample and has two others.
        Files.write(
                folder.resolve("g.fam"),
                IntStream.range(0, 401)
                        .mapToObj(k -> "f s" + (401 - k) + " 0 0 1 -9")
                        .toList());
        Files.write(
                folder.resolve("g.bim"),
                names.stream().map(name -> "1\t" + name + "\t0\t5\tT\tC").toList());
        byte[] bed = Arrays.copyOf(new byte[] {0x6c, 0x1b, 1}, 3 + 14 * 101);
        for (int m = 0; m < 14; m++) {
            double[] calls = TABLE.column(names.get(m)).numbers();
            for (int k = 2; k < 401; k++) {
                bed[3 + 101 * m + k / 4] |=
                        (byte) ((Double.isNaN(calls[401 - k]) ? 1 : new int[] {3, 2, 0}[(int) calls[401 - k]])
                                << (2 * (k % 4)));
            }
        }
        Files.write(folder.resolve("g.bed"), bed);
        Table table = TABLE.with(Column.of(
                        "IID", IntStream.range(0, 400).mapToObj(i -> "s" + i).toList()))
                .with(Column.of(
                        "w",
                        IntStream.range(0, 400)
                                .mapToDouble(i -> i == 0 ? Double.NaN : 1)
                                .toArray()));
        Scan scan = Scan.ofPlink(folder.resolve("g").toString(), "IID");
        List<ScanRow> rows = run(Analysis.of(table, "y ~ age"), scan);
        assertThat(rows).hasSize(14).allMatch(row -> row.allele().equals(Optional.of("T")));
        rows.forEach(row -> assertSame(
                row,
                Analysis.of(table, "y ~ age + " + row.name())
                        .withMethod(row.test() == Intervals.PROFILE ? "firth" : "auto")
                        .withWeights("w")
                        .fit()
                        .result(),
                row.name()));
        Files.write(
                folder.resolve("g.bim"),
                names.stream().map(name -> "1 " + name + " 5 T C").toList());
        assertThat(run(Analysis.of(table, "y ~ age"), scan))
                .as("without the centimorgans")
                .hasSize(14)
                .allMatch(row -> row.allele().equals(Optional.of("T")));
        Files.write(folder.resolve("g.bed"), Arrays.copyOf(bed, bed.length - 1));
        assertThatThrownBy(() -> Analysis.of(table, "y ~ age").scan(scan)).hasMessageContaining("truncated");
    }
}
