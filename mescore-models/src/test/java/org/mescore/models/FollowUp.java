package org.mescore.models;

import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.core.Predictor;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** Sixteen rows with tied times, for which tests hold values from R's survival 3.5-3. */
public final class FollowUp {
    public static final double[] WEIGHTS = {1, 2, .5, 1.5, 1, 1, 2.5, 1, 1, .5, 2, 1, 1, 1.5, 1, 1};
    public static final double[] OFFSET = {0, .1, .2, 0, -.3, 0, .4, 0, .1, 0, 0, -.2, 0, .3, 0, 0};

    private static final double[] START = {0, 0, 1, 0, 2, 0, 3, 0, 0, 4, 0, 1, 0, 5, 0, 2};
    private static final double[] STOP = {2, 3, 3, 3, 5, 6, 8, 9, 1, 7, 4, 4, 7, 10, 6, 11};
    private static final double[] EVENT = {1, 1, 1, 0, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1, 0};

    private FollowUp() {}

    /** {@code Surv(stop, event) ~ x + z}. */
    public static ModelData plain() {
        return withColumns(ModelData.of("s", STOP, EVENT));
    }

    /** {@code Surv(start, stop, event) ~ x + z + strata(s)}, with eight rows in a and then eight in b. */
    public static ModelData lateAndStratified() {
        return withColumns(ModelData.of("s", START, STOP, EVENT))
                .withStrata(IntStream.range(0, 16).map(i -> i / 8).toArray(), List.of("a", "b"));
    }

    private static ModelData withColumns(ModelData data) {
        return data.withColumn("x", Fits.of(61, 48, 55, 70, 66, 52, 45, 58, 72, 49, 63, 57, 50, 68, 44, 53))
                .withColumn("z", Fits.of(1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0, 0, 1));
    }

    public static Predictor predictor(ModelType type, ModelData data) {
        Likelihood model = type.likelihood(data);
        Fit fit = Fits.maximum(model);
        return type.predictor(fit, type.state(model, fit));
    }
}
