package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/** Chooses the errors behind a fit's Wald limits and tests, so that those keep their level. */
public final class WaldErrors {
    /** An interval that is this much too short covers 93.8%, which is left alone. */
    private static final double SLACK = 1.05;

    /**
     * The same after Firth's method, unless at least so many coefficients are infinite. A few separated rows add little
     * information, and its errors are then below the limiting model's only by about as much as its estimates are.
     */
    private static final double SHRINKAGE = 1.3;

    private static final int MANY_INFINITE = 3;

    /** Pairs of a least number of levels and the most trials to a level. Among few levels a sandwich costs much power. */
    private static final int[][] SMALL_LEVELS = {{10, 5}, {30, 10}};

    /** The most rows to a small level of a skewed response, whose estimated spread is biased too. */
    private static final int SKEWED_LEVEL = 20;

    private final ModelFrame frame;
    private final ModelType type;
    private final LikelihoodProblem problem;
    private final @Nullable Clusters clusters;

    /** Without {@code robust} the errors are the model's. Clusters are the frame's, or else the observations. */
    public WaldErrors(ModelFrame frame, ModelType type, LikelihoodProblem problem, boolean robust) {
        this.frame = frame;
        this.type = type;
        this.problem = problem;
        clusters = robust
                ? new Clusters(
                        number -> frame.cluster(frame.index(number)),
                        !frame.isClustered() && !frame.hasSamplingWeights(),
                        frame.hasSamplingWeights())
                : null;
    }

    /** The errors of one fit, and the sandwich among them if it is robust. */
    record Chosen(Errors errors, @Nullable Sandwich sandwich) {}

    /**
     * The factor whose levels have so few rows that fitting them biases the information on the other terms. That does not happen
     * where the model conditions on them exactly: for normal rows and for Poisson counts, under their canonical links.
     */
    public static Optional<ModelData.Factor> smallLevels(ModelFrame frame, ModelType type) {
        boolean exact = type.family()
                .filter(family -> (family == Family.GAUSSIAN || family == Family.POISSON)
                        && type.link().equals(Optional.of(family.links().get(0))))
                .isPresent();
        return exact || !frame.coding().strataColumns().isEmpty()
                ? Optional.empty()
                : frame.largestFactor()
                        .filter(factor -> Arrays.stream(SMALL_LEVELS)
                                .anyMatch(rule -> factor.labels().size() >= rule[0]
                                        && IntStream.range(0, frame.rows())
                                                        .mapToDouble(frame::count)
                                                        .sum()
                                                <= (isSkewed(type) ? SKEWED_LEVEL : rule[1])
                                                        * factor.labels().size()));
    }

    /** Whether the response has a long tail, and the model estimates how long. */
    private static boolean isSkewed(ModelType type) {
        return type.family().map(Family.GAMMA::equals).orElse(type.response() == ModelType.Response.COUNT);
    }

    private boolean hasManyInfinite() {
        return problem.likelihood().absorbsFactors()
                || Separations.of(problem).states().values().stream()
                                .filter(state -> state != State.FINITE && state != State.ALIASED)
                                .count()
                        >= MANY_INFINITE;
    }

    private boolean takesSeparatedRows(Methods.Attempt attempt) {
        return attempt.solver().adjustment(attempt.fit()) != Solver.Adjustment.NONE
                && Separations.of(problem).kind() == Separation.Kind.QUASI_COMPLETE
                && Limit.of(problem).converged();
    }

    Chosen of(Methods.Attempt attempt) {
        if (attempt.isLimit(problem)) {
            return ofLimit();
        }
        Bread bread = Bread.of(attempt, problem.likelihood());
        double[][] coefficients = problem.likelihood().coordinates().functions();
        Sandwich sandwich = clusters == null ? null : new Sandwich(bread, clusters, coefficients, isSkewed(type));
        Errors errors = sandwich == null
                ? bread
                : Separations.of(problem).isSeparated() ? new Guard(sandwich, bread, Limit.of(problem)) : sandwich;
        return new Chosen(
                takesSeparatedRows(attempt)
                        ? new LargerErrors(
                                errors,
                                ofLimit().errors,
                                Limit.of(problem)::isEstimable,
                                clusters != null || hasManyInfinite() ? SLACK : SHRINKAGE,
                                Errors.Reason.SEPARATED_ROWS)
                        : overSmallLevels(errors, bread, coefficients),
                sandwich);
    }

    /** The errors of the limiting model. */
    Chosen ofLimit() {
        Limit limit = Limit.of(problem);
        Bread bread = Bread.of(limit);
        double[][] finite = Arrays.stream(problem.likelihood().coordinates().functions())
                .filter(limit::isEstimable)
                .toArray(double[][]::new);
        Sandwich sandwich = clusters == null ? null : new Sandwich(bread, clusters, finite, isSkewed(type));
        return new Chosen(overSmallLevels(sandwich == null ? bread : sandwich, bread, finite), sandwich);
    }

    /** A level's score has a mean of zero under the null hypothesis however few its rows, so the sandwich over levels holds. */
    private Errors overSmallLevels(Errors errors, Bread bread, double[][] coefficients) {
        Optional<ModelData.Factor> factor = smallLevels(frame, type);
        if (factor.isEmpty()
                || bread.at().scores(new double[0][], Solver.Adjustment.NONE).isEmpty()) {
            return errors;
        }
        int[] codes = factor.get().codes();
        Sandwich levels = new Sandwich(
                bread.observed(),
                clusters != null && frame.isClustered()
                        ? clusters
                        : new Clusters(number -> codes[frame.index(number)], false, frame.hasSamplingWeights()),
                coefficients,
                false);
        return new LargerErrors(
                errors,
                levels,
                function -> !Double.isNaN(levels.of(function).stdError()),
                SLACK,
                Errors.Reason.SMALL_LEVELS);
    }

    /** The fit with these errors in its table, its contrasts and its joint tests. */
    public Fit apply(Methods.Attempt attempt, List<Contrast> contrasts) {
        Fit fit = attempt.fit();
        boolean limit = attempt.isLimit(problem);
        if (clusters != null && !attempt.isOnModelScale()) {
            throw new InputException(
                    "Method " + fit.method()
                            + " has no robust errors, since its estimates are not the model's coefficients. For a linear probability model, fit the gaussian family.");
        }
        if ((fit.status() != Status.CONVERGED && !limit) || !(fit.dispersion() > 0)) {
            return fit;
        }
        if (clusters != null && fit.covariance().isEmpty()) {
            throw new InputException("Method " + fit.method() + " gives no covariance, so it has no robust errors.");
        }
        Optional<String> factor = smallLevels(frame, type).map(ModelData.Factor::name);
        if (clusters == null && fit.intervals() != Intervals.WALD) {
            return factor.isEmpty()
                            || fit.intervals() == Intervals.NONE
                            || attempt.solver().adjustment(fit) != Solver.Adjustment.NONE
                    ? fit
                    : RetestedTable.withProfileWarning(fit, factor.get());
        }
        if (clusters == null
                && (!attempt.isOnModelScale()
                        || fit.covariance().isEmpty()
                        || (factor.isEmpty() && !takesSeparatedRows(attempt)))) {
            return fit;
        }
        Chosen chosen = of(attempt);
        String unit = frame.isClustered() ? "cluster" : "observation";
        if (chosen.sandwich != null && !limit && chosen.sandwich.count() < 2) {
            throw new InputException("Robust errors need at least 2 " + unit + "s among the rows that are fitted.");
        }
        Fit.Builder result = new RetestedTable(fit, chosen, unit, factor.orElse(""))
                .of(problem.likelihood().coordinates(), contrasts);
        if (chosen.sandwich != null) {
            result.standardErrors(
                    frame.isClustered() ? StandardErrors.CLUSTERED : StandardErrors.ROBUST, chosen.sandwich.count());
            if (limit && !fit.details().asMap().isEmpty()) {
                result.warning(
                        "Only the table's errors are robust; the limits among the method's details take the rows as independent.");
            }
        }
        return result.build();
    }
}
