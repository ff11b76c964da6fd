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
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

class GenotypeScanTest {
    @TempDir
    Path folder;

    private GenotypeFiles files;
    private Table table;

    @BeforeEach
    void write() throws IOException {
        files = GenotypeFiles.of(folder, "1", "2", "X", "Y", "MT");
        Random random = new Random(2);
        table = Table.read(Files.write(
                folder.resolve("p.tsv"),
                Stream.concat(
                                Stream.of("#FID\tIID\ty\tage\tsex"),
                                IntStream.range(0, GenotypeFiles.SAMPLES)
                                        .mapToObj(i -> "f" + i % 7 + "\t" + GenotypeFiles.id(i) + "\t"
                                                + (i == 3 ? 0 : i == 4 ? -9 : 1 + random.nextInt(2)) + "\t"
                                                + (i == 5 ? "NONE" : i == 6 ? "-9" : 30 + random.nextInt(40)) + "\t"
                                                + GenotypeFiles.sex(i)))
                        .toList()));
    }

    private List<ScanRow> run(Scan scan) {
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(table, "y ~ age").withMethod("newton").scan(scan).run(rows::add);
        return rows;
    }

    private double estimate(double[] marker, String more, String where) {
        return Analysis.of(table.with(Column.of("g", marker)), "y ~ age + g" + more)
                .where(where)
                .fit()
                .result()
                .coefficient("g")
                .estimate();
    }

    @Test
    void everyFormatFollowsPlinkOnEachChromosome() throws IOException {
        double[] wanted = {
            estimate(files.values(0), "", "age > 0"),
            estimate(files.values(1), "", "age > 0"),
            estimate(files.values(2), " + sex", "sex > 0"),
            estimate(Dense.scaled(files.values(3), 0.5), "", "sex == 1"),
            estimate(Dense.scaled(files.values(4), 0.5), "", "age > 0")
        };
        Consumer<Scan> check = scan -> assertThat(run(scan))
                .allMatch(row -> row.allele().equals(Optional.of("A")))
                .satisfies(rows -> assertThat(rows.stream()
                                .mapToDouble(row -> row.coefficient().estimate())
                                .toArray())
                        .containsExactly(wanted, within(1e-7)));
        check.accept(Scan.ofPlink(files.plink(), "IID"));
        check.accept(Scan.ofVcf(files.vcf(false)));
        check.accept(Scan.ofVcf(files.vcf(true)));
        for (int bits : new int[] {1, 8, 11, 32}) {
            check.accept(Scan.ofBgen(files.bgen(bits, bits % 2 == 1, bits < 10)));
        }
        assertThat(String.join(
                        " ",
                        Analysis.of(table, "y ~ age")
                                .scan(Scan.ofVcf(files.vcf(true)))
                                .warnings()))
                .contains("y (1) and age (2)", "0 in the response y", "only males", "sex is a covariate", "On MT");
    }

    @Test
    void filtersCountWhatTheyRemoveAlsoWhenARunGoesOn() throws IOException {
        Scan scan = Scan.ofPlink(files.plink(), "IID")
                .withRegions(List.of("chr1", "2:100-101", "23", "Y"))
                .withNames(List.of("v1", "v2", "v3"))
                .withMinAlleleCount(60);
        PreparedScan prepared = Analysis.of(table, "y ~ age").scan(scan);
        List<String> names = new ArrayList<>();
        assertThat(prepared.filter(1, row -> names.add(row.name()), Progress.NONE))
                .containsExactly(
                        Map.entry("outside the regions", 1L),
                        Map.entry("not in the list of names", 1L),
                        Map.entry("with a minor allele count below 60", 1L));
        assertThat(names).containsExactly("v2");
        assertThat(run(Scan.ofPlink(files.plink(), "IID").withMaxMissing(0))).isEmpty();
        assertThat(IntStream.range(0, 3)
                        .boxed()
                        .flatMap(part -> run(scan.withPart(part, 3)).stream())
                        .map(ScanRow::name))
                .containsExactly("v1", "v2");
    }

    @Test
    void allelesCodingsAndCovariates() throws IOException {
        Scan scan = Scan.ofPlink(files.plink(), "IID");
        double[] y = table.column("y").numbers();
        double[] g = files.values(0);
        int[] used = IntStream.range(0, g.length)
                .filter(i -> (i < 3 || i > 6) && !Double.isNaN(g[i]))
                .toArray();
        Alleles alleles = run(scan).get(0).alleles().orElseThrow();
        assertThat(alleles.frequency())
                .isEqualTo(Arrays.stream(Dense.select(g, used)).sum() / (2 * used.length));
        assertThat(alleles.inCases())
                .isEqualTo(
                        Arrays.stream(used).mapToDouble(i -> g[i] * (y[i] - 1)).sum());
        List<ScanRow> recessive = run(scan.withInheritance(Inheritance.RECESSIVE));
        assertThat(recessive).hasSize(2);
        assertThat(recessive.get(0).coefficient().estimate())
                .isCloseTo(
                        estimate(
                                Arrays.stream(g)
                                        .map(copies -> Math.floor(copies / 2))
                                        .toArray(),
                                "",
                                "age > 0"),
                        within(1e-7));
        Table backwards = Table.of(
                Column.of(
                        "IID",
                        IntStream.range(0, g.length)
                                .mapToObj(i -> GenotypeFiles.id(g.length - 1 - i))
                                .toList()),
                Column.of(
                        "pc",
                        IntStream.range(0, g.length)
                                .mapToDouble(i -> GenotypeFiles.sex(g.length - 1 - i))
                                .toArray()));
        List<ScanRow> rows = new ArrayList<>();
        Analysis.of(table, "y ~ age + pc")
                .withMethod("newton")
                .scan(scan.withCovariates(backwards))
                .run(rows::add);
        assertThat(rows.get(0).coefficient().estimate()).isCloseTo(estimate(g, " + sex", "age > 0"), within(1e-7));
    }

    /** A cut is refused with its place, and any other damage is refused or read. {@code -Dfuzz=N} tries more. */
    @ParameterizedTest
    @ValueSource(strings = {"vcf", "bgen", "packed"})
    void damagedFilesNeverRaiseADefect(String kind) throws IOException {
        Path file = kind.equals("vcf") ? files.vcf(true) : files.bgen(8, false, kind.equals("packed"));
        Scan scan = kind.equals("vcf") ? Scan.ofVcf(file) : Scan.ofBgen(file);
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 9));
        assertThatThrownBy(() -> run(scan)).hasMessageMatching(".*cut short.*(line|byte) \\d+.*");
        Random random = new Random(3);
        int refused = 0;
        for (int k = 0; k < Integer.getInteger("fuzz", 100); k++) {
            byte[] damaged = whole.clone();
            random.ints(1 + random.nextInt(3), 0, random.nextInt(4) == 0 ? 40 : whole.length)
                    .forEach(at -> damaged[at] = (byte)
                            (random.nextBoolean() ? random.nextInt(256) : "\t:,./|\n0".charAt(random.nextInt(8))));
            Files.write(file, damaged);
            try {
                assertThat(run(scan)).isNotEmpty();
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void aPgenPrefixGetsItsCommand() throws IOException {
        Files.createFile(folder.resolve("new.pgen"));
        assertThatThrownBy(() -> run(Scan.ofPlink(folder.resolve("new").toString(), "IID")))
                .hasMessageContainingAll("plink2 --pfile", "--export bgen-1.2 ref-first");
    }
}
