package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.CountedAllele;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.Variant;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.genotype.Chromosome;
import org.mescore.data.internal.genotype.GenotypeFile;
import org.mescore.data.internal.genotype.Samples;

/** A scan of a file of genotypes, which treats X, Y and MT as plink2 does. */
public final class GenotypeScan {
    private static final String GENOTYPED = "(genotypes)";
    private static final int MALE = 1;

    private final Specification analysis;
    private final ScanPlan plan;
    private final GenotypeFile file;
    private final GenotypeFile.Contents contents;
    /** For each of the table's rows, its sample in the file and its sex. */
    private final int[] samples;

    private final double[] sexes;
    private final boolean sexed;
    private final int autosomes;
    private final boolean flipped;
    private final Map<Chromosome, int[]> ploidies = new EnumMap<>(Chromosome.class);
    private final Markers usual;
    private final Map<Chromosome, Markers> tests = new EnumMap<>(Chromosome.class);
    private final Map<Chromosome, InputException> refusals = new EnumMap<>(Chromosome.class);
    private final List<String> warnings = new ArrayList<>();
    private final Supplier<String> fingerprint;

    private GenotypeScan(Specification analysis, ScanPlan plan, GenotypeFile file) {
        this.analysis = analysis;
        this.plan = plan;
        this.file = file;
        contents = file.contents();
        Samples rows = Samples.of(analysis.table, plan.idColumn, "");
        samples = rows.among(contents.samples());
        int[] own = Arrays.stream(samples)
                .map(sample -> sample < 0 ? 0 : contents.samples().sexes()[sample])
                .toArray();
        sexes = Arrays.stream(Arrays.stream(own).anyMatch(sex -> sex > 0) ? own : rows.sexes())
                .asDoubleStream()
                .toArray();
        sexed = Dense.maxAbs(sexes) > 0;
        autosomes = plan.autosomes > 0 ? plan.autosomes : Chromosome.autosomes(contents.chromosomes());
        flipped = plan.counted == (contents.countsFirst() ? CountedAllele.SECOND : CountedAllele.FIRST);
        for (Chromosome kind : Chromosome.values()) {
            // The codes of the sexes are their copies of X.
            ploidies.put(
                    kind,
                    Arrays.stream(sexes)
                            .mapToInt(sex -> kind == Chromosome.X ? (int) sex : kind.isHaploid() ? 1 : 2)
                            .toArray());
        }
        ModelFrame frame = analysis.frame(
                analysis.table.with(Column.of(
                        GENOTYPED,
                        Arrays.stream(samples)
                                .mapToDouble(sample -> sample < 0 ? Double.NaN : 0)
                                .toArray())),
                analysis.formula,
                name -> identifies(plan, name),
                List.of(GENOTYPED));
        usual = new Markers(analysis, frame, contents.variants());
        warnings.addAll(usual.warnings());
        plan.dotWarning(frame.coding().swept()).ifPresent(warnings::add);
        warnOfFile();
        for (ScanPlan.Region region : plan.regions) {
            Studies.require(
                    contents.chromosomes().stream().anyMatch(name -> isOn(region, name)),
                    "No variant is on the chromosome " + Wording.quote(region.chromosome()) + "."
                            + Wording.hint(region.chromosome(), new TreeSet<>(contents.chromosomes())));
        }
        contents.chromosomes().stream()
                .filter(name -> plan.regions.isEmpty() || plan.regions.stream().anyMatch(region -> isOn(region, name)))
                .map(this::kind)
                .distinct()
                .sorted()
                .filter(kind -> kind != Chromosome.DIPLOID && plan.inheritance == Inheritance.ADDITIVE)
                .forEach(kind -> {
                    warnings.add(treatment(kind));
                    try {
                        if (sexed && kind != Chromosome.MT) {
                            tests.put(
                                    kind,
                                    new Markers(
                                            analysis,
                                            frame,
                                            contents.variants(),
                                            row -> kind == Chromosome.X ? sexes[row] > 0 : sexes[row] == MALE,
                                            kind == Chromosome.X ? sexes : null));
                        }
                    } catch (InputException e) {
                        refusals.put(kind, e);
                    }
                });
        fingerprint = () -> Scans.fingerprint(
                analysis, frame, contents.stamp() + " " + Arrays.hashCode(samples) + " " + Arrays.hashCode(sexes));
    }

    private void warnOfFile() {
        long unmatched = contents.samples().ids().size()
                - Arrays.stream(samples).filter(sample -> sample >= 0).count();
        if (unmatched > 0) {
            warnings.add(unmatched + " of the " + contents.samples().ids().size()
                    + " genotyped samples have no row in the table, and were left out.");
        }
        List<String> numbered = contents.chromosomes().stream()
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
        if (plan.inheritance != Inheritance.ADDITIVE) {
            List<Alleles> sample = new ArrayList<>();
            file.forEach(
                    0,
                    Math.min(ScanPlan.SAMPLED, contents.variants()),
                    (variant, rest, calls) -> sample.add(Objects.requireNonNull(
                            usual.alleles(copies(calls, kind(variant.chromosome())), 2, false))));
            plan.majorWarning(sample, "Choose the other with Scan.withCountedAllele.")
                    .ifPresent(warnings::add);
        }
    }

    /** The counted allele's copies in each of the table's rows, from 0 to 2. */
    private double[] copies(GenotypeFile.Calls calls, Chromosome kind) {
        double[] copies = calls.of(samples, Objects.requireNonNull(ploidies.get(kind)));
        return flipped ? Arrays.stream(copies).map(own -> 2 - own).toArray() : copies;
    }

    public static Scans.Prepared plink(Specification analysis, ScanPlan plan, String prefix) {
        return new GenotypeScan(analysis, plan, GenotypeFile.plink(prefix)).prepared();
    }

    public static Scans.Prepared vcf(Specification analysis, ScanPlan plan, Path file) {
        return new GenotypeScan(
                        analysis,
                        plan,
                        GenotypeFile.vcf(file, plan.autosomes > 0 ? plan.autosomes : Chromosome.HUMAN_AUTOSOMES))
                .prepared();
    }

    public static Scans.Prepared bgen(Specification analysis, ScanPlan plan, Path file) {
        return new GenotypeScan(analysis, plan, GenotypeFile.bgen(file, plan.samples)).prepared();
    }

    public static List<Path> plinkPaths(String prefix) {
        return GenotypeFile.plinkPaths(prefix);
    }

    /** Whether a column says who a sample is. */
    public static boolean identifies(ScanPlan plan, String column) {
        return Samples.names(column) || column.equalsIgnoreCase(plan.idColumn);
    }

    /** A scan of an analysis whose table has gained the plan's covariates. */
    public static Scans.Prepared joined(
            Specification analysis, ScanPlan plan, Function<Specification, Scans.Prepared> scan) {
        if (plan.covariates == null) {
            return scan.apply(analysis);
        }
        List<String> warnings = new ArrayList<>();
        Table table = Samples.join(analysis.table, plan.covariates, plan.idColumn, warnings);
        List<String> idle = plan.covariates.names().stream()
                .filter(name -> !identifies(plan, name)
                        && !analysis.formula.usesAllColumns()
                        && analysis.formula.columns().stream().noneMatch(name::equalsIgnoreCase))
                .toList();
        if (!idle.isEmpty()) {
            warnings.add("These covariates are not in the formula, and were not adjusted for: " + Wording.all(idle)
                    + ". A dot takes them all.");
        }
        Scans.Prepared own = scan.apply(analysis.copy(table));
        warnings.addAll(own.warnings());
        return new Scans.Prepared(
                own.type(), own.plan(), own.all(), own.source(), own.threads(), warnings, own.fingerprint());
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
        long unknown = IntStream.range(0, samples.length)
                .filter(i -> samples[i] >= 0 && sexes[i] == 0)
                .count();
        String males = " ("
                + IntStream.range(0, samples.length)
                        .filter(i -> samples[i] >= 0 && sexes[i] == MALE)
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

    private Scans.Prepared prepared() {
        ScanPlan settled = plan.copy();
        settled.autosomes = autosomes;
        return new Scans.Prepared(
                analysis.type(),
                settled,
                contents.variants(),
                (from, to, tasks) -> file.forEach(
                        from,
                        to,
                        (own, rest, calls) -> tasks.accept(fitted -> run(
                                flipped
                                        ? new Variant(own.chromosome(), own.name(), own.position(), rest, own.allele())
                                        : own,
                                calls,
                                fitted))),
                analysis.execution.threads(),
                warnings,
                fingerprint);
    }

    private Scans.Outcome run(Variant variant, GenotypeFile.Calls calls, boolean fitted) {
        if (!plan.regions.isEmpty()
                && plan.regions.stream()
                        .noneMatch(region -> variant.position() >= region.from()
                                && variant.position() <= region.to()
                                && isOn(region, variant.chromosome()))) {
            return Scans.Outcome.removed(plan.outside());
        }
        if (plan.names != null && !plan.names.contains(variant.name())) {
            return Scans.Outcome.removed(plan.unlisted());
        }
        Chromosome kind = kind(variant.chromosome());
        if (kind != Chromosome.DIPLOID && plan.inheritance != Inheritance.ADDITIVE) {
            return Scans.Outcome.removed("on X, Y or MT, which have no " + Wording.label(plan.inheritance) + " coding");
        }
        InputException refusal = refusals.get(kind);
        if (refusal != null) {
            return Scans.Outcome.of(
                    fitted, () -> usual.refused(variant.name(), refusal).of(variant, null));
        }
        Markers test = tests.getOrDefault(kind, usual);
        double[] copies = kind.isHaploid() ? Dense.scaled(copies(calls, kind), 0.5) : copies(calls, kind);
        Alleles alleles = Objects.requireNonNull(
                test.alleles(copies, kind.isHaploid() ? 1 : 2, contents.hasDosages() && kind == Chromosome.DIPLOID));
        return plan.removal(alleles)
                .map(Scans.Outcome::removed)
                .orElseGet(() -> Scans.Outcome.of(
                        fitted,
                        () -> test.fit(variant.name(), plan.coded(copies)).of(variant, alleles)));
    }
}
