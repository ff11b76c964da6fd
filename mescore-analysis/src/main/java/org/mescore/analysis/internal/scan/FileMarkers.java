package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.CountedAllele;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;
import org.mescore.data.Variant;
import org.mescore.data.internal.genotype.Chromosome;
import org.mescore.data.internal.genotype.GenotypeFile;
import org.mescore.data.internal.genotype.Samples;

/** The variants of some files of genotypes, one file after another. X, Y and MT are treated as plink2 does. */
public final class FileMarkers implements MarkerSource {

    private static final int MALE = 1;

    /** One file of genotypes, before it is opened. */
    public record Input(Kind kind, String name) {
        /** The formats. */
        public enum Kind {
            PLINK,
            VCF,
            BGEN
        }

        public List<Path> paths() {
            return kind == Kind.PLINK ? GenotypeFile.plinkPaths(name) : List.of(Path.of(name));
        }
    }

    /**
     * An open file.
     *
     * @param samples for each of the table's rows, its sample in the file
     * @param panels by chromosome
     */
    private record Opened(GenotypeFile file, int[] samples, boolean flipped, Map<String, Marker.Panel> panels) {}

    private final ScanPlan plan;

    private final List<Opened> files = new ArrayList<>();
    private final Set<String> chromosomes = new TreeSet<>();
    private final int autosomes;
    private final double[] sexes;
    private final Map<Chromosome, int[]> ploidies = new EnumMap<>(Chromosome.class);
    private final List<String> warnings = new ArrayList<>();

    FileMarkers(Specification analysis, ScanPlan plan, Consumer<String> seen) {
        this.plan = plan;
        Table table = analysis.table;
        Samples rows = Samples.of(table, plan.idColumn, "");
        int[] given = new int[table.rows()];
        for (Input input : plan.inputs) {
            GenotypeFile file = switch (input.kind) {
                case PLINK -> GenotypeFile.plink(input.name, seen);
                case VCF ->
                    GenotypeFile.vcf(
                            Path.of(input.name),
                            plan.autosomes > 0 ? plan.autosomes : Chromosome.HUMAN_AUTOSOMES,
                            seen);
                case BGEN -> GenotypeFile.bgen(Path.of(input.name), plan.samples, seen);
            };
            GenotypeFile.Contents contents = file.contents();
            int[] samples = rows.among(contents.samples());
            Arrays.setAll(
                    given,
                    i -> given[i] > 0 || samples[i] < 0
                            ? given[i]
                            : contents.samples().sexes()[samples[i]]);
            if (files.stream().noneMatch(earlier -> Arrays.equals(earlier.samples, samples))) {
                warnOfSamples(rows, samples, contents.samples());
            }
            files.add(new Opened(
                    file,
                    samples,
                    plan.counted == (contents.countsFirst() ? CountedAllele.SECOND : CountedAllele.FIRST),
                    new HashMap<>()));
            chromosomes.addAll(contents.chromosomes());
        }
        sexes = Arrays.stream(Arrays.stream(given).anyMatch(sex -> sex > 0) ? given : rows.sexes())
                .asDoubleStream()
                .toArray();
        autosomes = plan.autosomes > 0 ? plan.autosomes : Chromosome.autosomes(chromosomes);
        for (Chromosome kind : Chromosome.values()) {
            // The codes of the sexes are their copies of X.
            ploidies.put(
                    kind,
                    Arrays.stream(sexes)
                            .mapToInt(sex -> kind == Chromosome.X ? (int) sex : kind.isHaploid() ? 1 : 2)
                            .toArray());
        }
        for (ScanPlan.Region region : plan.regions) {
            Studies.require(
                    chromosomes.stream().anyMatch(name -> isOn(region, name)),
                    "No variant is on the chromosome " + Wording.quote(region.chromosome()) + "."
                            + Wording.hint(region.chromosome(), chromosomes));
        }
        makePanels();
        warnOfChromosomes();
    }

    private void warnOfSamples(Samples rows, int[] samples, Samples genotyped) {
        BitSet matched = new BitSet();
        Arrays.stream(samples).filter(sample -> sample >= 0).forEach(matched::set);
        int unmatched = genotyped.ids().size() - matched.cardinality();
        if (unmatched > 0) {
            warnings.add(unmatched + " of the " + genotyped.ids().size() + " genotyped samples have no row in the table"
                    + (plan.kept == null && plan.removed == null ? "" : " or were removed from it")
                    + ", and were left out: "
                    + genotyped.listed(sample -> !matched.get(sample)) + ".");
        }
        if (matched.cardinality() < samples.length) {
            warnings.add(genotyped.source() + " lacks " + (samples.length - matched.cardinality())
                    + " of the table's samples: " + rows.listed(i -> samples[i] < 0) + ".");
        }
    }

    /** Chromosomes and files that are fitted alike share a panel, and so a model. */
    private void makePanels() {
        boolean sexed = Dense.maxAbs(sexes) > 0;
        Map<List<Object>, Marker.Panel> known = new HashMap<>();
        for (Opened own : files) {
            BitSet present = new BitSet();
            IntStream.range(0, own.samples.length)
                    .filter(i -> own.samples[i] >= 0)
                    .forEach(present::set);
            for (String name : own.file.contents().chromosomes()) {
                Chromosome kind = kind(name);
                String label = plan.loco == null ? "" : Chromosome.label(name, autosomes);
                boolean imputed = own.file.contents().hasDosages() && kind == Chromosome.DIPLOID;
                IntPredicate ofSex = row ->
                        !sexed || (kind == Chromosome.X ? sexes[row] > 0 : kind != Chromosome.Y || sexes[row] == MALE);
                own.panels.put(
                        name,
                        known.computeIfAbsent(
                                List.of(present, kind, label, imputed),
                                key -> new Marker.Panel(
                                        ofSex.and(present::get),
                                        sexed && kind == Chromosome.X ? sexes : null,
                                        kind.isHaploid() ? 1 : 2,
                                        label,
                                        imputed,
                                        "")));
            }
        }
    }

    private Stream<String> scanned() {
        return chromosomes.stream()
                .filter(name -> plan.regions.isEmpty() || plan.regions.stream().anyMatch(region -> isOn(region, name)));
    }

    private void warnOfChromosomes() {
        List<String> numbered = chromosomes.stream()
                .filter(name -> Chromosome.number(name) > 0 && kind(name) != Chromosome.DIPLOID)
                .sorted()
                .map(name -> Chromosome.number(name) + " as " + kind(name))
                .toList();
        if (plan.autosomes == 0 && (!numbered.isEmpty() || autosomes != Chromosome.HUMAN_AUTOSOMES)) {
            warnings.add((numbered.isEmpty()
                            ? "The chromosomes run to " + autosomes
                                    + ", so all that have a number were taken as autosomes. If some stand for X, Y or MT"
                            : "Chromosomes were taken as PLINK numbers the human ones: " + Wording.all(numbered)
                                    + ". For another species")
                    + ", give the number of autosomes with Scan.withAutosomes.");
        }
        List<Chromosome> special = scanned()
                .map(this::kind)
                .distinct()
                .sorted()
                .filter(kind -> kind != Chromosome.DIPLOID)
                .toList();
        special.stream()
                .filter(kind -> plan.inheritance == Inheritance.ADDITIVE)
                .map(this::treatment)
                .forEach(warnings::add);
        if (plan.minInfo > 0
                && (!special.isEmpty()
                        || files.stream().anyMatch(own -> !own.file.contents().hasDosages()))) {
            warnings.add(
                    "Only dosages on the autosomes have an imputation quality, so Scan.withMinInfo keeps all hard calls, and all variants on X, Y and MT.");
        }
    }

    @Override
    public boolean covers(int row) {
        return files.stream().anyMatch(own -> own.samples[row] >= 0);
    }

    private Chromosome kind(String chromosome) {
        return Chromosome.of(chromosome, autosomes);
    }

    private boolean isOn(ScanPlan.Region region, String chromosome) {
        return kind(chromosome) == Chromosome.DIPLOID
                ? Chromosome.bare(chromosome).equals(Chromosome.bare(region.chromosome()))
                : kind(chromosome) == kind(region.chromosome());
    }

    private String treatment(Chromosome kind) {
        boolean sexed = Dense.maxAbs(sexes) > 0;
        long unknown = IntStream.range(0, sexes.length)
                .filter(i -> covers(i) && sexes[i] == 0)
                .count();
        String males = " ("
                + IntStream.range(0, sexes.length)
                        .filter(i -> covers(i) && sexes[i] == MALE)
                        .count() + " samples, whose sex is 1 or M)";
        String lacking =
                " Neither the files nor the table say who is male: a column named sex must hold 1 or M for males, and 2 or F for females.";
        return switch (kind) {
            case X ->
                "On X, a male has 0 or 2 copies"
                        + (sexed
                                ? males + ", sex is a covariate, and " + Wording.count(unknown, "sample")
                                        + " of unknown sex " + (unknown == 1 ? "is" : "are") + " left out."
                                : ", but sex is a covariate only if the formula has it." + lacking);
            case Y ->
                "On Y, a sample has 0 or 1 copy"
                        + (sexed
                                ? ", and only males are fitted" + males + "."
                                : ", and all that have a call are fitted." + lacking);
            default -> "On MT, a sample has 0 or 1 copy.";
        };
    }

    @Override
    public long size() {
        return files.stream().mapToLong(own -> own.file.contents().variants()).sum();
    }

    @Override
    public boolean reserves(String column) {
        return SampleLists.identifies(plan, column);
    }

    @Override
    public Set<String> chromosomes() {
        return scanned().map(name -> Chromosome.label(name, autosomes)).collect(Collectors.toCollection(TreeSet::new));
    }

    @Override
    public int autosomes() {
        return autosomes;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String stamp() {
        return files.stream()
                        .map(own -> own.file.contents().stamp() + " " + Arrays.hashCode(own.samples))
                        .toList() + " " + Arrays.hashCode(sexes);
    }

    @Override
    public void forEach(long from, long to, Consumer<Marker> each) {
        long start = 0;
        for (Opened own : files) {
            long count = own.file.contents().variants();
            if (from < start + count && to > start) {
                own.file.forEach(
                        Math.max(0, from - start), Math.min(count, to - start), (variant, rest, failed, calls) -> {
                            Chromosome kind = kind(variant.chromosome());
                            each.accept(new Marker(
                                    variant.name(),
                                    own.flipped
                                            ? new Variant(
                                                    variant.chromosome(),
                                                    variant.name(),
                                                    variant.position(),
                                                    rest,
                                                    variant.allele())
                                            : variant,
                                    Objects.requireNonNull(own.panels.get(variant.chromosome())),
                                    removal(variant, kind, failed),
                                    () -> copies(own, calls, kind),
                                    Marker.Parts.NONE));
                        });
            }
            start += count;
        }
    }

    private String removal(Variant variant, Chromosome kind, boolean failed) {
        if (!plan.regions.isEmpty()
                && plan.regions.stream()
                        .noneMatch(region -> variant.position() >= region.from()
                                && variant.position() <= region.to()
                                && isOn(region, variant.chromosome()))) {
            return ScanPlan.OUTSIDE;
        }
        String named = plan.removal(variant.name());
        if (!named.isEmpty()) {
            return named;
        }
        if (failed && !plan.keepsFailed) {
            return "that fail the file's FILTER; Scan.withFailedVariants keeps them";
        }
        return kind != Chromosome.DIPLOID && plan.inheritance != Inheritance.ADDITIVE
                ? "on X, Y or MT, which have no " + Wording.label(plan.inheritance) + " coding"
                : "";
    }

    private double[] copies(Opened own, GenotypeFile.Calls calls, Chromosome kind) {
        double[] copies = calls.of(own.samples, Objects.requireNonNull(ploidies.get(kind)));
        if (own.flipped) {
            Arrays.setAll(copies, i -> 2 - copies[i]);
        }
        return kind.isHaploid() ? Dense.scaled(copies, 0.5) : copies;
    }
}
