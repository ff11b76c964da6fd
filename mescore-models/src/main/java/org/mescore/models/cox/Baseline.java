package org.mescore.models.cox;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.kit.Dense;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.MergeWeights;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * Predicts from the cumulative hazard of a row whose columns are all 0, which steps as the fit's method for ties says. It
 * is kept as its logarithm, since such a row may lie far from the data.
 */
final class Baseline extends Ratios {
    private static final String KEY = "baseline";

    /** One stratum's event times, its log cumulative hazard at each, and the end of its follow-up. */
    private record Curve(double[] times, double[] logHazards, double end) {}

    private final double[] beta;
    private final Map<String, Curve> curves = new HashMap<>();

    Baseline(Fit fit, Details state) {
        super(fit, state, "hazard ratio");
        beta = Dense.join(new double[1], Checks.coefficients(fit));
        for (Details row : state.rows(KEY)) {
            Curve curve = new Curve(row.numbers("times"), row.numbers("logCumulativeHazard"), row.number("end"));
            if (curve.times.length != curve.logHazards.length) {
                throw new InputException("its baseline hazard does not match its times.");
            }
            curves.put(row.text("stratum"), curve);
        }
    }

    static Details of(SetLikelihood model, double[] point) {
        List<List<Details>> pieces = model.map(
                point,
                merges -> IntStream.iterate(
                                merges.pools().from(),
                                from -> from < merges.pools().to(),
                                model.members()::end)
                        .mapToObj(from -> stratum(model, merges, from, point))
                        .toList());
        return Ratios.state(
                Details.empty().with(KEY, pieces.stream().flatMap(List::stream).toList()), model);
    }

    /** The curve of the stratum that starts at a member. */
    private static Details stratum(SetLikelihood model, MergeWeights merges, int from, double[] point) {
        Members members = model.members();
        RiskSets sets = (RiskSets) model.scheme();
        DoubleStream.Builder times = DoubleStream.builder();
        DoubleStream.Builder hazards = DoubleStream.builder();
        double excess = model.excess(members.stratum()[from], point);
        double sum = Double.NEGATIVE_INFINITY;
        int last = -1;
        for (int i = members.end(from) - 1; i >= from; i--) {
            if (members.events()[i] > 0 && sets.exit(members, i) != last) {
                last = sets.exit(members, i);
                double step = merges.logHazard(i);
                sum = Math.max(sum, step) + Math.log1p(Math.exp(-Math.abs(sum - step)));
                times.add(sets.times().values()[last]);
                hazards.add(sum + excess);
            }
        }
        return Details.empty()
                .with("stratum", model.label(members.stratum()[from]))
                .with("end", sets.times().values()[sets.exit(members, from)])
                .with("times", times.build().toArray())
                .with("logCumulativeHazard", hazards.build().toArray());
    }

    @Override
    public double[] survival(double[] x, double offset, String stratum, double[] times) {
        Curve curve = curves.get(stratum);
        double eta = offset + Dense.dot(x, beta);
        return Arrays.stream(times)
                .map(time -> {
                    if (curve == null || !(time <= curve.end)) {
                        return Double.NaN;
                    }
                    int at = Arrays.binarySearch(curve.times, time);
                    at = at >= 0 ? at : -at - 2;
                    return at < 0 ? 1 : Math.exp(-Math.exp(curve.logHazards[at] + eta));
                })
                .toArray();
    }
}
