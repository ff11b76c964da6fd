package org.mescore.analysis.internal.store;

import java.util.List;
import org.mescore.api.RandomPart;

/** A fit's random part as JSON fields. */
final class RandomJson {
    private RandomJson() {}

    /** Adds the fields, if the fit has random effects. */
    static void addTo(JsonObject json, RandomPart part) {
        if (part.deviations().isEmpty()) {
            return;
        }
        json.with("random", part.deviations().stream().map(RandomJson::fields).toList())
                .with(
                        "correlations",
                        part.correlations().stream()
                                .map(own -> new JsonObject()
                                        .with("group", own.group())
                                        .with("term", own.term())
                                        .with("other", own.other())
                                        .with("estimate", own.estimate()))
                                .toList())
                .with(
                        "intraclass",
                        part.intraclass().stream()
                                .map(own -> new JsonObject()
                                        .with("group", own.group())
                                        .with("estimate", own.estimate())
                                        .with("lower", own.lower())
                                        .with("upper", own.upper()))
                                .toList())
                .with(
                        "groupEffects",
                        part.effects().stream()
                                .map(own -> new JsonObject()
                                        .with("group", own.group())
                                        .with("level", own.level())
                                        .with("term", own.term())
                                        .with("estimate", own.estimate())
                                        .with("stdError", own.stdError()))
                                .toList());
        part.metaAnalysis().ifPresent(own -> json.with("metaAnalysis", fields(own)));
    }

    private static JsonObject fields(RandomPart.MetaAnalysis own) {
        JsonObject fields = new JsonObject()
                .with("group", own.group())
                .with("term", own.term())
                .with("studies", own.studies().stream().map(FitJson::fields).toList())
                .with("predictionLower", own.predictionLower())
                .with("predictionUpper", own.predictionUpper());
        return Double.isInfinite(own.predictionUpper()) ? fields.with("unbounded", List.of("lower", "upper")) : fields;
    }

    /** JSON has no infinity, so an object says if its limits are unbounded. */
    private static double limit(Node json, String key, int side) {
        return json.find("unbounded").isPresent()
                ? side * Double.POSITIVE_INFINITY
                : json.get(key).number();
    }

    private static JsonObject fields(RandomPart.Deviation own) {
        JsonObject fields = new JsonObject()
                .with("group", own.group())
                .with("levels", own.levels())
                .with("term", own.term())
                .with("state", own.state().label())
                .with("sd", own.sd())
                .with("lower", own.lower())
                .with("upper", own.upper());
        return Double.isInfinite(own.upper()) ? fields.with("unbounded", List.of("upper")) : fields;
    }

    static RandomPart read(Node json) {
        if (json.find("random").isEmpty()) {
            return RandomPart.NONE;
        }
        return new RandomPart(
                json.get("random")
                        .items(own -> new RandomPart.Deviation(
                                own.get("group").text(),
                                (int) own.get("levels").number(),
                                own.get("term").text(),
                                FitJson.state(own.get("state")),
                                own.get("sd").number(),
                                own.get("lower").number(),
                                limit(own, "upper", 1))),
                json.get("correlations")
                        .items(own -> new RandomPart.Correlation(
                                own.get("group").text(),
                                own.get("term").text(),
                                own.get("other").text(),
                                own.get("estimate").number())),
                json.get("intraclass")
                        .items(own -> new RandomPart.Intraclass(
                                own.get("group").text(),
                                own.get("estimate").number(),
                                own.get("lower").number(),
                                own.get("upper").number())),
                json.get("groupEffects")
                        .items(own -> new RandomPart.Effect(
                                own.get("group").text(),
                                own.get("level").text(),
                                own.get("term").text(),
                                own.get("estimate").number(),
                                own.get("stdError").number())),
                json.find("metaAnalysis")
                        .map(own -> new RandomPart.MetaAnalysis(
                                own.get("group").text(),
                                own.get("term").text(),
                                own.get("studies").items(FitJson::coefficient),
                                limit(own, "predictionLower", -1),
                                limit(own, "predictionUpper", 1))));
    }
}
