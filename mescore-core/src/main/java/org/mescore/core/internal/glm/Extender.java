package org.mescore.core.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.mescore.api.Kernels;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rows.Rows;

/**
 * Adds one column after another to a fitted regression. Its blocks, its Gram matrix and its evaluation at the fit are
 * shared, so each new column costs only its own products, and only over the rows where it is not at its usual value.
 */
public final class Extender {
    /** Below this share of unusual values, visiting them singly beats the kernels. */
    private static final double SPARSE = 0.1;

    /** A block, with its rows' scores and working weights at the fit. */
    private record Fitted(Block block, double[] score, double[] weight) {}

    private final Glm base;
    private final double[] gamma;
    private final Evaluation atFit;
    private final List<Fitted> fitted;
    private final LocalRows template;

    /** Extends {@code base}, whose fit is at the working coefficients {@code gamma}. */
    public Extender(Glm base, double[] gamma, Kernels kernels) {
        this.base = base;
        this.gamma = Dense.join(gamma, 0);
        atFit = base.evaluate(gamma);
        fitted = base.rows().collect((block, s, out) -> {
            s.predict(block, gamma);
            base.response().evaluate(block, s);
            out.add(new Fitted(block, Arrays.copyOf(s.score, block.rows()), Arrays.copyOf(s.weight, block.rows())));
        });
        template = new LocalRows(fitted.stream().map(Fitted::block).toList(), base.rank() + 1, kernels, 1);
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
    public Optional<Glm> with(String name, double[] values, long observations, Supplier<Regression> afresh) {
        Scaling whole = Scaling.of(name, values, base.hasIntercept());
        double[] present = whole != null
                ? values
                : Arrays.stream(values).filter(v -> !Double.isNaN(v)).toArray();
        Scaling scaling = whole != null || present.length == 0 ? whole : Scaling.of(name, present, base.hasIntercept());
        if (scaling == null || Math.abs(scaling.centre()) * scaling.factor() > 1e6) {
            return Optional.empty();
        }
        int p = base.rank();
        List<Block> blocks = new ArrayList<>();
        double[][] borders = new double[3][p + 1];
        int from = 0;
        for (Fitted part : fitted) {
            double[] column = scaling.apply(values, from, from + part.block.rows());
            from += column.length;
            double[][] x = Arrays.copyOf(part.block.x(), p + 1);
            x[p] = column;
            Block block = part.block.withColumns(x);
            if (whole != null) {
                addBorders(block, part, borders);
            }
            blocks.add(whole != null ? block : block.filter(i -> !Double.isNaN(column[i])));
        }
        Rows rows = template.withBlocks(blocks);
        double[][] gram = whole != null ? bordered(base.design().gram(), borders[0]) : Design.gram(rows);
        if (!Design.isWellConditioned(gram)) {
            return Optional.empty();
        }
        Evaluation start = whole == null
                ? Evaluation.of(rows, base.response(), gamma, base.family().hasDispersion())
                : new Evaluation(
                        atFit.value(),
                        Dense.join(atFit.score(), borders[2][0]),
                        bordered(atFit.information(), borders[1]),
                        atFit.pearson());
        Design design = base.design().extended(name, scaling, rows, gram, observations);
        Supplier<List<ColumnSummary>> columns = new Lazy<>(
                () -> whole != null ? design.summaries() : afresh.get().columns());
        return Optional.of(new Glm(
                base.family(),
                base.link(),
                design,
                List.of(),
                new ConcurrentHashMap<>(),
                new Glm.Extras(columns, null, new Glm.Seed(gamma, start), p)));
    }

    /** Adds the last column's row of the Gram matrix, its row of the information, and its score. */
    private static void addBorders(Block block, Fitted part, double[][] borders) {
        double[][] x = block.x();
        double[] column = x[x.length - 1];
        int[] unusual = new int[column.length];
        int count = 0;
        for (int i = 0; i < column.length; i++) {
            unusual[count] = i;
            count += column[i] != 0 ? 1 : 0;
        }
        borders[2][0] += Dense.dot(column, part.score);
        if (count > SPARSE * column.length) {
            Dense.add(borders[0], 1, Dense.times(x, Dense.elementwise(column, block.weight())), 0, x.length);
            Dense.add(borders[1], 1, Dense.times(x, Dense.elementwise(column, part.weight)), 0, x.length);
            return;
        }
        for (int k = 0; k < count; k++) {
            int i = unusual[k];
            for (int j = 0; j < x.length; j++) {
                borders[0][j] += x[j][i] * column[i] * block.weight()[i];
                borders[1][j] += x[j][i] * column[i] * part.weight[i];
            }
        }
    }

    private static double[][] bordered(double[][] lower, double[] lastRow) {
        double[][] wider = Arrays.copyOf(lower, lower.length + 1);
        wider[lower.length] = lastRow;
        return wider;
    }
}
