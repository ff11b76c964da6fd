package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Subgroups;
import org.mescore.api.Coefficient;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/** An effect by subgroup: its tables, its forest plots, and its fields. */
record SubgroupView(FitReport report) {
    /** The subgroups' effects of one level on one outcome, for each variable that makes subgroups. */
    private Collection<Map<Subgroups, List<Subgroups.Effect>>> comparisons() {
        Map<List<String>, Map<Subgroups, List<Subgroups.Effect>>> all = new LinkedHashMap<>();
        report.subgroups()
                .forEach(by -> by.effects()
                        .forEach(effect -> all.computeIfAbsent(
                                        List.of(by.term(), effect.outcome(), effect.level()),
                                        key -> new LinkedHashMap<>())
                                .computeIfAbsent(by, key -> new ArrayList<>())
                                .add(effect)));
        return all.values();
    }

    private static String label(Subgroups by) {
        return by.model().dataSummary().label(by.variable());
    }

    /** Adds a table for each comparison, and where the page can show it a forest plot. */
    Page addTo(Page page) {
        Collection<Map<Subgroups, List<Subgroups.Effect>>> comparisons = comparisons();
        int added = 0;
        for (Map<Subgroups, List<Subgroups.Effect>> comparison : comparisons) {
            Subgroups leading = comparison.keySet().iterator().next();
            Subgroups.Effect first = comparison.values().iterator().next().get(0);
            boolean ratios = report.ratioName().isPresent();
            String name = report.ratioName().orElse("Estimate");
            String title = name + (first.outcome().isEmpty() ? "" : " of " + Wording.quote(first.outcome())) + " for "
                    + report.data().label(leading.term())
                    + (first.level().isEmpty() ? "" : ", " + first.level() + " against " + first.reference() + ",")
                    + " by subgroup";
            String counts = counts(first.counts());
            List<String> header = new ArrayList<>(List.of("Subgroup"));
            header.addAll(
                    first.level().isEmpty()
                            ? List.of(counts)
                            : List.of(heading(leading, first.level()), heading(leading, first.reference())));
            int blank = header.size() - 1;
            header.addAll(List.of(new PaperTables(report).heads(name).get(0), "p"));
            TextTable table = new TextTable().add(header);
            Chart chart = new Chart(title, name + (ratios ? " (log scale)" : ""), "");
            comparison.forEach((by, effects) -> {
                String p = PaperTables.pValue(by.interaction().log10P());
                table.add(
                        TextTable.Style.HEAD,
                        Stream.of(
                                        List.of(label(by)),
                                        Collections.nCopies(blank, ""),
                                        List.of(p.isEmpty() ? "" : "interaction", p))
                                .flatMap(List::stream)
                                .toList());
                chart.row(
                        label(by),
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        "",
                        p.isEmpty() ? "" : "interaction p " + (p.startsWith("<") ? "" : "= ") + p);
                for (Subgroups.Effect effect : effects) {
                    // An estimate without limits would look like the most precise of all.
                    boolean unknown = effect.coefficient().state() == State.FINITE
                            && Double.isNaN(effect.coefficient().lower()
                                    + effect.coefficient().upper())
                            && report.fit().intervals() != Intervals.NONE;
                    Coefficient shown = unknown ? Coefficient.without("", State.UNDETERMINED) : effect.coefficient();
                    String figures = unknown ? "no interval" : PaperTables.figures(shown, ratios);
                    table.add(
                            TextTable.Style.LEVEL,
                            Stream.of(
                                            List.of(effect.subgroup()),
                                            List.of(share(effect.counts()), share(effect.referenceCounts()))
                                                    .subList(0, blank),
                                            List.of(
                                                    figures,
                                                    PaperTables.pValue(
                                                            effect.coefficient().log10P())))
                                    .flatMap(List::stream)
                                    .toList());
                    EffectCharts.addRow(chart, "  " + effect.subgroup(), shown, ratios, figures);
                }
            });
            overall(leading, first)
                    .ifPresent(c -> EffectCharts.addRow(chart, "Overall", c, ratios, PaperTables.figures(c, ratios)));
            page.table(title, table)
                    .small((first.level().isEmpty() ? "" : "The counts are " + counts.toLowerCase(Locale.ROOT) + ". ")
                            + (++added < comparisons.size() ? "" : footnote(comparison.keySet())))
                    .charts(List.of(ratios ? chart.ofRatios().verticalRule(1) : chart.verticalRule(0)));
        }
        return page;
    }

    /** The same effect in the model without subgroups, unless that crosses the two already. */
    private Optional<Coefficient> overall(Subgroups by, Subgroups.Effect effect) {
        if (report.terms().stream()
                .anyMatch(term -> term.kind() == TermSummary.Kind.INTERACTION
                        && List.of(term.term().split(":")).contains(by.term()))) {
            return Optional.empty();
        }
        return report.terms().stream()
                .filter(term -> term.term().equals(by.term())
                        && term.outcome().equals(effect.outcome())
                        && (effect.level().isEmpty()
                                || term.rows().get(0).coefficient().isEmpty()))
                .flatMap(term -> IntStream.range(0, term.rows().size())
                        .filter(k -> report.data().level(term, k).equals(effect.level()))
                        .mapToObj(term.rows()::get))
                .flatMap(row -> row.coefficient().stream())
                .map(report.fit()::coefficient)
                .findFirst();
    }

    /** A level that is a number, or yes or no, says nothing without its variable. */
    private String heading(Subgroups by, String level) {
        return level.matches("[-.\\d]+|Yes|No") ? report.data().label(by.term()) + ": " + level : level;
    }

    private String counts(DataSummary.Counts counts) {
        return Double.isNaN(counts.events())
                ? "n"
                : report.data().hasPeriods()
                        ? "Events/" + report.data().timeName().orElse("time").toLowerCase(Locale.ROOT)
                        : "Events/n";
    }

    private String share(DataSummary.Counts counts) {
        String size = report.data().hasPeriods()
                ? PaperTables.amount(counts.time())
                : PaperTables.count(counts.observations());
        return Double.isNaN(counts.events()) ? size : PaperTables.count(counts.events()) + "/" + size;
    }

    private String footnote(Set<Subgroups> all) {
        boolean alike = all.stream()
                .allMatch(by -> by.model().result().method().equals(report.fit().method())
                        && by.model().result().status() == Status.CONVERGED
                        && by.model().dataSummary().rows() == report.data().rows());
        return "Each subgroup variable is added to the model in turn, with its interaction"
                + (alike
                        ? ""
                        : all.stream()
                                .map(by -> label(by) + " by "
                                        + FitView.methodName(by.model().result())
                                        + (by.model().result().status() == Status.CONVERGED
                                                ? ""
                                                : ", which has no answer")
                                        + (by.model().dataSummary().rows()
                                                        == report.data().rows()
                                                ? ""
                                                : ", on "
                                                        + Wording.count(
                                                                by.model()
                                                                        .dataSummary()
                                                                        .rows(),
                                                                "row")))
                                .collect(Collectors.joining("; ", ": ", "")))
                + ". The test of the interaction says whether the subgroups differ; their own p-values do not."
                + (all.stream()
                                .flatMap(by -> by.effects().stream())
                                .anyMatch(effect -> effect.coefficient().state() == State.UNDETERMINED)
                        ? " A subgroup needs both levels, and outcomes that vary, to have an estimate."
                        : "");
    }

    List<Fields> json() {
        return report.subgroups().stream()
                .map(by -> new Fields()
                        .with("variable", by.variable())
                        .with("term", by.term())
                        .with("method", by.model().result().method())
                        .with("status", by.model().result().status().label())
                        .with("intervals", by.model().result().intervals().label())
                        .with("observations", by.model().result().observations())
                        .with(
                                "interaction",
                                new Fields()
                                        .with("df", by.interaction().degreesOfFreedom())
                                        .with("pValue", by.interaction().pValue())
                                        .with("log10P", by.interaction().log10P()))
                        .with(
                                "effects",
                                by.effects().stream()
                                        .map(effect -> Fields.of(effect.coefficient())
                                                .with("subgroup", effect.subgroup())
                                                .with("level", effect.level())
                                                .with(
                                                        "observations",
                                                        effect.counts().observations())
                                                .with("events", effect.counts().events())
                                                .with(
                                                        "referenceObservations",
                                                        effect.referenceCounts().observations())
                                                .with(
                                                        "referenceEvents",
                                                        effect.referenceCounts().events()))
                                        .toList()))
                .toList();
    }
}
