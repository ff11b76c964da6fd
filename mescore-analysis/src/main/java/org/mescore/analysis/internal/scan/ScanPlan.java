package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.data.Table;

/** All that a scan has been told besides its source. Its fields change only in a copy that no one else has seen yet. */
public final class ScanPlan {
    public String idColumn = "IID";
    public @Nullable Path samples;
    public @Nullable Table covariates;
    public Inheritance inheritance = Inheritance.ADDITIVE;
    public double minCount;
    public double minFrequency;
    public double maxMissing = 1;
    public List<Region> regions = List.of();
    public @Nullable Set<String> names;
    public int part;
    public int parts = 1;

    public ScanPlan copy() {
        ScanPlan copy = new ScanPlan();
        copy.idColumn = idColumn;
        copy.samples = samples;
        copy.covariates = covariates;
        copy.inheritance = inheritance;
        copy.minCount = minCount;
        copy.minFrequency = minFrequency;
        copy.maxMissing = maxMissing;
        copy.regions = regions;
        copy.names = names;
        copy.part = part;
        copy.parts = parts;
        return copy;
    }

    /** A stretch of one chromosome, both ends included. */
    public record Region(String chromosome, long from, long to) {
        private static final Pattern FORM = Pattern.compile("([^:\\s]+)(?::(\\d{1,18})(?:-(\\d{1,18}))?)?");

        public static Region parse(String text) {
            Matcher parts = FORM.matcher(text.strip().replace(",", ""));
            Studies.require(
                    parts.matches(), "A region is written 7, 7:1500 or 7:1000-2000, not " + Wording.quote(text) + ".");
            long from = parts.group(2) == null ? Long.MIN_VALUE : Long.parseLong(parts.group(2));
            long to = parts.group(3) != null
                    ? Long.parseLong(parts.group(3))
                    : parts.group(2) == null ? Long.MAX_VALUE : from;
            Studies.require(from <= to, "The region " + Wording.quote(text) + " ends before it starts.");
            return new Region(parts.group(1), from, to);
        }
    }

    /** Where this part starts among so many, or with 1 where it ends. */
    long edge(long size, int side) {
        return size * (part + side) / parts;
    }

    /** Whether markers are chosen or coded by their alleles. */
    boolean readsAlleles() {
        return minCount > 0 || minFrequency > 0 || maxMissing < 1 || inheritance != Inheritance.ADDITIVE;
    }

    /** The filters in force, in their order, each with a count of 0. */
    Map<String, Long> filters() {
        Map<String, Long> counts = new LinkedHashMap<>();
        Stream.of(
                        regions.isEmpty() ? "" : outside(),
                        names == null ? "" : unlisted(),
                        maxMissing < 1 ? gappy() : "",
                        minCount > 0 ? few() : "",
                        minFrequency > 0 ? rare() : "")
                .filter(why -> !why.isEmpty())
                .forEach(why -> counts.put(why, 0L));
        return counts;
    }

    String outside() {
        return "outside the regions";
    }

    String unlisted() {
        return "not in the list of names";
    }

    private String gappy() {
        return "with more than " + Wording.percent(maxMissing) + " of calls missing";
    }

    private String few() {
        return "with a minor allele count below " + Wording.exact(minCount);
    }

    private String rare() {
        return "with a minor allele frequency below " + Wording.exact(minFrequency);
    }

    /** Why a marker with these alleles is removed, if it is. */
    Optional<String> removal(Alleles alleles) {
        double minor = Math.min(alleles.count(), alleles.total() - alleles.count());
        // A sum of dosages may fall short of a threshold by rounding alone.
        double slack = 1e-9;
        return Optional.ofNullable(
                alleles.missing() > maxMissing + slack * slack
                        ? gappy()
                        : minor < minCount - slack
                                ? few()
                                : minor < minFrequency * alleles.total() - slack ? rare() : null);
    }

    double[] coded(double[] copies) {
        return inheritance == Inheritance.ADDITIVE
                ? copies
                : Arrays.stream(copies)
                        .map(value -> inheritance == Inheritance.DOMINANT ? Math.min(1, value) : Math.max(0, value - 1))
                        .toArray();
    }

    @Override
    public String toString() {
        return List.of(
                        inheritance,
                        minCount,
                        minFrequency,
                        maxMissing,
                        regions,
                        names == null ? "all" : names.hashCode(),
                        part,
                        parts)
                .toString();
    }
}
