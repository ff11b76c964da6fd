package org.mescore.models.ordinal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Solver;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;
import org.mescore.models.internal.BaseExpansion;
import org.mescore.models.internal.OddsUnits;

/** The ordinal likelihood near one point, with the parts that need the cuts' covariances. */
final class OrdinalExpansion extends BaseExpansion {
    /** What an adjustment adds to the derivative in each of a block's cuts, and the block's units. */
    private record Shape(double[][] byCut, OddsUnits units) {}

    private final Ordinal model;
    private final Rows rows;
    private final int columns;
    private final int cuts;

    OrdinalExpansion(Ordinal model, Rows rows, Expansion parts, @Nullable Information sampled) {
        super(parts, sampled);
        this.model = model;
        this.rows = rows;
        columns = rows.columns();
        cuts = model.size() - columns + 1;
    }

    @Override
    protected Expansion with(Information precision) {
        return new OrdinalExpansion(model, rows, this, precision);
    }

    /** Holds the thresholds' rows of I⁻¹, and the slopes' part of L⁻¹ over a block's columns. */
    private final class Shaper {
        private final double[][] covariance = Arrays.stream(Dense.identity(model.size()))
                .limit(cuts)
                .map(precision()::solve)
                .toArray(double[][]::new);
        private final double[][] root = new double[columns][columns];

        Shaper() {
            for (int j = 1; j < columns; j++) {
                root[j] = model.slopes(precision().lowerInverse()[cuts + j - 1]);
            }
        }

        /**
         * With g the gradient of a level's log probability π in its two cuts, and C their covariance, the mean
         * adjustment is ½ Σ tr(C∇²π) g (Kosmidis 2014), and the slope of ½ log det I is Σ ∇²π Cg − ½ π (g'Cg) g.
         */
        Shape of(Block block, Scratch s, Solver.Adjustment adjustment, boolean withScore) {
            int n = block.rows();
            double[][] shared = new double[cuts][n];
            for (int k = 0; k < cuts; k++) {
                s.kernels.addProduct(block.x(), n, model.slopes(covariance[k]), shared[k]);
            }
            s.kernels.squaredNorms(block.x(), n, root, s.variance);
            LevelProbabilities row = model.prepare(block, s, point());
            double[][] byCut = new double[cuts][n];
            double[] leverages = new double[n];
            double[] variances = new double[n];
            double[] odds = new double[n];
            int[] nearest = new int[n];
            for (int i = 0; i < n; i++) {
                int low = (int) block.extra(0)[i];
                int high = (int) block.extra(1)[i];
                int own = (int) block.y()[i];
                double w = block.weight()[i];
                row.at(s.eta[i], s.weight[i], low, high);
                for (int c = low; c <= high && adjustment != Solver.Adjustment.NONE; c++) {
                    int a = Math.min(c, cuts - 1);
                    int b = Math.max(0, c - 1);
                    double upper = covariance[a][a] - 2 * shared[a][i] + s.variance[i];
                    double lower = covariance[b][b] - 2 * shared[b][i] + s.variance[i];
                    double mass = w * row.probability[c];
                    double u = row.up[c];
                    double d = row.down[c];
                    if (adjustment == Solver.Adjustment.MEAN_BIAS) {
                        double half = mass * (u * row.bend[a] * upper - d * row.bend[b] * lower) / 2;
                        Ordinal.spread(byCut, i, c, half * u, half * d);
                    } else {
                        double both = covariance[a][b] - shared[a][i] - shared[b][i] + s.variance[i];
                        double atUpper = upper * u - both * d;
                        double atLower = both * u - lower * d;
                        double square = u * atUpper - d * atLower;
                        leverages[i] += mass * square;
                        Ordinal.spread(
                                byCut,
                                i,
                                c,
                                mass * u * (row.bend[a] * atUpper - square / 2),
                                mass * d * (row.bend[b] * atLower - square / 2));
                    }
                }
                if (withScore) {
                    Ordinal.spread(byCut, i, own, w * row.up[own], w * row.down[own]);
                }
                int k = own == 0 || (own < cuts && Math.abs(row.z[own]) < Math.abs(row.z[own - 1])) ? own : own - 1;
                nearest[i] = k;
                odds[i] = row.z[k];
                variances[i] = covariance[k][k] - 2 * shared[k][i] + s.variance[i];
            }
            return new Shape(
                    byCut,
                    new OddsUnits(n, block.number(), leverages, variances, odds, i -> model.cut(block, i, nearest[i])));
        }
    }

    private Penalty adjustment(Solver.Adjustment kind) {
        Shaper shaper = new Shaper();
        double[][] sums = rows.sum(2, Math.max(2, model.size()), (block, s, out) -> {
            Shape shape = shaper.of(block, s, kind, false);
            model.addGradient(block, s, shape.byCut, out[0]);
            shape.units.tally(out[1]);
        });
        return OddsUnits.penalty(Arrays.copyOf(sums[0], model.size()), sums[1]);
    }

    @Override
    public Optional<Penalty> jeffreys() {
        return Optional.of(adjustment(Solver.Adjustment.JEFFREYS));
    }

    @Override
    public Optional<double[]> meanAdjustment() {
        return Optional.of(adjustment(Solver.Adjustment.MEAN_BIAS).gradient());
    }

    @Override
    public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
        Shaper shaper = new Shaper();
        return rows.fold(
                zero,
                (block, s, out) -> visit.add(shaper.of(block, s, Solver.Adjustment.JEFFREYS, false).units, out),
                merge);
    }

    @Override
    public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
        Shaper shaper = new Shaper();
        return rows.collect((block, s, out) -> {
            double[][] byCut = shaper.of(block, s, adjustment, true).byCut;
            double[][] along = new double[directions.length][block.rows()];
            for (int j = 0; j < along.length; j++) {
                s.multiply(block, model.slopes(directions[j]), s.spare);
                for (int k = 0; k < cuts; k++) {
                    for (int i = 0; i < block.rows(); i++) {
                        along[j][i] += byCut[k][i] * (directions[j][k] - s.spare[i]);
                    }
                }
            }
            out.add(new Scores(block.number(), block.frequency(), along));
        });
    }

    /** Each level has a working row of weight wπ, with the change of log π. Residuals leave an adjustment out. */
    @Override
    public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
        return rows.collect((block, s, out) -> {
            int n = block.rows();
            double[][] shifts = new double[directions.length][n];
            for (int j = 0; j < shifts.length; j++) {
                s.multiply(block, model.slopes(directions[j]), shifts[j]);
            }
            LevelProbabilities row = model.prepare(block, s, point());
            double[][][] moves = new double[cuts + 1][directions.length][n];
            double[][] weights = new double[cuts + 1][n];
            double[][] scores = new double[cuts + 1][n];
            for (int i = 0; i < n; i++) {
                int low = (int) block.extra(0)[i];
                int high = (int) block.extra(1)[i];
                row.at(s.eta[i], s.weight[i], low, high);
                for (int c = low; c <= high; c++) {
                    weights[c][i] = block.weight()[i] * row.probability[c];
                    scores[c][i] = (c == block.y()[i] ? block.weight()[i] : 0) - weights[c][i];
                    for (int j = 0; j < shifts.length; j++) {
                        moves[c][j][i] = row.up[c] * (directions[j][Math.min(c, cuts - 1)] - shifts[j][i])
                                - row.down[c] * (directions[j][Math.max(0, c - 1)] - shifts[j][i]);
                    }
                }
            }
            for (int c = 0; c <= cuts; c++) {
                out.add(WorkingRows.of(block.number(), block.frequency(), moves[c], scores[c], weights[c]));
            }
        });
    }
}
