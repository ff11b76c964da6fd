package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mescore.analysis.ObservedCurves;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.core.Prediction;
import org.mescore.core.Wald;
import org.mescore.core.model.ModelData;

/** The survival or incidence that a frame's rows give by themselves. */
public final class KaplanMeier {
    private static final int MOST_LEVELS = 12;

    /** A curve this close to one half is on it, but for rounding. */
    private static final double HALF = 1e-10;

    private final Observed frame;
    private final RiskTable table;
    private final boolean incidence;

    /** The normal quantile of the limits; NaN where the rows are not independent observations. */
    private final double critical;

    private KaplanMeier(Observed frame, double level, boolean incidence) {
        this.frame = frame;
        this.incidence = incidence;
        table = new RiskTable(frame);

        critical = frame.areIndependent() ? Wald.critical(level, Double.POSITIVE_INFINITY) : Double.NaN;
    }

    public static List<ObservedCurves> of(Observed frame, double level, boolean incidence) {
        KaplanMeier all = new KaplanMeier(frame, level, incidence);
        List<ObservedCurves> byTerm = frame.factors().stream()
                .filter(factor -> factor.labels().size() <= MOST_LEVELS)
                .map(all::by)
                .toList();
        return byTerm.isEmpty()
                ? List.of(all.by(new ModelData.Factor("", new int[frame.rows()], List.of(""))))
                : byTerm;
    }

    private ObservedCurves by(ModelData.Factor factor) {
        List<ObservedCurves.Curve> curves = IntStream.range(0, factor.labels().size())
                .mapToObj(level -> curve(factor.labels().get(level), i -> factor.codes()[i] == level))
                .filter(curve -> curve.observations() > 0)
                .toList();
        if (curves.size() < 2 || Double.isNaN(critical)) {
            return new ObservedCurves(factor.name(), curves, Optional.empty(), Double.NaN);
        }
        LogRank test = new LogRank(table, factor);
        return new ObservedCurves(factor.name(), curves, test.test(), test.leastExpected());
    }

    /** A curve while time passes. */
    private static final class Running {
        double free = 1;
        double incidence;
        double greenwood;
    }

    private ObservedCurves.Curve curve(String level, IntPredicate member) {
        List<ObservedCurves.Step> steps = new ArrayList<>();
        Running now = new Running();
        table.walk(i -> member.test(i) ? 0 : -1, 1, false, moment -> {
            double atRisk = moment.weights()[0];
            double ending = moment.events()[0] + moment.competing()[0];
            if (ending > 0) {
                now.incidence += now.free * moment.events()[0] / atRisk;
                now.free *= moment.lasting()[0] / atRisk;
                now.greenwood += ending / (atRisk * moment.lasting()[0]);
            }
            double half = critical * Math.sqrt(now.greenwood) / -Math.log(now.free);
            steps.add(new ObservedCurves.Step(
                    moment.time(),
                    moment.counts()[0],
                    incidence
                            ? new Prediction(now.incidence, Double.NaN, Double.NaN)
                            : new Prediction(
                                    now.free,
                                    Math.pow(now.free, Math.exp(half)),
                                    Math.pow(now.free, Math.exp(-half)))));
        });
        int[] rows = IntStream.range(0, frame.rows()).filter(member).toArray();
        return new ObservedCurves.Curve(
                level,
                Arrays.stream(rows).mapToDouble(frame::count).sum(),
                Arrays.stream(rows)
                        .mapToDouble(i -> frame.count(i) * frame.response(i))
                        .sum(),
                List.copyOf(steps),
                new Prediction(
                        median(steps, Prediction::mean),
                        median(steps, Prediction::lower),
                        median(steps, Prediction::upper)));
    }

    /** Where a curve reaches one half; if it rests there, the middle of that stretch. Of a limit's curve, that is the median's limit. */
    private double median(List<ObservedCurves.Step> steps, ToDoubleFunction<Prediction> part) {
        ToDoubleFunction<ObservedCurves.Step> past =
                step -> (incidence ? 1 : -1) * (part.applyAsDouble(step.value()) - 0.5);
        DoubleUnaryOperator earliest = margin -> steps.stream()
                .filter(step -> past.applyAsDouble(step) > margin)
                .mapToDouble(ObservedCurves.Step::time)
                .findFirst()
                .orElse(Double.NaN);
        double reached = earliest.applyAsDouble(-HALF);
        double passed = earliest.applyAsDouble(HALF);
        return Double.isNaN(passed) ? reached : (reached + passed) / 2;
    }
}
