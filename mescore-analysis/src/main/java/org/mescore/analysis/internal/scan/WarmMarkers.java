package org.mescore.analysis.internal.scan;

import java.util.Arrays;
import java.util.function.Supplier;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Kernels;
import org.mescore.api.Status;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.rows.RowLikelihood;

/** Adds a marker to a generalised linear model from that model's own fit. */
final class WarmMarkers {
    private final Extender extender;
    /** The table's index of each row that has weight, and the way in which that row can be separated. */
    private final int[] rows;

    private final int[] signs;
    private final boolean intercept;

    WarmMarkers(Regression base, Methods.Attempt attempt, Kernels kernels) {
        RowLikelihood likelihood = base.likelihood();
        double[] beta =
                Dense.select(attempt.fit().estimates(), likelihood.coordinates().kept());
        boolean usable = attempt.fit().status() == Status.CONVERGED && Dense.isFinite(beta) && attempt.isOnModelScale();
        extender = new Extender(base, usable ? likelihood.coordinates().toWorking(beta) : likelihood.origin(), kernels);
        rows = Arrays.stream(extender.rowNumbers())
                .mapToInt(number -> (int) number - 1)
                .toArray();
        signs = likelihood.rows().<double[]>collect((block, scratch, out) -> out.add(block.y())).stream()
                .flatMapToDouble(Arrays::stream)
                .mapToInt(likelihood.model()::recession)
                .toArray();
        intercept = base.hasIntercept();
    }

    /** A marker's calls on the rows that have weight. */
    double[] calls(double[] values) {
        return rows.length == values.length ? values : Dense.select(values, rows);
    }

    LikelihoodProblem with(double[] calls, int present, Supplier<LikelihoodProblem> afresh) {
        return extender.with(Markers.TERM, calls, present, () -> (Regression) afresh.get())
                .<LikelihoodProblem>map(own -> own)
                .orElseGet(afresh);
    }
    /** The usual way for a rare marker to separate: all who differ from 0, or from 2, have the same outcome. */
    boolean separatesAlone(double[] calls) {
        for (double usual : intercept ? new double[] {0, 2} : new double[] {0}) {
            double way = 0;
            int i = 0;
            for (; i < calls.length; i++) {
                if (calls[i] != usual && !Double.isNaN(calls[i])) {
                    double own = signs[i] * Math.signum(calls[i] - usual);
                    if (own == 0 || own == -way) {
                        break;
                    }
                    way = own;
                }
            }
            if (i == calls.length && way != 0) {
                return true;
            }
        }
        return false;
    }
}
