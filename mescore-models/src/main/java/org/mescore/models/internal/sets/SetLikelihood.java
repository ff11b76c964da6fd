package org.mescore.models.internal.sets;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Kernels;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Workload;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.MappedCoordinates;

/** The likelihood of events that are chosen from sets of rows, as a scheme builds those. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public final class SetLikelihood implements JeffreysSearch, Workload {
    /** A column is aliased if the sets leave less than this share of its information outside the earlier columns. */
    private static final double ALIASED = 1e-11;

    /** With more values than this, a second fit at the same time would take too much memory. */
    private static final long LARGE = 8_000_000;

    /**
     * What stays the same when rows are left out.
     *
     * @param centring the function that centring the columns adds to every linear predictor
     * @param units the rows that have weight
     * @param pieces runs the pieces, whose buffers may grow to the size of one
     * @param segments runs the segments within a piece
     *
     */
    private record Shared(
            SetStructure scheme,
            Coordinates coordinates,
            double[] centring,
            List<String> strata,
            long observations,
            long units,
            List<String> warnings,
            Threads pieces,
            Threads segments) {}

    private final Shared shared;
    private final Members members;
    private final List<Supplier<MergePlan>> pieces;

    /** The likelihood at 0 is needed for aliasing, and then as the start. */
    private volatile @Nullable Expansion atOrigin;

    private volatile double longest = Double.NaN;

    private SetLikelihood(Shared shared, Members members) {
        this.shared = shared;
        this.members = members;
        pieces = shared.scheme.sets(members);
    }

    /**
     * The model of some rows. Columns that never differ within a set are aliased.
     *
     * @param order the rows that take part, stratum by stratum
     * @param copies for each row of the data, as are {@code strata} and {@code events}
     */
    public static SetLikelihood of(
            ModelData data,
            String name,
            SetStructure scheme,
            int[] order,
            int[] strata,
            double[] copies,
            double[] events,
            List<String> warnings) {
        List<String> slopes = Checks.slopes(data, name);
        double[] indices = IntStream.range(0, data.rows()).asDoubleStream().toArray();
        ModelData kept = data.withWeights(copies);
        List<double[]> aliases = null;
        while (true) {
            ModelData.Layout layout = kept.layOut(indices);
            aliases = aliases == null ? layout.coordinates().aliases() : aliases;
            Members members = Members.of(data, layout.rows(), order, strata, copies, events);
            // The summaries would otherwise hold on to a second copy of the columns.
            ModelData source = kept;
            Coordinates coordinates = MappedCoordinates.ofSlopes(List.of(), layout.coordinates(), slopes, aliases)
                    .withSummaries(() -> source.layOut(indices).coordinates().columns().stream()
                            .skip(1)
                            .toList());
            Kernels kernels = data.execution().kernels(data.rows(), members.width());
            SetLikelihood likelihood = new SetLikelihood(
                    new Shared(
                            scheme,
                            coordinates,
                            Arrays.copyOfRange(layout.coordinates().functions()[0], 1, members.width() + 1),
                            data.strataLabels(),
                            data.rows(),
                            Arrays.stream(copies).filter(weight -> weight > 0).count(),
                            warnings,
                            new Threads(
                                    kernels, members.width(), data.execution().threads()),
                            new Threads(
                                    kernels, members.width(), data.execution().threads())),
                    members);
            Set<String> idle = likelihood.uninformed(
                    Arrays.copyOfRange(layout.coordinates().rounding(), 1, members.width() + 1));
            if (idle.isEmpty()) {
                return likelihood;
            }
            kept = kept.withOnly(column -> !idle.contains(column.name()));
        }
    }

    /** The terms that the sets say nothing of, given the earlier ones and the columns' stored rounding. */
    private Set<String> uninformed(double[] rounding) {
        // Offsets would only hide a column's information here.
        boolean plain = Dense.maxAbs(members.offset()) == 0;
        Members level = new Members(
                members.width(),
                members.x(),
                members.at(),
                members.source(),
                members.stratum(),
                members.number(),
                new double[members.size()],
                members.copies(),
                members.events(),
                members.centres());
        double[][] information = Dense.symmetric(
                (plain ? this : new SetLikelihood(shared, level)).at(origin()).information());
        double[] sizes =
                IntStream.range(0, size()).mapToDouble(j -> information[j][j]).toArray();
        double noise = Math.pow(100 * coordinates().precision(), 2) * sampleSize();
        // Eliminating columns that are close to aliased magnifies the rounding in what is left.
        double[] reach = Arrays.stream(sizes).map(Math::sqrt).toArray();
        Set<String> idle = new HashSet<>();
        for (int j = 0; j < sizes.length; j++) {
            if (!(information[j][j]
                    > Math.max(ALIASED * sizes[j], noise)
                            + rounding[j] * rounding[j] * sampleSize()
                            + 10 * Math.ulp(1.0) * reach[j] * reach[j])) {
                idle.add(coordinates().terms().get(j));
                continue;
            }
            for (int k = j + 1; k < sizes.length; k++) {
                reach[k] += Math.abs(information[k][j] / information[j][j]) * reach[j];
                rounding[k] += Math.abs(information[k][j] / information[j][j]) * rounding[j];
                Dense.add(information[k], -information[k][j] / information[j][j], information[j], j + 1, sizes.length);
            }
        }
        return idle;
    }

    /** The greatest squared length of a member's working columns. */
    double longest() {
        double known = longest;
        for (int i = 0; Double.isNaN(longest) && i < members.size(); i++) {
            double own = Dense.dot(members.x(), members.x(), members.at()[i], members.at()[i] + members.width());
            known = own < known ? known : own;
        }
        longest = known;
        return known;
    }

    public Members members() {
        return members;
    }

    /** A stratum's label; empty without strata. */
    public String label(int stratum) {
        return shared.strata.isEmpty() ? "" : shared.strata.get(stratum);
    }

    /** What the working linear predictor of a stratum's members exceeds x'β by, at a point. */
    public double excess(int stratum, double[] point) {
        return Dense.dot(shared.centring, point)
                - Dense.dot(members.centres().getOrDefault(stratum, new double[point.length]), point);
    }

    public SetStructure scheme() {
        return shared.scheme;
    }

    /** The result of some work on each piece at a point, with the sets' counts as a function gives them. */
    <T> List<T> map(double[] point, Function<MergePlan, double[]> counts, BiFunction<MergeWeights, Buffers, T> work) {
        return shared.pieces.map(pieces.size(), (k, buffers) -> {
            MergePlan pools = pieces.get(k).get();
            return work.apply(new MergeWeights(members, pools, point, shared.segments, counts.apply(pools)), buffers);
        });
    }

    /** The result of some work on each piece at a point, in order. */
    public <T> List<T> map(double[] point, Function<MergeWeights, T> work) {
        return map(point, pools -> pools.count, (merges, buffers) -> work.apply(merges));
    }

    @Override
    public Expansion at(double[] point) {
        Expansion known = atOrigin;
        if (known != null && Dense.maxAbs(point) == 0) {
            return known;
        }
        Expansion near = new SetExpansion(this, sum(point, members.events(), pools -> pools.count), null);
        if (Dense.maxAbs(point) == 0) {
            atOrigin = near;
        }
        return near;
    }

    /** The score and the information as they would be if each event, with its sets, counted by a factor of its own. */
    public Expansion tilted(double[] point, double[] factors) {
        return sum(point, Dense.elementwise(members.events(), factors), pools -> {
            double[] counts = new double[pools.size];
            int known = -1;
            for (int i = pools.from; i < pools.to; i++) {
                if (members.events()[i] > 0 && pools.firstSet(i) != known) {
                    known = pools.firstSet(i);
                    Dense.add(counts, factors[i], pools.count, known, pools.lastSet(i) + 1);
                }
            }
            return counts;
        });
    }

    private Expansion sum(double[] point, double[] events, Function<MergePlan, double[]> counts) {
        return map(
                        point,
                        counts,
                        (merges, buffers) -> Expansion.of(
                                point,
                                merges.value(),
                                merges.combine(Dense.plus(
                                        Arrays.copyOfRange(events, merges.pools.from, merges.pools.to),
                                        -1,
                                        merges.expected)),
                                new Gaps(merges).information(),
                                true))
                .stream()
                .reduce(Expansion.of(point, 0, new double[size()], new double[size()][size()], true), Expansion::plus);
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.of(new PairInequalities(members, shared.scheme));
    }

    /** In the limit, a member competes only with those that the direction moves as it does: they form a stratum. */
    @Override
    public Likelihood restrict(Inequalities.Face face, int[] coordinates) {
        return face.limit(limiting(face), coordinates);
    }

    /** The limiting model in this one's coordinates. It is constant along the face's span. */
    public SetLikelihood limiting(Inequalities.Face face) {
        int[] strata = new PairInequalities(members, shared.scheme).tiers(face);
        return new SetLikelihood(
                shared,
                members.select(
                        RadixSort.by(IntStream.range(0, strata.length).toArray(), strata, strata.length), strata));
    }

    @Override
    public Optional<Objective<Expansion>> without(Set<Long> rows) {
        return Optional.of(new SetLikelihood(
                shared,
                members.select(
                        IntStream.range(0, members.size())
                                .filter(i -> !rows.contains(members.number()[i]))
                                .toArray(),
                        members.stratum())));
    }

    /** A merge costs about as much as four rows of a regression. */
    @Override
    public double operations() {
        return 4 * pieces.stream().mapToDouble(piece -> piece.get().size()).sum() * Math.pow(size() + 4, 2);
    }

    /** Information criteria count the events. */
    @Override
    public double sampleSize() {
        return Dense.sum(members.events(), members.size());
    }

    @Override
    public Coordinates coordinates() {
        return shared.coordinates;
    }

    @Override
    public long observations() {
        return shared.observations;
    }

    @Override
    public long units() {
        return shared.units;
    }

    @Override
    public boolean isCanonical() {
        return true;
    }

    @Override
    public List<String> warnings() {
        return shared.warnings;
    }

    @Override
    public Kernels kernels() {
        return shared.pieces.kernels();
    }

    @Override
    public int threads() {
        return (long) members.size() * members.width() > LARGE ? 1 : shared.pieces.count();
    }
}
