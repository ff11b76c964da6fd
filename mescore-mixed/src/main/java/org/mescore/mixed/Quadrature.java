package org.mescore.mixed;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;

/** The likelihood of one random intercept: a sum over groups of one-dimensional integrals. */
final class Quadrature implements Integral {
    /** A thread takes whole groups of about so many rows, whatever the number of threads. */
    private static final int CHUNK = 2048;

    private final MixedRows rows;
    private final @Nullable HermiteRule rule;
    private final int[] starts;

    /** The first group of each chunk, and then the number of groups. */
    private final int[] chunks;

    /** Without a rule, each group gets as many nodes as its integral needs. */
    Quadrature(MixedRows rows, @Nullable HermiteRule rule) {
        this.rows = rows;
        this.rule = rule;
        starts = rows.starts();
        chunks = IntStream.range(0, starts.length)
                .filter(g -> g == 0 || g == starts.length - 1 || starts[g] / CHUNK > starts[g - 1] / CHUNK)
                .toArray();
    }

    @Override
    public Evaluation at(double[] point, double[] modes) {
        List<Evaluation> parts = Execution.map(chunks.length - 1, rows.threads(), k -> {
            Execution.checkInterrupt();
            int first = starts[chunks[k]];
            GroupIntegrals sums = new GroupIntegrals(rows, point, first, starts[chunks[k + 1]], rule);
            for (int g = chunks[k]; g < chunks[k + 1]; g++) {
                sums.add(starts[g] - first, starts[g + 1] - first);
            }
            return sums.total();
        });
        return parts.stream()
                .reduce((a, b) -> new Evaluation(
                        a.value() + b.value(),
                        Dense.plus(a.gradient(), 1, b.gradient()),
                        a.information() == null || b.information() == null
                                ? null
                                : Dense.add(a.information(), b.information()),
                        a.modes()))
                .filter(sum -> Double.isFinite(sum.value()) && Dense.isFinite(sum.gradient()))
                .orElseGet(() -> Evaluation.outside(point.length));
    }
}
