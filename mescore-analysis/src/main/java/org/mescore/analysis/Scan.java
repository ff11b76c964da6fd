package org.mescore.analysis;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.scan.GenotypeScan;
import org.mescore.analysis.internal.scan.Glob;
import org.mescore.analysis.internal.scan.OutcomeScan;
import org.mescore.analysis.internal.scan.ScanPlan;
import org.mescore.analysis.internal.scan.Scans;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Table;

/** What a scan runs over: markers in the table, variants in a file of genotypes, or outcomes. Immutable. */
public final class Scan {
    private final BiFunction<Specification, ScanPlan, Scans.Prepared> preparation;
    private final Predicate<String> columns;
    private final List<Path> files;
    private final ScanPlan plan;

    private Scan(
            BiFunction<Specification, ScanPlan, Scans.Prepared> preparation,
            Predicate<String> columns,
            List<Path> files,
            ScanPlan plan) {
        this.preparation = preparation;
        this.columns = columns;
        this.files = files;
        this.plan = plan;
    }

    private Scan with(Consumer<ScanPlan> change) {
        ScanPlan copy = plan.copy();
        change.accept(copy);
        return new Scan(preparation, columns, files, copy);
    }

    /** Adds each column that a pattern matches, in turn. In a pattern * is any text, ? any character, and a comma "or". */
    public static Scan ofMarkers(String pattern) {
        Predicate<String> matches = Glob.of(pattern);
        return new Scan(
                (analysis, plan) -> Scans.markers(analysis, plan, pattern, matches),
                matches,
                List.of(),
                new ScanPlan());
    }

    /** Adds each variant of PREFIX.bed, .bim and .fam, whose samples are matched to the table's rows by a column of ids, and by FID where both have it. The .bim file's first allele is counted. */
    public static Scan ofPlink(String prefix, String idColumn) {
        return new Scan(
                        (analysis, plan) -> GenotypeScan.plink(analysis, plan, prefix),
                        "sex"::equalsIgnoreCase,
                        GenotypeScan.plinkPaths(prefix),
                        new ScanPlan())
                .withIdColumn(idColumn);
    }

    /** Adds each alternate allele of a VCF file, plain or gzipped, by its dosages DS, HDS or GP, or else its calls GT. */
    public static Scan ofVcf(Path file) {
        return new Scan(
                (analysis, plan) -> GenotypeScan.vcf(analysis, plan, file),
                "sex"::equalsIgnoreCase,
                List.of(file),
                new ScanPlan());
    }

    /** Adds each variant of a BGEN file of version 1.2 or 1.3, by the expected copies of its second allele, and of any later ones. */
    public static Scan ofBgen(Path file) {
        return new Scan(
                (analysis, plan) -> GenotypeScan.bgen(analysis, plan, file),
                "sex"::equalsIgnoreCase,
                List.of(file),
                new ScanPlan());
    }

    /** Makes each column that a pattern matches the response, in turn, and reports one coefficient. */
    public static Scan ofOutcomes(String pattern, String term) {
        Predicate<String> matches = Glob.of(pattern);
        return new Scan(
                (analysis, plan) -> OutcomeScan.prepare(analysis, plan, pattern, matches, term),
                matches,
                List.of(),
                new ScanPlan());
    }

    /** Names the table's column of sample ids. By default it is IID or #IID. */
    public Scan withIdColumn(String name) {
        return with(copy -> copy.idColumn = name);
    }

    /** Names the .sample file of a BGEN file, whose ids and sexes are then used. */
    public Scan withSamples(Path file) {
        return with(copy -> copy.samples = file);
    }

    /** Joins the columns of another table to the rows by their ids, for the formula to use. */
    public Scan withCovariates(Table table) {
        return with(copy -> copy.covariates = table);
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
        return columns.test(column)
                || ((!files.isEmpty() || plan.covariates != null) && GenotypeScan.identifies(plan, column));
    }

    /** The files that it reads. */
    public List<Path> files() {
        return Stream.concat(files.stream(), Stream.ofNullable(plan.samples)).toList();
    }

    PreparedScan prepare(Specification analysis) {
        Studies.require(
                !files.isEmpty() || (plan.counted == null && plan.autosomes == 0),
                "Scan.withCountedAllele and Scan.withAutosomes need a file of genotypes; a table's columns have no alleles or chromosomes.");
        return new PreparedScan(GenotypeScan.joined(analysis, plan, own -> preparation.apply(own, plan)));
    }
}
