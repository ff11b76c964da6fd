package org.mescore.analysis.internal.compare;

import java.util.List;
import org.mescore.analysis.Method;
import org.mescore.analysis.Progress;

/**
 * What a comparison has been told.
 *
 * @param folds 0 for no cross-validation
 * @param eventRate NaN to leave it to chance
 * @param repeats 0 for the default
 */
public record Plan(
        List<Method> methods,
        int folds,
        List<Integer> sizes,
        double eventRate,
        int repeats,
        long seed,
        Progress progress) {
    /** The number of folds that stands for one for each row. */
    public static final int LEAVE_ONE_OUT = -1;

    /** The number that stands for the bootstrap in place of folds. */
    public static final int BOOTSTRAP = -2;
}
