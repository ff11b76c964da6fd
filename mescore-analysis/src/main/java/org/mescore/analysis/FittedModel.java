package org.mescore.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Lazy;
import org.mescore.data.internal.frame.Coverage;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.store.SavedModel;
import org.mescore.data.internal.store.Training;

/** A model together with the rows that it was fitted to. Arrays have one entry for each of {@link #rowNumbers()}. */
public final class FittedModel extends Model {
    /** The kinds of residual, as R defines them. */
    public enum Residual {
        RESPONSE,
        PEARSON,
        DEVIANCE
    }

    private final ModelFrame frame;
    private final Regression regression;

    FittedModel(ModelFrame frame, Regression regression, Solver solver, Fit fit) {
        this(
                frame,
                regression,
                solver,
                fit,
                new Lazy<>(() -> new Coverage(List.of(Glm.of(regression).basis().aliases()), frame.ranges())));
    }

    private FittedModel(ModelFrame frame, Regression regression, Solver solver, Fit fit, Supplier<Coverage> coverage) {
        super(
                frame.coding(),
                regression.family(),
                regression.link(),
                frame.labels(),
                fit,
                solver,
                () -> regression,
                () -> new SavedModel(
                        frame.coding(),
                        regression.family(),
                        regression.link(),
                        frame.labels(),
                        fit,
                        frame.hash(),
                        needsTrainingData(solver) ? Training.of(frame) : null,
                        coverage.get()),
                () -> Optional.of(coverage.get()));
        this.frame = frame;
        this.regression = regression;
    }

    /** The problem that was solved, for use with any {@link Solver}. */
    public Regression regression() {
        return regression;
    }

    /** The numbers, from 1, of the table's rows that were used. */
    public long[] rowNumbers() {
        return IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
    }

    /** The fitted means. Where the estimate is at infinity they are its limits, so a separated row has its response. */
    public double[] fittedValues() {
        return new RowResults(frame, Glm.of(regression), result())
                .means(this::predictor, IntStream.range(0, frame.rows()).toArray());
    }

    public double[] residuals(Residual kind) {
        double[] means = fittedValues();
        double[] residuals = new double[means.length];
        Arrays.setAll(
                residuals,
                i -> residual(kind, frame.response(i) / frame.trials(i), means[i], frame.weight(i) * frame.trials(i)));
        return residuals;
    }

    private double residual(Residual kind, double y, double mean, double weight) {
        if (kind == Residual.RESPONSE || y == mean) {
            return y - mean;
        }
        double squared =
                kind == Residual.PEARSON ? (y - mean) * (y - mean) / variance(mean) : 2 * halfDeviance(y, mean);
        return Math.copySign(Math.sqrt(weight * Math.max(0, squared)), y - mean);
    }

    private double variance(double mean) {
        return switch (family()) {
            case BINOMIAL -> mean * (1 - mean);
            case POISSON -> mean;
            case GAUSSIAN -> 1;
            case GAMMA -> mean * mean;
        };
    }

    private double halfDeviance(double y, double mean) {
        double own = y > 0 ? y * Math.log(y / mean) : 0;
        return switch (family()) {
            case BINOMIAL -> own + (y < 1 ? (1 - y) * (Math.log1p(-y) - Math.log1p(-mean)) : 0);
            case POISSON -> own - (y - mean);
            case GAUSSIAN -> (y - mean) * (y - mean) / 2;
            case GAMMA -> (y - mean) / mean - Math.log(y / mean);
        };
    }

    /**
     * The diagonal of W^½X(X'WX)⁻¹X'W^½ at the estimate. Where that is at infinity they are the limiting model's, and
     * NaN for separated rows. A method that does not fit through the link has none, and is refused.
     */
    public double[] leverages() {
        return new RowResults(frame, Glm.of(regression), result()).leverages();
    }
}
