package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Each way to write one imputed variant gives the fit of its expected copies. */
class DosageTest {
    private static final int SAMPLES = 90;
    private final Random random = new Random(5);

    /** Each haplotype's chance of the alternate allele. Samples of even number are male, and have only the first on X. */
    private final double[][] chances = Stream.generate(
                    () -> new double[] {random.nextInt(100) / 100.0, random.nextInt(60) / 100.0})
            .limit(SAMPLES)
            .toArray(double[][]::new);

    private final Table unsexed = Table.of(
            Column.of("IID", IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i).toList()),
            Column.of("y", values(i -> random.nextInt(2))),
            Column.of("male", values(i -> 1 - i % 2)));
    private final Table table = unsexed.with(Column.of("sex", values(i -> 1 + i % 2)));

    @TempDir
    Path folder;

    private static double[] values(IntToDoubleFunction value) {
        return IntStream.range(0, SAMPLES).mapToDouble(value).toArray();
    }

    private double both(int i) {
        return chances[i][0] + chances[i][1];
    }

    private double onX(int i) {
        return i % 2 == 0 ? 2 * chances[i][0] : both(i);
    }

    private String genotypes(int i, DoubleUnaryOperator scale) {
        double p = chances[i][0];
        double q = chances[i][1];
        return DoubleStream.of((1 - p) * (1 - q), p + q - 2 * p * q, p * q)
                .map(scale)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(","));
    }

    private Scan vcf(String chromosome, String format, IntFunction<String> cell) throws IOException {
        return Scan.ofVcf(Files.writeString(
                folder.resolve("v.vcf"),
                "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT"
                        + IntStream.range(0, SAMPLES).mapToObj(i -> "\ts" + i).collect(Collectors.joining()) + "\n"
                        + chromosome + "\t9\tv\tA\tG\t.\t.\t.\t" + format
                        + IntStream.range(0, SAMPLES)
                                .mapToObj(i -> "\t" + cell.apply(i))
                                .collect(Collectors.joining()) + "\n"));
    }

    private static List<ScanRow> rows(Table samples, String formula, Scan scan) {
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(samples, formula).withMethod("newton").scan(scan).run(rows::add);
        return rows;
    }

    private void assertFits(ScanRow row, IntToDoubleFunction copies) {
        assertThat(row.coefficient().estimate())
                .isCloseTo(
                        Analysis.of(table.with(Column.of("g", values(copies))), "y ~ male + g")
                                .fit()
                                .result()
                                .coefficient("g")
                                .estimate(),
                        within(1e-7));
    }

    private void assertFits(Scan scan, IntToDoubleFunction copies) {
        assertFits(rows(table, "y ~ male", scan).get(0), copies);
    }

    @Test
    void probabilitiesAndHaplotypesStandInForADosage() throws IOException {
        assertFits(vcf("1", "GT:GP", i -> "0/0:" + genotypes(i, p -> p)), this::both);
        assertFits(vcf("1", "GP", i -> genotypes(i, p -> -10 * Math.log10(Math.max(p, 1e-30)) + 0.0)), this::both);
        assertFits(vcf("1", "HDS", i -> chances[i][0] + "," + chances[i][1]), this::both);
        assertFits(
                vcf("1", "DS", i -> i < 3 ? List.of("nan", "NaN", "-nan").get(i) : "" + both(i)),
                i -> i < 3 ? Double.NaN : both(i));
        Scan bad = vcf("1", "GP", i -> "0.5,0.9,0.1");
        assertThatThrownBy(() -> rows(table, "y ~ 1", bad)).hasMessageContaining("GP of sample 's0'");
    }

    @Test
    void aMaleOnXHasTwiceHisOneDosageHoweverItIsWritten() throws IOException {
        Scan exported = vcf("X", "GT:DS", i -> i % 2 == 0 ? ".:" + chances[i][0] : "./.:" + both(i));
        assertFits(exported, this::onX);
        assertFits(rows(unsexed, "y ~ male", exported).get(0), this::onX);
        assertFits(vcf("23", "DS", i -> "" + (i % 2 == 0 ? chances[i][0] : both(i))), this::onX);
        assertFits(vcf("X", "DS", i -> "" + onX(i)), this::onX);
        assertFits(vcf("X", "GT:DS", i -> "./.:" + onX(i)), this::onX);
        assertFits(
                vcf("X", "GP", i -> i % 2 == 0 ? (1 - chances[i][0]) + "," + chances[i][0] : genotypes(i, p -> p)),
                this::onX);
    }

    @Test
    void theSpeciesSaysWhichNumbersAreSexChromosomes() throws IOException {
        Scan scan = vcf("24", "DS", i -> "" + both(i));
        assertFits(scan.withAutosomes(29), this::both);
        assertThat(Analysis.of(table, "y ~ 1").scan(scan).warnings())
                .anyMatch(warning -> warning.contains("24 as Y") && warning.contains("withAutosomes"));
        assertFits(
                vcf("30", "DS", i -> "" + (i % 2 == 0 ? chances[i][0] : both(i)))
                        .withAutosomes(29),
                this::onX);
    }

    @Test
    void theOtherAlleleCanBeCountedAndAMajorOneIsWarnedOf() throws IOException {
        Scan scan = vcf("1", "DS", i -> "" + both(i)).withInheritance(Inheritance.RECESSIVE);
        Scan first = scan.withCountedAllele(CountedAllele.FIRST);
        assertFits(first, i -> Math.max(0, 1 - both(i)));
        assertThat(rows(table, "y ~ 1", first).get(0).allele()).contains("A");
        assertThat(Analysis.of(table, "y ~ 1").scan(first).warnings())
                .anyMatch(warning -> warning.contains("major one"));
        assertThat(Analysis.of(table, "y ~ 1").scan(scan).warnings()).isEmpty();
    }

    @Test
    void aMarkerThatNearlyEqualsACovariateIsWarnedOf() throws IOException {
        Table conditioned = table.with(Column.of("lead", values(i -> both(i) + 1e-4 * random.nextDouble())));
        Scan scan = vcf("1", "DS", i -> i % 9 == 0 ? "." : "" + both(i));
        assertThat(rows(conditioned, "y ~ lead", scan).get(0).warnings())
                .anyMatch(warning -> warning.contains("nearly collinear"));
        assertThat(rows(conditioned, "y ~ male", scan).get(0).warnings()).isEmpty();
    }

    @Test
    void theDotIsSpeltOutAndOtherPhenotypesAreNamed() throws IOException {
        Scan scan = vcf("1", "DS", i -> "" + both(i))
                .withCovariates(Table.of(table.column("IID"), Column.of("pc", values(i -> random.nextDouble()))));
        assertThat(Analysis.of(unsexed, "y ~ .").scan(scan).warnings())
                .singleElement()
                .asString()
                .contains("adjusts for male, pc", "male comes from the table of phenotypes");
        assertThat(Analysis.of(unsexed, "y ~ . - male").scan(scan).warnings())
                .containsExactly("The dot adjusts for pc.");
    }

    /** The BGEN specification orders three alleles' genotypes as 11, 12, 22, 13, 23 and 33. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachLaterAlleleOfABgenSiteGetsARow(boolean phased) throws IOException {
        int[][] pairs = {{0, 0}, {0, 1}, {1, 1}, {0, 2}, {1, 2}, {2, 2}};
        int[] calls = random.ints(SAMPLES, 0, pairs.length).toArray();
        ByteBuffer out = ByteBuffer.allocate(4000).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(20).putInt(20).putInt(1).putInt(SAMPLES).putInt(0).putInt(2 << 2);
        Stream.of("", "v", "1")
                .forEach(text -> out.putShort((short) text.length()).put(text.getBytes(StandardCharsets.UTF_8)));
        out.putInt(9).putShort((short) 3);
        "ACT".chars().forEach(allele -> out.putInt(1).put((byte) allele));
        out.putInt(10 + SAMPLES * (phased ? 5 : 6)).putInt(SAMPLES).putShort((short) 3);
        IntStream.range(0, 2 + SAMPLES).forEach(k -> out.put((byte) 2));
        out.put((byte) (phased ? 1 : 0)).put((byte) 8);
        for (int call : calls) {
            IntStream.range(0, phased ? 4 : 5)
                    .forEach(k -> out.put((byte) ((phased ? pairs[call][k / 2] == k % 2 : call == k) ? 255 : 0)));
        }
        Scan scan = Scan.ofBgen(Files.write(folder.resolve("v.bgen"), Arrays.copyOf(out.array(), out.position())))
                .withSamples(Files.write(
                        folder.resolve("v.sample"),
                        Stream.concat(
                                        Stream.of("ID", "0"),
                                        IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i))
                                .toList()));
        List<ScanRow> rows = rows(table, "y ~ male", scan);
        assertThat(rows).extracting(row -> row.allele().orElseThrow()).containsExactly("C", "T");
        IntStream.of(1, 2)
                .forEach(allele -> assertFits(
                        rows.get(allele - 1),
                        i -> Arrays.stream(pairs[calls[i]])
                                .filter(own -> own == allele)
                                .count()));
        assertThat(rows(
                        table,
                        "y ~ 1",
                        scan.withCountedAllele(CountedAllele.FIRST).withPart(1, 2)))
                .singleElement()
                .matches(row -> row.allele().orElseThrow().equals("A,C"));
    }
}
