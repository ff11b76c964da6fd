package org.mescore.analysis.internal.store;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Criteria;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.Separation;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;

/** A fit as JSON fields, the same in the command's output and in a saved model. */
public final class FitJson {
    private FitJson() {}

    /** Everything but the covariance. */
    public static JsonObject fields(Fit fit) {
        JsonObject fields = new JsonObject()
                .with("method", fit.method())
                .with("status", fit.status().label())
                .with("observations", fit.observations())
                .with("iterations", fit.iterations())
                .with("logLikelihood", fit.logLikelihood())
                .with("deviance", fit.deviance())
                .with("aic", fit.criteria().aic())
                .with("aicc", fit.criteria().aicc())
                .with("bic", fit.criteria().bic())
                .with("dispersion", fit.dispersion())
                .with("degreesOfFreedom", fit.degreesOfFreedom());
        if (fit.imputations() > 0) {
            fields.with("imputations", fit.imputations());
        }
        fit.separation().ifPresent(separation -> fields.with("separation", fields(separation)));

        if (fit.standardErrors() != StandardErrors.MODEL) {
            fields.with("standardErrors", fit.standardErrors().label()).with("clusters", fit.clusters());
        }
        fields.with("level", fit.level())
                .with("intervals", fit.intervals().label())
                .with("tests", fit.intervals().testName())
                .with(
                        "coefficients",
                        fit.coefficients().stream().map(FitJson::fields).toList())
                .with("termTests", fit.termTests().stream().map(FitJson::fields).toList());
        if (!fit.contrasts().isEmpty()) {
            fields.with(
                    "contrasts", fit.contrasts().stream().map(FitJson::fields).toList());
        }
        if (!fit.margins().isEmpty()) {
            fields.with("margins", fit.margins().stream().map(FitJson::fields).toList());
        }
        RandomJson.addTo(fields, fit.random());
        return fields.with("options", fit.options())
                .with("details", fit.details())
                .with("notes", fit.notes())
                .with("warnings", fit.warnings());
    }

    private static JsonObject fields(TermTest test) {
        JsonObject fields = new JsonObject()
                .with("term", test.term())
                .with("df", test.degreesOfFreedom())
                .with("statistic", test.statistic())
                .with("pValue", test.pValue())
                .with("log10P", test.log10P());
        return Double.isNaN(test.denominatorDegrees())
                ? fields
                : fields.with("denominatorDf", test.denominatorDegrees());
    }

    private static JsonObject fields(Margin margin) {
        JsonObject fields = fields(margin.difference())
                .with("ratio", margin.ratio())
                .with("ratioLower", margin.ratioLower())
                .with("ratioUpper", margin.ratioUpper());
        return margin.means().isEmpty()
                ? fields
                : fields.with(
                        "means",
                        margin.means().stream()
                                .map(mean -> new JsonObject()
                                        .with("level", mean.level())
                                        .with("estimate", mean.estimate())
                                        .with("lower", mean.lower())
                                        .with("upper", mean.upper()))
                                .toList());
    }

    public static JsonObject fields(Separation separation) {
        JsonObject states = new JsonObject();
        separation.states().forEach((term, state) -> states.with(term, state.label()));
        JsonObject fields = new JsonObject()
                .with("kind", separation.kind().label())
                .with("rowCount", separation.rowCount())
                .with("rows", separation.rows())
                .with("states", states);
        return separation.variances().isEmpty()
                ? fields
                : fields.with(
                        "variances",
                        separation.variances().stream()
                                .map(own -> new JsonObject()
                                        .with("group", own.group())
                                        .with("term", own.term())
                                        .with("state", own.state().label())
                                        .with("reason", own.reason()))
                                .toList());
    }

    /** JSON has no infinity, so an unbounded limit is null and is listed under {@code unbounded}. */
    public static JsonObject fields(Coefficient c) {
        JsonObject fields = new JsonObject()
                .with("term", c.term())
                .with("state", c.state().label())
                .with("estimate", c.estimate())
                .with("stdError", c.stdError())
                .with("lower", c.lower())
                .with("upper", c.upper())
                .with("pValue", c.pValue())
                .with("log10P", c.log10P());
        if (!Double.isNaN(c.degreesOfFreedom())) {
            fields.with("degreesOfFreedom", c.degreesOfFreedom());
        }
        List<String> unbounded = Stream.of("lower", "upper")
                .filter(side -> Double.isInfinite(side.equals("lower") ? c.lower() : c.upper()))
                .toList();
        return unbounded.isEmpty() ? fields : fields.with("unbounded", unbounded);
    }

    /** The fit that {@link #fields(Fit)} wrote. */
    static Fit.Builder read(Node json) {
        double degrees = json.get("degreesOfFreedom").number();
        double level = json.get("level").number();
        if (!(level > 0 && level < 1)) {
            throw json.get("level").wrong("between 0 and 1");
        }
        Fit.Builder fit = Fit.builder(
                        json.get("status").choice(Status.values(), Status::label),
                        json.get("coefficients").items(FitJson::coefficient))
                .method(json.get("method").text())
                .observations((long) json.get("observations").number())
                .iterations((int) json.get("iterations").number())
                .logLikelihood(json.get("logLikelihood").number())
                .deviance(json.get("deviance").number())
                .criteria(new Criteria(
                        json.get("aic").number(),
                        json.get("aicc").number(),
                        json.get("bic").number()))
                .dispersion(json.get("dispersion").number())
                .degreesOfFreedom(Double.isNaN(degrees) ? Double.POSITIVE_INFINITY : degrees)
                .level(level)
                .intervals(json.get("intervals").choice(Intervals.values(), Intervals::label))
                .termTests(json.get("termTests")
                        .items(test -> new TermTest(
                                test.get("term").text(),
                                (int) test.get("df").number(),
                                test.get("statistic").number(),
                                test.get("log10P").number(),
                                test.find("denominatorDf").map(Node::number).orElse(Double.NaN))))
                .random(RandomJson.read(json))
                .options(json.get("options").fields(Node::text))
                .details(details(json.get("details")));
        json.find("separation")
                .ifPresent(separation -> fit.separation(new Separation(
                                separation.get("kind").choice(Separation.Kind.values(), Separation.Kind::label),
                                (long) separation.get("rowCount").number(),
                                Arrays.stream(separation.get("rows").numbers())
                                        .mapToLong(row -> (long) row)
                                        .toArray(),
                                separation.get("states").fields(FitJson::state))
                        .withVariances(separation
                                .find("variances")
                                .map(all -> all.items(FitJson::variance))
                                .orElse(List.of()))));
        json.find("standardErrors")
                .ifPresent(kind -> fit.standardErrors(
                        kind.choice(StandardErrors.values(), StandardErrors::label),
                        json.get("clusters").number()));
        json.find("imputations").ifPresent(count -> fit.imputations((int) count.number()));
        json.find("contrasts").ifPresent(rows -> fit.contrasts(rows.items(FitJson::coefficient)));
        json.find("margins")
                .ifPresent(rows -> fit.margins(rows.items(row -> new Margin(
                        coefficient(row),
                        row.get("ratio").number(),
                        row.get("ratioLower").number(),
                        row.get("ratioUpper").number(),
                        row.find("means")
                                .map(means -> means.items(FitJson::mean))
                                .orElse(List.of())))));
        json.get("notes").items(Node::text).forEach(fit::note);
        json.get("warnings").items(Node::text).forEach(fit::warning);
        return fit;
    }

    private static Separation.Variance variance(Node json) {
        return new Separation.Variance(
                json.get("group").text(),
                json.get("term").text(),
                state(json.get("state")),
                json.get("reason").text());
    }

    static State state(Node json) {
        return json.choice(State.values(), State::label);
    }

    static Coefficient coefficient(Node json) {
        State state = state(json.get("state"));
        double estimate = json.get("estimate").number();
        if ((state == State.FINITE) != Double.isFinite(estimate)) {
            throw json.get("estimate").wrong("in line with its state");
        }
        List<String> unbounded =
                json.find("unbounded").map(sides -> sides.items(Node::text)).orElse(List.of());
        return new Coefficient(
                json.get("term").text(),
                state,
                estimate,
                json.get("stdError").number(),
                unbounded.contains("lower")
                        ? Double.NEGATIVE_INFINITY
                        : json.get("lower").number(),
                unbounded.contains("upper")
                        ? Double.POSITIVE_INFINITY
                        : json.get("upper").number(),
                json.get("log10P").number(),
                json.find("degreesOfFreedom").map(Node::number).orElse(Double.NaN));
    }

    private static Margin.Mean mean(Node json) {
        return new Margin.Mean(
                json.get("level").text(),
                json.get("estimate").number(),
                json.get("lower").number(),
                json.get("upper").number());
    }

    static Details details(Node json) {
        Details details = Details.empty();
        for (Map.Entry<String, Node> field : json.fields(node -> node).entrySet()) {
            String key = field.getKey();
            Node node = field.getValue();
            if (node.value() instanceof List<?> list) {
                details = !list.isEmpty() && list.get(0) instanceof Double
                        ? details.with(key, node.numbers())
                        : details.with(key, node.items(FitJson::details));
            } else {
                details = node.value() instanceof String text
                        ? details.with(key, text)
                        : details.with(key, node.number());
            }
        }
        return details;
    }
}
