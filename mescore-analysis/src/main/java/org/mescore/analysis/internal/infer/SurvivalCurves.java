package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mescore.analysis.CurvePoint;
import org.mescore.api.Wording;
import org.mescore.core.Prediction;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.frame.Scenarios;

/** Survival by standardisation: the mean of the rows' own curves, had they all one value of a variable. */
public final class SurvivalCurves {
    public static final int ROWS = 500;
    private static final int POINTS = 201;

    private SurvivalCurves() {}

    /** A predictor's survival or incidence. */
    public interface Curve {
        double[] at(double[] x, double offset, String stratum, double[] times);
    }

    /** Each curve ends where the follow-up of some stratum does. */
    public static List<CurvePoint> of(Curve curve, Scenarios rows, List<double[]> observed) {
        DoubleSummaryStatistics range =
                observed.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
        double from = observed.size() > 1 ? range.getMin() : 0;
        double[] times = IntStream.range(0, POINTS)
                .mapToDouble(k -> Math.min(range.getMax(), from + (range.getMax() - from) * k / (POINTS - 1)))
                .toArray();
        Map<String, Consumer<Scenarios.Visit>> cases = new LinkedHashMap<>();
        rows.levels().forEach(level -> cases.put(level.label(), visit -> rows.at(level, visit)));
        if (cases.isEmpty()) {
            DoubleStream.of(0.25, 0.5, 0.75)
                    .map(rows::quantile)
                    .forEach(value -> cases.put(
                            value == Math.rint(value) ? Wording.exact(value) : Wording.brief(value),
                            visit -> rows.at(value, visit)));
        }
        List<CurvePoint> points = new ArrayList<>();
        cases.forEach((label, scenario) -> {
            double[] mean = new double[times.length];
            Iterator<String> strata = rows.strata().iterator();
            scenario.accept((index, x, offset, weight) ->
                    Dense.add(mean, weight, curve.at(x, offset, strata.next(), times), 0, mean.length));
            IntStream.range(0, times.length)
                    .filter(k -> !Double.isNaN(mean[k]))
                    .forEach(k -> points.add(
                            new CurvePoint(label, times[k], new Prediction(mean[k], Double.NaN, Double.NaN))));
        });
        return points;
    }
}
