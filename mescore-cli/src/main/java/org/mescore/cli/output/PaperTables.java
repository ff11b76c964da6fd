package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.WeightType;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelParameter;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/** A fit's tables as a paper prints them: by variable, with reference levels, counts, and each ratio beside its interval. */
final class PaperTables {
    private final FitReport report;
    private final Fit fit;
    private final @Nullable String ratio;
    private final List<TermSummary> terms;
    private final DataSummary data;
    /** The columns of counts, by their headings. */
    private final Map<String, Function<DataSummary.Counts, String>> counts = new LinkedHashMap<>();

    PaperTables(FitReport report) {
        this.report = report;
        fit = report.fit();
        terms = report.terms();
        ratio = report.ratioName().filter(name -> !terms.isEmpty()).orElse(null);
        data = report.data();
        DataSummary.Counts total = data.total();
        boolean subjects = !Double.isNaN(total.subjects());
        if (subjects) {
            counts.put("Subjects", own -> count(own.subjects()));
        }
        if (!subjects || (!data.hasPeriods() && total.subjects() != total.observations())) {
            counts.put(subjects ? "Observations" : data.hasPeriods() ? "Rows" : "n", own -> count(own.observations()));
        }
        if (terms.stream()
                .limit(1)
                .anyMatch(term -> !Double.isNaN(data.counts(term, 0).events()))) {
            counts.put("Events", own -> count(own.events()));
        }
        data.timeName().ifPresent(name -> counts.put(name, own -> amount(own.time())));
    }

    /** Adds the table by variable, with its footnote. */
    Page withFootnote(Page page) {
        return variables(page, true).small(footnote());
    }

    /** Adds the table by variable alone. */
    Page variables(Page page, boolean captioned) {
        List<String> outcomes =
                terms.stream().map(TermSummary::outcome).distinct().toList();
        (outcomes.isEmpty() ? List.of("") : outcomes).forEach(outcome -> variables(page, outcome, captioned));
        return page;
    }

    /** Adds the table of any parameters beside the coefficients. */
    Page ancillary(Page page) {

        List<Coefficient> rows = Stream.concat(
                        report.model().ancillary().stream(),
                        fit.coefficients().stream()
                                .filter(c -> report.role(c.term()) == ModelParameter.Role.ANCILLARY
                                        && Objects.requireNonNull(report.parameters()
                                                                .get(c.term()))
                                                        .scale()
                                                == ModelParameter.Scale.IDENTITY))
                .toList();
        TextTable table = new TextTable().add(List.of("", heads("Estimate").get(0), "Std. Error"));
        rows.forEach(c -> table.add(List.of(c.term(), figures(c, false), Wording.brief(c.stdError()))));
        return rows.isEmpty() ? page : page.table("Ancillary parameters", table);
    }

    private void variables(Page page, String outcome, boolean captioned) {
        String name = ratio == null ? "Estimate" : ratio;
        boolean both = !report.crude().isEmpty();
        List<String> header = new ArrayList<>(List.of("Variable"));
        header.addAll(counts.keySet());
        if (both) {
            header.addAll(heads("Crude"));
        }
        header.addAll(heads(both ? "Adjusted" : name));
        TextTable table = new TextTable().add(header);
        terms.stream().filter(term -> term.outcome().equals(outcome)).forEach(term -> add(term, table));
        // The exponential of an intercept is no ratio.
        if (ratio == null) {
            fit.coefficients().stream()
                    .filter(c -> report.isNoEffect(c.term()) && report.role(c.term()) != ModelParameter.Role.ANCILLARY)
                    .forEach(c -> table.add(
                            TextTable.Style.HEAD,
                            cells(
                                    c.term().equals(Regression.INTERCEPT) ? "Intercept" : c.term(),
                                    null,
                                    own -> own.equals(fit)
                                            ? List.of(figures(c, false), pValue(c.log10P()))
                                            : List.of("", ""),
                                    "")));
        }
        page.table(
                !captioned && !both && outcome.isEmpty()
                        ? ""
                        : (both ? "Crude and adjusted " + name.toLowerCase(Locale.ROOT) : name) + "s"
                                + (outcome.isEmpty() ? "" : " of " + Wording.quote(outcome)) + " by variable",
                table);
    }

    List<String> heads(String name) {
        return fit.intervals() == Intervals.NONE
                ? List.of(name)
                : List.of(name + " (" + Wording.percent(fit.level()) + " CI)", "p");
    }

    private void add(TermSummary term, TextTable table) {
        TermSummary.Row leading = term.rows().get(0);
        if (term.rows().size() == 1) {
            table.add(
                    TextTable.Style.HEAD,
                    cells(
                            term.kind() == TermSummary.Kind.INTERACTION ? data.level(term, 0) : data.label(term.term()),
                            data.counts(term, 0),
                            own -> estimate(own, leading),
                            term.term()));
            return;
        }
        boolean curve = term.kind() == TermSummary.Kind.CURVE;
        table.add(
                TextTable.Style.HEAD,
                cells(
                        data.label(term.term()),
                        curve ? data.counts(term, 0) : null,
                        own -> List.of(
                                curve ? "curve" : "",
                                own.termTests().stream()
                                        .filter(test -> test.term().equals(term.term()))
                                        .map(test -> pValue(test.log10P()))
                                        .findFirst()
                                        .orElse("")),
                        term.term()));
        for (int k = 0; k < term.rows().size() && !curve; k++) {
            TermSummary.Row row = term.rows().get(k);
            table.add(
                    TextTable.Style.LEVEL,
                    cells(data.level(term, k), data.counts(term, k), own -> estimate(own, row), term.term()));
        }
    }

    /** A row's cells, from a function that gives the figures and the p-value in the crude fit or the adjusted one. */
    private List<String> cells(
            String label, DataSummary.@Nullable Counts rows, Function<Fit, List<String>> result, String term) {
        List<String> cells = new ArrayList<>(List.of(label));
        counts.values().forEach(column -> cells.add(rows == null ? "" : column.apply(rows)));
        int width = heads("").size();
        if (!report.crude().isEmpty()) {
            cells.addAll(Optional.ofNullable(report.crude().get(term))
                    .map(result)
                    .orElse(List.of("", ""))
                    .subList(0, width));
        }
        cells.addAll(result.apply(fit).subList(0, width));
        return cells;
    }

    private List<String> estimate(Fit own, TermSummary.Row row) {
        return row.coefficient()
                .map(own::coefficient)
                .map(c -> List.of(figures(c, ratio != null), pValue(c.log10P())))
                .orElse(List.of((ratio == null ? "0" : "1") + " (reference)", ""));
    }

    private String footnote() {
        return Stream.of(
                        FitReport.outcome(fit),
                        "Method: " + FitView.methodName(fit) + ".",
                        FitView.legend(fit),
                        fit.warnings().stream()
                                .filter(warning -> warning.startsWith("There is no robust error"))
                                .collect(Collectors.joining(" ")),
                        countNote(),
                        report.model().responseLevels().isEmpty()
                                ? ""
                                : fit.notes().stream()
                                        .filter(note -> note.contains("level") && !note.startsWith("Levels"))
                                        .collect(Collectors.joining(" ")),
                        report.crude().isEmpty()
                                ? ""
                                : "Crude: each variable alone, on the same rows" + report.kept()
                                        + ". Adjusted: all together.",
                        terms.stream()
                                        .anyMatch(term -> term.kind() == TermSummary.Kind.NUMBER
                                                && !data.label(term.term()).matches(".*[( ]per .*"))
                                ? "A number's effect is for a rise of 1, unless its label says otherwise."
                                : "",
                        fit.termTests().isEmpty()
                                ? ""
                                : "The p-value beside a variable's name tests the coefficients listed under it"
                                        + (terms.stream()
                                                        .allMatch(term ->
                                                                term.outcome().isEmpty())
                                                ? "."
                                                : ", for all outcomes together."),
                        interactionNote())
                .filter(sentence -> !sentence.isEmpty())
                .map(String::strip)
                .collect(Collectors.joining(" "));
    }

    /** What the counts count, where that is not plain. */
    String countNote() {
        WeightType weights = report.asked().weightType();
        return data.subjectColumn()
                        .map(column -> "Subjects are told apart by " + data.label(column)
                                + ", and count at each level that they have. ")
                        .orElse("")
                + (report.model().weightSum().isEmpty()
                        ? ""
                        : weights != WeightType.FREQUENCY
                                ? "The estimates use the " + Wording.label(weights) + " weights, and the counts do not."
                                : "Rows count as often as their weights say.");
    }

    String interactionNote() {
        return terms.stream().noneMatch(term -> term.kind() == TermSummary.Kind.INTERACTION)
                ? ""
                : "A variable in an interaction has its " + (report.crude().isEmpty() ? "" : "adjusted ")
                        + "effect and its p-values where the other is 0 or at its reference: they do not test the variable as a whole.";
    }

    /** Adds the tables of any contrasts, random effects, margins and subgroups. */
    Page effects(Page page) {
        if (!fit.contrasts().isEmpty()) {
            TextTable table = new TextTable()
                    .add(Stream.concat(Stream.of("Contrast"), heads(ratio == null ? "Estimate" : ratio).stream())
                            .toList());
            fit.contrasts().forEach(c -> table.add(List.of(c.term(), figures(c, ratio != null), pValue(c.log10P()))));
            page.table("Contrasts", table);
        }
        return new SubgroupView(report).addTo(margins(FitView.addRandom(ancillary(page), fit, data::label)));
    }

    Page margins(Page page) {
        if (fit.margins().isEmpty()) {
            return page;
        }
        String noun = report.model().description().predicts() == Description.Predicts.MEAN ? "Mean" : "Risk";
        boolean ratios = fit.margins().stream().anyMatch(margin -> !Double.isNaN(margin.ratio()));
        List<String> header = new ArrayList<>(List.of(""));
        boolean means =
                fit.margins().stream().anyMatch(margin -> !margin.means().isEmpty());
        if (means) {
            header.addAll(List.of(heads(noun).get(0), heads("At the reference").get(0)));
        }
        header.addAll(heads(noun + " difference"));
        header.addAll(heads(noun + " ratio").subList(0, ratios ? 1 : 0));
        TextTable table = new TextTable().add(header);
        for (Margin margin : fit.margins()) {
            List<String> row =
                    new ArrayList<>(List.of(data.label(margin.difference().term())));
            if (means) {
                row.addAll(
                        margin.means().isEmpty()
                                ? List.of("", "")
                                : List.of(
                                        figures(margin.means().get(1)),
                                        figures(margin.means().get(0))));
            }
            row.addAll(List.of(
                            figures(margin.difference(), false),
                            pValue(margin.difference().log10P()))
                    .subList(0, heads("").size()));
            row.add(
                    Double.isNaN(margin.ratio())
                            ? ""
                            : figures(
                                    Coefficient.of("", Math.log(margin.ratio()), 0)
                                            .withInference(
                                                    Math.log(margin.ratioLower()), Math.log(margin.ratioUpper()), 0),
                                    true));
            table.add(row);
        }
        return page.table("Marginal effects", table)
                .small(
                        "Each compares the mean prediction with every row at a level and at the reference; for a number it is the mean slope. Errors are by the delta method."
                                + (data.offsets().isEmpty()
                                        ? ""
                                        : " A mean is for one row with its own offset, and is no rate."));
    }

    private static String figures(Margin.Mean mean) {
        return Double.isFinite(mean.estimate())
                ? figures(Coefficient.of("", mean.estimate(), 0).withInference(mean.lower(), mean.upper(), 0), false)
                : "";
    }

    /** An estimate with its interval in brackets, or their exponentials. */
    @SuppressWarnings("deprecation")
    static String figures(Coefficient c, boolean asRatio) {
        if (c.state() == State.ALIASED || c.state() == State.UNDETERMINED) {
            return c.state() == State.ALIASED ? "aliased" : "not estimable";
        }
        double estimate = c.state() == State.FINITE
                ? c.estimate()
                : c.state() == State.PLUS_INFINITY ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        List<String> parts = (asRatio
                        ? Wording.ratios(estimate, c.lower(), c.upper()).stream()
                        : Stream.of(estimate, c.lower(), c.upper()).map(value -> Wording.rounded(value, 3)))
                .map(text -> text.replace("+inf", "∞").replace("inf", "∞"))
                .toList();
        return parts.get(0)
                + (parts.get(1).isEmpty() && parts.get(2).isEmpty()
                        ? ""
                        : " (" + known(parts.get(1)) + " to " + known(parts.get(2)) + ")");
    }

    private static String known(String limit) {
        return limit.isEmpty() ? "?" : limit;
    }

    /** Three decimals; more where that would round it onto 0.05 or 0.01. */
    static String pValue(double log10P) {
        if (Double.isNaN(log10P) || log10P < -3) {
            return Double.isNaN(log10P) ? "" : "<0.001";
        }
        String text = String.format(Locale.ROOT, "%.3f", Math.pow(10, log10P));
        return text.equals("0.050") || text.equals("0.010") ? Wording.rounded(Math.pow(10, log10P), 3) : text;
    }

    /** A sum of times, without more decimals than its size deserves. */
    static String amount(double value) {
        return Math.abs(value) >= 1000 ? count(Math.rint(value)) : count(value);
    }

    static String count(double value) {
        return Math.abs(value - Math.rint(value)) < 1e-6 ? Wording.exact(Math.rint(value)) : Wording.brief(value);
    }
}
