package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Kernels;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Recession;
import org.mescore.core.model.Workload;
import org.mescore.core.rows.LinearRows;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.separation.Limit;
import org.mescore.separation.Separations;

/** A binomial or Poisson model with random effects, and its data. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
final class Mixed implements MixedLikelihood, LinearStructure, Workload {
    /** Where studies predict from a limit, the separated rows have moved this far along the direction of separation. */
    private static final double FAR = 30;

    private final ModelData data;
    private final RowLikelihood fixed;
    private final LikelihoodProblem fixedProblem;
    private final MixedRows rows;
    private final Coordinates coordinates;
    private final int nodes;
    private final Laplace laplace;
    private final MixedObjective plain;
    private final BetweenGroups between;
    private @Nullable MaximumLikelihood maximum;

    /** With 0 nodes, a single intercept is integrated exactly. */
    Mixed(Family family, Link link, ModelData data, int nodes) {
        this.data = data;
        this.nodes = nodes;
        fixed = (RowLikelihood) LinearRows.of(family, link, data);
        fixedProblem = LikelihoodProblem.of(fixed);
        rows = MixedRows.of(data, fixed, link);
        if (nodes > 1 && !rows.hasOneIntercept()) {
            throw new InputException(
                    "Quadrature is for a single random intercept. Other random terms take Laplace's approximation, which is one node.");
        }
        coordinates = new MixedCoordinates(fixed.coordinates(), rows.size());
        laplace = new Laplace(rows);
        plain = new MixedObjective(rows, integral(rows), Penalty.Pin.NONE);
        between = new BetweenGroups(data, rows, coordinates);
    }

    private boolean isLaplace() {
        return nodes == 1 || !rows.hasOneIntercept();
    }

    /** The likelihood of all the rows, or of the same with some weights at 0. */
    private Integral integral(MixedRows some) {
        return isLaplace() ? laplace.of(some) : new Quadrature(some, nodes == 0 ? null : HermiteRule.of(nodes));
    }

    private synchronized MaximumLikelihood maximum() {
        if (maximum == null) {
            maximum = new MaximumLikelihood(data, rows, coordinates, Limit.of(fixedProblem), this::integral);
        }
        return maximum;
    }

    @Override
    public Likelihood fixedPart() {
        return fixed;
    }

    @Override
    public List<Separation.Variance> variances() {
        return maximum().variances();
    }

    @Override
    public Optional<Recession> recession() {
        Limit limit = Limit.of(fixedProblem);
        return Optional.of(new Recession(
                limit.separation().kind(),
                limit.separation().rows(),
                direction(),
                function -> limit.state(Arrays.copyOf(function, fixed.size())),
                function -> limit.isEstimable(Arrays.copyOf(function, fixed.size())),
                maximum(),
                List.of()));
    }

    private double[] direction() {
        return Arrays.copyOf(Separations.witness(fixedProblem).orElse(new double[0]), size());
    }

    @Override
    public Fit.Builder maximumLikelihood(Request request, Intervals intervals) {
        Separation separation = Separations.of(fixedProblem).withVariances(variances());
        MixedTable table = new MixedTable(this, maximum().objective(), request, intervals);
        Fit.Builder fit;
        double[] last;
        if (separation.hasFiniteVariances()) {
            fit = table.at(maximum().highest(), maximum().largest(), separation.isSeparated());
            last = fit.build().workingPoint().orElseThrow();
        } else {
            last = separation.kind() == Separation.Kind.COMPLETE
                    ? origin()
                    : maximum().highest().end().point();
            fit = table.withoutVariance(separation, last);
        }
        if (separation.isSeparated()) {
            last = Dense.plus(last, FAR, Dense.unit(direction()));
            fit.workingPoint(last).lastIterate(coordinates.toUser(last));
        }
        return fit;
    }

    @Override
    public Fit.Builder penalised(boolean soft, List<double[]> starts, Request request, Intervals intervals) {
        List<double[]> from = starts.isEmpty() ? List.of(fixed.origin()) : starts;
        double largest = MixedObjective.LARGEST_SD;
        FirthPenalty penalty = FirthPenalty.of(fixed, rows, soft);
        MixedObjective objective = new MixedObjective(rows, plain.integral(), penalty);
        Climb top = Climb.highest(objective, from, largest);
        Optional<FirthPenalty> lowered = penalty.lowered(top.end().point());
        if (lowered.isEmpty()) {
            return new MixedTable(this, objective, request, intervals).at(top, largest, false);
        }
        objective = new MixedObjective(rows, plain.integral(), lowered.get());
        return new MixedTable(this, objective, request, intervals)
                .at(Climb.highest(objective, from, largest), largest, false)
                .warning(
                        "These groups hardly restrain Jeffreys' penalty, which for counts rises without end and would inflate the rates. It was levelled off where a typical group's rate passes that of all the rows.");
    }

    /** How the effects are integrated out, in words. */
    String integration() {
        return isLaplace()
                ? "Laplace's approximation"
                : nodes == 0 ? "adaptive quadrature" : "adaptive Gauss-Hermite quadrature with " + nodes + " nodes";
    }

    boolean isApproximate() {
        return isLaplace() || nodes > 0;
    }

    ModelData data() {
        return data;
    }

    MixedRows rows() {
        return rows;
    }

    Laplace laplace() {
        return laplace;
    }

    BetweenGroups between() {
        return between;
    }

    @Override
    public FewGroups fewGroups(int[] coefficients) {
        return between.allowance(coefficients);
    }

    @Override
    public double marginalMean(double[] point, double[] x, double offset, double weight, double[] gradient) {
        double[] row = coordinates.workingRow(x);
        return MarginalMean.add(
                rows.responses().link(),
                rows.covariances(),
                point,
                x,
                offset + Dense.dot(row, point),
                row,
                weight,
                gradient);
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public Expansion at(double[] point) {
        return plain.at(point).afresh(true);
    }

    @Override
    public double[] origin() {
        return rows.point(fixed.origin(), 1);
    }

    @Override
    public long observations() {
        return fixed.observations();
    }

    @Override
    public long units() {
        return fixed.units();
    }

    @Override
    public double sampleSize() {
        return fixed.sampleSize();
    }

    /** It has its own {@link #recession()}. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return face.limit(maximum(), kept);
    }

    /** There is no saturated model, so the deviance is minus twice the log-likelihood. */
    @Override
    public Fit.Builder describe(Fit.Builder fit, double value) {
        double whole = fixed.describe(fit, value).build().logLikelihood();
        return fit.deviance(-2 * whole).criteria(Criteria.of(whole, size(), sampleSize()));
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(fixed.warnings().stream(), between.warnings()).toList();
    }

    @Override
    public Optional<String> likelyCauseOfFailure() {
        return fixed.likelyCauseOfFailure();
    }

    @Override
    public int threads() {
        return rows.threads();
    }

    @Override
    public Kernels kernels() {
        return fixed.kernels();
    }
}
