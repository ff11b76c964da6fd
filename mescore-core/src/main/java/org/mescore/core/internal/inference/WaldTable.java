package org.mescore.core.internal.inference;

import java.util.ArrayList;
import java.util.List;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;

/** Coefficients with limits and tests from their standard errors. */
public final class WaldTable {
    private WaldTable() {}

    /** A converged table. Limits and tests are filled in for {@link Intervals#WALD} only. */
    public static Fit.Builder of(
            List<String> terms,
            double[] estimates,
            double[][] covariance,
            double degrees,
            Intervals intervals,
            double level) {
        double critical = intervals == Intervals.WALD ? Tails.critical(level, degrees) : Double.NaN;
        List<Coefficient> table = new ArrayList<>();
        for (int j = 0; j < estimates.length; j++) {
            double b = estimates[j];
            double se = Math.sqrt(covariance[j][j]);
            Coefficient c = Double.isFinite(b)
                    ? Coefficient.of(terms.get(j), b, se)
                    : Coefficient.without(terms.get(j), State.UNDETERMINED);
            boolean tested = intervals == Intervals.WALD && se > 0;
            table.add(
                    tested
                            ? c.withInference(
                                    b - critical * se, b + critical * se, Tails.log10P((b / se) * (b / se), 1, degrees))
                            : c);
        }
        return Fit.builder(Status.CONVERGED, table)
                .covariance(covariance)
                .degreesOfFreedom(degrees)
                .intervals(intervals);
    }
}
