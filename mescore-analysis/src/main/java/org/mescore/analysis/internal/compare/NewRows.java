package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.Calibration;
import org.mescore.analysis.Measure;
import org.mescore.analysis.Model;
import org.mescore.analysis.PredictedRow;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;

/** Scores a model's predictions of new rows against their outcomes. */
public final class NewRows {
    /** The scores, by the ordinals of the measures, with all else that is known of them. */
    public record Scored(
            double observations,
            double events,
            double[] scores,
            RankError rankError,
            Calibration calibration,
            List<String> warnings) {}

    private final Observed frame;
    private final Model model;
    private final ModelType type;

    private NewRows(Observed frame, Model model) {
        this.frame = frame;
        this.model = model;
        type = model.type();
    }

    /** {@code rows} has a prediction for each row of the frame's table. */
    public static Scored score(Model model, Observed frame, List<PredictedRow> rows, Methods methods) {
        NewRows own = new NewRows(frame, model);

        double level = model.result().level();
        List<Scorer.Guess> guesses = IntStream.range(0, frame.rows())
                .mapToObj(i -> new Scorer.Guess(i, 1, own.values(rows.get(frame.place(i)))))
                .filter(Scorer.Guess::isMade)
                .toList();
        List<String> warnings = new ArrayList<>(frame.warnings());
        int[] unpredicted = IntStream.range(0, frame.rows())
                .filter(i -> rows.get(frame.place(i)).fault().isPresent())
                .toArray();
        if (unpredicted.length > 0) {
            String why = "In row " + frame.rowNumber(unpredicted[0]) + ", "
                    + rows.get(frame.place(unpredicted[0])).fault().orElseThrow() + ".";
            Studies.require(!guesses.isEmpty(), "No row has both an outcome and a prediction. " + why);
            warnings.add(Wording.count(unpredicted.length, "row") + " had no prediction, and went unscored: "
                    + Wording.rows(Arrays.stream(unpredicted)
                            .mapToLong(frame::rowNumber)
                            .toArray()) + ". " + why);
        }
        Studies.require(
                !guesses.isEmpty(), "The " + own.type.description().title() + " predicts nothing that can be scored.");
        Scorer scorer = Scorer.of(frame, own.type, level, frame.columns());
        double[] scores;
        if (scorer instanceof RankScorer) {
            double[] pairs = scorer.pairs(guesses);
            scores = Dense.filled(Measure.values().length, Double.NaN);
            scores[Measure.AUC.ordinal()] = pairs[0] / pairs[1];
        } else {
            scores = scorer.scores(guesses);
            scores[Measure.MEAN_INTERVAL_LENGTH.ordinal()] = Double.NaN;
        }
        return new Scored(
                guesses.stream().mapToDouble(guess -> frame.count(guess.row())).sum(),
                scorer.ranks()
                        ? guesses.stream()
                                .mapToDouble(guess -> frame.weight(guess.row()) * frame.response(guess.row()))
                                .sum()
                        : Double.NaN,
                scores,
                scorer.ranks() ? new Concordance(frame, guesses).error() : RankError.NONE,
                new Recalibration(frame, own.type, methods, level).of(guesses),
                List.copyOf(warnings));
    }

    /** A prediction as its scorer takes it. Of several levels, those that the new rows have come first. */
    private double[] values(PredictedRow row) {
        if (row.fault().isPresent()) {
            return new double[] {Double.NaN};
        }
        // A ratio against a row of zeros can be out of range, and one against the average row ranks alike.
        double ratio = model.description().predicts() == Description.Predicts.RATIO
                ? row.quantities().values().stream()
                        .mapToDouble(Prediction::mean)
                        .findFirst()
                        .orElse(row.mean())
                : row.mean();
        return switch (type.description().scoring()) {
            case PROBABILITY, SQUARED_ERROR -> new double[] {row.mean()};
            case LEVELS ->
                Stream.concat(frame.levels().stream(), model.levels().stream())
                        .distinct()
                        .mapToDouble(level -> row.probabilities().getOrDefault(level, 0.0))
                        .toArray();
            case RISK, TIME ->
                new double[] {(model.description().predicts() == Description.Predicts.RATIO ? 1 : -1) * Math.log(ratio)
                };
            case LIKELIHOOD -> new double[] {Double.NaN};
        };
    }
}
