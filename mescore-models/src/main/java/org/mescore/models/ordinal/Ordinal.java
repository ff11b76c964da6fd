package org.mescore.models.ordinal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;
import org.mescore.models.internal.Categories;
import org.mescore.models.internal.LevelRows;

/**
 * The cumulative link likelihood, with its expected information. A block's two extra columns hold the lowest and the
 * highest level that each row can have. Its leading column is the design's intercept, which no coordinate multiplies.
 */
final class Ordinal extends LevelRows {
    private final Link link;
    private final int cuts;
    private final int columns;

    Ordinal(Rows rows, Coordinates coordinates, Categories categories, Link link) {
        super(rows, coordinates, categories);
        this.link = link;
        cuts = categories.levels().size() - 1;
        columns = rows.columns();
    }

    @Override
    protected LevelRows with(Rows others) {
        return new Ordinal(others, coordinates, categories, link);
    }

    @Override
    public boolean hasMeanAdjustment() {
        return true;
    }

    @Override
    public double[] origin() {
        double offsets =
                rows.sum(1, 1, (block, s, out) -> out[0][0] += Dense.dot(block.offset(), block.weight()))[0][0];
        double[] start = new double[size()];
        for (int k = 0; k < cuts; k++) {
            start[k] = link.predictor(Dense.sum(categories.totals(), k + 1) / sampleSize()) + offsets / sampleSize();
        }
        return start;
    }

    /** A row's cut θₖ − x'β, as a function of the coordinates. */
    double[] cut(Block block, int i, int k) {
        double[] a = new double[size()];
        a[k] = 1;
        for (int j = 1; j < columns; j++) {
            a[cuts + j - 1] = -block.x()[j][i];
        }
        return a;
    }

    @Override
    protected List<Inequality> of(Block block, int i) {
        int own = (int) block.y()[i];
        return IntStream.of(own - 1, own)
                .filter(k -> k >= 0 && k < cuts)
                .mapToObj(k ->
                        new Inequality(block.number()[i], Dense.scaled(cut(block, i, k), k == own ? 1 : -1), false))
                .toList();
    }

    @Override
    public Likelihood restrict(Face face, int[] kept) {
        Likelihood narrowed = with(rows.map(columns, (block, scratch) -> {
            double[][] range = {new double[block.rows()], Dense.filled(block.rows(), cuts)};
            for (int i = 0; i < block.rows(); i++) {
                for (int k = 0; k < cuts; k++) {
                    double margin = face.margin(new Inequality(0, cut(block, i, k), false));
                    range[0][i] += k < block.y()[i] && margin < -face.tie() ? 1 : 0;
                    range[1][i] -= k >= block.y()[i] && margin > face.tie() ? 1 : 0;
                }
            }
            return block.withExtras(range);
        }));
        return face.limit(narrowed, kept);
    }

    /** The slopes of a point or a direction, over a block's columns. */
    double[] slopes(double[] point) {
        return Dense.join(new double[1], Arrays.copyOfRange(point, cuts, point.length));
    }

    /** Leaves η in the scratch, and exp(η) in its weights. */
    LevelProbabilities prepare(Block block, Scratch s, double[] point) {
        s.predict(block, slopes(point));
        System.arraycopy(s.eta, 0, s.weight, 0, block.rows());
        s.kernels.exp(s.weight, block.rows());
        return new LevelProbabilities(link, Arrays.copyOf(point, cuts));
    }

    /** Adds the derivative in the coordinates that goes with one in each row's cuts, given as {@code [cut][row]}. */
    void addGradient(Block block, Scratch s, double[][] byCut, double[] whole) {
        double[] total = new double[block.rows()];
        for (int k = 0; k < cuts; k++) {
            whole[k] += Dense.sum(byCut[k], total.length);
            Dense.add(total, -1, byCut[k], 0, total.length);
        }
        double[] part = new double[columns];
        s.kernels.addCrossProduct(block.x(), total.length, total, part);
        for (int j = 1; j < columns; j++) {
            whole[cuts + j - 1] += part[j];
        }
    }

    /** Adds multiples of a level's two derivatives to a row's cuts. */
    static void spread(double[][] byCut, int i, int level, double upper, double lower) {
        if (level < byCut.length) {
            byCut[level][i] += upper;
        }
        if (level > 0) {
            byCut[level - 1][i] -= lower;
        }
    }

    @Override
    public Expansion at(double[] point) {
        int size = size();
        double[][] sums = rows.sum(size + 2, size, (block, s, out) -> add(block, s, point, out));
        double value = sums[size + 1][0];
        return new OrdinalExpansion(
                this,
                rows,
                Expansion.of(
                        point,
                        value,
                        Double.isFinite(value) ? sums[size] : Dense.filled(size, Double.NaN),
                        Arrays.copyOf(sums, size),
                        false),
                null);
    }

    private void add(Block block, Scratch s, double[] point, double[][] out) {
        int n = block.rows();
        int size = size();
        LevelProbabilities row = prepare(block, s, point);
        double[][] score = new double[cuts][n];
        double[][] cross = new double[cuts][n];
        double[] diagonal = new double[cuts + 1];
        double[] beside = new double[cuts + 1];
        double value = 0;
        for (int i = 0; i < n; i++) {
            int low = (int) block.extra(0)[i];
            int high = (int) block.extra(1)[i];
            int own = (int) block.y()[i];
            double w = block.weight()[i];
            row.at(s.eta[i], s.weight[i], low, high);
            value += w * row.logProbability(own);
            spread(score, i, own, w * row.up[own], w * row.down[own]);
            double weight = 0;
            for (int c = low; c <= high; c++) {
                double mass = w * row.probability[c];
                double shift = mass * (row.up[c] - row.down[c]);
                weight += shift * (row.up[c] - row.down[c]);
                spread(cross, i, c, -shift * row.up[c], -shift * row.down[c]);
                diagonal[c] += mass * row.up[c] * row.up[c];
                diagonal[Math.max(0, c - 1)] += mass * row.down[c] * row.down[c];
                beside[c] -= mass * row.up[c] * row.down[c];
            }
            s.score[i] = weight;
        }
        out[size + 1][0] += Double.isNaN(Dense.sum(s.score, n)) ? Double.NaN : value;
        addGradient(block, s, score, out[size]);
        double[][] gram = new double[columns][columns];
        s.kernels.addGram(block.x(), n, s.score, gram);
        for (int k = 0; k < cuts; k++) {
            out[k][k] += diagonal[k];
            out[k][Math.max(0, k - 1)] += beside[k];
            double[] part = new double[columns];
            s.kernels.addCrossProduct(block.x(), n, cross[k], part);
            for (int j = 1; j < columns; j++) {
                out[cuts + j - 1][k] += part[j];
            }
        }
        for (int j = 1; j < columns; j++) {
            for (int m = 1; m <= j; m++) {
                out[cuts + j - 1][cuts + m - 1] += gram[j][m];
            }
        }
    }
}
