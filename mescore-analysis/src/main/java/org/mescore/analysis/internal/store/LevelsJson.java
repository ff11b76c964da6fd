package org.mescore.analysis.internal.store;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.core.rows.LinearRows;

/** The absorbed levels of a saved model. JSON has no infinity, so the levels that have such an effect are listed apart. */
final class LevelsJson {
    private LevelsJson() {}

    static JsonObject fields(LevelEffects effects) {
        return new JsonObject()
                .with("slopes", effects.estimates().slopes())
                .with(
                        "factors",
                        IntStream.range(0, effects.factors().size())
                                .mapToObj(f -> {
                                    double[] own = effects.estimates().levels().get(f);
                                    return new JsonObject()
                                            .with("factor", effects.factors().get(f))
                                            .with("levels", effects.labels().get(f))
                                            .with("effects", own)
                                            .with("plusInfinity", places(own, Double.POSITIVE_INFINITY))
                                            .with("minusInfinity", places(own, Double.NEGATIVE_INFINITY));
                                })
                                .toList())
                .with(
                        "blind",
                        effects.nullDirections().stream()
                                .map(direction -> new JsonObject()
                                        .with("slopes", direction.slopes())
                                        .with("levels", direction.levels()))
                                .toList());
    }

    private static long[] places(double[] values, double wanted) {
        return IntStream.range(0, values.length)
                .filter(k -> values[k] == wanted)
                .asLongStream()
                .toArray();
    }

    static LevelEffects read(Node json, List<String> factors, int slopes) {
        Node all = json.get("factors");
        List<List<String>> labels = all.items(factor -> factor.get("levels").items(Node::text));
        LevelEffects read = new LevelEffects(
                all.items(factor -> factor.get("factor").text()),
                labels,
                new LinearRows.Effects(json.get("slopes").numbers(), all.items(LevelsJson::effects)),
                json.get("blind")
                        .items(direction -> new LinearRows.Effects(
                                direction.get("slopes").numbers(),
                                direction.get("levels").items(Node::numbers))));
        if (!read.factors().equals(factors)
                || !Stream.concat(Stream.of(read.estimates()), read.nullDirections().stream())
                        .allMatch(own -> own.slopes().length == slopes
                                && own.levels().stream()
                                        .map(effects -> effects.length)
                                        .toList()
                                        .equals(labels.stream().map(List::size).toList()))) {
            throw json.wrong("in line with the formula");
        }
        return read;
    }

    private static double[] effects(Node factor) {
        double[] effects = factor.get("effects").numbers();
        Map.of("plusInfinity", Double.POSITIVE_INFINITY, "minusInfinity", Double.NEGATIVE_INFINITY)
                .forEach((key, value) -> {
                    for (double place : factor.get(key).numbers()) {
                        if (!(place >= 0 && place < effects.length)) {
                            throw factor.get(key).wrong("a list of places among the levels");
                        }
                        effects[(int) place] = value;
                    }
                });
        return effects;
    }
}
