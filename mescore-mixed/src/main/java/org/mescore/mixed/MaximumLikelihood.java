package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.separation.Limit;

/**
 * The likelihood of the rows that are not separated, with its highest maximum and the state of its variances. At any finite variance,
 * coefficients are infinite exactly where they are in the fixed part alone.
 */
final class MaximumLikelihood implements Likelihood {
    /** A climb of the exact likelihood is given up at this standard deviation. */
    private static final double LARGEST_EXACT = 100;

    /** Past this standard deviation, Laplace's approximation says nothing of the likelihood, and has false maxima. */
    private static final double LARGEST_APPROXIMATE = 15;

    private final Coordinates coordinates;
    private final long observations;
    private final Limit fixed;
    private final MixedObjective objective;
    private @Nullable Climb highest;
    private @Nullable List<Separation.Variance> variances;

    /** {@code integral} gives that of some of the rows. */
    MaximumLikelihood(
            ModelData data,
            MixedRows all,
            Coordinates coordinates,
            Limit fixed,
            Function<MixedRows, Integral> integral) {
        this.coordinates = coordinates;
        this.fixed = fixed;
        observations = data.rows();
        long[] separated = fixed.separation().rows();
        MixedRows rows =
                separated.length == 0 ? all : all.without(i -> Arrays.binarySearch(separated, data.rowNumber(i)) >= 0);
        objective = new MixedObjective(rows, integral.apply(rows), pin(all.size()));
    }

    private Penalty pin(int size) {
        return new Penalty.Pin(fixed.face().stream()
                .flatMap(face -> Arrays.stream(face.span()).map(face::scale))
                .map(direction -> Arrays.copyOf(Dense.unit(direction), size))
                .toArray(double[][]::new));
    }

    MixedObjective objective() {
        return objective;
    }

    /** The standard deviation at which a climb is given up. */
    double largest() {
        return objective.rows().hasOneIntercept() ? LARGEST_EXACT : LARGEST_APPROXIMATE;
    }

    private List<double[]> starts() {
        return List.of(fixed.converged() ? fixed.point() : fixed.whole().origin());
    }

    synchronized Climb highest() {
        if (highest == null) {
            highest = Climb.highest(objective, starts(), largest());
        }
        return highest;
    }

    synchronized List<Separation.Variance> variances() {
        if (variances == null) {
            variances = diagnose();
        }
        return variances;
    }

    /** Each intercept is judged as if it were the only random effect. Where there are others, the highest point judges them all. */
    private List<Separation.Variance> diagnose() {
        MixedRows rows = objective.rows();
        List<Separation.Variance> all = new ArrayList<>();
        for (Grouping grouping : rows.groupings()) {
            for (int t = 0; t < grouping.z().length; t++) {
                all.add(
                        fixed.separation().kind() == Separation.Kind.COMPLETE
                                ? variance(
                                        grouping,
                                        t,
                                        State.UNDETERMINED,
                                        "the fixed terms leave no row for it to explain")
                                : t == grouping.covariance().intercept()
                                        ? ofIntercept(grouping, t)
                                        : variance(grouping, t, State.FINITE, ""));
            }
        }
        if (rows.hasOneIntercept()
                || all.stream().anyMatch(variance -> variance.state() != State.FINITE)
                || highest().end().converged()) {
            return List.copyOf(all);
        }
        double[] point = highest().end().point();
        boolean ranOff = objective.largestEntry(point) > largest();
        String reason = ranOff
                ? "the likelihood still rises where the effects decide nearly every outcome"
                : "these groups have too little to tell the variances and correlations apart";
        return rows.groupings().stream()
                .flatMap(grouping -> IntStream.range(0, grouping.z().length)
                        .mapToObj(t ->
                                !ranOff || Dense.maxAbs(grouping.covariance().factor(point)[t]) > largest() / 2
                                        ? variance(grouping, t, State.UNDETERMINED, reason)
                                        : variance(grouping, t, State.FINITE, "")))
                .toList();
    }

    private static Separation.Variance variance(Grouping grouping, int effect, State state, String reason) {
        return new Separation.Variance(
                grouping.name(), grouping.covariance().terms().get(effect), state, reason);
    }

    /** It is finite if the likelihood falls to 0 as it grows, or else if some maximum is higher than the likelihood's limit. */
    private Separation.Variance ofIntercept(Grouping grouping, int effect) {
        Optional<InfiniteVariance> limit = InfiniteVariance.of(objective.rows(), grouping);
        Optional<double[]> ordering = limit.flatMap(InfiniteVariance::ordering);
        if (ordering.isEmpty()) {
            return variance(grouping, effect, State.FINITE, "");
        }
        double supremum = limit.orElseThrow().supremum(ordering.get(), objective.penalty());
        MixedRows alone = objective.rows().withIntercept(grouping);
        Climb best = Climb.highest(
                new MixedObjective(alone, new Quadrature(alone, null), pin(alone.size())), starts(), LARGEST_EXACT);
        boolean above = !(best.value() <= supremum + Climb.HIGHER);
        if (above && best.end().converged()) {
            return variance(grouping, effect, State.FINITE, "");
        }
        boolean flat = fixed.optimum().local().value() > supremum - Climb.HIGHER;
        boolean lone = grouping.levels() == alone.count()
                && Dense.maxAbs(alone.responses().weight()) == 1;
        return variance(
                grouping,
                effect,
                above || flat ? State.UNDETERMINED : State.PLUS_INFINITY,
                lone
                        ? "each level of " + grouping.name() + " has a single outcome"
                        : limit.orElseThrow().outcomesVary()
                                ? "the fixed terms order the outcomes perfectly within every level of "
                                        + grouping.name()
                                : "the outcome never varies within a level of " + grouping.name());
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public Expansion at(double[] point) {
        return objective.at(point).afresh(true);
    }

    @Override
    public double[] origin() {
        return highest().end().point().clone();
    }

    @Override
    public long observations() {
        return observations;
    }

    /** Nothing is left to separate. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return face.limit(this, kept);
    }
}
