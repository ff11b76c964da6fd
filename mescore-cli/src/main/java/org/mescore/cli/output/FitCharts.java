package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Iteration;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Wald;

/** The pictures of how a fit went: a method's own results, the iteration's path, and the profiles. */
public final class FitCharts {
    /** The most charts of one kind, and the most lines in one. */
    public static final int PANELS = 12;

    private static final int ROWS = 150;

    private FitCharts() {}

    /** The charts that the fit has data for. */
    public static List<Chart> of(Fit fit, List<Iteration> path) {
        List<Coefficient> terms = fit.coefficients().stream()
                .filter(c -> c.state() != State.ALIASED)
                .toList();
        List<Chart> charts = new ArrayList<>();

        if (fit.details().asMap().containsKey("meanIntervals")) {
            List<Details> rows = fit.details().rows("meanIntervals");
            Chart chart = new Chart(
                    cut(
                            "One-sided " + Wording.percent(fit.level()) + " intervals of the separated rows",
                            rows.size(),
                            ROWS),
                    "Mean; the dot is the observed value",
                    "");
            rows.stream()
                    .limit(ROWS)
                    .forEach(row -> chart.row(
                            "row " + Wording.exact(row.number("row")),
                            row.number("lower") == 0 ? 0 : 1,
                            row.number("lower"),
                            row.number("upper"),
                            ""));
            charts.add(chart);
        }
        if (fit.details().asMap().containsKey("supports")) {
            fit.details().rows("supports").stream()
                    .limit(PANELS)
                    .forEach(support -> charts.add(distribution(support, fit)));
        }
        Chart steps = new Chart(cut("The path of the iteration", terms.size(), PANELS), "Iteration", "Coefficient")
                .wholeSteps();
        path.forEach(step -> IntStream.range(0, Math.min(PANELS, terms.size()))
                .forEach(j -> steps.line(
                        terms.get(j).term(), step.number(), step.estimates().get(j))));
        charts.add(steps);
        terms.stream().filter(c -> !fit.profile(c.term()).isEmpty()).forEach(c -> charts.add(profile(c, fit)));
        return charts;
    }

    static String cut(String title, int count, int most) {
        return count > most ? title + " (" + most + " of " + count + ")" : title;
    }

    static void addRow(Chart chart, String label, Coefficient c) {
        chart.row(
                label,
                c.estimate(),
                c.lower(),
                c.upper(),
                c.state() == State.FINITE ? "" : c.state().label());
    }

    private static Chart profile(Coefficient c, Fit fit) {
        Chart chart = new Chart(
                "Profile of " + c.term() + "; the rule marks the " + Wording.percent(fit.level()) + " limits",
                c.term(),
                "Likelihood-ratio statistic");
        fit.profile(c.term()).forEach(point -> chart.line("", point.value(), point.statistic()));
        return chart.horizontalRule(Math.pow(Wald.critical(fit.level(), fit.degreesOfFreedom()), 2));
    }

    private static Chart distribution(Details support, Fit fit) {
        String term = support.text("term");
        Chart chart = new Chart(
                        "Distribution of " + term + " on its support; the rule marks the estimate", term, "Probability")
                .verticalRule(fit.coefficient(term).estimate());
        double[] points = support.numbers("points");
        double[] probabilities = support.numbers("probabilities");
        IntStream.range(0, points.length)
                .forEach(k -> chart.whisker("", points[k], 0, probabilities[k]).dot("", points[k], probabilities[k]));
        return chart;
    }
}
