package org.mescore.core.internal.glm;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mescore.api.Kernels;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.kernels.JavaKernels;
import org.mescore.core.internal.rowsum.ConeMargins;
import org.mescore.core.internal.rowsum.RowInequalities;
import org.mescore.core.internal.rowsum.Totals;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.LinearRows;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/** The likelihood of any row model on a design. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
public class RowSum implements RowLikelihood {
    private final Design design;
    private final Coordinates coordinates;
    private final RowModel model;
    private final Totals totals;
    private final Supplier<double[]> origin = new Lazy<>(() -> StartingValues.of(this));

    RowSum(Design design, Coordinates coordinates, RowModel model) {
        this(design, coordinates, model, Totals.of(design.rows(), model));
    }

    private RowSum(Design design, Coordinates coordinates, RowModel model, Totals totals) {
        this.design = design;
        this.coordinates = coordinates;
        this.model = model;
        this.totals = totals;
    }

    public static RowSum of(Design design, RowModel model) {
        return of(design, design.coordinates(), model);
    }

    private static RowSum of(Design design, Coordinates coordinates, RowModel model) {
        return model instanceof FamilyRows family
                ? new Glm(design, coordinates, family)
                : new RowSum(design, coordinates, model);
    }

    public Design design() {
        return design;
    }

    public Totals totals() {
        return totals;
    }

    @Override
    public Expansion at(double[] point) {
        return rows().expand(model, point);
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.of(new RowInequalities(rows(), model, totals.rows()));
    }

    @Override
    public Rows rows(Inequalities.Face face, boolean separated) {
        ConeMargins margins = new ConeMargins(face, model);
        return rows().map(size(), (block, scratch) -> margins.select(block, scratch, separated));
    }

    @Override
    public RowLikelihood restrict(Inequalities.Face face, int[] columns) {
        ConeMargins margins = new ConeMargins(face, model);
        Rows left = rows().map(columns.length, (block, scratch) -> {
            Block chosen = margins.select(block, scratch, false);
            return chosen.withColumns(Dense.select(chosen.x(), columns));
        });
        return of(Design.derived(left, coordinates.hasIntercept() && columns.length > 0, 0), model);
    }

    @Override
    public RowLikelihood with(RowModel other, Rows rows) {
        return of(design.withRows(rows), coordinates, other);
    }

    @Override
    public RowLikelihood extended(String name, Rows wider) {
        return of(design.extended(name, Scaling.NONE, wider, Design.gram(wider), observations()), model);
    }

    @Override
    public Optional<Objective<Expansion>> without(Set<Long> numbers) {
        long[] sorted = sorted(numbers);
        Rows kept =
                rows().map(size(), (block, s) -> block.filter(i -> Arrays.binarySearch(sorted, block.number()[i]) < 0));
        return Optional.of(point -> kept.expand(model, point));
    }

    @Override
    public Optional<Objective<Expansion>> only(Set<Long> numbers) {
        long[] sorted = sorted(numbers);
        List<Block> blocks = rows().collect((block, s, found) -> {
            Block own = block.filter(i -> Arrays.binarySearch(sorted, block.number()[i]) >= 0);
            if (own.rows() > 0) {
                found.add(own);
            }
        });
        Rows few = Rows.of(blocks, size(), new JavaKernels());
        return Optional.of(point -> few.expand(model, point));
    }

    /** Only a family's likelihood is known to be in proportion to a row's weight. */
    @Override
    public Optional<Likelihood> merged() {
        return model instanceof FamilyRows ? rows().distinct().map(fewer -> with(model, fewer)) : Optional.empty();
    }

    private static long[] sorted(Set<Long> numbers) {
        long[] sorted = new long[numbers.size()];
        int k = 0;
        for (long number : numbers) {
            sorted[k++] = number;
        }
        Arrays.sort(sorted);
        return sorted;
    }

    /** A sentence that says at which end all responses lie, if they do. */
    public Optional<String> oneSidedness() {
        return totals.oneSidedness(model);
    }

    @Override
    public List<String> warnings() {
        return oneSidedness().stream().map(Totals::caution).toList();
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public Rows rows() {
        return design.rows();
    }

    @Override
    public RowModel model() {
        return model;
    }

    @Override
    public double[] origin() {
        return origin.get().clone();
    }

    @Override
    public boolean isCanonical() {
        return model.isCanonical();
    }

    @Override
    public long observations() {
        return design.observations();
    }

    @Override
    public long units() {
        return totals.rows();
    }

    @Override
    public double sampleSize() {
        return totals.copies();
    }

    @Override
    public double weight() {
        return totals.weight();
    }

    @Override
    public double meanResponse() {
        return totals.meanResponse();
    }

    @Override
    public boolean hasOffset() {
        return totals.hasOffset();
    }

    @Override
    public int threads() {
        return rows().threads();
    }

    @Override
    public long mostListed() {
        return rows().mostListed();
    }

    @Override
    public Kernels kernels() {
        return rows().kernels();
    }

    @Override
    public boolean hasMeanAdjustment() {
        return model.hasBend();
    }

    /** A model that is no family needs no totals of its own, so this takes no pass. */
    @Override
    public LinearRows with(RowModel other) {
        return other instanceof FamilyRows ? with(other, rows()) : new RowSum(design, coordinates, other, totals);
    }
}
