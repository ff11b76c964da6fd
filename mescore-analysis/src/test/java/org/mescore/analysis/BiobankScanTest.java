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
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Each option's rows against the plain fit of the model that it stands for. */
class BiobankScanTest {
    private static final int SAMPLES = 400;
    private static final Settings WALD = Settings.defaults().withIntervals(Intervals.WALD);

    @TempDir
    Path folder;

    private final SplittableRandom random = new SplittableRandom(7);

    /** Variants 0 to 2 are on chromosome 1 and common; 3 to 6 are on 2 and rare, and the last counts its major allele. */
    private final double[][] calls = new double[7][];

    private Table table;
    private Scan both;

    @BeforeEach
    void write() throws IOException {
        Arrays.setAll(
                calls,
                k -> random.doubles(SAMPLES)
                        .map(u -> u < (k < 3 ? 0.1 : 0.005) ? 2 : u < (k < 3 ? 0.5 : 0.06) ? 1 : 0)
                        .map(g -> k == 6 ? 2 - g : g)
                        .toArray());
        calls[0][9] = Double.NaN;
        calls[3][10] = Double.NaN;
        table = Table.of(
                Column.of(
                        "IID",
                        IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i).toList()),
                Column.of("row", IntStream.range(0, SAMPLES).asDoubleStream().toArray()),
                Column.of("age", random.doubles(SAMPLES, -1, 1).toArray()),
                Column.of(
                        "site",
                        random.ints(SAMPLES, 0, 3).mapToObj(k -> "c" + k).toList()),
                Column.of("y", random.ints(SAMPLES, 0, 2).asDoubleStream().toArray()),
                Column.of(
                        "y2",
                        IntStream.range(0, SAMPLES)
                                .mapToDouble(i -> i % 9 == 0 ? Double.NaN : random.nextInt(2))
                                .toArray()));
        both = Scan.ofVcf(vcf("1", 0, 3, SAMPLES, "PASS")).then(Scan.ofVcf(vcf("chr2", 3, 7, SAMPLES, ".")));
    }

    private Path vcf(String chromosome, int from, int to, int samples, String filter) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "g", ".vcf"),
                Stream.concat(
                                Stream.of(
                                        "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT" + cells(samples, i -> "s" + i)),
                                IntStream.range(from, to)
                                        .mapToObj(k -> chromosome + " " + (100 + k) + " v" + k + " A G . "
                                                + (k == from ? filter : "PASS") + " . DS"
                                                + cells(samples, i -> Double.isNaN(calls[k][i]) ? "." : calls[k][i])))
                        .map(line -> line.replace(' ', '\t'))
                        .toList());
    }

    private static String cells(int count, IntFunction<Object> cell) {
        return IntStream.range(0, count).mapToObj(i -> " " + cell.apply(i)).collect(Collectors.joining());
    }

    private PreparedScan prepared(Scan scan) {
        return Analysis.of(table, "y ~ age + site").withSettings(WALD).scan(scan);
    }

    private List<ScanRow> rows(Scan scan) {
        List<ScanRow> rows = new ArrayList<>();
        prepared(scan).run(rows::add);
        return rows;
    }

    private List<String> removals(Scan scan) {
        PreparedScan own = prepared(scan);
        return own.filter(0, row -> {}, Progress.NONE).entrySet().stream()
                .map(e -> own.describe(e.getKey(), e.getValue()))
                .toList();
    }

    private Fit plain(String formula, String where, double[] g, double[] other) {
        return Analysis.of(table.with(Column.of("g", g)).with(Column.of("other", other)), formula + " + age + site")
                .where(where)
                .withSettings(WALD)
                .fit()
                .result();
    }

    private static void assertSame(ScanRow row, Fit fit) {
        assertThat(row.observations()).isEqualTo(fit.observations());
        assertThat(row.coefficient().estimate()).isCloseTo(fit.coefficient("g").estimate(), within(1e-6));
        assertThat(row.coefficient().stdError()).isCloseTo(fit.coefficient("g").stdError(), within(1e-6));
    }

    @Test
    void eachChromosomeHasItsOwnOffsetAndWhatIsLackingIsNamed() throws IOException {
        double[][] offsets = {
            random.doubles(SAMPLES).toArray(), random.doubles(SAMPLES).toArray()
        };
        String head = "FID_IID" + cells(SAMPLES - 1, i -> "s" + i + "_s" + i) + " \n1"
                + cells(SAMPLES - 1, i -> i == 0 ? "NA" : offsets[0][i]) + "\n";
        Scan scan = both.withLoco(Files.writeString(
                folder.resolve("y.loco"), head + "2" + cells(SAMPLES - 1, i -> i == 0 ? "NA" : offsets[1][i]) + "\n"));
        assertSame(rows(scan).get(1), plain("y ~ g + offset(other)", "row > 0 & row < 399", calls[1], offsets[0]));
        assertSame(rows(scan).get(4), plain("y ~ g + offset(other)", "row > 0 & row < 399", calls[4], offsets[1]));
        assertThat(prepared(scan).warnings()).anyMatch(own -> own.contains("2 samples, left out: 's0' and 's399'"));
        Files.writeString(folder.resolve("one.loco"), head);
        Scan listed = both.withLoco(Files.writeString(folder.resolve("pred.list"), "y /moved/one.loco\n"));
        assertThat(prepared(listed).warnings()).anyMatch(own -> own.contains("lacks the chromosome 2"));
        assertThat(removals(listed))
                .containsExactly("Removed 4 of 7 markers: those on a chromosome that has no predictions.");
        assertThatThrownBy(() -> prepared(listed.withOutcomes("y*"))).hasMessageContaining("lacks the phenotype 'y2'");
    }

    @Test
    void aBurdenIsTheMostCopiesOfTheVariantsThatPass() {
        Scan scan = both.withSets(Map.of(
                        "G", List.of("v1", "v3", "v4", "v6", "absent"), "H", List.of("v0"), "I", List.of("v4", "v5")))
                .withMaxAlleleFrequency(0.1);
        double[] burden = IntStream.range(0, SAMPLES)
                .mapToDouble(i -> Math.max(i == 10 ? 0 : calls[3][i], Math.max(calls[4][i], 2 - calls[6][i])))
                .toArray();
        assertThat(rows(scan)).extracting(row -> row.name() + row.variants()).containsExactly("I2", "G3");
        assertSame(rows(scan).get(1), plain("y ~ g", "row >= 0", burden, burden));
        assertSame(rows(scan.withPart(2, 3)).get(0), plain("y ~ g", "row >= 0", burden, burden));
        assertThat(prepared(scan).warnings()).anyMatch(own -> own.contains("lack 1 variant of the sets: absent"));
        assertThat(removals(scan))
                .containsExactly(
                        "Removed 2 of 6 variants in sets: those with a minor allele frequency above 0.1.",
                        "Removed 1 of 3 sets: those that the filters leave no variant.");
        assertThat(rows(scan.withMaxAlleleFrequency(0.5)).get(2).warnings())
                .anyMatch(own -> own.contains("major one in 1 variant"));
    }

    @Test
    void aConditionIsACovariate() {
        List<ScanRow> rows = rows(both.withCondition("v0"));
        assertThat(rows.get(0).state()).isEqualTo(State.ALIASED);
        assertSame(rows.get(4), plain("y ~ g + other", "row >= 0", calls[4], calls[0]));
        assertThatThrownBy(() -> prepared(both.withCondition("v9"))).hasMessageContaining("'v9'");
    }

    @Test
    void anInteractionIsTestedWithItsMarkerAndAlone() {
        Fit fit = plain("y ~ g + g:age", "row >= 0", calls[1], calls[1]);
        double[][] all = fit.covariance().orElseThrow();
        int[] own = {1, all.length - 1};
        ScanRow row = rows(both.withInteraction("age")).get(1);
        assertThat(row.jointTest().orElseThrow().log10P())
                .isCloseTo(
                        Wald.test(
                                        "",
                                        Dense.select(fit.estimates(), own),
                                        Dense.submatrix(all, own),
                                        Double.POSITIVE_INFINITY)
                                .log10P(),
                        within(1e-6));
        assertThat(row.interactionTest().orElseThrow().log10P())
                .isCloseTo(fit.coefficient("g:age").log10P(), within(1e-6));
        ScanRow bySite = rows(both.withInteraction("site")).get(1);
        assertThat(bySite.jointTest().orElseThrow().degreesOfFreedom()).isEqualTo(3);
        assertThat(bySite.interactionTest().orElseThrow().log10P())
                .isCloseTo(
                        plain("y ~ g * site", "row >= 0", calls[1], calls[1])
                                .termTests()
                                .get(1)
                                .log10P(),
                        within(1e-6));
        assertThatThrownBy(() -> prepared(both.withInteraction("row"))).hasMessageContaining("term of the formula");
    }

    @Test
    void severalPhenotypesShareOnePassThatResumesAtAnyRow() {
        Scan scan = both.withOutcomes("y*").withoutNames(List.of("v2"));
        List<ScanRow> all = rows(scan);
        assertThat(all)
                .extracting(row -> row.name() + row.outcome().orElseThrow())
                .startsWith("v0y", "v0y2", "v1y", "v1y2", "v3y");
        assertSame(all.get(3), plain("y2 ~ g", "row >= 0", calls[1], calls[1]));
        for (int from = 0; from <= all.size(); from++) {
            List<String> rest = new ArrayList<>();
            prepared(scan).run(from, row -> rest.add(row.toString()), Progress.NONE);
            assertThat(rest)
                    .isEqualTo(all.stream().skip(from).map(ScanRow::toString).toList());
        }
    }

    @Test
    void listsAndFiltersSayWhatTheyRemove() throws IOException {
        Scan scan = both.withKeptSamples(
                        Files.writeString(folder.resolve("keep"), "#IID\nnobody" + cells(300, i -> "\ns" + i)))
                .withRemovedSamples(Files.writeString(folder.resolve("remove"), "f s0\nf s1\nf s1\n"))
                .withoutNames(List.of("v2", "v8"));
        assertSame(rows(scan).get(1), plain("y ~ g", "row > 1 & row < 300", calls[1], calls[1]));
        assertThat(String.join(" ", prepared(scan).warnings()))
                .contains("Removed 100 of 400 samples", "'nobody'", "Removed 2 of 300 samples", "names to exclude: v8");
        calls[2] = Dense.scaled(calls[2], 0.1);
        Scan doubtful = Scan.ofVcf(vcf("1", 0, 3, SAMPLES, "LowQual")).withMinInfo(0.5);
        assertThat(removals(doubtful)).hasSize(2).allMatch(own -> own.startsWith("Removed 1 of 3"));
        assertThat(rows(doubtful.withFailedVariants()))
                .extracting(ScanRow::name)
                .containsExactly("v0", "v1");
    }

    @Test
    void aFileWithFewerSamplesIsFittedOnItsOwn() throws IOException {
        Scan scan = Scan.ofVcf(vcf("1", 0, 3, SAMPLES, "PASS"))
                .then(Scan.ofVcf(vcf("2", 4, 5, 350, "PASS")))
                .withMaxMissing(0.01);
        assertSame(rows(scan).get(3), plain("y ~ g", "row < 350", calls[4], calls[4]));
        assertThat(prepared(scan).warnings()).anyMatch(own -> own.contains("lacks 50 of the table's samples: 's350'"));
    }
}
