package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.ComparisonResult;
import org.mescore.analysis.Measure;
import org.mescore.api.Coefficient;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;

/** A comparison as a result, and its charts. */
public final class ComparisonView {
    private static final List<String> KEYS =
            List.of("accuracy", "bestAccuracy", "brier", "logLoss", "auc", "meanIntervalLength");
    private static final List<String> HEADS =
            List.of("Accuracy", "Best accuracy", "Brier", "Log loss", "AUC", "Interval length");

    /** So many methods' estimates stand in one table. */
    private static final int SIDE_BY_SIDE = 5;

    private ComparisonView() {}

    public static Result of(String formula, ComparisonResult result) {
        List<ComparisonResult.Entry> entries = result.entries();
        Page page = new Page(formula)
                .line(Wording.count(result.check().observations(), "row"))
                .diagnosis(result.check().toString());
        boolean whole = entries.stream().allMatch(entry -> entry.fit().isPresent());
        if (whole && !entries.isEmpty()) {
            for (int from = 0; from < entries.size(); from += SIDE_BY_SIDE) {
                page.table(
                        from == 0 ? "Estimates" : "Estimates, continued",
                        estimates(entries.subList(from, Math.min(entries.size(), from + SIDE_BY_SIDE))));
            }
        }
        if (whole && result.isCrossValidated()) {
            page.table(
                    "Scored on the rows that were fitted",
                    scores(result, (entry, measure) -> Wording.brief(entry.inSample(measure))));
        }
        page.table(
                result.design()
                        + (entries.stream()
                                        .anyMatch(entry -> Arrays.stream(Measure.values())
                                                .anyMatch(measure -> !Double.isNaN(entry.error(measure))))
                                ? " Brackets hold Monte Carlo errors, which more repeats would shrink; they are not standard errors."
                                : ""),
                scores(
                        result,
                        (entry, measure) -> Wording.brief(entry.score(measure))
                                + (Double.isNaN(entry.error(measure))
                                        ? ""
                                        : " (" + Wording.rounded(entry.error(measure), 1) + ")")));
        addValidation(page, result);
        TextTable counts = new TextTable()
                .add(List.of("", "Rows", "Fits", "No finite estimate", "Failed", "Iterations", "Seconds"));
        entries.forEach(e -> counts.add(List.of(
                e.method().toString(),
                String.valueOf(e.rows()),
                String.valueOf(e.fits()),
                Wording.rounded(100.0 * e.noFiniteEstimate() / e.fits(), 3) + "%",
                String.valueOf(e.notConverged()),
                Wording.rounded(e.meanIterations(), 3),
                Wording.rounded(e.seconds(), 2))));
        page.table("The fits behind the scores", counts).paragraph(meaning(result));
        Fields json = new Fields()
                .with("observations", result.check().observations())
                .with("separation", Fields.of(result.check().separation()))
                .with("design", result.design())
                .with("crossValidated", result.isCrossValidated())
                .with("methods", entries.stream().map(ComparisonView::json).toList())
                .with("warnings", result.warnings());
        Result shown = new Result(
                        json, entries.stream().map(ComparisonView::row).toList(), page)
                .withEvent(result.check().event());
        // Later fields come last, so that each earlier column of a CSV keeps its place.
        IntStream.range(0, entries.size())
                .forEach(k -> ValidationView.add(
                        shown.rows().get(k),
                        entries.get(k).auc(),
                        entries.get(k).calibration()));
        return shown;
    }

    private static TextTable estimates(List<ComparisonResult.Entry> entries) {
        TextTable table = new TextTable()
                .add(Stream.concat(
                                Stream.of(""),
                                entries.stream().map(entry -> entry.method().toString()))
                        .toList());
        for (Coefficient first : entries.get(0).fit().orElseThrow().coefficients()) {
            table.add(Stream.concat(
                            Stream.of(first.term()),
                            entries.stream()
                                    .map(entry -> entry.fit().orElseThrow().coefficient(first.term()))
                                    .map(c -> c.state() == State.FINITE
                                            ? Wording.brief(c.estimate())
                                            : c.state().label()))
                    .toList());
        }
        return table;
    }

    private static boolean ranks(Description model) {
        return Set.of(Description.Scoring.LIKELIHOOD, Description.Scoring.RISK, Description.Scoring.TIME)
                .contains(model.scoring());
    }

    private static String meaning(ComparisonResult result) {
        String loss = "Log loss is what the scored rows take from the log-likelihood, for each "
                + (result.type().description().predicts() == Description.Predicts.RATIO ? "event." : "observation.");
        return switch (result.type().description().scoring()) {
            case LIKELIHOOD -> loss;
            case RISK, TIME ->
                loss
                        + " Concordance is the share of comparable pairs in which the event has the higher predicted risk.";
            case LEVELS ->
                "Accuracy is that of the likeliest level, and the Brier score sums the squared errors of all levels.";
            case PROBABILITY ->
                "Accuracy is at a cut-off of 0.5. Best accuracy picks the cut-off on the very predictions that it scores, so it is optimistic."
                        + (result.entries().stream()
                                        .allMatch(entry -> Double.isNaN(entry.score(Measure.MEAN_INTERVAL_LENGTH)))
                                ? ""
                                : " Interval length is the mean width of Wilson's interval around a predicted risk; on the fitted rows it covers only the separated ones.");
            case SQUARED_ERROR -> "";
        };
    }

    static String key(Measure measure) {
        return KEYS.get(measure.ordinal());
    }

    static String head(Description model, Measure measure) {
        return measure == Measure.BRIER && model.scoring() == Description.Scoring.SQUARED_ERROR
                ? "Mean squared error"
                : measure == Measure.AUC && ranks(model) ? "Concordance" : HEADS.get(measure.ordinal());
    }

    /** Adds the limits of the AUC and the calibration, as far as some method has them. */
    private static void addValidation(Page page, ComparisonResult result) {
        Map<String, Function<ComparisonResult.Entry, String>> columns = new LinkedHashMap<>();
        columns.put("", entry -> entry.method().toString());
        columns.put("Rows", entry -> String.valueOf(entry.rows()));
        columns.put(
                head(result.type().description(), Measure.AUC) + " interval",
                entry -> ValidationView.range(entry.auc()));
        ValidationView.figures(Calibration.NONE)
                .keySet()
                .forEach(name -> columns.put(
                        name,
                        entry -> Wording.brief(rounded(
                                ValidationView.figures(entry.calibration()).getOrDefault(name, Double.NaN)))));
        columns.values().removeIf(cell -> result.entries().stream().map(cell).allMatch(String::isEmpty));
        if (columns.size() > 2) {
            TextTable table = new TextTable().add(List.copyOf(columns.keySet()));
            result.entries()
                    .forEach(entry -> table.add(columns.values().stream()
                            .map(cell -> cell.apply(entry))
                            .toList()));
            page.table(
                            "Discrimination and calibration"
                                    + (result.isCrossValidated() ? ", validated in the same way" : ""),
                            table)
                    .paragraph(
                            result.entries().stream()
                                            .map(entry -> ValidationView.meaning(entry.calibration()))
                                            .max(Comparator.comparingInt(String::length))
                                            .orElse("")
                                            .strip()
                                    + (result.isCrossValidated()
                                            ? ""
                                            : " On the fitted rows all these figures flatter a model; --cv bootstrap corrects them."));
        }
    }

    /** On its own rows, maximum likelihood has an intercept of 0 but for rounding. */
    private static double rounded(double figure) {
        return Math.abs(figure) < 1e-7 ? 0 : figure;
    }

    /** The measures that some method has. */
    private static TextTable scores(ComparisonResult result, BiFunction<ComparisonResult.Entry, Measure, String> cell) {
        List<Measure> shown = Arrays.stream(Measure.values())
                .filter(measure -> result.entries().stream()
                        .anyMatch(entry -> !cell.apply(entry, measure).isEmpty()))
                .toList();
        TextTable table = new TextTable()
                .add(Stream.concat(
                                Stream.of("", "Rows"),
                                shown.stream().map(measure -> head(result.type().description(), measure)))
                        .toList());
        result.entries()
                .forEach(entry -> table.add(Stream.concat(
                                Stream.of(entry.method().toString(), String.valueOf(entry.rows())),
                                shown.stream().map(measure -> cell.apply(entry, measure)))
                        .toList()));
        return table;
    }

    private static Fields row(ComparisonResult.Entry entry) {
        Fields row = new Fields().with("method", entry.method().toString()).with("rows", entry.rows());
        Arrays.stream(Measure.values()).forEach(measure -> row.with(KEYS.get(measure.ordinal()), entry.score(measure)));
        Arrays.stream(Measure.values())
                .forEach(measure -> row.with(KEYS.get(measure.ordinal()) + "Error", entry.error(measure)));
        return row.with("fits", entry.fits())
                .with("noFiniteEstimate", entry.noFiniteEstimate())
                .with("noFiniteEstimateShare", (double) entry.noFiniteEstimate() / entry.fits())
                .with("notConverged", entry.notConverged())
                .with("unpredicted", entry.unpredicted())
                .with("meanIterations", entry.meanIterations())
                .with("seconds", entry.seconds());
    }

    private static Fields json(ComparisonResult.Entry entry) {
        Fields json = ValidationView.add(row(entry), entry.auc(), entry.calibration())
                .with("calibrationGroups", ValidationView.groups(entry.calibration()))
                .with("accuracySamplingError", entry.samplingError(Measure.ACCURACY))
                .with("brierSamplingError", entry.samplingError(Measure.BRIER));
        entry.fit().ifPresent(fit -> {
            Fields inSample = new Fields();
            Arrays.stream(Measure.values())
                    .forEach(measure -> inSample.with(KEYS.get(measure.ordinal()), entry.inSample(measure)));
            json.with("inSample", ValidationView.add(inSample, entry.inSampleCalibration()))
                    .with("status", fit.status().label())
                    .with("intervals", fit.intervals().label())
                    .with(
                            "coefficients",
                            fit.coefficients().stream().map(Fields::of).toList());
        });
        return json;
    }

    public static List<Chart> charts(ComparisonResult result) {
        List<ComparisonResult.Entry> entries = result.entries();
        List<Chart> charts = new ArrayList<>();
        boolean bySize =
                entries.stream().map(ComparisonResult.Entry::rows).distinct().count() > 1;
        boolean repeated = entries.stream()
                .anyMatch(entry -> entry.fit().isEmpty()
                        && !Double.isNaN(
                                entry.error(ranks(result.type().description()) ? Measure.LOG_LOSS : Measure.BRIER)));
        String bars = repeated
                ? ", with two Monte Carlo errors"
                : ranks(result.type().description()) ? "" : ", with two standard errors over the rows";
        for (Measure measure : ranks(result.type().description())
                ? List.of(Measure.AUC, Measure.LOG_LOSS)
                : List.of(Measure.ACCURACY, Measure.BRIER)) {
            String name = head(result.type().description(), measure);
            Chart chart = bySize
                    ? new Chart(name + " by sample size" + bars, "Rows", name)
                    : new Chart(name + " by method" + bars, name, "");
            for (ComparisonResult.Entry entry : entries) {
                double score = entry.score(measure);
                double error = 2 * (repeated ? entry.error(measure) : entry.samplingError(measure));
                if (bySize) {
                    chart.line(entry.method().toString(), entry.rows(), score)
                            .whisker(entry.method().toString(), entry.rows(), score - error, score + error);
                } else {
                    chart.row(entry.method().toString(), score, score - error, score + error, "");
                }
            }
            charts.add(chart);
        }
        entries.stream()
                .filter(entry -> entry.fit().isPresent())
                .limit(FitCharts.PANELS)
                .forEach(entry ->
                        charts.add(ValidationView.chart("Calibration of " + entry.method(), entry.calibration())));
        entries.stream()
                .limit(1)
                .flatMap(entry -> entry.fit().stream())
                .flatMap(fit -> fit.coefficients().stream())
                .filter(c -> c.state() != State.ALIASED)
                .limit(FitCharts.PANELS)
                .forEach(term -> {
                    Chart chart = new Chart("Estimates of " + term.term() + ", with Wald intervals", "Coefficient", "")
                            .verticalRule(0);
                    entries.forEach(entry -> FitCharts.addRow(
                            chart,
                            entry.method().toString(),
                            entry.fit().orElseThrow().coefficient(term.term())));
                    charts.add(chart);
                });
        return charts;
    }
}
