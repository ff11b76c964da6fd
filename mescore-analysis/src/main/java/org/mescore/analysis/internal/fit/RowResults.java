package org.mescore.analysis.internal.fit;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Status;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.Nuisance;
import org.mescore.core.rows.LinearRows;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Limit;

/** A fit's results for each of the rows that it was fitted to. */
public record RowResults(ModelFrame frame, ModelType type, LikelihoodProblem problem, Methods.Attempt attempt) {

    private boolean hasWeight(int i) {
        return frame.weight(i) * frame.trials(i) > 0;
    }

    private static final int MANY_ROWS = 10_000;
    private static final int SAMPLED = 100;

    /** Two ways to the same mean differ by less than this share of it. */
    private static final double ROUNDING = 1e-11;

    /** The fitted means of the frame's rows with these indices. */
    public double[] means(Supplier<Predictor> predictor, int[] indices) {
        if (LinearStructure.of(problem.likelihood()).absorbsFactors()
                && (attempt.isLimit(problem) || attempt.fit().status() == Status.CONVERGED)) {
            return Dense.select(linkedMeans(), indices);
        }
        Coordinates coordinates = problem.likelihood().coordinates();
        if (!attempt.isLimit(problem)
                || LinearStructure.of(problem.likelihood()).linearRows().isEmpty()
                || type.link().isEmpty()) {
            Predictor own = predictor.get();
            IntToDoubleFunction predicted = i -> hasWeight(i) || coordinates.spans(frame.row(i))
                    ? own.predict(frame.row(i), frame.offset(i), levels(i)).mean()
                    : Double.NaN;
            return Arrays.stream(indices)
                    .mapToDouble(indices.length < MANY_ROWS ? predicted : byLink(predicted))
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
                            ? type.link()
                                    .orElseThrow()
                                    .mean(frame.offset(i) + Dense.dot(Dense.select(x, coordinates.kept()), beta))
                            : Double.NaN;
                })
                .toArray();
    }

    /** A row's level in each group of the random effects. */
    private Map<String, String> levels(int i) {
        return frame.groups().isEmpty()
                ? Map.of()
                : frame.groups().stream()
                        .collect(Collectors.toMap(
                                ModelData.Factor::name, group -> group.labels().get(group.codes()[i])));
    }

    /** One pass gives the means without their limits, where a sample of rows shows that the method predicts through the link. */
    private IntToDoubleFunction byLink(IntToDoubleFunction predicted) {
        if (!attempt.isOnModelScale()
                || type.link().isEmpty()
                || LinearStructure.of(problem.likelihood()).linearRows().isEmpty()) {
            return predicted;
        }
        double[] means = linkedMeans();
        boolean same = IntStream.iterate(0, i -> i < means.length, i -> i + means.length / SAMPLED + 1)
                .filter(this::hasWeight)
                .allMatch(i -> Math.abs(means[i] - predicted.applyAsDouble(i)) <= ROUNDING * Math.abs(means[i]));
        return same ? i -> hasWeight(i) ? means[i] : predicted.applyAsDouble(i) : predicted;
    }

    /** The levels' effects of a model with a bar in its formula. */
    public LevelEffects effects() {
        return LevelEffects.of(
                frame.absorbed(),
                problem,
                attempt,
                i -> !hasWeight(i)
                        ? Double.NaN
                        : frame.response(i) == 0
                                ? -1
                                : type.response() == ModelType.Response.SHARE && frame.response(i) == frame.trials(i)
                                        ? 1
                                        : 0);
    }

    private double[] point() {
        return attempt.isLimit(problem)
                ? Limit.of(problem).point()
                : problem.likelihood().coordinates().pointOf(attempt.fit());
    }

    private LinearRows fittedRows() {
        return LinearStructure.of(attempt.isLimit(problem) ? Limit.of(problem).model() : problem.likelihood())
                .linearRows()
                .orElseThrow();
    }

    /** A separated row keeps its response, and one without weight has no mean. */
    private double[] linkedMeans() {
        Link link = type.link().orElseThrow();
        double[] means = IntStream.range(0, frame.rows())
                .mapToDouble(i -> hasWeight(i) ? frame.response(i) / frame.trials(i) : Double.NaN)
                .toArray();
        fittedRows()
                .collect(
                        point(),
                        false,
                        (block, s, none) -> IntStream.range(0, block.rows())
                                .forEach(i -> means[frame.index(block.number()[i])] = link.mean(s.eta[i])));
        return means;
    }

    public double[] leverages() {
        Fit fit = attempt.fit();
        if (!attempt.isOnModelScale() || (fit.status() != Status.CONVERGED && !attempt.isLimit(problem))) {
            throw new InputException(
                    "This " + fit.method() + " fit has no estimate on the scale of the link, so it has no leverages.");
        }

        long[] numbers =
                IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
        double[] leverages = new double[numbers.length];
        Arrays.setAll(leverages, i -> hasWeight(i) ? Double.NaN : 0);
        // The rows are local, and each has a place of its own.
        if (LinearStructure.of(problem.likelihood()).absorbsFactors() && problem.likelihood() instanceof LinearRows) {
            fittedRows()
                    .collect(
                            point(),
                            true,
                            (block, s, none) -> IntStream.range(0, block.rows())
                                    .forEach(i -> leverages[frame.index(block.number()[i])] = s.spare[i]));
            return leverages;
        }
        if (LinearStructure.of(problem.likelihood()).absorbsFactors()) {
            throw new InputException("The " + type.id() + " family has no leverages with absorbed factors.");
        }
        Expansion at = attempt.isLimit(problem)
                ? Limit.of(problem).optimum().local()
                : Nuisance.of(problem.likelihood())
                        .under(attempt.solver().adjustment(fit))
                        .at(point());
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
