package org.mescore.analysis.internal.infer;

import java.util.List;
import java.util.function.Consumer;
import org.mescore.core.kit.Dense;

/** Weighted sums of a model's predictions over changed rows, at one point. */
interface Standardisation {
    /** The levels of a response that has several; else one empty text. */
    List<String> outcomes();

    /** A sum for each outcome. It is NaN if a row cannot be estimated. */
    List<Sum> over(Consumer<Visit> rows);

    /** Receives a changed row: its index, its design row with the intercept's 1, its offset, and its weight. */
    interface Visit {
        void row(int index, double[] x, double offset, double weight);
    }

    /** One sum, with its gradient in the working coordinates. */
    record Sum(double value, double[] gradient) {
        /** Returns a·this + b·other, as a linear function whose value is given. */
        Sum combined(double result, double a, double b, Sum other) {
            return new Sum(result, Dense.plus(Dense.scaled(gradient, a), b, other.gradient));
        }
    }
}
