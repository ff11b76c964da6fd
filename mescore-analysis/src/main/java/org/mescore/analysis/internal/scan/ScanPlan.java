package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

/** All that a scan has been told. Its fields change only in a copy that no one else has seen yet. */
public final class ScanPlan implements Cloneable {
    static final String OUTSIDE = "outside the regions";
    private static final String UNLISTED = "not in the list of names";
    private static final String EXCLUDED = "in the list to exclude";

    /** A sum of dosages may fall short of a threshold by rounding alone. */
    private static final double SLACK = 1e-9;

    /** The pattern of the columns that are markers, unless those come from files. */
    public @Nullable String markers;

    public List<FileMarkers.Input> inputs = List.of();

    /** The pattern of the columns that are responses. */
    public @Nullable String outcomes;

    /** Of a scan of outcomes without markers, the coefficient to report. */
    public @Nullable String term;

    public String idColumn = "IID";
    public @Nullable Path samples;
    public List<Table> covariates = List.of();
    public @Nullable Path kept;
    public @Nullable Path removed;
    public @Nullable Path loco;
    public Map<String, List<String>> sets = Map.of();
    public List<String> conditions = List.of();
    public @Nullable String interaction;
    public Inheritance inheritance = Inheritance.ADDITIVE;
    public @Nullable CountedAllele counted;

    /** 0 if the user has not said. */
    public int autosomes;

    public double minCount;
    public double minFrequency;
    public double maxFrequency = 0.5;
    public double minInfo;
    public boolean keepsFailed;
    public double maxMissing = 1;
    public List<Region> regions = List.of();
    public @Nullable Set<String> names;
    public @Nullable Set<String> excluded;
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

    /** Whether the table's rows are matched to anything by their ids. */
    public boolean matchesIds() {
        return !inputs.isEmpty() || !covariates.isEmpty() || kept != null || removed != null;
    }

    public boolean isOutcome(String column) {
        return outcomes != null && Glob.of(outcomes).test(column);
    }

    /** The files that it reads. */
    public List<Path> files() {
        return Stream.of(
                        inputs.stream().flatMap(input -> input.paths().stream()),
                        Stream.of(samples, kept, removed, loco).filter(Objects::nonNull),
                        Stream.ofNullable(loco).flatMap(file -> Phenotype.predictionFiles(file).stream()))
                .flatMap(paths -> paths)
                .toList();
    }

    /** Whether markers are chosen or coded by their alleles. */
    boolean readsAlleles() {
        return alleleFilters().findAny().isPresent() || minCount > 0 || inheritance != Inheritance.ADDITIVE;
    }

    boolean concernsMarkers() {
        return readsAlleles()
                || siteFilters().findAny().isPresent()
                || keepsFailed
                || loco != null
                || interaction != null
                || !sets.isEmpty()
                || !conditions.isEmpty();
    }

    /** The filters in force that need no calls, in their order. */
    Stream<String> siteFilters() {
        return Stream.of(
                        regions.isEmpty() ? "" : OUTSIDE,
                        names == null ? "" : UNLISTED,
                        excluded == null ? "" : EXCLUDED)
                .filter(why -> !why.isEmpty());
    }

    /** Those on each variant's calls. */
    Stream<String> alleleFilters() {
        return Stream.of(
                        maxMissing < 1 ? gappy() : "",
                        minInfo > 0 ? uncertain() : "",
                        minFrequency > 0 ? rare() : "",
                        maxFrequency < 0.5 ? common() : "")
                .filter(why -> !why.isEmpty());
    }

    /** That on what is tested, which for a set is its burden. */
    Optional<String> countFilter() {
        return minCount > 0
                ? Optional.of("with a minor allele count below " + Wording.exact(minCount))
                : Optional.empty();
    }

    private String gappy() {
        return "with more than " + Wording.percent(maxMissing) + " of calls missing";
    }

    private String uncertain() {
        return "with an imputation quality below " + Wording.exact(minInfo);
    }

    private String rare() {
        return "with a minor allele frequency below " + Wording.exact(minFrequency);
    }

    private String common() {
        return "with a minor allele frequency above " + Wording.exact(maxFrequency);
    }

    /** Why a marker of this name is removed; else empty. */
    String removal(String name) {
        return names != null && !names.contains(name)
                ? UNLISTED
                : excluded != null && excluded.contains(name) ? EXCLUDED : "";
    }

    private static double minor(Alleles alleles) {
        return Math.min(alleles.count(), alleles.total() - alleles.count());
    }

    /** Why a variant with these alleles is removed; else empty. Dosages that do not vary have no quality, and pass no bound on it. */
    String removal(Alleles alleles, boolean imputed) {
        if (alleles.missing() > maxMissing + SLACK * SLACK) {
            return gappy();
        }
        if (imputed && minInfo > 0 && !(alleles.quality() >= minInfo - SLACK)) {
            return uncertain();
        }
        // The count's filter comes before those on the frequency.
        if (sets.isEmpty() && !scarcity(alleles).isEmpty()) {
            return scarcity(alleles);
        }
        return minor(alleles) < minFrequency * alleles.total() - SLACK
                ? rare()
                : minor(alleles) > maxFrequency * alleles.total() + SLACK ? common() : "";
    }

    /** Why a marker with these alleles has too few of them; else empty. */
    String scarcity(Alleles alleles) {
        return minor(alleles) < minCount - SLACK ? countFilter().orElse("") : "";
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
                .filter(name -> !covariates.isEmpty()
                        && covariates.stream()
                                .flatMap(table -> table.names().stream())
                                .noneMatch(name::equalsIgnoreCase))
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
                        excluded == null ? "none" : excluded.hashCode(),
                        List.of(
                                maxFrequency,
                                minInfo,
                                keepsFailed,
                                sets.toString().hashCode(),
                                conditions,
                                String.valueOf(interaction)),
                        part,
                        parts)
                .toString();
    }
}
