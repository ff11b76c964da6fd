package org.mescore.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Scan;
import picocli.CommandLine.Option;

/** The flags that choose a scan's samples and markers. */
final class ScanFilters {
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

    @Option(
            names = "--exclude",
            paramLabel = "FILE",
            order = 9,
            description = "Remove the markers that a text file names.")
    @Nullable
    Path exclude;

    @Option(
            names = "--max-maf",
            paramLabel = "F",
            order = 9,
            description = "Remove markers with a higher minor allele frequency.")
    double maxFrequency = 0.5;

    @Option(
            names = "--min-info",
            paramLabel = "R2",
            order = 9,
            description = "Remove dosages of a lower imputation quality.")
    double minInfo;

    @Option(names = "--keep-filtered", order = 9, description = "Keep the variants that fail a VCF file's FILTER.")
    boolean keepsFailed;

    @Option(
            names = "--keep",
            paramLabel = "FILE",
            order = 9,
            description = "Keep the samples that a text file lists, by IID or by FID and IID.")
    @Nullable
    Path keep;

    @Option(
            names = "--remove",
            paramLabel = "FILE",
            order = 9,
            description = "Remove the samples that such a file lists.")
    @Nullable
    Path remove;

    Scan addTo(Scan given) {
        Scan scan = extract == null ? given : given.withNames(names(extract));
        scan = exclude == null ? scan : scan.withoutNames(names(exclude));
        scan = keep == null ? scan : scan.withKeptSamples(keep);
        scan = remove == null ? scan : scan.withRemovedSamples(remove);
        scan = keepsFailed ? scan.withFailedVariants() : scan;
        return scan.withMinAlleleCount(minCount)
                .withMinAlleleFrequency(minFrequency)
                .withMaxAlleleFrequency(maxFrequency)
                .withMinInfo(minInfo)
                .withMaxMissing(maxMissing)
                .withRegions(regions);
    }

    private static List<String> names(Path file) {
        return NameLists.lines(file).stream().flatMap(List::stream).toList();
    }
}
