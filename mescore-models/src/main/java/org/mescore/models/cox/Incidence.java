package org.mescore.models.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Likelihood;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;
import org.mescore.models.internal.sets.RadixSort;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * Predicts the cumulative incidence of an event under competing risks. At each time, a row that is still free of every outcome has one with
 * the chance 1 − exp(−Σ dΛₖ), and that is the event in the share dΛ₁ / Σ dΛₖ. Fine and Gray's model has no other hazard than its own,
 * which leaves 1 − exp(−Λ₁).
 */
final class Incidence extends Ratios {
    private static final String OTHERS = "competing";
    private static final String FAILURE = "failure";

    /** A cumulative hazard ends here, far past certainty, so that no share of it is NaN. */
    private static final double LARGEST_LOG = 600;

    /** One outcome's model: its coefficients after a 0 for the intercept, and its curves by stratum. */
    private record Cause(double[] beta, Map<String, Baseline> curves) {}

    /** The times of all outcomes in a stratum, and each outcome's steps as shares of its whole hazard. */
    private record Steps(double[] times, double[][] shares, double[] logTotals) {}

    /** The event leads. */
    private final List<Cause> causes = new ArrayList<>();

    private final List<Details> others;
    private final String method;
    private final Map<String, Steps> steps = new ConcurrentHashMap<>();

    Incidence(Fit fit, Details state, String noun) {
        super(fit, state, noun);
        int width = fit.coefficients().size();
        others = state.rows(OTHERS);
        method = fit.method();
        causes.add(new Cause(Dense.join(new double[1], Checks.coefficients(fit)), Baseline.read(state, width)));
        others.stream()
                .filter(other -> !other.asMap().containsKey(FAILURE))
                .forEach(other -> causes.add(new Cause(
                        Dense.join(new double[1], other.numbers("coefficients")), Baseline.read(other, width))));
        if (causes.stream()
                .anyMatch(cause -> cause.beta.length != width + 1
                        || !cause.curves.keySet().equals(causes.get(0).curves.keySet()))) {
            throw new InputException("the models of its competing outcomes do not match its own.");
        }
    }

    /** A state with the models of some competing outcomes, or with the reason why one has none. */
    static Details state(Details own, Map<String, Supplier<Likelihood>> models, Function<Likelihood, Fit> fitter) {
        List<Details> rows = new ArrayList<>();
        models.forEach((outcome, making) -> {
            Details row;
            try {
                SetLikelihood model = (SetLikelihood) making.get();
                Fit fit = fitter.apply(model);
                row = fit.status() == Status.CONVERGED
                        ? Baseline.of(model, model.coordinates().pointOf(fit), false)
                                .with("method", fit.method())
                                .with("coefficients", Checks.coefficients(fit))
                        : Details.empty()
                                .with(
                                        FAILURE,
                                        "By " + fit.method() + " its status is "
                                                + fit.status().label() + ".");
            } catch (InputException refused) {
                row = Details.empty().with(FAILURE, String.valueOf(refused.getMessage()));
            }
            rows.add(row.with("outcome", outcome));
        });
        return own.with(OTHERS, rows);
    }

    private Steps steps(String stratum) {
        List<Baseline> curves = causes.stream()
                .map(cause -> Objects.requireNonNull(cause.curves.get(stratum)))
                .toList();
        double[] times = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.times()))
                .sorted()
                .distinct()
                .toArray();
        double[][] shares = new double[curves.size()][times.length];
        double[] totals = new double[curves.size()];
        for (int k = 0; k < totals.length; k++) {
            double[] logs = curves.get(k).logHazards();
            totals[k] = logs.length == 0 ? 0 : logs[logs.length - 1];
            for (int t = 0; t < logs.length; t++) {
                shares[k][Arrays.binarySearch(times, curves.get(k).times()[t])] =
                        Math.exp(logs[t] - totals[k]) * (t == 0 ? 1 : -Math.expm1(logs[t - 1] - logs[t]));
            }
        }
        return new Steps(times, shares, totals);
    }

    @Override
    public double[] incidence(double[] x, double offset, String stratum, double[] times) {
        for (Details other : others) {
            if (other.asMap().containsKey(FAILURE)) {
                throw new InputException("The incidence needs a model of the competing outcome "
                        + Wording.quote(other.text("outcome")) + ", and there is none. " + other.text(FAILURE));
            }
        }
        Baseline own = causes.get(0).curves.get(stratum);
        if (own == null) {
            return Dense.filled(times.length, Double.NaN);
        }
        double[] etas = causes.stream()
                .mapToDouble(cause -> offset + Dense.dot(x, cause.beta))
                .toArray();
        if (etas.length == 1) {
            return Arrays.stream(times)
                    .map(time -> -Math.expm1(-own.hazard(time, etas[0])))
                    .toArray();
        }
        Steps all = steps.computeIfAbsent(stratum, this::steps);
        double[] totals = new double[etas.length];
        Arrays.setAll(totals, k -> Math.exp(Math.min(LARGEST_LOG, all.logTotals[k] + etas[k])));
        double[] found = new double[times.length];
        double free = 1;
        double sum = 0;
        int t = 0;
        for (int place : RadixSort.of(times)) {
            for (; t < all.times.length && all.times[t] <= times[place]; t++) {
                double step = 0;
                for (int k = 0; k < totals.length; k++) {
                    step += totals[k] * all.shares[k][t];
                }
                double ending = -free * Math.expm1(-step);
                sum += step > 0 ? ending * (totals[0] * all.shares[0][t] / step) : 0;
                free -= ending;
            }
            found[place] = times[place] <= own.end() ? sum : Double.NaN;
        }
        return found;
    }

    @Override
    public Optional<String> curveCaveat() {
        List<String> fitted = others.stream()
                .filter(other -> !other.asMap().containsKey(FAILURE)
                        && !other.text("method").equals(method))
                .map(other -> Wording.quote(other.text("outcome")) + ", fitted by " + other.text("method"))
                .toList();
        return Optional.of(fitted)
                .filter(list -> !list.isEmpty())
                .map(list -> "The event was fitted by " + method + ". Its incidence also rests on the competing "
                        + Wording.all(list) + ".");
    }
}
