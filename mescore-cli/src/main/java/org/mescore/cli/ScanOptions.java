package org.mescore.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.CountedAllele;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.Scan;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.TableReader;
import picocli.CommandLine.Option;

/** The flags that say what a scan runs over. */
final class ScanOptions {
    @Option(names = "--markers", paramLabel = "GLOB", order = 1, description = "Add each matching column in turn.")
    @Nullable
    String markers;

    @Option(
            names = "--bfile",
            paramLabel = "PREFIX",
            order = 2,
            description = "Add each variant of PREFIX.bed, .bim and .fam in turn.")
    @Nullable
    String bfile;

    @Option(
            names = "--vcf",
            paramLabel = "FILE",
            order = 3,
            description = "Add each alternate allele of a VCF file, by DS, HDS, GP or else GT.")
    @Nullable
    Path vcf;

    @Option(
            names = "--bgen",
            paramLabel = "FILE",
            order = 4,
            description = "Add each variant of a BGEN 1.2 or 1.3 file, by its second allele.")
    @Nullable
    Path bgen;

    @Option(
            names = "--sample",
            paramLabel = "FILE",
            order = 5,
            description = "With --bgen, its .sample file. Default: the ids that it holds.")
    @Nullable
    Path sample;

    @Option(
            names = "--outcomes",
            paramLabel = "GLOB",
            order = 6,
            description = "Make each matching column the response in turn.")
    @Nullable
    String outcomes;

    @Option(
            names = "--test",
            paramLabel = "TERM",
            order = 7,
            description = "With --outcomes, the coefficient to report.")
    @Nullable
    String term;

    @Option(
            names = "--id",
            paramLabel = "COLUMN",
            order = 8,
            description = "The column of sample ids. Default: IID or #IID.")
    @Nullable
    String id;

    @Option(
            names = "--covar",
            paramLabel = "FILE",
            order = 9,
            description = "A table of covariates for the formula, joined by id.")
    @Nullable
    Path covariates;

    @Option(
            names = "--coding",
            paramLabel = "CODING",
            order = 9,
            description = "additive (default), dominant or recessive.")
    String coding = "additive";

    @Option(
            names = "--counted",
            paramLabel = "first|second",
            order = 9,
            description = "The allele to count. Default: the first of --bfile, and the second of --vcf and --bgen.")
    @Nullable
    String counted;

    @Option(
            names = "--autosomes",
            paramLabel = "N",
            order = 9,
            description = "The species' number of autosomes, after which X, Y, XY and MT are numbered. Default: 22.")
    @Nullable
    Integer autosomes;

    @Option(
            names = "--min-mac",
            paramLabel = "N",
            order = 9,
            description = "Remove markers with fewer copies of the minor allele.")
    double minCount;

    @Option(
            names = "--min-maf",
            paramLabel = "F",
            order = 9,
            description = "Remove markers with a lower minor allele frequency.")
    double minFrequency;

    @Option(
            names = "--max-missing",
            paramLabel = "F",
            order = 9,
            description = "Remove markers that lack a larger share of calls.")
    double maxMissing = 1;

    @Option(
            names = "--region",
            paramLabel = "CHR:FROM-TO",
            order = 9,
            description = "Keep the variants in a region or on a chromosome. May be repeated.")
    List<String> regions = new ArrayList<>();

    @Option(
            names = "--extract",
            paramLabel = "FILE",
            order = 9,
            description = "Keep the markers that a text file names.")
    @Nullable
    Path extract;

    boolean hasGenotypes() {
        return bfile != null || vcf != null || bgen != null;
    }

    /** The columns to read as text, so that an id such as 007 stays itself. */
    List<String> idColumns() {
        return !hasGenotypes() && covariates == null
                ? List.of()
                : List.of(id == null ? "IID" : id, "#IID", "FID", "#FID");
    }

    /** The scan, for which the lists of covariates and names are read. */
    Scan scan(ModelOptions model) {
        if (Stream.of(markers, bfile, vcf, bgen, outcomes)
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw new InputException("A scan needs exactly one of --markers, --bfile, --vcf, --bgen and --outcomes.");
        }
        if ((outcomes == null) != (term == null)
                || (id != null && idColumns().isEmpty())
                || (sample != null && bgen == null)) {
            throw new InputException(
                    "--outcomes and --test go together, --sample goes with --bgen, and --id with a file of genotypes or --covar.");
        }
        Scan scan = outcomes != null && term != null
                ? Scan.ofOutcomes(outcomes, term)
                : bfile != null
                        ? Scan.ofPlink(bfile, "IID")
                        : vcf != null
                                ? Scan.ofVcf(vcf)
                                : bgen != null ? Scan.ofBgen(bgen) : Scan.ofMarkers(Objects.requireNonNull(markers));
        scan = id == null ? scan : scan.withIdColumn(id);
        scan = sample == null ? scan : scan.withSamples(sample);
        scan = counted == null
                ? scan
                : scan.withCountedAllele(
                        Wording.choose("allele", counted, List.of(CountedAllele.values()), Wording::label));
        scan = autosomes == null ? scan : scan.withAutosomes(autosomes);
        scan = extract == null ? scan : scan.withNames(names(extract));
        scan = covariates == null
                ? scan
                : scan.withCovariates(model.file
                        .ordered(TableReader.automatic())
                        .withMissing(model.file.missing)
                        .withNotMissing(model.file.notMissing)
                        .withTextColumns(model.file.texts(idColumns()))
                        .read(covariates));
        return scan.withInheritance(Wording.choose("coding", coding, List.of(Inheritance.values()), Wording::label))
                .withMinAlleleCount(minCount)
                .withMinAlleleFrequency(minFrequency)
                .withMaxMissing(maxMissing)
                .withRegions(regions);
    }

    private static List<String> names(Path file) {
        try {
            return List.of(new String(Files.readAllBytes(file), StandardCharsets.UTF_8).split("[\\s,\uFEFF]+", -1));
        } catch (IOException e) {
            throw new InputException("Cannot read the list of names " + file + ": " + Failures.cause(e) + ".", e);
        }
    }
}
