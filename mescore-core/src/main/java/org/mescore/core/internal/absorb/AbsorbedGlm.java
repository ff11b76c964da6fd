package org.mescore.core.internal.absorb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.Kernels;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rowsum.Dispersion;
import org.mescore.core.internal.rowsum.Totals;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Recession;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.LinearRows;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/** The likelihood of a family, or of another model of single rows, with absorbed factors. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public final class AbsorbedGlm implements LinearRows {
    /** With fewer binary trials to a level, slopes are off by a tenth or more. */
    private static final int FEW = 8;

    private final AbsorbedLayout arrangement;
    private final RowSubset part;
    private final GroupedRows grouped;
    /** The family that decides starts and the diagnosis, and the model that is evaluated. */
    private final FamilyRows family;

    private final RowModel model;
    private final Totals totals;
    private final Supplier<double[]> origin;
    private final Supplier<Optional<Recession>> recession;

    /** Robust errors ask again for the point where the fit ended. */
    private volatile @Nullable Expansion last;

    private AbsorbedGlm(
            AbsorbedLayout arrangement,
            RowSubset part,
            FamilyRows family,
            Optional<double[]> start,
            boolean diagnosed) {
        this.arrangement = arrangement;
        this.part = part;
        this.family = family;
        model = family;
        grouped = part.grouped();
        totals = Totals.of(new LocalRows(grouped.blocks, 1, new JavaKernels(), grouped.workers()), family);
        origin = new Lazy<>(() -> start.orElseGet(() -> start(grouped)));
        recession = new Lazy<>(
                () -> diagnosed || family.family().hasDispersion() ? Optional.empty() : Optional.of(diagnose()));
    }

    private AbsorbedGlm(AbsorbedGlm like, RowSubset part, RowModel model) {
        arrangement = like.arrangement;
        this.part = part;
        grouped = like.grouped;
        family = like.family;
        this.model = model;
        totals = like.totals;
        origin = like.origin;
        recession = like.recession;
    }

    public static AbsorbedGlm of(ModelData data, Outcomes outcomes, FamilyRows family) {
        AbsorbedLayout arrangement = AbsorbedLayout.of(data, outcomes);
        return new AbsorbedGlm(arrangement, arrangement.part(), family, Optional.empty(), false);
    }

    /** Each level of the largest factor at its own mean, or, under a logarithm, at its own rate. */
    private double[] start(GroupedRows rows) {
        double[] weights = rows.flat(Block::weight);
        double[] offsets = rows.flat(Block::offset);
        double[] y = rows.flat(Block::y);
        double[] start = new double[rows.size()];
        for (int g = 0; g < rows.levels; g++) {
            int from = rows.starts[g];
            int to = rows.starts[g + 1];
            double weight = 0;
            double top = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                weight += weights[i];
                top = Math.max(top, offsets[i]);
            }
            double exposure = 0;
            for (int i = from; i < to && totals.hasOffset(); i++) {
                exposure += weights[i] * Math.exp(offsets[i] - top);
            }
            double offset = !totals.hasOffset()
                    ? 0
                    : family.link() == Link.LOG
                            ? top + Math.log(exposure / weight)
                            : Dense.dot(weights, offsets, from, to) / weight;
            start[g] = from == to
                    ? 0
                    : family.link().predictor(family.safeMean(Dense.dot(weights, y, from, to) / weight, weight))
                            - offset;
        }
        return start;
    }

    /** Where steps take conjugate gradients, it pays to start closer. */
    private double[] closeStart(RowSubset rows) {
        double[] plain = start(rows.grouped());
        return family.family() == Family.POISSON && !rows.direct() ? ProportionalFitting.improve(rows, plain) : plain;
    }

    private Recession diagnose() {
        double[] y = grouped.flat(Block::y);
        byte[] signs = new byte[y.length];
        IntStream.range(0, y.length).forEach(i -> signs[i] = (byte) family.recession(y[i]));
        AbsorbedSeparation separation = AbsorbedSeparation.of(
                        part, signs, family.isCanonical() ? new AbsorbedSeparation.Own(family, this::closeStart) : null)
                .orElse(null);
        if (separation == null) {
            return new Recession(
                    Separation.Kind.UNDECIDED,
                    new long[0],
                    new double[size()],
                    function -> State.UNDETERMINED,
                    function -> true,
                    new AbsorbedGlm(arrangement, part, family, Optional.empty(), true),
                    List.of());
        }
        ConeSigns states = new ConeSigns(grouped, signs, separation);
        boolean none = separation.separated().isEmpty();
        return new Recession(
                none
                        ? Separation.Kind.NONE
                        : separation.rest().grouped().rows == 0
                                ? Separation.Kind.COMPLETE
                                : Separation.Kind.QUASI_COMPLETE,
                separation.separated().stream().mapToLong(grouped::number).toArray(),
                separation.direction(),
                none ? function -> State.FINITE : states::of,
                function -> none || states.isEstimable(function),
                new AbsorbedGlm(arrangement, separation.rest(), family, separation.start(), true),
                summary(separation.oneSided().pure()));
    }

    /** A sentence for each factor that has levels with one outcome only. */
    private List<String> summary(byte[] pure) {
        List<String> sentences = new ArrayList<>();
        int from = 0;
        for (ModelData.Factor factor : arrangement.factors()) {
            int count = factor.labels().size();
            int start = from;
            long[] sides = IntStream.of(-1, 1)
                    .mapToLong(sign -> IntStream.range(start, start + count)
                            .filter(k -> pure[k] == sign)
                            .count())
                    .toArray();
            from += count;
            long leading = sides[sides[0] > 0 ? 0 : 1];
            if (leading > 0) {
                sentences.add(String.format(
                        Locale.ROOT,
                        "%,d of %,d levels of %s %s %s events%s.",
                        leading,
                        count,
                        factor.name(),
                        leading == 1 ? "has" : "have",
                        sides[0] > 0 ? "no" : "only",
                        sides[0] * sides[1] == 0 ? "" : String.format(Locale.ROOT, ", and %,d only events", sides[1])));
            }
        }
        return sentences;
    }

    @Override
    public Expansion at(double[] point) {
        Expansion known = last;
        if (known == null || !Arrays.equals(known.point(), point)) {
            known = expand(point.clone());
            last = known;
        }
        return known;
    }

    private Expansion expand(double[] point) {
        return new AbsorbedExpansion(
                part,
                model,
                point,
                model.equals(family) && family.hasDispersion()
                        ? pearson -> Dispersion.of(family, totals, pearson, degreesOfFreedom())
                        : null);
    }

    @Override
    public LinearRows with(RowModel other) {
        return new AbsorbedGlm(this, part, other);
    }

    @Override
    public LinearRows under(Solver.Adjustment adjustment) {
        return adjustment == Solver.Adjustment.NONE || part.direct()
                ? this
                : new AbsorbedGlm(this, part.factored(), model);
    }

    @Override
    public <T> List<T> collect(double[] point, boolean leverages, Rows.Step<List<T>> step) {
        BinaryOperator<List<T>> join = (earlier, later) -> {
            earlier.addAll(later);
            return earlier;
        };
        if (leverages) {
            AbsorbedExpansion here = new AbsorbedExpansion(part.factored(), model, point, null);
            return here.withLeverages(
                    here.variances(), ArrayList::new, (block, from, s, out) -> step.add(block, s, out), join);
        }
        return grouped.fold(
                ArrayList::new,
                (block, from, s, out) -> {
                    grouped.predict(block, from, point, s);
                    step.add(block, s, out);
                },
                join);
    }

    @Override
    public Effects effects(double[] point) {
        return arrangement.effects(point);
    }

    @Override
    public List<Effects> blindSpots() {
        return Stream.concat(
                        arrangement.nullDirections().get().stream(),
                        grouped.rows < arrangement.part().grouped().rows
                                ? arrangement.nullDirections(part).stream()
                                : Stream.empty())
                .toList();
    }

    @Override
    public Optional<Objective<Expansion>> without(Set<Long> numbers) {
        RowSubset kept = new RowSubset(
                grouped.select(IntStream.range(0, grouped.rows)
                        .filter(i -> !numbers.contains(grouped.number(i)))
                        .toArray()),
                part.redundancy(),
                part.direct());
        return Optional.of(point -> new AbsorbedExpansion(kept, model, point, null));
    }

    @Override
    public Fit.Builder describe(Fit.Builder fit, double value) {
        return totals.describe(fit, family, value, rank());
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        totals.oneSidedness(family).map(Totals::caution).ifPresent(warnings::add);
        if (family.family() == Family.BINOMIAL && grouped.levels >= FEW && totals.weight() < FEW * grouped.levels) {
            warnings.add(
                    "With " + Wording.rounded(totals.weight() / grouped.levels, 2) + " trials to a level of "
                            + arrangement.factors().get(0).name()
                            + ", fitting each level's effect biases the other estimates, however many levels there are. Under the logit link, strata() avoids that.");
        }
        if (!part.redundancy().isExact()) {
            warnings.add(
                    "With three or more factors this wide, some levels that the others make redundant may be counted as parameters. That affects AIC and an estimated dispersion, and not robust errors.");
        }
        return warnings;
    }

    @Override
    public Optional<Recession> recession() {
        return recession.get();
    }

    /** They are too many and too long to list; {@link #recession} stands in for them. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public LinearRows restrict(Inequalities.Face face, int[] coordinates) {
        return (LinearRows) recession().map(Recession::limit).orElse(this);
    }

    @Override
    public boolean absorbsFactors() {
        return true;
    }

    @Override
    public Coordinates coordinates() {
        return arrangement.coordinates();
    }

    @Override
    public int rank() {
        return part.redundancy().rank();
    }

    @Override
    public double[] origin() {
        return origin.get().clone();
    }

    @Override
    public double degreesOfFreedom() {
        return family.hasDispersion() ? sampleSize() - rank() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double deviance(double value) {
        return 2 * (totals.saturated() - value);
    }

    @Override
    public Optional<String> likelyCauseOfFailure() {
        return totals.likelyCauseOfFailure(family);
    }

    @Override
    public long observations() {
        return arrangement.observations();
    }

    @Override
    public long units() {
        return grouped.rows;
    }

    @Override
    public double sampleSize() {
        return totals.copies();
    }

    @Override
    public double meanResponse() {
        return totals.meanResponse();
    }

    @Override
    public double operations() {
        return grouped.rows * Math.pow(grouped.columns.length + 8, 2) + Math.pow(grouped.others, 3);
    }

    @Override
    public boolean isCanonical() {
        return model.isCanonical();
    }

    @Override
    public boolean hasMeanAdjustment() {
        return model.hasBend();
    }

    @Override
    public int threads() {
        return grouped.threads;
    }

    @Override
    public Kernels kernels() {
        return grouped.kernels;
    }

    @Override
    public double[] blindSpot() {
        return part.nullDirections(1)[0];
    }
}
