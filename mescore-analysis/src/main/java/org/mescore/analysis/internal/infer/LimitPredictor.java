package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelType;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/**
 * Predicts from a limiting model by what a saved file holds of it. A row that no infinite coefficient touches is predicted
 * as usual. Any other gets a mean without limits if that is determined, and otherwise nothing.
 */
public final class LimitPredictor implements Predictor {
    private static final String POINT = "limitPoint";
    private static final String DIRECTIONS = "limitDirections";

    /** A row is left alone by the directions of recession if they cancel in it to this share. */
    private static final double CANCELLED = 1e-7;

    private final Predictor finite;
    private final double[] signs;
    private final double[] point;
    private final List<double[]> directions;

    private LimitPredictor(ModelType type, Fit fit, Details state) {
        finite = type.predictor(
                fit.toBuilder()
                        .coefficients(fit.coefficients().stream()
                                .map(c -> c.state() == State.FINITE ? c : Coefficient.without(c.term(), State.ALIASED))
                                .toList())
                        .build(),
                state);
        signs = fit.coefficients().stream()
                .mapToDouble(c -> switch (c.state()) {
                    case PLUS_INFINITY -> 1;
                    case MINUS_INFINITY -> -1;
                    case UNDETERMINED -> Double.NaN;
                    default -> 0;
                })
                .toArray();
        point = state.numbers(POINT);
        directions =
                state.rows(DIRECTIONS).stream().map(row -> row.numbers(POINT)).toList();
        if (point.length != signs.length
                || directions.stream().anyMatch(direction -> direction.length != signs.length)) {
            throw new InputException("its limit does not match its coefficients.");
        }
    }

    /** What a model's predictions need: its type's own state and, for a limiting model, a point and the directions. */
    public static Details state(ModelType type, LikelihoodProblem problem, Methods.Attempt attempt, Details own) {
        if (problem instanceof Regression
                || problem.likelihood().size() > problem.terms().size()
                || type.family().isPresent()
                || !attempt.isLimit(problem)) {
            return own;
        }
        Limit limit = Limit.of(problem);
        Coordinates coordinates = problem.likelihood().coordinates();
        UnaryOperator<double[]> infinitePart = working -> {
            double[] beta = coordinates.toUser(working);
            double[] all = new double[coordinates.allTerms().size()];
            int[] kept = coordinates.kept();
            for (int j = 0; j < beta.length; j++) {
                all[kept[j]] = attempt.fit().coefficients().get(kept[j]).state() == State.FINITE ? 0 : beta[j];
            }
            return all;
        };
        // A model that diagnoses itself gives seeded directions, which stand for their whole span.
        Stream<double[]> directions = limit.face()
                .map(face -> Arrays.stream(face.span()).map(face::scale))
                .orElseGet(() -> Stream.of(
                        Separations.witness(problem).orElseThrow(),
                        LinearStructure.of(limit.model())
                                .linearRows()
                                .orElseThrow()
                                .blindSpot()));
        return own.with(POINT, infinitePart.apply(limit.point()))
                .with(
                        DIRECTIONS,
                        directions
                                .map(axis -> Details.empty().with(POINT, infinitePart.apply(axis)))
                                .toList());
    }

    /** The type's own predictor, unless the state is a limiting model's. */
    public static Predictor of(ModelType type, Fit fit, Details state) {
        return state.asMap().containsKey(POINT) ? new LimitPredictor(type, fit, state) : type.predictor(fit, state);
    }

    @Override
    public Prediction predict(double[] x, double offset) {
        double[] pulls = IntStream.range(0, x.length)
                .filter(j -> x[j] != 0 && signs[j] != 0)
                .mapToDouble(j -> Math.signum(x[j]) * signs[j])
                .distinct()
                .toArray();
        if (pulls.length == 0) {
            return finite.predict(x, offset);
        }
        double along = directions.stream()
                .mapToDouble(direction -> Math.abs(Dense.dot(direction, x)))
                .sum();
        double size = directions.stream()
                .flatMapToDouble(direction -> Arrays.stream(Dense.elementwise(direction, x)))
                .map(Math::abs)
                .sum();
        double pull = pulls.length == 1 ? pulls[0] : directions.size() == 1 ? way(directions.get(0), x) : Double.NaN;
        double mean = finite.predict(
                        x, offset + (along <= CANCELLED * size ? Dense.dot(point, x) : pull * Double.POSITIVE_INFINITY))
                .mean();
        return Double.isFinite(mean) ? new Prediction(mean, Double.NaN, Double.NaN) : Prediction.NONE;
    }

    /** The sign of a row along the one direction, which the coefficients' states orient. */
    private double way(double[] direction, double[] x) {
        return Math.signum(Dense.dot(direction, x) * Dense.dot(direction, signs));
    }
}
