package org.mescore.cli.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.Measure;
import org.mescore.analysis.Model;
import org.mescore.analysis.Validation;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.model.Description;

/** Discrimination and calibration, as a comparison and the score of a saved model show them. */
public final class ValidationView {
    private static final int CURVE_POINTS = 50;

    private ValidationView() {}

    /** The result of {@code predict --score}. */
    public static Result of(Model model, Validation found) {
        Description description = model.description();
        TextTable scores = new TextTable()
                .add(List.of("", "Value", Wording.percent(model.result().level()) + " interval"));
        Fields row = new Fields()
                .with("method", model.result().method())
                .with("observations", found.observations())
                .with("events", found.events());
        for (Measure measure : List.of(Measure.AUC, Measure.BRIER, Measure.LOG_LOSS, Measure.ACCURACY)) {
            row.with(ComparisonView.key(measure), found.score(measure));
            if (!Double.isNaN(found.score(measure))) {
                scores.add(List.of(
                        ComparisonView.head(description, measure),
                        Wording.brief(found.score(measure)),
                        measure == Measure.AUC ? range(found.auc()) : ""));
            }
        }
        Calibration line = found.calibration();
        figures(line).forEach((name, value) -> {
            if (!Double.isNaN(value)) {
                scores.add(List.of("Calibration " + name.toLowerCase(Locale.ROOT), Wording.brief(value), ""));
            }
        });
        add(row, found.auc(), line);
        Fields json = new Fields();
        json.putAll(row);
        json.with("level", model.result().level())
                .with("calibrationGroups", groups(line))
                .with("warnings", found.warnings());
        Page page = new Page(model.formula().label())
                .line("Fitted by " + FitView.methodName(model.result()) + ", and scored on "
                        + PaperTables.count(found.observations()) + " observations"
                        + (Double.isNaN(found.events())
                                ? "."
                                : " with " + PaperTables.count(found.events()) + " events."))
                .table("", scores)
                .paragraph(meaning(line));
        if (!line.groups().isEmpty()) {
            TextTable groups = new TextTable().add(List.of("Observations", "Predicted", "Observed", "Interval"));
            line.groups()
                    .forEach(group -> groups.add(List.of(
                            PaperTables.count(group.observations()),
                            Wording.rounded(group.predicted(), 3),
                            Wording.rounded(group.observed().mean(), 3),
                            range(group.observed()))));
            page.table("Risks in groups of like predictions", groups);
        }
        return new Result(json, List.of(row), page).withEvent(model.event());
    }

    /** The figures of a calibration, by their headings. */
    static Map<String, Double> figures(Calibration line) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("Slope", line.slope());
        figures.put("Intercept", line.intercept());
        figures.put("In the large", line.inTheLarge());
        return figures;
    }

    static String meaning(Calibration line) {
        return (Double.isNaN(line.slope())
                        ? ""
                        : "A calibration slope below 1 says that the predictions are too extreme.")
                + (Double.isNaN(line.inTheLarge())
                        ? ""
                        : " Calibration in the large is the intercept with the slope held at 1; above 0, they are too low.");
    }

    static String range(Prediction limits) {
        return Double.isNaN(limits.lower())
                ? ""
                : Wording.rounded(limits.lower(), 3) + " to " + Wording.rounded(limits.upper(), 3);
    }

    static Fields add(Fields row, Prediction auc, Calibration line) {
        return add(row.with("aucLower", auc.lower()).with("aucUpper", auc.upper()), line);
    }

    static Fields add(Fields row, Calibration line) {
        return row.with("calibrationSlope", line.slope())
                .with("calibrationIntercept", line.intercept())
                .with("calibrationInTheLarge", line.inTheLarge());
    }

    static List<Fields> groups(Calibration line) {
        return line.groups().stream()
                .map(group -> new Fields()
                        .with("observations", group.observations())
                        .with("predicted", group.predicted())
                        .with("observed", group.observed().mean())
                        .with("lower", group.observed().lower())
                        .with("upper", group.observed().upper()))
                .toList();
    }

    /** The observed against the predicted risk, with the calibration's line; without marks if it has no groups. */
    public static Chart chart(String title, Calibration line) {
        Chart chart = new Chart(title, "Predicted risk", "Observed risk");
        for (Calibration.Group group : line.groups()) {
            chart.dot(
                            "Groups of like predictions",
                            group.predicted(),
                            group.observed().mean())
                    .whisker(
                            "Groups of like predictions",
                            group.predicted(),
                            group.observed().lower(),
                            group.observed().upper());
        }
        double top = line.groups().stream()
                .mapToDouble(
                        group -> Math.max(group.predicted(), group.observed().upper()))
                .max()
                .orElse(Double.NaN);
        for (int k = 0; k <= CURVE_POINTS && top > 0; k++) {
            double risk = top * k / CURVE_POINTS;
            chart.line(
                            "Calibration line",
                            risk,
                            Link.LOGIT.mean(line.intercept() + line.slope() * Link.LOGIT.predictor(risk)))
                    .line("Ideal", risk, risk);
        }
        return chart;
    }
}
