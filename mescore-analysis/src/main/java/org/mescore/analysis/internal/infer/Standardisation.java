package org.mescore.analysis.internal.infer;

import java.util.List;
import java.util.function.Consumer;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.frame.Scenarios;

/** Weighted sums of a model's predictions over changed rows, at one point. */
interface Standardisation {
    /** The levels of a response that has several; else one empty text. */
    List<String> outcomes();

    /** A sum for each outcome. It is NaN if a row cannot be estimated. */
    List<Sum> over(Consumer<Scenarios.Visit> rows);

    /**
     * One sum.
     *
     * @param gradient in the working coordinates
     * @param direct the part of that which is due to the change of the rows, where the model has one predictor; else all of it
     */
    record Sum(double value, double[] gradient, double[] direct) {
        /** Returns a·this + b·other, as a linear function whose value is given. */
        Sum combined(double result, double a, double b, Sum other) {
            return new Sum(
                    result,
                    Dense.plus(Dense.scaled(gradient, a), b, other.gradient),
                    Dense.plus(Dense.scaled(direct, a), b, other.direct));
        }
    }
}
