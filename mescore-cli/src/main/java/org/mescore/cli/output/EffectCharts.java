package org.mescore.cli.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.analysis.CurvePoint;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Prediction;
import org.mescore.core.model.Description;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/** The pictures of what a model says: its ratios, and its fitted curves. */
final class EffectCharts {
    private static final int ROWS = 150;

    /** A log axis ends here, so that a ratio stays a finite number. */
    private static final double LARGEST_LOG = 600;

    private EffectCharts() {}

    /** Every level and number beside its figures. Intercepts and the coefficients of curves are no effects, and are left out. */
    static List<Chart> forests(FitReport report) {
        return report.terms().stream()
                .collect(Collectors.groupingBy(TermSummary::outcome, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .limit(FitCharts.PANELS)
                .map(own -> forest(report, own.getKey(), own.getValue()))
                .toList();
    }

    private static Chart forest(FitReport report, String outcome, List<TermSummary> all) {
        Fit fit = report.fit();
        DataSummary data = report.data();
        boolean ratios = report.ratioName().isPresent();
        String name = report.ratioName().orElse("Estimate");
        List<TermSummary> terms = all.stream()
                .filter(term ->
                        term.kind() != TermSummary.Kind.CURVE || term.rows().size() == 1)
                .toList();
        int rows = terms.stream().mapToInt(term -> term.rows().size()).sum();
        Chart chart = new Chart(
                FitCharts.cut(
                        name + "s" + (outcome.isEmpty() ? "" : " of " + Wording.quote(outcome))
                                + (fit.intervals() == Intervals.NONE
                                        ? ""
                                        : " with " + Wording.percent(fit.level()) + " confidence intervals"),
                        rows,
                        ROWS),
                name + (ratios ? " (log scale)" : ""),
                "");
        int shown = 0;
        for (TermSummary term : terms) {
            boolean single = term.rows().size() == 1;
            if (!single && shown < ROWS) {
                chart.row(data.label(term.term()), Double.NaN, Double.NaN, Double.NaN, "", "");
            }
            for (int k = 0; k < term.rows().size() && shown < ROWS; k++) {
                TermSummary.Row row = term.rows().get(k);
                shown++;
                String label = !single
                        ? "  " + data.level(term, k)
                        : term.kind() == TermSummary.Kind.INTERACTION ? data.level(term, k) : data.label(term.term());
                Coefficient c = row.coefficient().map(fit::coefficient).orElse(Coefficient.of("", 0, Double.NaN));
                addRow(
                        chart,
                        label,
                        c,
                        ratios,
                        row.coefficient().isEmpty() ? "reference" : PaperTables.figures(c, ratios));
            }
        }
        return ratios ? chart.ofRatios().verticalRule(1) : chart.verticalRule(0);
    }

    /** Adds a coefficient, or its exponential, to a forest plot. */
    static void addRow(Chart chart, String label, Coefficient c, boolean ratios, String figures) {
        DoubleUnaryOperator scale = value -> ratios
                ? Math.exp(Double.isFinite(value) ? Math.max(-LARGEST_LOG, Math.min(LARGEST_LOG, value)) : value)
                : value;
        chart.row(
                label,
                scale.applyAsDouble(c.estimate()),
                scale.applyAsDouble(c.lower()),
                scale.applyAsDouble(c.upper()),
                c.state() == State.PLUS_INFINITY
                        ? "+∞"
                        : c.state() == State.MINUS_INFINITY ? (ratios ? "0" : "-∞") : "",
                figures);
    }

    /** The mean prediction against each variable of a spline or a polynomial, and each whose margins were asked for. */
    static List<Chart> curves(FitReport report, List<String> margins) {
        Stream<String> smooth = report.terms().stream()
                .filter(term ->
                        term.kind() == TermSummary.Kind.CURVE && term.columns().size() == 1)
                .map(term -> term.columns().get(0));
        return Stream.concat(smooth, margins.stream())
                .distinct()
                .limit(FitCharts.PANELS)
                .flatMap(variable ->
                        curve(report.model(), variable, report.data().label(variable)).stream())
                .toList();
    }

    private static Optional<Chart> curve(FittedModel model, String variable, String label) {
        List<CurvePoint> points;
        try {
            points = model.curve(variable);
        } catch (InputException noCurve) {
            // A column that also enters in steps has no one curve; its coefficients are in the table.
            return Optional.empty();
        }
        String mean = model.description().predicts() == Description.Predicts.PROBABILITY ? "probability" : "mean";
        String title = "Predicted " + mean + " by " + label + ", averaged over the other variables"
                + (model.result().intervals() == Intervals.NONE
                        ? ""
                        : ", with " + Wording.percent(model.result().level()) + " intervals");
        boolean levels = points.stream().anyMatch(point -> Double.isNaN(point.value()));
        Chart chart = levels ? new Chart(title, "Predicted " + mean, "") : new Chart(title, label, "Predicted " + mean);
        for (CurvePoint point : points.subList(0, Math.min(ROWS, points.size()))) {
            Prediction p = point.prediction();
            if (levels) {
                chart.row(point.level(), p.mean(), p.lower(), p.upper(), "");
            } else {
                chart.line("", point.value(), p.mean()).band("", point.value(), p.lower(), p.upper());
            }
        }
        return Optional.of(chart);
    }
}
