package org.mescore.models.matched;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;
import org.mescore.models.internal.sets.RadixSort;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * The exact conditional likelihood of a binary response within {@code strata()}, for any number of cases in a set. A
 * prediction is the odds ratio against a row whose columns are all 0.
 */
public final class MatchedModel implements ModelType {
    @Override
    public String id() {
        return "matched";
    }

    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle("conditional logistic regression", "")
                .withPredictions(Description.Predicts.RATIO)
                .withQuantity(Ratios.RELATIVE, "odds ratio")
                .withReferences(
                        "",
                        "Gail MH, Lubin JH, Rubinstein LV (1981). Likelihood calculations for matched case-control studies and survival studies with tied death times. Biometrika 68, 703-707.")
                .withReferences(
                        "firth",
                        "Heinze G, Puhr R (2010). Bias-reduced and separation-proof conditional logistic regression with small or sparse data sets. Statistics in Medicine 29, 770-777.");
    }

    @Override
    public Response response() {
        return Response.SHARE;
    }

    @Override
    public boolean takesStrata() {
        return true;
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Odds ratio");
    }

    @Override
    public String separationMeans() {
        return "ranks these cases above controls of their sets, without exception";
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        int[] sets = data.strata()
                .orElseThrow(
                        () -> new InputException("Matched sets need their column, as in case ~ dose + strata(set)."));
        int n = data.rows();
        String name = "The response " + data.responseName();
        double[] trials = data.response().size() > 1
                ? data.require("The trials", data.response().get(1), "must be whole", MatchedModel::isCount)
                : Dense.filled(n, 1);
        double[] successes = data.require(name, data.response().get(0), "must count cases", MatchedModel::isCount);
        data.require(
                name,
                Dense.plus(trials, -1, successes),
                data.response().size() > 1
                        ? "must not have negative failures"
                        : "must be 0 or 1, so that 1 less it is too",
                MatchedModel::isCount);
        double[] weights = data.require(
                "The weights",
                data.weights().orElseGet(() -> Dense.filled(n, 1)),
                "must be finite and not negative",
                weight -> weight >= 0);
        double[] copies = Dense.elementwise(trials, weights);
        double[] events = Dense.elementwise(successes, weights);
        List<String> warnings = new ArrayList<>();
        double[] multiples = multiples(data, sets, weights, warnings);

        double[][] totals = new double[data.strataLabels().size()][2];
        for (int i = 0; i < n; i++) {
            totals[sets[i]][0] += copies[i] > 0 ? events[i] / multiples[i] : 0;
            totals[sets[i]][1] += copies[i] > 0 ? (copies[i] - events[i]) / multiples[i] : 0;
        }
        for (int set = 0; set < totals.length; set++) {
            if (totals[set][0] * totals[set][1] > Subsets.MAX_MERGES) {
                throw new InputException(
                        "The set " + Wording.quote(data.strataLabels().get(set)) + " has "
                                + Wording.exact(Math.rint(totals[set][0])) + " cases and "
                                + Wording.exact(Math.rint(totals[set][1]))
                                + " controls, whose product is past the limit of a million. Sets this large need no conditioning; write factor() for strata().");
            }
        }
        int[] used = IntStream.range(0, n)
                .filter(i -> copies[i] > 0 && totals[sets[i]][0] * totals[sets[i]][1] > 0)
                .toArray();
        if (used.length == 0) {
            throw new InputException(name
                    + (Dense.maxAbs(events) == 0
                            ? " has no events."
                            : " has no set with both a case and a control, so nothing can be compared."));
        }
        long idle = Arrays.stream(totals)
                .filter(set -> set[0] * set[1] == 0 && set[0] + set[1] > 0)
                .count();
        if (idle > 0) {
            warnings.add("Left out " + Wording.count(idle, "set") + " of "
                    + Wording.count(
                            Arrays.stream(copies).filter(count -> count > 0).count() - used.length, "row")
                    + " in all, for lack of a case or of a control.");
        }
        return SetLikelihood.of(
                data,
                "model of matched sets",
                new Subsets(multiples),
                RadixSort.by(used, sets, totals.length),
                sets,
                copies,
                events,
                List.copyOf(warnings));
    }

    private static boolean isCount(double value) {
        return value >= 0 && value == Math.rint(value);
    }

    /** Whole weights are copies of a row within its set. Any others must be the same throughout a set, and weigh all of it. */
    private static double[] multiples(ModelData data, int[] sets, double[] weights, List<String> warnings) {
        double[] own = new double[data.strataLabels().size()];
        int varying = -1;
        for (int i = 0; i < sets.length; i++) {
            own[sets[i]] = own[sets[i]] == 0 ? weights[i] : own[sets[i]];
            varying = varying < 0 && weights[i] > 0 && weights[i] != own[sets[i]] ? i : varying;
        }
        if (Arrays.stream(weights).allMatch(MatchedModel::isCount)) {
            if (varying < 0 && Dense.maxAbs(weights) > 1) {
                warnings.add(
                        "Each weight was taken as copies of its row within the set. If it counts sets that are alike, repeat those sets under their own ids.");
            }
            return Dense.filled(sets.length, 1);
        }
        if (varying >= 0) {
            throw new InputException("Weights that are not whole must be the same throughout a set, but row "
                    + data.rowNumber(varying) + " differs from the rest of "
                    + Wording.quote(data.strataLabels().get(sets[varying])) + ".");
        }
        return weights;
    }

    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        return fit.toBuilder()
                .details(fit.details().with("sets", (double)
                        Arrays.stream(((SetLikelihood) likelihood).members().stratum())
                                .distinct()
                                .count()))
                .build();
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return Checks.withoutIntercept(columns);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return new Ratios(fit, state, "odds ratio");
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return Ratios.state(Details.empty(), (SetLikelihood) likelihood);
    }
}
