package org.mescore.core.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.mescore.api.Kernels;
import org.mescore.core.Regression;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;

/**
 * Adds one column after another to a fitted regression. Its blocks, its Gram matrix and its evaluation at the fit are
 * shared, so each new column costs only its own products.
 */
public final class AddedColumns {

    /** A block, with its rows' scores and working weights at the fit. */
    private record Fitted(Block block, double[] score, double[] weight) {}

    private final Glm base;
    private final double[] gamma;
    private final Evaluation atFit;
    private final List<Fitted> fitted;

    /** The same by their responses, which a wider block shares. */
    private final IdentityHashMap<double[], Fitted> byResponse = new IdentityHashMap<>();

    private final LocalRows template;
    private final Supplier<Boolean> hasEqualRows;
    private final Supplier<Optional<TaylorSeries>> series;

    /** Extends {@code base}, whose fit is at the working coefficients {@code gamma}. */
    public AddedColumns(Regression regression, double[] gamma, Kernels kernels) {
        base = Glm.of(regression);
        this.gamma = Dense.join(gamma, 0);
        atFit = base.evaluate(gamma);
        fitted = base.rows().collect((block, s, out) -> {
            s.predict(block, gamma);
            base.model().evaluate(block, s);
            out.add(new Fitted(block, Arrays.copyOf(s.score, block.rows()), Arrays.copyOf(s.weight, block.rows())));
        });
        fitted.forEach(part -> byResponse.put(part.block.y(), part));
        template = new LocalRows(fitted.stream().map(Fitted::block).toList(), base.size() + 1, kernels, 1);
        hasEqualRows = new Lazy<>(() -> base.merged().isPresent());
        series = new Lazy<>(() -> TaylorSeries.of(base, gamma));
    }

    /** The numbers of the rows that {@link #with} takes values for. */
    public long[] rowNumbers() {
        return fitted.stream()
                .flatMapToLong(part -> Arrays.stream(part.block.number()))
                .toArray();
    }

    /**
     * The regression with one more column, less the rows where that is NaN; empty if the column is aliased or close to
     * it, which takes a design built afresh.
     *
     * @param afresh builds that design, for the rare solver that asks for the columns' ranges
     */
    public Optional<Regression> with(String name, double[] values, long observations, Supplier<Regression> afresh) {
        Scaling whole = Scaling.of(name, values, base.coordinates().hasIntercept());
        double[] present = whole != null
                ? values
                : Arrays.stream(values).filter(v -> !Double.isNaN(v)).toArray();
        Scaling scaling = whole != null || present.length == 0
                ? whole
                : Scaling.of(name, present, base.coordinates().hasIntercept());
        if (scaling == null || Math.abs(scaling.centre()) * scaling.factor() > 1e6) {
            return Optional.empty();
        }
        int p = base.size();
        List<Block> blocks = new ArrayList<>();

        int from = 0;
        for (Fitted part : fitted) {
            double[] column = scaling.apply(values, from, from + part.block.rows());
            from += column.length;
            double[][] x = Arrays.copyOf(part.block.x(), p + 1);
            x[p] = column;
            Block block = part.block.withColumns(x);

            blocks.add(whole != null ? block : block.filter(i -> !Double.isNaN(column[i])));
        }
        Rows rows = template.withBlocks(blocks);
        // The last column's row of the Gram matrix, its row of the information, and its score.
        double[][] borders = whole == null
                ? new double[0][]
                : rows.sum(3, p + 1, (block, s, out) -> {
                    Fitted part = Objects.requireNonNull(byResponse.get(block.y()));
                    double[] column = block.x()[p];
                    s.kernels.addCrossProduct(
                            block.x(), block.rows(), Dense.elementwise(column, block.weight()), out[0]);
                    s.kernels.addCrossProduct(block.x(), block.rows(), Dense.elementwise(column, part.weight), out[1]);
                    out[2][0] += Dense.dot(column, part.score);
                });
        double[][] gram = whole != null ? bordered(base.design().gram(), borders[0]) : Design.gram(rows);
        if (!Design.isWellConditioned(gram)) {
            return Optional.empty();
        }
        Evaluation start = whole == null
                ? Evaluation.of(rows, base.model(), gamma, base.model().hasDispersion())
                : new Evaluation(
                        atFit.value(),
                        Dense.join(atFit.score(), borders[2][0]),
                        bordered(atFit.information(), borders[1]),
                        atFit.pearson());
        Design design = base.design().extended(name, scaling, rows, gram, observations);
        Coordinates coordinates = design.coordinates(
                () -> whole != null ? design.summaries() : afresh.get().columns());
        return Optional.of(LikelihoodProblem.of(new Seeded(design, coordinates, start)))
                .map(Regression.class::cast);
    }

    /** The likelihood with one more column, if few of its values are NaN or differ from the usual one, and the other rows can be summed by their series. */
    public Optional<RareColumnLikelihood> withSparse(
            String name, SparseColumn column, long observations, boolean penalised) {
        return series.get()
                .flatMap(all -> RareColumnLikelihood.of(all, template, name, column, observations, penalised));
    }

    /** A wider model that starts from the narrower one's fit, where it has been evaluated already. */
    private final class Seeded extends Glm {
        private final Evaluation start;

        Seeded(Design design, Coordinates coordinates, Evaluation start) {
            super(design, coordinates, base);
            this.start = start;
        }

        @Override
        public Evaluation evaluate(double[] point) {
            return Arrays.equals(point, gamma) ? start : super.evaluate(point);
        }

        /** A further column makes no rows equal. */
        @Override
        public Optional<Likelihood> merged() {
            return hasEqualRows.get() ? super.merged() : Optional.empty();
        }

        @Override
        public double[] origin() {
            return gamma.clone();
        }

        @Override
        @SuppressWarnings("deprecation") // Only Likelihood's declaration is deprecated.
        public boolean hasFittedOrigin() {
            return true;
        }
    }

    private static double[][] bordered(double[][] lower, double[] lastRow) {
        double[][] wider = Arrays.copyOf(lower, lower.length + 1);
        wider[lower.length] = lastRow;
        return wider;
    }
}
