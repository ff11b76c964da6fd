package org.mescore.separation.internal;

import java.util.Arrays;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * The program: maximise c'b subject to Ab ≥ 0 and −1 ≤ b ≤ 1. ojAlgo solves its dual, which has one row for each column
 * of A and proves far more reliable. Both answers are then measured here, not taken on trust.
 *
 * @param b the maximiser
 * @param slack the least entry of Ab, which is 0 for an exact solution
 * @param bound ‖c + A'λ‖₁ for the dual weights λ ≥ 0, less its own rounding: no b in the cone gives more
 */
record LinearProgram(double[] b, double slack, double bound) {
    static LinearProgram solve(double[][] a, double[] c) throws UndecidedException {
        int m = a.length;
        int k = c.length;
        // Minimise Σ(u + v) subject to u − v − A'λ = c, with all of λ, u and v at least 0.
        LinearSolver.Builder builder = LinearSolver.newBuilder(Dense.join(new double[m], Dense.filled(2 * k, 1)));
        for (int j = 0; j < k; j++) {
            double[] row = new double[m + 2 * k];
            for (int i = 0; i < m; i++) {
                row[i] = -a[i][j];
            }
            row[m + j] = 1;
            row[m + k + j] = -1;
            builder.equality(c[j], row);
        }
        Optimisation.Options options = new Optimisation.Options();
        options.sparse = false;
        // The simplex method can cycle on degenerate data, and its time limit is not a hard one.
        options.iterations_abort = 1000 + 50 * (m + k);
        Optimisation.Result result = builder.build(options).solve();
        // An interrupt stops ojAlgo early and quietly, and must not be taken for a program without an answer.
        Execution.checkInterrupt();
        if (!result.getState().isFeasible() || result.getDualSolution().isEmpty()) {
            throw new UndecidedException("the linear program ended as " + result.getState());
        }
        double[] b =
                Dense.scaled(Arrays.copyOf(result.getDualSolution().get().get().toRawCopy1D(), k), -1);
        double[] weights = new double[m];
        Arrays.setAll(weights, i -> Math.max(0, result.doubleValue(i)));
        double bound = Arrays.stream(Dense.plus(c, 1, Dense.combine(a, weights, k)))
                .map(Math::abs)
                .sum();

        double rounding = 4 * k * Math.ulp(1.0) * Arrays.stream(weights).sum();
        return new LinearProgram(b, Arrays.stream(Dense.times(a, b)).min().orElse(0), bound - rounding);
    }
}
