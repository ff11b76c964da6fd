package org.mescore.models.multinomial;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Solver;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.WorkingRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;
import org.mescore.models.internal.BaseExpansion;
import org.mescore.models.internal.Categories;
import org.mescore.models.internal.LevelRows;
import org.mescore.models.internal.OddsUnits;

/**
 * The multinomial likelihood. Its information is written over pairs of levels, Σ (eₖ − eₗ)(eₖ − eₗ)' ⊗ X'diag(w pₖpₗ)X, so
 * that nothing cancels where a probability is close to 1.
 */
final class Multinomial extends LevelRows {
    private final int levels;
    private final int p;

    /** Whether each block's extra column k is 0 for a level that its row can have, and −∞ for the others. */
    private final boolean masked;

    Multinomial(Rows rows, Coordinates coordinates, Categories categories, boolean masked) {
        super(rows, coordinates, categories);
        this.masked = masked;
        levels = categories.levels().size();
        p = rows.columns();
    }

    @Override
    protected LevelRows with(Rows others) {
        return new Multinomial(others, coordinates, categories, masked);
    }

    @Override
    public boolean isCanonical() {
        return true;
    }

    @Override
    public double[] origin() {
        double[] start = new double[size()];
        for (int k = 1; k < levels && coordinates.isIntercept(0); k++) {
            start[(k - 1) * p] = Math.log(categories.totals()[k] / categories.totals()[0]);
        }
        return start;
    }

    /** A row's predictor of one level less that of another, as a function of the coordinates. */
    private double[] gap(double[] x, int level, int other) {
        double[] a = new double[size()];
        place(a, level, 1, x);
        place(a, other, -1, x);
        return a;
    }

    private void place(double[] whole, int level, double sign, double[] part) {
        for (int j = 0; level > 0 && j < p; j++) {
            whole[(level - 1) * p + j] += sign * part[j];
        }
    }

    @Override
    protected List<Inequality> of(Block block, int i) {
        int own = (int) block.y()[i];
        double[] x = block.row(i);
        return IntStream.range(0, levels)
                .filter(other -> other != own)
                .mapToObj(other -> new Inequality(block.number()[i], gap(x, own, other), false))
                .toList();
    }

    @Override
    public Likelihood restrict(Face face, int[] kept) {
        Rows limited = rows.map(p, (block, scratch) -> {
            double[][] masks = new double[levels][block.rows()];
            for (int i = 0; i < block.rows(); i++) {
                List<Inequality> own = of(block, i);
                for (int k = 0; k < own.size(); k++) {
                    masks[k < block.y()[i] ? k : k + 1][i] = face.separates(own.get(k)) ? Double.NEGATIVE_INFINITY : 0;
                }
            }
            return block.withExtras(masks);
        });
        return face.limit(new Multinomial(limited, coordinates, categories, true), kept);
    }

    /** Each level's product with a block, as {@code [level][row]}; the baseline's is 0. */
    private double[][] predictors(Block block, Scratch s, double[] point) {
        double[][] eta = new double[levels][block.rows()];
        for (int k = 1; k < levels; k++) {
            s.kernels.addProduct(block.x(), block.rows(), Arrays.copyOfRange(point, (k - 1) * p, k * p), eta[k]);
        }
        return eta;
    }

    /** A block at a point: predictors and probabilities. */
    private final class Fitted {
        private final double[][] eta;
        private final double[][] shares;

        private final double[] top;
        private final double[] total;

        Fitted(Block block, Scratch s, double[] point) {
            int n = block.rows();
            eta = predictors(block, s, point);
            top = Dense.filled(n, Double.NEGATIVE_INFINITY);
            for (int k = 0; k < levels; k++) {
                eta[k] = masked ? Dense.plus(eta[k], 1, block.extra(k)) : eta[k];
                raise(top, eta[k]);
            }
            shares = new double[levels][];
            total = new double[n];
            for (int k = 0; k < levels; k++) {
                shares[k] = Dense.plus(eta[k], -1, top);
                s.kernels.exp(shares[k], n);
                Dense.add(total, 1, shares[k], 0, n);
            }
            double[] scale = new double[n];
            for (int i = 0; i < n; i++) {
                scale[i] = 1 / total[i];
            }
            Arrays.setAll(shares, k -> Dense.elementwise(shares[k], scale));
        }

        private static void raise(double[] top, double[] values) {
            for (int i = 0; i < top.length; i++) {
                top[i] = Math.max(top[i], values[i]);
            }
        }

        /** Each total lies between 1 and the number of levels, so rows of weight 1 can share a logarithm. */
        double value(Block block) {
            double value = 0;
            double product = 1;
            double[] y = block.y();
            double[] w = block.weight();
            for (int i = 0; i < y.length; i++) {
                value += w[i] * (eta[(int) y[i]][i] - top[i]);
                if (w[i] == 1 && product < 1e290) {
                    product *= total[i];
                } else {
                    value -= w[i] * Math.log(total[i]);
                }
            }
            return value - Math.log(product);
        }

        /** Each level's weighted residual. That of a row's own level is the sum of the other shares, so that nothing cancels. */
        double[][] residuals(Block block) {
            double[] y = block.y();
            double[] w = block.weight();
            double[][] residuals = new double[levels][];
            Arrays.setAll(residuals, k -> Dense.scaled(Dense.elementwise(w, shares[k]), -1));
            for (int i = 0; i < y.length; i++) {
                int own = (int) y[i];
                residuals[own][i] = 0;
                double others = 0;
                for (double[] level : residuals) {
                    others -= level[i];
                }
                residuals[own][i] = others;
            }
            return residuals;
        }

        double[] pairWeights(Block block, int k, int l) {
            double[] products = Dense.elementwise(shares[k], shares[l]);
            return block.unitWeights() ? products : Dense.elementwise(block.weight(), products);
        }
    }

    /** Adds X' times each level's values to that level's coordinates. */
    private void addCrossProducts(Block block, Scratch s, double[][] values, double[] whole) {
        for (int k = 1; k < levels; k++) {
            double[] part = new double[p];
            s.kernels.addCrossProduct(block.x(), block.rows(), values[k], part);
            place(whole, k, 1, part);
        }
    }

    @Override
    public Expansion at(double[] point) {
        int size = size();
        double[][] sums = rows.sum(size + 2, Math.max(1, size), (block, s, out) -> {
            Fitted fitted = new Fitted(block, s, point);
            out[size + 1][0] += fitted.value(block);
            addCrossProducts(block, s, fitted.residuals(block), out[size]);
            for (int k = 1; k < levels; k++) {
                for (int l = 0; l < k; l++) {
                    double[][] gram = new double[p][p];
                    s.kernels.addGram(block.x(), block.rows(), fitted.pairWeights(block, k, l), gram);
                    Dense.mirror(gram);
                    for (int j = 0; j < p; j++) {
                        place(out[(k - 1) * p + j], k, 1, gram[j]);
                        if (l > 0) {
                            place(out[(k - 1) * p + j], l, -1, gram[j]);
                            place(out[(l - 1) * p + j], l, 1, gram[j]);
                        }
                    }
                }
            }
        });
        return new Near(Expansion.of(point, sums[size + 1][0], sums[size], Arrays.copyOf(sums, size), true), null);
    }

    /** A block's variances of each pair's log odds, its leverages, and the derivative of ½ log det I in each level's predictor. */
    private record Shape(Block block, Fitted fitted, double[][][] pairs, double[] leverages, double[][] slopes) {}

    /**
     * A unit is its row's least sure log odds of the observed level against another.
     *
     * @param least where all of a row's variances add up to less than this, their sum stands in for that unit's
     */
    private OddsUnits units(Shape shape, double least) {
        Block block = shape.block;
        int n = block.rows();
        double[] variances = new double[n];
        for (int k = 1; k < levels; k++) {
            for (int l = 0; l < k; l++) {
                Dense.add(variances, 1, shape.pairs[k][l], 0, n);
            }
        }
        double[] odds = new double[n];
        int[] rivals = new int[n];
        for (int i = 0; i < n; i++) {
            if (!(variances[i] < least)) {
                int own = (int) block.y()[i];
                variances[i] = 0;
                for (int k = 0; k < levels; k++) {
                    if (k != own && shape.pairs[own][k][i] >= variances[i]) {
                        variances[i] = shape.pairs[own][k][i];
                        rivals[i] = k;
                    }
                }
                odds[i] = shape.fitted.eta[own][i] - shape.fitted.eta[rivals[i]][i];
            }
        }
        return new OddsUnits(
                n,
                block.number(),
                shape.leverages,
                variances,
                odds,
                i -> gap(block.row(i), (int) block.y()[i], rivals[i]));
    }

    private final class Near extends BaseExpansion {
        Near(Expansion parts, @Nullable Information sampled) {
            super(parts, sampled);
        }

        @Override
        protected Expansion with(Information precision) {
            return new Near(this, precision);
        }

        /** For each pair of levels a lower triangle R, such that ‖Rx‖² is the variance of their log odds at x. */
        private double[][][][] roots() {
            double[][][][] roots = new double[levels][levels][][];
            double[][] axes = Dense.identity(p);
            double[][] whitened = Dense.transpose(precision().lowerInverse());
            for (int k = 1; k < levels; k++) {
                for (int l = 0; l < k; l++) {
                    // Factoring in reverse order gives V = R'R with a lower R.
                    double[][] gaps = new double[p][];
                    double[][] variance = new double[p][p];
                    for (int j = 0; j < p; j++) {
                        double[] own = whitened[k * p - 1 - j];
                        gaps[j] = l == 0 ? own : Dense.plus(own, -1, whitened[l * p - 1 - j]);
                        for (int m = 0; m <= j; m++) {
                            variance[j][m] = Dense.dot(gaps[j], gaps[m], (l == 0 ? k - 1 : l - 1) * p, own.length);
                        }
                    }
                    Cholesky reversed = Cholesky.of(variance);
                    roots[k][l] = new double[p][p];
                    for (int j = 0; j < p; j++) {
                        double[] column = reversed.stretch(axes[p - 1 - j]);
                        for (int m = j; m < p; m++) {
                            roots[k][l][m][j] = column[p - 1 - m];
                        }
                    }
                }
            }
            return roots;
        }

        /** With t = w pₖpₗ Var(ηₖ − ηₗ), each pair adds t/2 to its own two levels, and takes t·pₘ from every level m. */
        private Shape shape(Block block, Scratch s, Fitted fitted, double[][][][] roots) {
            int n = block.rows();
            double[][] slopes = new double[levels][n];
            double[] leverages = new double[n];

            double[][][] pairs = new double[levels][levels][];

            for (int k = 0; k < levels; k++) {

                for (int l = 0; l < k; l++) {
                    pairs[k][l] = new double[n];
                    pairs[l][k] = pairs[k][l];
                    s.kernels.squaredNorms(block.x(), n, roots[k][l], pairs[k][l]);
                    double[] t = Dense.elementwise(fitted.pairWeights(block, k, l), pairs[k][l]);
                    Dense.add(slopes[k], 0.5, t, 0, n);
                    Dense.add(slopes[l], 0.5, t, 0, n);
                    Dense.add(leverages, 1, t, 0, n);
                }
            }

            Arrays.setAll(slopes, k -> Dense.plus(slopes[k], -1, Dense.elementwise(leverages, fitted.shares[k])));
            return new Shape(block, fitted, pairs, leverages, slopes);
        }

        @Override
        public Optional<Penalty> jeffreys() {
            double[][][][] roots = roots();
            double[][] sums = rows.sum(2, Math.max(2, size()), (block, s, out) -> {
                Shape shape = shape(block, s, new Fitted(block, s, point()), roots);
                addCrossProducts(block, s, shape.slopes, out[0]);
                // No variance below 1 counts in the tally.
                units(shape, 1).tally(out[1]);
            });
            return Optional.of(OddsUnits.penalty(Arrays.copyOf(sums[0], size()), sums[1]));
        }

        @Override
        public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
            double[][][][] roots = roots();
            return rows.fold(
                    zero,
                    (block, s, out) -> visit.add(units(shape(block, s, new Fitted(block, s, point()), roots), 0), out),
                    merge);
        }

        /** Each level's residuals, with the penalty's share if its roots are given. */
        private double[][] adjusted(Block block, Scratch s, Fitted fitted, double @Nullable [][][][] roots) {
            return roots == null
                    ? fitted.residuals(block)
                    : Dense.add(shape(block, s, fitted, roots).slopes, fitted.residuals(block));
        }

        /** Each level has a working row of weight w pₖ, with its predictor less their mean. */
        @Override
        public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
            double[][][][] roots = adjustment == Solver.Adjustment.NONE ? null : roots();
            return rows.collect((block, s, out) -> {
                Fitted fitted = new Fitted(block, s, point());
                double[][] parts = adjusted(block, s, fitted, roots);
                double[][][] centred = new double[levels][directions.length][];
                for (int j = 0; j < directions.length; j++) {
                    double[][] moves = predictors(block, s, directions[j]);
                    double[] mean = new double[block.rows()];
                    for (int k = 1; k < levels; k++) {
                        Dense.add(mean, 1, Dense.elementwise(moves[k], fitted.shares[k]), 0, mean.length);
                    }
                    for (int k = 0; k < levels; k++) {
                        centred[k][j] = Dense.plus(moves[k], -1, mean);
                    }
                }
                for (int k = 0; k < levels; k++) {
                    out.add(WorkingRows.of(
                            block.number(),
                            block.frequency(),
                            centred[k],
                            parts[k],
                            Dense.elementwise(block.weight(), fitted.shares[k])));
                }
            });
        }

        @Override
        public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
            double[][][][] roots = adjustment == Solver.Adjustment.NONE ? null : roots();
            return rows.collect((block, s, out) -> {
                Fitted fitted = new Fitted(block, s, point());
                double[][] parts = adjusted(block, s, fitted, roots);
                double[][] along = new double[directions.length][block.rows()];
                for (int j = 0; j < along.length; j++) {
                    double[][] moves = predictors(block, s, directions[j]);
                    for (int k = 1; k < levels; k++) {
                        Dense.add(along[j], 1, Dense.elementwise(moves[k], parts[k]), 0, block.rows());
                    }
                }
                out.add(new Scores(block.number(), block.frequency(), along));
            });
        }
    }
}
