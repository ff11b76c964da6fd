package org.mescore.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.data.Column;

/** Finds new rows' absorbed levels, and adds their effects. Safe to share between threads. */
final class LevelPredictor {
    /** With the levels' effects in the offset, this predicts through the link. */
    static Predictor through(Link link) {
        return new Predictor() {
            @Override
            public Prediction predict(double[] x, double offset) {
                return link == Link.INVERSE && offset <= 0
                        ? Prediction.NONE
                        : new Prediction(link.mean(offset), Double.NaN, Double.NaN);
            }

            @Override
            public Optional<String> caveat() {
                return Optional.of("A model with absorbed factors predicts without limits.");
            }
        };
    }

    private final LevelEffects effects;
    private final List<Map<String, Integer>> indices;

    LevelPredictor(LevelEffects effects) {
        this.effects = effects;
        indices = effects.labels().stream()
                .map(labels -> IntStream.range(0, labels.size())
                        .boxed()
                        .collect(Collectors.toMap(labels::get, k -> k, (one, two) -> one)))
                .toList();
    }

    /** Predicts one of the rows whose labels some columns hold. */
    PredictedRow predict(RowPredictor rows, List<Column> labels, int row, double[] x, double offset, String caution) {
        int[] levels = new int[labels.size()];
        for (int f = 0; f < levels.length; f++) {
            Optional<String> label = labels.get(f).text(row);
            levels[f] = label.map(indices.get(f)::get).orElse(-1);
            if (levels[f] < 0) {
                return rows.none(effects.factors().get(f)
                        + label.map(own -> " has the unseen level " + Wording.quote(own))
                                .orElse(" is missing"));
            }
        }
        double eta = effects.predictor(x, levels);
        return Double.isNaN(eta)
                ? rows.none("the training rows cannot estimate this combination of levels and values")
                : rows.of(x, offset + eta, Optional.empty(), Map.of(), caution);
    }

    /** The effects of one factor's levels, by label. */
    Map<String, Double> effects(int factor) {
        Map<String, Double> named = new LinkedHashMap<>();
        List<String> labels = effects.labels().get(factor);
        IntStream.range(0, labels.size())
                .forEach(k ->
                        named.put(labels.get(k), effects.estimates().levels().get(factor)[k]));
        return Collections.unmodifiableMap(named);
    }
}
