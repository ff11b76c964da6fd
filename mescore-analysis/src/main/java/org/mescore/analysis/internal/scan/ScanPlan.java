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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.CountedAllele;
import org.mescore.analysis.Inheritance;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.data.Formula;
import org.mescore.data.Table;

/** All that a scan has been told besides its source. Its fields change only in a copy that no one else has seen yet. */
public final class ScanPlan implements Cloneable {
    /** So many markers show whether the counted allele is usually the minor one. */
    static final int SAMPLED = 200;

    public String idColumn = "IID";
    public @Nullable Path samples;
    public @Nullable Table covariates;
    public Inheritance inheritance = Inheritance.ADDITIVE;
    public @Nullable CountedAllele counted;

    /** 0 if the user has not said. */
    public int autosomes;

    public double minCount;
    public double minFrequency;
    public double maxMissing = 1;
    public List<Region> regions = List.of();
    public @Nullable Set<String> names;
    public int part;
    public int parts = 1;

    public ScanPlan copy() {
        try {
            return (ScanPlan) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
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

    /** A warning if a coding that depends on the allele mostly counts the major one, given some markers' alleles. */
    Optional<String> majorWarning(List<Alleles> sample, String remedy) {
        long major =
                sample.stream().filter(alleles -> alleles.frequency() > 0.5).count();
        return Optional.of("The counted allele is the major one in " + major + " of the first "
                        + Wording.count(sample.size(), "marker") + ", and there " + Wording.label(inheritance)
                        + " coding is the minor allele's "
                        + (inheritance == Inheritance.DOMINANT ? "recessive" : "dominant")
                        + " one, with the sign reversed. " + remedy)
                .filter(sentence -> 2 * major > sample.size());
    }

    /** Says what a formula's dot stands for, since a table of phenotypes seldom holds only covariates. */
    Optional<String> dotWarning(List<String> dot) {
        List<String> own = dot.stream()
                .filter(name ->
                        covariates != null && covariates.names().stream().noneMatch(name::equalsIgnoreCase))
                .toList();
        return Optional.of("The dot adjusts for " + listed(dot) + "."
                        + (own.isEmpty()
                                ? ""
                                : " Of these, " + listed(own) + (own.size() == 1 ? " comes" : " come")
                                        + " from the table of phenotypes, and not from that of covariates; leave out any other outcome, as in . - "
                                        + Formula.quote(own.get(0)) + "."))
                .filter(sentence -> !dot.isEmpty());
    }

    private static String listed(List<String> columns) {
        return columns.stream().map(Formula::quote).collect(Collectors.joining(", "));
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
                        String.valueOf(counted),
                        autosomes,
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
