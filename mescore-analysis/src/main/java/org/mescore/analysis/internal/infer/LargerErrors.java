package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mescore.api.TermTest;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/**
 * Errors that are raised to those of another source, for the functions to which that applies.
 *
 * @param slack by how many times the other's interval must be longer, so that the usual error stands where it matters little
 */
record LargerErrors(Errors usual, Errors least, Predicate<double[]> applies, double slack, Reason reason)
        implements Errors {
    @Override
    public Uncertainty of(double[] function) {
        Uncertainty own = usual.of(function);
        if (Double.isNaN(own.stdError()) || !applies.test(function)) {
            return own;
        }
        Uncertainty other = least.of(function);
        if (Double.isNaN(other.stdError())) {
            return other;
        }
        double reported = own.stdError() < MISLEADING * other.tested() ? other.tested() : own.stdError();
        return other.reach() > slack * own.reach() ? own.raised(other, reported, reason) : own;
    }

    private boolean isRaised(double[] function) {
        return of(function).reason().equals(Optional.of(reason));
    }

    /** Functions whose reported errors are raised get the other source's correlations, and the rest keep their regression on those. */
    @Override
    public double[][] covariance(double[][] functions) {
        double[][] all = usual.covariance(functions);
        int[] raised = IntStream.range(0, functions.length)
                .filter(j ->
                        of(functions[j]).stdError() > usual.of(functions[j]).stdError())
                .toArray();
        if (raised.length == 0) {
            return all;
        }
        double[][] own = Dense.submatrix(all, raised);
        double[][] other = least.covariance(Dense.select(functions, raised));
        double[] scales = IntStream.range(0, raised.length)
                .mapToDouble(j -> of(functions[raised[j]]).stdError() / Math.sqrt(other[j][j]))
                .toArray();
        Arrays.setAll(other, j -> Dense.scaled(Dense.elementwise(other[j], scales), scales[j]));
        double[][] change = Dense.add(other, Dense.scaled(own, -1));
        Cholesky factor = Cholesky.of(own);
        double[][] slopes = Arrays.stream(all)
                .map(row -> factor.solve(Dense.select(row, raised)))
                .toArray(double[][]::new);
        return Dense.add(all, Dense.sandwich(slopes, change));
    }

    @Override
    public TermTest test(String term, double[] estimates, double[][] functions) {
        TermTest own = usual.test(term, estimates, functions);
        if (!Arrays.stream(functions).allMatch(applies)
                || Arrays.stream(functions).noneMatch(this::isRaised)) {
            return own;
        }
        TermTest other = least.test(term, estimates, functions);
        return other.log10P() < own.log10P() ? own : other;
    }
}
