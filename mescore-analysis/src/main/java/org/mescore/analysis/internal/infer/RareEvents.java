package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.WorkingRows;

/**
 * The least variance that rare events can have. Their sandwich is in effect a sum over the few events, however many rows there
 * are, and is often too small by chance. But a count with the mean μ has a variance of at least μ(1 − μ).
 */
final class RareEvents {
    /** The bound is used where the events leave the sandwich fewer degrees of freedom than this. */
    private static final double FEW = 22;

    private final List<WorkingRows> batches;
    private final boolean sampling;

    RareEvents(List<WorkingRows> batches, boolean sampling) {
        // No function has fewer degrees of freedom than 2 over the largest variance of a row's linear predictor.
        this.batches = sampling || batches.stream().anyMatch(RareEvents::hasUnsureRow) ? batches : List.of();
        this.sampling = sampling;
    }

    private static boolean hasUnsureRow(WorkingRows batch) {
        double[] leverages = new double[batch.rows().length];
        Arrays.stream(batch.along())
                .forEach(column -> Dense.add(leverages, 1, Dense.elementwise(column, column), 0, leverages.length));
        return IntStream.range(0, leverages.length).anyMatch(i -> leverages[i] > 2 / FEW * batch.weights()[i]);
    }

    /** The least error of a function along the rows' directions; 0 if many events inform it. A rare count's kurtosis is 1/μ. */
    double leastError(double[] function) {
        double variance = 0;
        double least = 0;
        double fourth = 0;
        for (WorkingRows batch : batches) {
            double[] roots = Dense.combine(batch.along(), function, batch.rows().length);
            for (int i = 0; i < roots.length; i++) {
                double scale = sampling ? batch.copies()[i] : 1;
                double share = scale * roots[i] * roots[i];
                variance += share;
                least += share * Math.max(0, 1 - batch.weights()[i] / batch.copies()[i]);
                fourth += share > 0 ? share * share * scale / batch.weights()[i] : 0;
            }
        }
        return 2 * variance * variance < FEW * fourth ? Math.sqrt(least) : 0;
    }
}
