package org.mescore.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/** The linear probability model: least squares on the 0/1 response, with predictions cut to [0, 1]. */
public final class LinearSolver implements RegressionSolver {
    @Override
    public String id() {
        return "linear";
    }

    @Override
    public String summary() {
        return "Least squares on the 0/1 response: a baseline.";
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL);
    }

    @Override
    public Optional<String> refusal(Problem problem) {
        return RegressionSolver.super
                .refusal(problem)
                .or(() -> ((Regression) problem).likelihood().hasOffset()
                        ? Optional.of("an offset has no meaning on the scale of probabilities")
                        : Optional.empty());
    }

    @Override
    public boolean isOnModelScale() {
        return false;
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        RowLikelihood likelihood = regression.likelihood();
        Rows trials = likelihood.rows().map(likelihood.size(), (block, scratch) -> {
            Block single = block.reweighted(block.y(), block.weight());
            boolean binary = Arrays.stream(block.y()).allMatch(y -> y == 0 || y == 1);
            return binary ? single : outcome(block, 1).followedBy(outcome(block, 0));
        });
        RowLikelihood squares = likelihood.with(RowModel.of(Family.GAUSSIAN, Link.IDENTITY), trials);
        Inference inference = Inference.of(squares, request);
        Optimum<Expansion> top = Newton.maximize(squares, squares.origin(), inference.trace());
        return inference
                .table(squares, top, request.intervals(Intervals.WALD, Intervals.PROFILE))
                .details(Details.empty().with("scale", "probability"))
                .note(
                        "Coefficients are changes in probability, and no link is used. The deviance is the residual sum of squares, and the log-likelihood is the normal one.")
                .build();
    }

    /** A block's successes or its failures, as weighted single trials. */
    private static Block outcome(Block block, double y) {
        double[] weights = new double[block.rows()];
        Arrays.setAll(weights, i -> block.weight()[i] * (y == 1 ? block.y()[i] : 1 - block.y()[i]));
        return block.reweighted(Dense.filled(block.rows(), y), weights).filter(i -> weights[i] > 0);
    }

    @Override
    public Predictor predictor(Fit fit, Link link, Optional<Regression> training) {
        Predictor line = Predictor.linear(fit, Link.IDENTITY);
        return (x, offset) -> line.predict(x, offset).map(mean -> Math.max(0, Math.min(1, mean)));
    }
}
