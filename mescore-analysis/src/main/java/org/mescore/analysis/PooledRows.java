package org.mescore.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.pool.Pooling;
import org.mescore.analysis.internal.pool.Rubin;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.data.Table;

/** Pools the predictions of the models of several imputations: means on the scale of the link, and chances of levels and of survival as they are. */
final class PooledRows {
    private PooledRows() {}

    static List<PredictedRow> of(List<Model> models, List<String> labels, Table table, double[] times) {
        List<List<PredictedRow>> all =
                models.stream().map(model -> model.predict(table, times)).toList();
        Model first = models.get(0);
        double cutoff = models.stream()
                .mapToDouble(model -> model.predictor().cutoff())
                .average()
                .orElseThrow();
        Link scale =
                Methods.isOnModelScale(first.solver(), first.result()) ? Pooling.scale(first.type()) : Link.IDENTITY;
        return IntStream.range(0, table.rows())
                .mapToObj(i -> {
                    List<PredictedRow> rows =
                            all.stream().map(own -> own.get(i)).toList();
                    return rows.stream()
                            .filter(row -> row.fault().isPresent())
                            .findFirst()
                            .orElseGet(() -> pooled(rows, scale, first, labels, cutoff));
                })
                .toList();
    }

    private static PredictedRow pooled(
            List<PredictedRow> rows, Link scale, Model model, List<String> labels, double cutoff) {
        double level = model.result().level();
        PredictedRow first = rows.get(0);
        Prediction mean = Rubin.limits(
                rows.stream()
                        .map(row -> new Prediction(row.mean(), row.lower(), row.upper()))
                        .toList(),
                scale,
                level);
        Map<String, Prediction> quantities = new LinkedHashMap<>();
        first.quantities()
                .keySet()
                .forEach(name -> quantities.put(
                        name,
                        Rubin.limits(
                                rows.stream()
                                        .map(row -> row.quantities().getOrDefault(name, Prediction.NONE))
                                        .toList(),
                                scale,
                                level)));
        Map<String, Double> shares = new LinkedHashMap<>();

        for (PredictedRow row : rows) {
            row.probabilities().forEach((name, share) -> shares.merge(name, share / rows.size(), Double::sum));
        }
        String label = shares.entrySet().stream()
                .reduce((a, b) -> b.getValue() > a.getValue() + Predictor.TIE ? b : a)
                .map(Map.Entry::getKey)
                .orElse(labels.isEmpty() ? "" : labels.get(mean.mean() >= cutoff - Predictor.TIE ? 1 : 0));
        return new PredictedRow(
                mean,
                Collections.unmodifiableMap(quantities),
                Collections.unmodifiableMap(shares),
                IntStream.range(0, first.curve().size())
                        .mapToObj(k -> chance(
                                rows.stream().map(row -> row.curve().get(k)).toList(), level))
                        .toList(),
                model.predictsIncidence(),
                label,
                "",
                rows.stream().flatMap(row -> row.warning().stream()).findFirst().orElse(""));
    }

    /** The mean chance, with any limits from the scale of the log cumulative hazard. */
    private static Prediction chance(List<Prediction> sets, double level) {
        Prediction limits = Rubin.limits(
                        sets.stream().map(own -> own.map(p -> -Math.log(p))).toList(), Link.LOG, level)
                .map(hazard -> Math.exp(-hazard));
        return new Prediction(
                sets.stream().mapToDouble(Prediction::mean).average().orElseThrow(), limits.lower(), limits.upper());
    }
}
