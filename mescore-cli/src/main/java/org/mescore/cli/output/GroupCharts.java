package org.mescore.cli.output;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.RandomPart;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.data.DataSummary;

/** The pictures of a model's random effects. */
final class GroupCharts {
    /** Up to so many levels are named, each in a row of its own. */
    private static final int NAMED = 60;

    /** Of more than so many, evenly spaced ranks are drawn. */
    private static final int DRAWN = 300;

    private GroupCharts() {}

    static List<Chart> of(FitReport report) {
        Fit fit = report.fit();
        return Stream.concat(
                        fit.random().metaAnalysis().map(studies -> forest(report, studies)).stream(),
                        fit.random().deviations().stream()
                                .filter(own -> own.sd() > 0)
                                .limit(FitCharts.PANELS)
                                .map(own -> effects(fit, report.data(), own)))
                .toList();
    }

    private static Chart effects(Fit fit, DataSummary data, RandomPart.Deviation term) {
        List<RandomPart.Effect> sorted = fit.random().effects().stream()
                .filter(own -> own.group().equals(term.group()) && own.term().equals(term.term()))
                .sorted(Comparator.comparingDouble(RandomPart.Effect::estimate))
                .toList();
        double critical = Wald.critical(fit.level(), Double.POSITIVE_INFINITY);
        String title = "Random "
                + (term.term().equals(Regression.INTERCEPT) ? "intercepts" : "slopes of " + data.label(term.term()))
                + " by " + data.label(term.group()) + ", with " + Wording.percent(fit.level()) + " intervals";
        String scale = "Difference from the average, on the scale of the link";
        int count = Math.min(sorted.size(), DRAWN);
        Chart chart = count <= NAMED
                ? new Chart(title, scale, "").verticalRule(0)
                : new Chart(title, "Rank among " + sorted.size() + " levels", "Effect")
                        .horizontalRule(0)
                        .wholeSteps();
        for (int k = 0; k < count; k++) {
            int rank = (int) ((long) k * (sorted.size() - 1) / (count - 1));
            RandomPart.Effect own = sorted.get(rank);
            double half = critical * own.stdError();
            if (count <= NAMED) {
                chart.row(own.level(), own.estimate(), own.estimate() - half, own.estimate() + half, "");
            } else {
                chart.band("", rank + 1, own.estimate() - half, own.estimate() + half)
                        .line("", rank + 1, own.estimate());
            }
        }
        return chart;
    }

    private static Chart forest(FitReport report, RandomPart.MetaAnalysis analysis) {
        Fit fit = report.fit();
        boolean ratios = report.ratioName().isPresent();
        String name = report.ratioName().orElse("Estimate");
        Chart chart = new Chart(
                name + " of " + report.data().label(analysis.term()) + " by "
                        + report.data().label(analysis.group()) + ", with " + Wording.percent(fit.level())
                        + " intervals. Single estimates add half an event to each cell",
                name + (ratios ? " (log scale)" : ""),
                "");
        analysis.studies()
                .forEach(study -> EffectCharts.addRow(
                        chart,
                        "  " + study.term(),
                        study,
                        ratios,
                        study.state() == State.FINITE ? PaperTables.figures(study, ratios) : "no estimate"));
        Coefficient pooled = fit.coefficient(analysis.term());
        EffectCharts.addRow(chart, "Pooled", pooled, ratios, PaperTables.figures(pooled, ratios));
        boolean predicts = !Double.isNaN(analysis.predictionLower());
        Coefficient next = predicts
                ? pooled.withInference(analysis.predictionLower(), analysis.predictionUpper(), Double.NaN)
                : Coefficient.without("", State.UNDETERMINED);
        EffectCharts.addRow(
                chart,
                "Prediction interval",
                next,
                ratios,
                predicts ? PaperTables.figures(next, ratios) : "needs a random slope");
        return ratios ? chart.ofRatios().verticalRule(1) : chart.verticalRule(0);
    }
}
