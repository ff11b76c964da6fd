package org.mescore.core.internal.wald;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;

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
            table.add(row(terms.get(j), estimates[j], Math.sqrt(covariance[j][j]), critical, degrees));
        }
        return Fit.builder(Status.CONVERGED, table)
                .covariance(covariance)
                .degreesOfFreedom(degrees)
                .intervals(intervals);
    }

    /** One row, with limits and a test unless the critical value is NaN. */
    public static Coefficient row(String term, double b, double se, double critical, double degrees) {
        if (!Double.isFinite(b)) {
            return Coefficient.without(term, State.UNDETERMINED);
        }
        Coefficient c = Coefficient.of(term, b, se);
        return se > 0 && !Double.isNaN(critical)
                ? c.withInference(b - critical * se, b + critical * se, Tails.log10P((b / se) * (b / se), 1, degrees))
                : c;
    }

    /** The request's contrasts of some estimates. A term without a weight does not count, even if it is NaN. */
    public static List<Coefficient> contrasts(
            List<String> terms,
            double[] estimates,
            double[][] covariance,
            double degrees,
            Intervals intervals,
            Request request) {
        return request.contrasts().stream()
                .map(contrast -> {
                    double[] all = contrast.over(terms);
                    int[] held = IntStream.range(0, all.length)
                            .filter(j -> all[j] != 0)
                            .toArray();
                    double[] c = Dense.select(all, held);
                    return row(
                            contrast.name(),
                            Dense.dot(c, Dense.select(estimates, held)),
                            Math.sqrt(Dense.dot(c, Dense.times(Dense.submatrix(covariance, held), c))),
                            intervals == Intervals.WALD ? Tails.critical(request.level(), degrees) : Double.NaN,
                            degrees);
                })
                .toList();
    }
}
