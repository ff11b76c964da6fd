package org.mescore.analysis.internal.infer;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.StandardErrors;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.Workload;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/** Chooses the errors behind a fit's Wald limits and tests, so that those keep their level. */
public final class WaldErrors {
    /**
     * The slack after Firth's method, unless the data are separated in at least so many dimensions. A few separated rows add little
     * information, and its errors are then below the limiting model's only by about as much as its estimates are.
     */
    private static final double SHRINKAGE = 1.3;

    private static final int MANY_INFINITE = 3;

    /** Pairs of a least number of levels and the most trials to a level. Among few levels a sandwich costs much power. */
    private static final int[][] SMALL_LEVELS = {{10, 5}, {30, 10}};

    /** The most rows to a small level of a skewed response, whose estimated spread is biased too. */
    private static final int SKEWED_LEVEL = 20;

    private final RowResults fitted;
    private final ModelType type;
    private final LikelihoodProblem problem;
    private final Methods.Attempt attempt;
    private final @Nullable Clusters clusters;

    /** Without {@code robust} the errors are the model's, unless it needs the sandwich. Clusters are the frame's, or else the observations. */
    public WaldErrors(RowResults fitted, boolean robust) {
        this.fitted = fitted;
        type = fitted.type();
        problem = fitted.problem();
        attempt = fitted.attempt();
        boolean weighted = type.description().competing() == Description.Competing.SUBDISTRIBUTION
                && attempt.solver().id().equals(Methods.LIKELIHOOD)
                && attempt.fit().intervals() != Intervals.PROFILE;
        clusters = robust || weighted
                ? new Clusters(
                        number -> fitted.frame().cluster(fitted.frame().index(number)),
                        !fitted.frame().isClustered() && fitted.frame().weightsAreCopies(),
                        fitted.frame().hasSamplingWeights(),
                        fitted.frame().survey().map(survey -> {
                            int[] strata = new int[fitted.frame().rows()];
                            IntStream.range(0, strata.length)
                                    .forEach(i -> strata[fitted.frame().cluster(i)] = survey.codes()[i]);
                            return new Stratification(strata, survey.units());
                        }))
                : null;
    }

    /** The errors of one fit, and the sandwich among them if it is robust. */
    record Chosen(Errors errors, @Nullable Sandwich sandwich) {}

    /**
     * The factor whose levels have so few rows that fitting them biases the information on the other terms. That does not happen
     * where the model conditions on them exactly: for normal rows and for Poisson counts, under their canonical links.
     */
    public Optional<ModelData.Factor> smallLevels() {
        boolean exact = type.family()
                .filter(family -> (family == Family.GAUSSIAN || family == Family.POISSON)
                        && type.link().equals(Optional.of(family.links().get(0))))
                .isPresent();
        return exact || !fitted.frame().coding().strataColumns().isEmpty()
                ? Optional.empty()
                : fitted.frame()
                        .largestFactor()
                        .filter(factor -> Arrays.stream(SMALL_LEVELS)
                                .anyMatch(rule -> factor.labels().size() >= rule[0]
                                        && IntStream.range(0, fitted.frame().rows())
                                                        .mapToDouble(fitted.frame()::count)
                                                        .sum()
                                                <= (isSkewed() ? SKEWED_LEVEL : rule[1])
                                                        * factor.labels().size()));
    }

    /** Whether the response has a long tail, and the model estimates how long. */
    private boolean isSkewed() {
        return type.family().map(Family.GAMMA::equals).orElse(type.response() == ModelType.Response.COUNT);
    }

    private boolean hasManyInfinite() {
        return LinearStructure.of(problem.likelihood()).rank()
                        - LinearStructure.of(Limit.of(problem).model()).rank()
                >= MANY_INFINITE;
    }

    private boolean takesSeparatedRows() {
        return attempt.solver().adjustment(attempt.fit()) != Solver.Adjustment.NONE
                && Separations.of(problem).kind() == Separation.Kind.QUASI_COMPLETE
                && Limit.of(problem).converged();
    }

    Chosen ofEstimate() {
        if (attempt.isLimit(problem)) {
            return ofLimit();
        }
        Bread bread = Bread.of(attempt, problem.likelihood(), fitted.frame().hasSamplingWeights());
        double[][] coefficients = problem.likelihood().coordinates().functions();
        Sandwich sandwich =
                clusters == null ? null : new Sandwich(bread, clusters, coefficients, isSkewed(), threads());
        Errors errors = sandwich == null
                ? bread
                : Separations.of(problem).isSeparated()
                        ? new SeparatedSandwich(sandwich, bread, Limit.of(problem))
                        : sandwich;
        return new Chosen(
                takesSeparatedRows()
                        ? new LargerErrors(
                                errors,
                                ofLimit(isSkewed(), new double[0][]).errors,
                                Limit.of(problem)::isEstimable,
                                clusters != null || hasManyInfinite() ? Errors.SLACK : SHRINKAGE,
                                Errors.Reason.SEPARATED_ROWS)
                        : overSmallLevels(errors, bread),
                sandwich);
    }

    /** The errors of the limiting model. */
    Chosen ofLimit() {
        return ofLimit(
                true,
                Arrays.stream(problem.likelihood().coordinates().functions())
                        .filter(Limit.of(problem)::isEstimable)
                        .toArray(double[][]::new));
    }

    /** Firth's method removes the bias that small levels give an estimate, though not that of the limiting model's spread. */
    private Chosen ofLimit(boolean overLevels, double[][] reported) {
        Bread bread = Bread.of(Limit.of(problem));
        Sandwich sandwich = clusters == null ? null : new Sandwich(bread, clusters, reported, isSkewed(), threads());
        Errors errors = sandwich == null ? bread : sandwich;
        return new Chosen(overLevels ? overSmallLevels(errors, bread) : errors, sandwich);
    }

    /** A level's score has a mean of zero under the null hypothesis however few its rows, so the sandwich over levels holds. */
    private Errors overSmallLevels(Errors errors, Bread bread) {
        Optional<ModelData.Factor> factor = smallLevels();
        if (factor.isEmpty()
                || bread.at().scores(new double[0][], Solver.Adjustment.NONE).isEmpty()) {
            return errors;
        }
        int[] codes = factor.get().codes();
        Sandwich levels = new Sandwich(
                bread.observed(),
                clusters != null && fitted.frame().isClustered()
                        ? clusters
                        : new Clusters(
                                number -> codes[fitted.frame().index(number)],
                                false,
                                fitted.frame().hasSamplingWeights()),
                new double[0][],
                false,
                1);
        return new LargerErrors(
                errors,
                levels,
                function -> !Double.isNaN(levels.of(function).stdError()),
                Errors.SLACK,
                Errors.Reason.SMALL_LEVELS);
    }

    /** The fit with these errors in its table, its contrasts and its joint tests. */
    public Fit apply(List<Contrast> contrasts) {
        Fit fit = attempt.fit();
        boolean limit = attempt.isLimit(problem);
        if (clusters != null && !attempt.isOnModelScale()) {
            throw new InputException(
                    "Method " + fit.method()
                            + " has no robust errors, since its estimates are not the model's coefficients. For a linear probability model, fit the gaussian family.");
        }
        // A mixed model allows for its groups itself.
        if ((fit.status() != Status.CONVERGED && !limit)
                || !(fit.dispersion() > 0)
                || problem.likelihood() instanceof MixedLikelihood) {
            return fit;
        }
        if (clusters != null && fit.covariance().isEmpty()) {
            throw new InputException("Method " + fit.method() + " gives no covariance, so it has no robust errors.");
        }
        Optional<ModelData.Factor> factor = smallLevels();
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
                        || (factor.isEmpty() && !takesSeparatedRows()))) {
            return fit;
        }
        Chosen chosen = ofEstimate();
        String unit = fitted.frame().isClustered() ? "cluster" : "observation";
        if (chosen.sandwich != null && !limit && chosen.sandwich.count() < 2) {
            throw new InputException("Robust errors need at least 2 " + unit + "s among the rows that are fitted.");
        }
        if (chosen.sandwich != null && !limit && chosen.sandwich.degrees() < 1) {
            throw new InputException("The rows that are fitted lie in one " + unit
                    + " of each survey stratum, which leaves no degrees of freedom.");
        }
        Fit.Builder result = new RetestedTable(
                        fit, chosen, unit, factor.map(ModelData.Factor::name).orElse(""))
                .of(problem.likelihood().coordinates(), contrasts);
        if (factor.isPresent() && type.description().strata() == Description.Strata.BASELINES) {
            result.warning("With so few rows to a level of " + factor.get().name()
                    + ", the other terms' tests can reject twice as often as they should. Put it in strata().");
        }
        if (chosen.sandwich != null) {
            result.standardErrors(
                    fitted.frame().isClustered() ? StandardErrors.CLUSTERED : StandardErrors.ROBUST,
                    chosen.sandwich.count());
            if (factor.isPresent() && fitted.frame().hasSamplingWeights() && isSkewed()) {
                result.warning(
                        "With so few rows to a level of " + factor.get().name()
                                + ", sampling weights that differ within a level bias the estimates of "
                                + Wording.all(RetestedTable.otherTerms(fit, factor.get()))
                                + ", whose tests can then reject far too often. The quasipoisson family has much less of that bias.");
            }
            if (limit && !fit.details().asMap().isEmpty()) {
                result.warning(
                        "Only the table's errors are robust; the limits among the method's details take the rows as independent.");
            }
        }
        return result.build();
    }

    private int threads() {
        return Workload.of(problem.likelihood()).threads();
    }
}
