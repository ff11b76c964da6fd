package org.mescore.analysis;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.scan.FileMarkers;
import org.mescore.analysis.internal.scan.Glob;
import org.mescore.analysis.internal.scan.SampleLists;
import org.mescore.analysis.internal.scan.ScanPlan;
import org.mescore.analysis.internal.scan.Scans;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Table;

/** What a scan runs over: markers in the table, variants in a file of genotypes, or outcomes. Immutable. */
public final class Scan {
    private final ScanPlan plan;

    private Scan(ScanPlan plan) {
        this.plan = plan;
    }

    private Scan with(Consumer<ScanPlan> change) {
        ScanPlan copy = plan.copy();
        change.accept(copy);
        return new Scan(copy);
    }

    /** Adds each column that a pattern matches, in turn. In a pattern * is any text, ? any character, and a comma "or". */
    public static Scan ofMarkers(String pattern) {
        return new Scan(new ScanPlan()).with(copy -> copy.markers = pattern);
    }

    private static Scan of(FileMarkers.Input.Kind kind, String name) {
        return new Scan(new ScanPlan()).with(copy -> copy.inputs = List.of(new FileMarkers.Input(kind, name)));
    }

    /** Adds each variant of PREFIX.bed, .bim and .fam, whose samples are matched to the table's rows by a column of ids, and by FID where both have it. The .bim file's first allele is counted. */
    public static Scan ofPlink(String prefix, String idColumn) {
        return of(FileMarkers.Input.Kind.PLINK, prefix).withIdColumn(idColumn);
    }

    /** Adds each alternate allele of a VCF file, plain or gzipped, by its dosages DS, HDS or GP, or else its calls GT. */
    public static Scan ofVcf(Path file) {
        return of(FileMarkers.Input.Kind.VCF, file.toString());
    }

    /** Adds each variant of a BGEN file of version 1.2 or 1.3, by the expected copies of its second allele, and of any later ones. */
    public static Scan ofBgen(Path file) {
        return of(FileMarkers.Input.Kind.BGEN, file.toString());
    }

    /** Makes each column that a pattern matches the response, in turn, and reports one coefficient. */
    public static Scan ofOutcomes(String pattern, String term) {
        return new Scan(new ScanPlan()).withOutcomes(pattern).with(copy -> copy.term = term);
    }

    /**
     * Goes on to the files of another scan, with this one's options. Their samples and formats may differ.
     *
     * @throws InputException unless both are of files of genotypes, and of different ones
     */
    public Scan then(Scan other) {
        Studies.require(
                !plan.inputs.isEmpty() && !other.plan.inputs.isEmpty(),
                "Only files of genotypes can follow each other in a scan.");
        other.plan.inputs.forEach(input -> Studies.require(
                plan.inputs.stream().noneMatch(own -> own.paths().equals(input.paths())),
                input.name() + " is named twice."));
        return with(copy -> copy.inputs =
                Stream.concat(plan.inputs.stream(), other.plan.inputs.stream()).toList());
    }

    /** Tests each marker for every column that a pattern matches, in place of the formula's response, in one pass over the markers. */
    public Scan withOutcomes(String pattern) {
        return with(copy -> copy.outcomes = pattern);
    }

    /** Adds regenie's leave-one-chromosome-out predictions as an offset, from a .loco file or from its list of such files by phenotype. */
    public Scan withLoco(Path file) {
        return with(copy -> copy.loco = file);
    }

    /**
     * Tests each set of markers, by their names, on the most copies that a sample has of any of them. Filters apply to the markers, but that on the allele count to the set.
     *
     * @throws InputException if there is none
     */
    public Scan withSets(Map<String, ? extends Collection<String>> sets) {
        Studies.require(!sets.isEmpty(), "There are no sets.");
        Map<String, List<String>> own = new LinkedHashMap<>();
        sets.forEach(
                (name, members) -> own.put(name, members.stream().distinct().toList()));
        return with(copy -> copy.sets = own);
    }

    /** Adds the marker of this name to the covariates. Samples without a call of it are left out. */
    public Scan withCondition(String marker) {
        return with(copy -> copy.conditions = Stream.concat(plan.conditions.stream(), Stream.of(marker))
                .distinct()
                .toList());
    }

    /** Also adds each marker's product with a column of the formula, and tests the two together. */
    public Scan withInteraction(String column) {
        return with(copy -> copy.interaction = column);
    }

    /** Keeps only the samples that a text file lists, each on a line by its id or by its family and id. */
    public Scan withKeptSamples(Path file) {
        return with(copy -> copy.kept = file);
    }

    /** Removes the samples that such a file lists. */
    public Scan withRemovedSamples(Path file) {
        return with(copy -> copy.removed = file);
    }

    /** Names the table's column of sample ids. By default it is IID or #IID. */
    public Scan withIdColumn(String name) {
        return with(copy -> copy.idColumn = name);
    }

    /** Names the .sample file of a BGEN file, whose ids and sexes are then used. */
    public Scan withSamples(Path file) {
        return with(copy -> copy.samples = file);
    }

    /** Joins the columns of another table to the rows by their ids, for the formula to use. It replaces any earlier ones. */
    public Scan withCovariates(Table table) {
        return withCovariates(List.of(table));
    }

    /** The same for several tables. */
    public Scan withCovariates(List<Table> tables) {
        return with(copy -> copy.covariates = List.copyOf(tables));
    }

    /** Chooses the allele that is counted. By default it is the first of PLINK files, and the second of the others. */
    public Scan withCountedAllele(CountedAllele value) {
        return with(copy -> copy.counted = value);
    }

    /** Sets the number of the species' autosomes, after which PLINK numbers X, Y, their shared part and MT. By default it is 22.
     *
     * @throws InputException unless it is from 1 to 95
     */
    public Scan withAutosomes(int count) {
        Studies.require(count >= 1 && count <= 95, "The number of autosomes must be from 1 to 95, not " + count + ".");
        return with(copy -> copy.autosomes = count);
    }

    public Scan withInheritance(Inheritance value) {
        return with(copy -> copy.inheritance = value);
    }

    /** Removes markers with fewer copies of the rarer allele among the samples that are fitted.
     *
     * @throws InputException if it is negative
     */
    public Scan withMinAlleleCount(double count) {
        Studies.require(count >= 0, "The least allele count cannot be " + Wording.exact(count) + ".");
        return with(copy -> copy.minCount = count);
    }

    /** Removes markers whose rarer allele is less frequent.
     *
     * @throws InputException unless it is from 0 to 0.5
     */
    public Scan withMinAlleleFrequency(double share) {
        Studies.require(
                share >= 0 && share <= 0.5,
                "The least minor allele frequency must be from 0 to 0.5, not " + Wording.exact(share) + ".");
        return with(copy -> copy.minFrequency = share);
    }

    /** Removes markers whose rarer allele is more frequent. In a set, those that stay count that rarer allele.
     *
     * @throws InputException unless it is from 0 to 0.5
     */
    public Scan withMaxAlleleFrequency(double share) {
        Studies.require(
                share >= 0 && share <= 0.5,
                "The greatest minor allele frequency must be from 0 to 0.5, not " + Wording.exact(share) + ".");
        return with(copy -> copy.maxFrequency = share);
    }

    /** Removes dosages of a lower {@link Alleles#quality()}.
     *
     * @throws InputException unless it is from 0 to 1
     */
    public Scan withMinInfo(double quality) {
        Studies.require(
                quality >= 0 && quality <= 1,
                "The least imputation quality must be from 0 to 1, not " + Wording.exact(quality) + ".");
        return with(copy -> copy.minInfo = quality);
    }

    /** Keeps the variants that fail a VCF file's FILTER, which are otherwise removed. */
    public Scan withFailedVariants() {
        return with(copy -> copy.keepsFailed = true);
    }

    /** Removes the markers with these names. */
    public Scan withoutNames(Collection<String> names) {
        return with(copy -> copy.excluded = Set.copyOf(names));
    }

    /** Removes markers that lack a larger share of their calls.
     *
     * @throws InputException unless it is from 0 to 1
     */
    public Scan withMaxMissing(double share) {
        Studies.require(
                share >= 0 && share <= 1,
                "The greatest share of missing calls must be from 0 to 1, not " + Wording.exact(share) + ".");
        return with(copy -> copy.maxMissing = share);
    }

    /** Keeps the variants in some regions, each written 7, 7:1500 or 7:1000-2000.
     *
     * @throws InputException if one is malformed
     */
    public Scan withRegions(List<String> regions) {
        return with(copy ->
                copy.regions = regions.stream().map(ScanPlan.Region::parse).toList());
    }

    /** Keeps the markers with these names. */
    public Scan withNames(Collection<String> names) {
        return with(copy -> copy.names = Set.copyOf(names));
    }

    /** Runs one of so many equal stretches of the input, counting from 0.
     *
     * @throws InputException if there is no such part
     */
    public Scan withPart(int part, int parts) {
        Studies.require(part >= 0 && part < parts, "There is no part " + part + " of " + parts + ", counting from 0.");
        return with(copy -> {
            copy.part = part;
            copy.parts = parts;
        });
    }

    /** Whether the scan needs a column of the table, besides the model's own. */
    public boolean uses(String column) {
        return (plan.markers != null && Glob.of(plan.markers).test(column))
                || plan.isOutcome(column)
                || (!plan.inputs.isEmpty() && column.equalsIgnoreCase("sex"))
                || (plan.matchesIds() && SampleLists.identifies(plan, column));
    }

    /** The files that it reads. */
    public List<Path> files() {
        return plan.files();
    }

    PreparedScan prepare(Specification analysis) {
        return new PreparedScan(Scans.prepare(analysis, plan));
    }
}
