package org.mescore.analysis;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;
import org.mescore.separation.internal.Diagnosis;
import org.mescore.separation.internal.LimitingModel;

/** A fit's results for each of the rows that it was fitted to. */
record RowResults(ModelFrame frame, Glm glm, Fit fit) {
    /** Whether the fit is the limiting model: it has no finite estimate, and the likelihood's supremum. */
    private boolean isLimit() {
        return Double.isFinite(fit.logLikelihood())
                && Separations.of(glm).isSeparated()
                && fit.coefficients().stream().anyMatch(c -> c.state() != State.FINITE && c.state() != State.ALIASED);
    }

    /** The fitted means of the frame's rows with these indices. */
    double[] means(Supplier<Predictor> predictor, int[] indices) {
        if (!isLimit()) {
            Predictor own = predictor.get();
            return Arrays.stream(indices)
                    .mapToDouble(i ->
                            frame.weight(i) * frame.trials(i) > 0 || glm.basis().spans(frame.row(i))
                                    ? own.predict(frame.row(i), frame.offset(i)).mean()
                                    : Double.NaN)
                    .toArray();
        }
        long[] separated = Separations.of(glm).rows();
        double[] beta = glm.basis().toUser(LimitingModel.of(glm).point());
        return Arrays.stream(indices)
                .mapToDouble(i -> {
                    if (Arrays.binarySearch(separated, frame.rowNumber(i)) >= 0) {
                        return frame.response(i) / frame.trials(i);
                    }
                    double[] x = frame.row(i);
                    boolean known = frame.weight(i) * frame.trials(i) > 0
                            || Diagnosis.of(glm).isEstimable(glm.basis().workingRow(x));
                    return known
                            ? glm.link()
                                    .mean(frame.offset(i)
                                            + Dense.dot(
                                                    Dense.select(x, glm.basis().kept()), beta))
                            : Double.NaN;
                })
                .toArray();
    }

    double[] leverages() {
        if (!Explanations.isOnLinkScale(fit) || (fit.status() != Status.CONVERGED && !isLimit())) {
            throw new InputException(
                    "This " + fit.method() + " fit has no estimate on the scale of the link, so it has no leverages.");
        }
        Glm model = isLimit() ? LimitingModel.of(glm).model() : glm;
        double[] gamma = isLimit()
                ? LimitingModel.of(glm).optimum().point()
                : glm.basis()
                        .toWorking(Dense.select(fit.estimates(), glm.basis().kept()));
        double[][] lowerInverse =
                Cholesky.of(model.evaluate(gamma).information()).lowerInverse();
        long[] numbers =
                IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
        double[] leverages = new double[numbers.length];
        Arrays.setAll(leverages, i -> frame.weight(i) * frame.trials(i) > 0 ? Double.NaN : 0);
        model.rows().sum(0, 0, (block, s, none) -> {
            s.predict(block, gamma);
            model.response().evaluate(block, s);
            s.kernels.squaredNorms(block.x(), block.rows(), lowerInverse, s.spare);
            for (int i = 0; i < block.rows(); i++) {
                leverages[Arrays.binarySearch(numbers, block.number()[i])] = s.spare[i] * s.weight[i];
            }
        });
        return leverages;
    }
}
