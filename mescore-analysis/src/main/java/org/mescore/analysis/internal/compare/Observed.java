package org.mescore.analysis.internal.compare;

import java.util.List;
import java.util.function.Supplier;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.core.Predictor;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;

/** What scoring and folding may see of a model's rows. Indices count among the complete rows, from 0. */
final class Observed {
    private final ModelFrame frame;

    private final ModelType type;

    Observed(ModelFrame frame, ModelType type) {
        this.frame = frame;
        this.type = type;
    }

    int rows() {
        return frame.rows();
    }

    long rowNumber(int i) {
        return frame.rowNumber(i);
    }

    double[] row(int i) {
        return frame.row(i);
    }

    double response(int i) {
        return frame.response(i);
    }

    double trials(int i) {
        return frame.trials(i);
    }

    double weight(int i) {
        return frame.weight(i);
    }

    double offset(int i) {
        return frame.offset(i);
    }

    int stratum(int i) {
        return frame.stratum(i);
    }

    List<double[]> times() {
        return frame.times();
    }

    List<String> levels() {
        return frame.levels();
    }

    List<String> labels() {
        return frame.labels();
    }

    /** A fit's means of some of its own rows, in the limit where its estimate is at infinity. */
    double[] fitted(LikelihoodProblem problem, Methods.Attempt attempt, Supplier<Predictor> predictor, int[] rows) {
        return new RowResults(frame, type, problem, attempt).means(predictor, rows);
    }
}
