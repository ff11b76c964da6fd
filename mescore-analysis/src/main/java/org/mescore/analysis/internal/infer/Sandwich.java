package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Solver;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/**
 * Robust errors for any fit on its model's scale: V = B (Σ sᵍsᵍ') B · G/(G − 1), with B the fit's own covariance at a
 * dispersion of 1 and sᵍ a cluster's score. A penalty leaves the scores a sum that is not zero, so they are centred.
 *
 * @param cluster of a data row, by its number; null if each observation is a cluster
 * @param sampling whether a row is one observation, whatever its weight
 */
public record Sandwich(@Nullable LongToIntFunction cluster, boolean sampling) {
    /** With fewer clusters, 95% intervals on the normal cover less than about 93% of the time. */
    private static final int FEW = 30;

    /** An error below this share of the model's rests on so few clusters that their scores cancel. */
    private static final double COLLAPSED = 1.0 / 3;

    private record Meat(double[][] covariance, double clusters) {}

    /** The fit with these errors in its table, its contrasts and its joint tests. */
    public Fit apply(Methods.Attempt attempt, LikelihoodProblem problem, List<Contrast> contrasts) {
        Fit fit = attempt.fit();
        if (!attempt.isOnModelScale()) {
            throw new InputException(
                    "Method " + fit.method()
                            + " has no robust errors, since its estimates are not the model's coefficients. For a linear probability model, fit the gaussian family.");
        }
        boolean limit = attempt.isLimit(problem);
        if ((fit.status() != Status.CONVERGED && !limit) || !(fit.dispersion() > 0)) {
            return fit;
        }
        if (fit.covariance().isEmpty()) {
            throw new InputException("Method " + fit.method() + " gives no covariance, so it has no robust errors.");
        }
        Coordinates coordinates = problem.likelihood().coordinates();
        int[] kept = coordinates.kept();
        int p = kept.length;
        List<Coefficient> rows = Stream.concat(
                        Arrays.stream(kept).mapToObj(fit.coefficients()::get), fit.contrasts().stream())
                .toList();
        double[][] weights = Stream.concat(
                        Arrays.stream(Dense.identity(p)),
                        contrasts.stream()
                                .limit(fit.contrasts().size())
                                .map(contrast -> contrast.over(coordinates.terms())))
                .toArray(double[][]::new);
        double[][] functions = Dense.times(weights, coordinates.functions());
        Meat meat = meat(
                limit
                        ? limitScores(Limit.of(problem), functions)
                        : scores(attempt, problem.likelihood(), weights, functions));

        List<Coefficient> robust = new ArrayList<>();
        List<String> guarded = new ArrayList<>();
        List<String> collapsed = new ArrayList<>();
        boolean separated = Separations.of(problem).isSeparated();
        for (int j = 0; j < rows.size(); j++) {
            Coefficient c = rows.get(j);
            double error = Math.sqrt(meat.covariance[j][j]);
            if (c.state() == State.FINITE
                    && error < c.stdError()
                    && separated
                    && !Limit.of(problem).isEstimable(functions[j])) {
                guarded.add(c.term());
                error = c.stdError();
            } else if (error < COLLAPSED * c.stdError()) {
                collapsed.add(c.term());
            }
            robust.add(
                    c.state() != State.FINITE
                            ? c
                            : fit.intervals() == Intervals.NONE
                                    ? Coefficient.of(c.term(), c.estimate(), error)
                                    : Wald.coefficient(
                                            c.term(), c.estimate(), error, fit.level(), Double.POSITIVE_INFINITY));
        }
        double[][] covariance =
                Dense.submatrix(meat.covariance, IntStream.range(0, p).toArray());
        if (!guarded.isEmpty()) {
            Guard.widen(covariance, problem, rows, fit);
        }
        Fit.Builder result = table(fit, coordinates, robust, covariance)
                .standardErrors(cluster == null ? StandardErrors.ROBUST : StandardErrors.CLUSTERED, meat.clusters);
        warn(result, meat.clusters, guarded, collapsed);
        if (limit && !fit.details().asMap().isEmpty()) {
            result.warning(
                    "Only the table's errors are robust; the limits among the method's details take the rows as independent.");
        }
        return result.build();
    }

    private static List<Expansion.Scores> scores(
            Methods.Attempt attempt, Likelihood likelihood, double[][] weights, double[][] functions) {
        Fit fit = attempt.fit();
        Coordinates coordinates = likelihood.coordinates();
        Solver.Adjustment adjustment = attempt.solver().adjustment(fit);
        Expansion top = likelihood.under(adjustment).at(coordinates.pointOf(fit));
        // A covariance of the reported coefficients alone does not say how the other coordinates follow them.
        Stream<double[]> directions = coordinates.size() > coordinates.terms().size()
                ? Arrays.stream(functions).map(top.metric()::solve)
                : Arrays.stream(Dense.times(
                                weights,
                                Dense.scaled(
                                        Dense.submatrix(fit.covariance().orElseThrow(), coordinates.kept()),
                                        1 / fit.dispersion())))
                        .map(coordinates::toWorking);
        return top.scores(directions.toArray(double[][]::new), adjustment);
    }

    private static List<Expansion.Scores> limitScores(Limit limit, double[][] functions) {
        Expansion top = limit.optimum().local();
        // Where every row is separated nothing is finite, and no score is needed.
        return limit.model().size() == 0
                ? List.of(new Expansion.Scores(new long[0], new double[0], new double[functions.length][0]))
                : top.scores(
                        Arrays.stream(functions)
                                .map(limit::restrict)
                                .map(top.metric()::solve)
                                .toArray(double[][]::new),
                        Solver.Adjustment.NONE);
    }

    private Meat meat(List<Expansion.Scores> batches) {
        if (batches.isEmpty()) {
            throw new InputException("This model gives no scores for its rows, so it has no robust errors.");
        }
        List<Expansion.Scores> units = cluster == null ? batches : List.of(summed(batches, cluster));
        int size = units.get(0).along().length;
        boolean copied = cluster == null && !sampling;
        double count = 0;
        double[] sum = new double[size];
        double[][] squares = new double[size][size];
        for (Expansion.Scores batch : units) {
            double[] shares = Arrays.stream(batch.copies())
                    .map(copies -> copied ? 1 / copies : 1)
                    .toArray();
            count += copied ? Dense.sum(batch.copies(), shares.length) : shares.length;
            for (int j = 0; j < size; j++) {
                sum[j] += Dense.sum(batch.along()[j], shares.length);
                double[] each = Dense.elementwise(batch.along()[j], shares);
                for (int k = 0; k <= j; k++) {
                    squares[j][k] += Dense.dot(each, batch.along()[k]);
                }
            }
        }
        if (count > 0 && count < 2) {
            throw new InputException("Robust errors need at least 2 " + (cluster == null ? "observations" : "clusters")
                    + " among the rows that are fitted.");
        }
        for (int j = 0; j < size; j++) {
            Dense.add(squares[j], -sum[j] / count, sum, 0, j + 1);
            squares[j][j] = Math.max(0, squares[j][j]);
        }
        return new Meat(Dense.scaled(Dense.mirror(squares), count / (count - 1)), count);
    }

    /** The scores of the clusters that occur. */
    private static Expansion.Scores summed(List<Expansion.Scores> batches, LongToIntFunction cluster) {
        BitSet present = new BitSet();
        List<int[]> codes = batches.stream()
                .map(batch -> Arrays.stream(batch.rows()).mapToInt(cluster).toArray())
                .toList();
        codes.forEach(own -> Arrays.stream(own).forEach(present::set));
        double[][] sums = new double[batches.get(0).along().length][present.length()];
        for (int b = 0; b < batches.size(); b++) {
            int[] own = codes.get(b);
            for (int j = 0; j < sums.length; j++) {
                double[] along = batches.get(b).along()[j];
                for (int i = 0; i < own.length; i++) {
                    sums[j][own[i]] += along[i];
                }
            }
        }
        int[] used = present.stream().toArray();
        Arrays.setAll(sums, j -> Dense.select(sums[j], used));
        return new Expansion.Scores(new long[used.length], Dense.filled(used.length, 1), sums);
    }

    private static Fit.Builder table(Fit fit, Coordinates coordinates, List<Coefficient> rows, double[][] covariance) {
        int[] kept = coordinates.kept();
        List<Coefficient> table = new ArrayList<>(fit.coefficients());
        double[][] wide = fit.covariance().orElseThrow();
        for (int j = 0; j < kept.length; j++) {
            table.set(kept[j], rows.get(j));
            for (int k = 0; k < kept.length; k++) {
                wide[kept[j]][kept[k]] =
                        rows.get(j).state() == State.FINITE && rows.get(k).state() == State.FINITE
                                ? covariance[j][k]
                                : Double.NaN;
            }
        }
        double[] beta = Dense.select(fit.estimates(), kept);
        List<TermTest> tests = fit.termTests().stream()
                .map(test -> {
                    int[] members = Objects.requireNonNull(coordinates.groups().get(test.term()));
                    return Wald.test(
                            test.term(),
                            Dense.select(beta, members),
                            Dense.submatrix(covariance, members),
                            Double.POSITIVE_INFINITY);
                })
                .toList();
        return fit.toBuilder()
                .coefficients(table)
                .contrasts(rows.subList(kept.length, rows.size()))
                .covariance(wide)
                .termTests(tests)
                .degreesOfFreedom(Double.POSITIVE_INFINITY);
    }

    private void warn(Fit.Builder fit, double clusters, List<String> guarded, List<String> collapsed) {
        String noun = cluster == null ? "observations" : "clusters";
        // A covariance from G clusters has rank G − 1 at most, whatever rounding makes of it.
        List<TermTest> tests = fit.build().termTests();
        List<String> untested = tests.stream()
                .filter(test -> test.degreesOfFreedom() >= clusters || Double.isNaN(test.statistic()))
                .map(TermTest::term)
                .toList();
        fit.termTests(
                tests.stream().filter(test -> !untested.contains(test.term())).toList());
        if (clusters > 0 && clusters < FEW) {
            fit.warning("With only " + Wording.brief(clusters).replaceFirst("\\.0+$", "") + " " + noun
                    + ", robust errors tend to be too small, and intervals too narrow.");
        }
        if (!guarded.isEmpty()) {
            fit.warning(
                    "The model's own standard error is given for " + Wording.all(guarded)
                            + ": the robust one is smaller, but collapses where the maximum-likelihood estimate is not finite.");
        }
        if (!collapsed.isEmpty()) {
            fit.warning("The robust error is less than a third of the model's for " + Wording.all(collapsed)
                    + ". That may be because only one or two " + noun
                    + " inform it; then its limits and test are wrong.");
        }
        if (!untested.isEmpty()) {
            fit.warning("Too few " + noun + " inform " + Wording.all(untested) + " for a joint test.");
        }
    }
}
