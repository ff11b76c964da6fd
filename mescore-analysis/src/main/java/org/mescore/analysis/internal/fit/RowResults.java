package org.mescore.analysis.internal.fit;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Limit;

/** A fit's results for each of the rows that it was fitted to. */
public record RowResults(ModelFrame frame, LikelihoodProblem problem, Methods.Attempt attempt) {

    private boolean hasWeight(int i) {
        return frame.weight(i) * frame.trials(i) > 0;
    }

    /** The fitted means of the frame's rows with these indices. */
    public double[] means(Supplier<Predictor> predictor, int[] indices) {
        Coordinates coordinates = problem.likelihood().coordinates();
        if (!attempt.isLimit(problem) || !(problem instanceof Regression regression)) {
            Predictor own = predictor.get();
            return Arrays.stream(indices)
                    .mapToDouble(i -> hasWeight(i) || coordinates.spans(frame.row(i))
                            ? own.predict(frame.row(i), frame.offset(i)).mean()
                            : Double.NaN)
                    .toArray();
        }
        Limit limit = Limit.of(problem);
        long[] separated = limit.separation().rows();
        double[] beta = coordinates.toUser(limit.point());
        return Arrays.stream(indices)
                .mapToDouble(i -> {
                    if (Arrays.binarySearch(separated, frame.rowNumber(i)) >= 0) {
                        return frame.response(i) / frame.trials(i);
                    }
                    double[] x = frame.row(i);
                    return hasWeight(i) || limit.isEstimable(coordinates.workingRow(x))
                            ? regression
                                    .link()
                                    .mean(frame.offset(i) + Dense.dot(Dense.select(x, coordinates.kept()), beta))
                            : Double.NaN;
                })
                .toArray();
    }

    public double[] leverages() {
        Fit fit = attempt.fit();
        if (!attempt.isOnModelScale() || (fit.status() != Status.CONVERGED && !attempt.isLimit(problem))) {
            throw new InputException(
                    "This " + fit.method() + " fit has no estimate on the scale of the link, so it has no leverages.");
        }
        Coordinates coordinates = problem.likelihood().coordinates();
        Expansion at = attempt.isLimit(problem)
                ? Limit.of(problem).optimum().local()
                : problem.likelihood().at(coordinates.toWorking(Dense.select(fit.estimates(), coordinates.kept())));
        long[] numbers =
                IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
        double[] leverages = new double[numbers.length];
        Arrays.setAll(leverages, i -> hasWeight(i) ? Double.NaN : 0);
        // The rows are local, and each has a place of its own.
        return at.fold(
                () -> leverages,
                (units, out) -> {
                    for (int i = 0; i < units.size(); i++) {
                        out[Arrays.binarySearch(numbers, units.number(i))] = units.leverage(i);
                    }
                },
                (earlier, later) -> earlier);
    }
}
