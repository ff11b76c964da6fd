package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.mescore.analysis.CurvePoint;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.ObservedCurves;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;

/** What a report shows of survival times: the rows' own curves with their medians and tests, and the model's curves. */
final class SurvivalCharts {
    /** With fewer events expected in a level, the log-rank statistic is far from chi-squared. */
    private static final double FEW_EXPECTED = 5;

    private final FitReport report;
    private final FittedModel model;
    private final boolean incidence;
    private final String name;
    private final String axis;
    private final String time;

    private SurvivalCharts(FitReport report) {
        this.report = report;
        model = report.model();
        incidence = model.description().competing() != Description.Competing.NONE;
        name = incidence ? "Cumulative incidence" : "Survival";
        time = report.data()
                .timeName()
                .filter(own -> own.endsWith("s"))
                .map(own -> "Time, in " + own.substring(own.indexOf('-') + 1))
                .orElse("Time");
        axis = incidence ? "Chance of having had the event" : "Chance of surviving";
    }

    static Page addTo(Page page, FitReport report) {
        if (report.model().type().response() == ModelType.Response.SURVIVAL) {
            SurvivalCharts own = new SurvivalCharts(report);
            List<ObservedCurves> observed =
                    own.model.observedCurves().stream().limit(FitCharts.PANELS).toList();
            if (report.data().hasRecurrences()) {
                page.small(
                        "Survival curves and medians are left out, since subjects have several events. For those, fit the time to the first event.");
            } else if (!observed.isEmpty()) {
                page.heading(own.name).charts(observed.stream().map(own::chart).toList());
                own.addMedians(page, observed);
                page.charts(own.adjusted());
            }
        }
        return page;
    }

    private String title(ObservedCurves curves) {
        return curves.term().isEmpty() ? "All rows" : report.data().label(curves.term());
    }

    private Chart chart(ObservedCurves curves) {
        Chart chart = new Chart(
                        name
                                + (curves.term().isEmpty() ? "" : " by " + title(curves))
                                + (incidence ? ", unadjusted (Aalen-Johansen)" : ", unadjusted (Kaplan-Meier)"),
                        time,
                        axis)
                .ofChances();
        for (ObservedCurves.Curve curve : curves.curves()) {
            curve.steps()
                    .forEach(step ->
                            chart.step(curve.level(), step.time(), step.value().mean()));
            chart.atRisk(curve.level(), curve::atRisk);
        }
        return chart;
    }

    private void addMedians(Page page, List<ObservedCurves> all) {
        if (all.isEmpty()) {
            return;
        }
        boolean limits = all.stream()
                .flatMap(own -> own.curves().stream())
                .flatMap(curve -> curve.steps().stream())
                .anyMatch(step -> !Double.isNaN(step.value().lower()));
        String interval = limits ? " (" + Wording.percent(model.result().level()) + " CI)" : "";
        TextTable table = new TextTable()
                .add(List.of(
                        "",
                        report.data().hasPeriods() ? "Rows" : "n",
                        "Events",
                        "Median time" + interval,
                        "Log-rank p"));
        for (ObservedCurves own : all) {
            String test = own.logRank()
                    .map(found -> PaperTables.pValue(found.log10P()) + (own.leastExpected() < FEW_EXPECTED ? " *" : ""))
                    .orElse("");
            if (!own.term().isEmpty()) {
                table.add(TextTable.Style.HEAD, List.of(title(own), "", "", "", test));
            }
            own.curves()
                    .forEach(curve -> table.add(
                            own.term().isEmpty() ? TextTable.Style.HEAD : TextTable.Style.LEVEL,
                            List.of(
                                    own.term().isEmpty() ? title(own) : curve.level(),
                                    PaperTables.count(curve.observations()),
                                    PaperTables.count(curve.events()),
                                    time(curve.median().mean())
                                            + (limits
                                                    ? " (" + time(curve.median().lower()) + " to "
                                                            + time(curve.median()
                                                                    .upper()) + ")"
                                                    : ""),
                                    "")));
        }
        page.table("Unadjusted medians and tests", table).small(footnote(all));
    }

    private String footnote(List<ObservedCurves> all) {
        StringBuilder text = new StringBuilder("NR: not reached.");
        if (all.stream().anyMatch(own -> own.logRank().isPresent())) {
            text.append(" The log-rank test compares the ")
                    .append(incidence ? "cause-specific " : "")
                    .append("hazards")
                    .append(model.strataColumns().isEmpty() ? "." : " within strata.");
        } else if (all.stream()
                .anyMatch(
                        own -> Double.isNaN(own.leastExpected()) && own.curves().size() > 1)) {
            text.append(
                    " Limits and the log-rank test are left out, since they take the rows as independent and the weights as frequencies.");
        }
        if (all.stream().anyMatch(own -> own.logRank().isPresent() && own.leastExpected() < FEW_EXPECTED)) {
            text.append(
                    " * Fewer than 5 events are expected in a level, so this p-value can be too small; prefer the model's.");
        }
        return text.toString();
    }

    private static String time(double value) {
        return Double.isNaN(value) ? "NR" : Wording.rounded(value, 3);
    }

    /** The model's curves by each variable. */
    private List<Chart> adjusted() {
        List<Chart> charts = new ArrayList<>();
        for (String variable : report.terms().stream()
                .flatMap(term -> term.columns().stream())
                .distinct()
                .limit(FitCharts.PANELS)
                .toList()) {
            Chart chart = new Chart(
                            name + " by " + report.data().label(variable) + ", averaged over the other variables",
                            time,
                            axis)
                    .ofChances();
            try {
                List<CurvePoint> points = model.survival(variable);
                List<String> levels = points.stream()
                        .map(CurvePoint::level)
                        .distinct()
                        .limit(FitCharts.PANELS)
                        .toList();
                points.stream()
                        .filter(point -> levels.contains(point.level()))
                        .forEach(point -> chart.line(
                                point.level(), point.value(), point.prediction().mean()));
            } catch (InputException noCurve) {
                // A column that also enters in steps has no one curve; its coefficients are in the table.
                continue;
            }
            charts.add(chart);
        }
        return charts;
    }
}
