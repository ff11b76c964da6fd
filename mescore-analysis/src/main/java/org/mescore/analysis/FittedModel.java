package org.mescore.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.analysis.internal.store.Training;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.internal.Lazy;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;

/** A model together with the rows that it was fitted to. Arrays have one entry for each of {@link #rowNumbers()}. */
public final class FittedModel extends Model {
    /** The kinds of residual, as R defines them. */
    public enum Residual {
        RESPONSE,
        PEARSON,
        DEVIANCE
    }

    private final ModelFrame frame;
    private final LikelihoodProblem problem;

    FittedModel(ModelFrame frame, ModelType type, LikelihoodProblem problem, Solver solver, Fit fit) {
        super(
                frame.coding(),
                type,
                frame.labels(),
                fit,
                solver,
                () -> predictorOf(
                        type, solver, fit, () -> type.state(problem.likelihood(), fit), () -> (Regression) problem),
                () -> new SavedModel(
                        frame.coding(),
                        type,
                        frame.labels(),
                        fit,
                        type.state(problem.likelihood(), fit),
                        frame.hash(),
                        needsTrainingData(solver) ? Training.of(frame) : null,
                        frame.coverage(problem.likelihood().coordinates().aliases())),
                new Lazy<>(() -> Optional.of(
                        frame.coverage(problem.likelihood().coordinates().aliases()))));
        this.frame = frame;
        this.problem = problem;
    }

    /** The problem that was solved, for use with any {@link Solver}. */
    public LikelihoodProblem problem() {
        return problem;
    }

    /**
     * The problem of a generalised linear model.
     *
     * @throws InputException for a model of another {@link #type()}
     */
    public Regression regression() {
        if (problem instanceof Regression regression) {
            return regression;
        }
        throw noRegression();
    }

    private RowResults rowResults() {
        return new RowResults(frame, problem, new Methods.Attempt(solver(), result()));
    }

    /** The numbers, from 1, of the table's rows that were used. */
    public long[] rowNumbers() {
        return IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
    }

    /**
     * The fitted means. Where the estimate is at infinity they are its limits, so a separated row has its response.
     *
     * @throws InputException if the fit failed
     */
    public double[] fittedValues() {
        return rowResults()
                .means(this::predictor, IntStream.range(0, frame.rows()).toArray());
    }

    /**
     * The residuals of a generalised linear model.
     *
     * @throws InputException for a model of another {@link #type()}, or a fit that failed
     */
    public double[] residuals(Residual kind) {
        Family family = family();
        double[] means = fittedValues();
        double[] residuals = new double[means.length];
        Arrays.setAll(
                residuals,
                i -> residual(
                        family,
                        kind,
                        frame.response(i) / frame.trials(i),
                        means[i],
                        frame.weight(i) * frame.trials(i)));
        return residuals;
    }

    private static double residual(Family family, Residual kind, double y, double mean, double weight) {
        if (kind == Residual.RESPONSE || y == mean) {
            return y - mean;
        }
        double squared =
                kind == Residual.PEARSON ? (y - mean) * (y - mean) / family.variance(mean) : family.deviance(y, mean);
        return Math.copySign(Math.sqrt(weight * Math.max(0, squared)), y - mean);
    }

    /**
     * The diagonal of W^½X(X'WX)⁻¹X'W^½ at the estimate. Where that is at infinity they are the limiting model's, and
     * NaN for separated rows.
     *
     * @throws InputException if the fit failed, or its method does not fit through the link
     */
    public double[] leverages() {
        return rowResults().leverages();
    }
}
