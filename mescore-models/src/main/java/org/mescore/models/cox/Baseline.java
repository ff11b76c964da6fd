package org.mescore.models.cox;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.InputException;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.MergeWeights;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * One stratum's cumulative hazard Λ of a row whose columns are all 0, which steps as the fit's method for ties says. It is kept as its
 * logarithm, since such a row may lie far from the data. For a row x, log Λ has the variance a + (x − m)'V(x − m) (Tsiatis 1981).
 *
 * @param end of the stratum's follow-up
 * @param variances a at each time: the variance of Λ at known coefficients, over Λ²; empty if there are no limits
 * @param means m, time after time: the columns' means among those at risk, averaged over the steps of Λ so far
 */
record Baseline(double end, double[] times, double[] logHazards, double[] variances, double[] means) {
    private static final String KEY = "baseline";
    private static final String VARIANCES = "relativeVariance";
    private static final String MEANS = "meanAtRisk";

    /** The curves of a state, by stratum. */
    static Map<String, Baseline> read(Details state, int width) {
        Map<String, Baseline> curves = new HashMap<>();
        for (Details row : state.rows(KEY)) {
            boolean limits = row.asMap().containsKey(VARIANCES);
            Baseline own = new Baseline(
                    row.number("end"),
                    row.numbers("times"),
                    row.numbers("logCumulativeHazard"),
                    limits ? row.numbers(VARIANCES) : new double[0],
                    limits ? row.numbers(MEANS) : new double[0]);
            int count = own.times.length;
            if (own.logHazards.length != count
                    || (limits && (own.variances.length != count || own.means.length != (long) count * width))) {
                throw new InputException("its baseline hazard does not match its times.");
            }
            curves.put(row.text("stratum"), own);
        }
        return curves;
    }

    /** The state that holds a model's curves, with what their limits need or without. */
    static Details of(SetLikelihood model, double[] point, boolean limits) {
        double[][] columns = limits ? CoxModel.columns(model) : new double[0][];
        List<List<Details>> pieces = model.map(point, merges -> {
            double[][] means =
                    Arrays.stream(columns).map(merges::along).map(merges::means).toArray(double[][]::new);
            return IntStream.iterate(
                            merges.pools().from(), from -> from < merges.pools().to(), model.members()::end)
                    .mapToObj(from -> {
                        int[] events = steps(model, from);
                        int stratum = model.members().stratum()[from];
                        double[] steps = Arrays.stream(events)
                                .mapToDouble(merges::logHazard)
                                .toArray();
                        Details curve = curve(model, from, events, steps, model.excess(stratum, point));
                        double[] excess = Arrays.stream(columns)
                                .mapToDouble(own -> model.excess(stratum, own))
                                .toArray();
                        return limits ? withLimits(curve, model, merges, events, means, excess) : curve;
                    })
                    .toList();
        });
        return Details.empty().with(KEY, pieces.stream().flatMap(List::stream).toList());
    }

    /** One event for each event time of the stratum that starts at a member, from the earliest. */
    private static int[] steps(SetLikelihood model, int from) {
        Members members = model.members();
        RiskSets sets = (RiskSets) model.scheme();
        IntStream.Builder events = IntStream.builder();
        for (int i = members.end(from) - 1, last = -1; i >= from; i--) {
            if (members.events()[i] > 0 && sets.exit(members, i) != last) {
                last = sets.exit(members, i);
                events.add(i);
            }
        }
        return events.build().toArray();
    }

    private static double logSum(double a, double b) {
        return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }

    private static Details curve(SetLikelihood model, int from, int[] events, double[] steps, double excess) {
        RiskSets sets = (RiskSets) model.scheme();
        IntToDoubleFunction time = i -> sets.times().values()[sets.exit(model.members(), i)];
        double[] hazards = new double[steps.length];
        double sum = Double.NEGATIVE_INFINITY;
        for (int t = 0; t < steps.length; t++) {
            sum = logSum(sum, steps[t]);
            hazards[t] = sum + excess;
        }
        return Details.empty()
                .with("stratum", model.label(model.members().stratum()[from]))
                .with("end", time.applyAsDouble(from))
                .with("times", Arrays.stream(events).mapToDouble(time).toArray())
                .with("logCumulativeHazard", hazards);
    }

    private static Details withLimits(
            Details curve, SetLikelihood model, MergeWeights merges, int[] events, double[][] pooled, double[] excess) {
        int[] kept = model.coordinates().kept();
        int width = model.coordinates().allTerms().size();
        double[] variances = new double[events.length];
        double[] means = new double[events.length * width];
        double sum = Double.NEGATIVE_INFINITY;
        for (int t = 0; t < events.length; t++) {
            double step = merges.logHazard(events[t]);
            sum = logSum(sum, step);
            double share = Math.exp(step - sum);
            int last = Math.max(0, t - 1);
            variances[t] =
                    (1 - share) * (1 - share) * variances[last] + share * share * merges.relativeVariance(events[t]);
            for (int j = 0; j < kept.length; j++) {
                means[t * width + kept[j]] = (1 - share) * means[last * width + kept[j]]
                        + share * (merges.overSets(pooled[j], events[t], true) - excess[j]);
            }
        }
        return curve.with(VARIANCES, variances).with(MEANS, means);
    }

    /** The last step up to a time, or −1. */
    int step(double time) {
        int at = Arrays.binarySearch(times, time + 0.0);
        return at >= 0 ? at : -at - 2;
    }

    /** The cumulative hazard of a row with this linear predictor; NaN past the end. */
    double hazard(double time, double eta) {
        int at = step(time);
        return !(time <= end) ? Double.NaN : at < 0 ? 0 : Math.exp(logHazards[at] + eta);
    }
}
