package org.mescore.cli;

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
import picocli.CommandLine.Mixin;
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
            description =
                    "Add each variant of PREFIX.bed, .bim and .fam in turn. This flag and the next two may be repeated, or hold a *.")
    List<String> bfiles = new ArrayList<>();

    @Option(
            names = "--vcf",
            paramLabel = "FILE",
            order = 3,
            description = "Add each alternate allele of a VCF file, by DS, HDS, GP or else GT.")
    List<String> vcfs = new ArrayList<>();

    @Option(
            names = "--bgen",
            paramLabel = "FILE",
            order = 4,
            description = "Add each variant of a BGEN 1.2 or 1.3 file, by its second allele.")
    List<String> bgens = new ArrayList<>();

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
            description =
                    "Make each matching column the response in turn. With markers, each is tested for all of them in one pass.")
    @Nullable
    String outcomes;

    @Option(
            names = "--test",
            paramLabel = "TERM",
            order = 7,
            description = "With --outcomes alone, the coefficient to report.")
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
            description = "A table of covariates for the formula, joined by id. May be repeated.")
    List<Path> covariates = new ArrayList<>();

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
            names = "--loco",
            paramLabel = "FILE",
            order = 9,
            description = "regenie's leave-one-chromosome-out predictions, or its list of them, as an offset.")
    @Nullable
    Path loco;

    @Option(
            names = "--sets",
            paramLabel = "FILE",
            order = 9,
            description = "Test each set's burden. A line has the set, and then a variant's id.")
    @Nullable
    Path sets;

    @Option(
            names = "--condition",
            paramLabel = "ID",
            order = 9,
            description = "Adjust for this marker. May be repeated.")
    List<String> conditions = new ArrayList<>();

    @Option(
            names = "--interaction",
            paramLabel = "COLUMN",
            order = 9,
            description = "Test each marker together with its product with this term of the formula.")
    @Nullable
    String interaction;

    @Mixin
    ScanFilters filters = new ScanFilters();

    boolean hasGenotypes() {
        return !bfiles.isEmpty() || !vcfs.isEmpty() || !bgens.isEmpty();
    }

    /** Whether rows are outcomes, and there are no markers. */
    boolean isOfOutcomes() {
        return outcomes != null && markers == null && !hasGenotypes();
    }

    /** The columns to read as text, so that an id such as 007 stays itself. */
    List<String> idColumns() {
        return !hasGenotypes() && covariates.isEmpty() && filters.keep == null && filters.remove == null
                ? List.of()
                : List.of(id == null ? "IID" : id, "#IID", "FID", "#FID");
    }

    /** The files that the command reads for the scan. */
    Stream<Path> lists() {
        return Stream.concat(
                covariates.stream(),
                Stream.of(sets, filters.extract, filters.exclude).filter(Objects::nonNull));
    }

    private Scan source() {
        if (markers == null ? outcomes == null && !hasGenotypes() : hasGenotypes()) {
            throw new InputException(
                    "A scan needs exactly one source: --markers, files of genotypes by --bfile, --vcf or --bgen, or else --outcomes.");
        }
        if (isOfOutcomes() == (term == null)
                || (id != null && idColumns().isEmpty())
                || (sample != null && bgens.isEmpty())) {
            throw new InputException(
                    "--outcomes and --test go together unless there are markers, --sample goes with --bgen, and --id with a file of genotypes, of covariates or of samples.");
        }
        if (outcomes != null && term != null) {
            return Scan.ofOutcomes(outcomes, term);
        }
        Scan scan = markers != null
                ? Scan.ofMarkers(markers)
                : Stream.of(
                                files(bfiles, ".bed").map(prefix -> Scan.ofPlink(prefix, "IID")),
                                files(vcfs, "").map(Path::of).map(Scan::ofVcf),
                                files(bgens, "").map(Path::of).map(Scan::ofBgen))
                        .flatMap(scans -> scans)
                        .reduce(Scan::then)
                        .orElseThrow();
        return outcomes == null ? scan : scan.withOutcomes(outcomes);
    }

    private static Stream<String> files(List<String> given, String ending) {
        return given.stream().flatMap(name -> NameLists.files(name, ending).stream());
    }

    /** The scan, for which the lists of covariates and names are read. */
    Scan scan(ModelOptions model) {
        Scan scan = source();
        scan = id == null ? scan : scan.withIdColumn(id);
        scan = sample == null ? scan : scan.withSamples(sample);
        scan = counted == null
                ? scan
                : scan.withCountedAllele(
                        Wording.choose("allele", counted, List.of(CountedAllele.values()), Wording::label));
        scan = autosomes == null ? scan : scan.withAutosomes(autosomes);
        scan = loco == null ? scan : scan.withLoco(loco);
        scan = sets == null ? scan : scan.withSets(NameLists.sets(sets));
        scan = interaction == null ? scan : scan.withInteraction(interaction);
        for (String condition : conditions) {
            scan = scan.withCondition(condition);
        }
        TableReader reader = model.file
                .ordered(TableReader.automatic())
                .withMissing(model.file.missing)
                .withNotMissing(model.file.notMissing)
                .withTextColumns(model.file.texts(idColumns()));
        return filters.addTo(scan)
                .withCovariates(covariates.stream().map(reader::read).toList())
                .withInheritance(Wording.choose("coding", coding, List.of(Inheritance.values()), Wording::label));
    }
}
