package org.mescore.core.internal.rowsum;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mescore.api.Solver;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.model.PlainExpansion;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.WorkingRows;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;
import org.mescore.core.rows.Scratch;

/** A sum over rows near one point, with what bias reduction adds to its score (Kosmidis, Kenne Pagui and Sartori 2020). */
public class RowExpansion extends PlainExpansion {

    /** Single precision keeps seven digits up to this variance inflation. */
    protected static final double MILD = 30;

    private final Rows rows;
    private final RowModel model;
    private final double unit;
    private final double dispersion;

    public RowExpansion(Rows rows, RowModel model, double[] point, Evaluation sums, double unit, double dispersion) {
        super(point, sums.value(), sums.score(), sums.information(), model.isCanonical(), null);
        this.rows = rows;
        this.model = model;
        this.unit = unit;
        this.dispersion = dispersion;
    }

    @Override
    public double unit() {
        return unit;
    }

    @Override
    public double dispersion() {
        return dispersion;
    }

    /** L⁻¹ for the inverse covariance LL' that leverages are taken from. */
    double[][] precisionRoot() {
        return metric().lowerInverse();
    }

    @Override
    public Optional<Expansion> sampled() {
        double[][] root = WorkingRows.sampledInformation(this).lowerInverse();
        return Optional.of(
                new RowExpansion(
                        rows, model, point(), new Evaluation(value(), gradient(), information(), 0), unit, dispersion) {
                    @Override
                    double[][] precisionRoot() {
                        return root;
                    }
                });
    }

    @Override
    public Expansion observed() {
        return model.isCanonical() ? this : rows.expand(new ObservedWeights(model), point());
    }

    /** ½ Σ hᵢ(W′/W)ᵢxᵢ. */
    @Override
    public Optional<Penalty> jeffreys() {
        return Optional.of(HalfLeverages.exact(rows, model, point(), precisionRoot(), false));
    }

    /** ½ Σ hᵢ(μ″/μ′)ᵢxᵢ. */
    @Override
    public Optional<double[]> meanAdjustment() {
        return model.hasBend()
                ? Optional.of(HalfLeverages.exact(rows, model, point(), precisionRoot(), true)
                        .gradient())
                : Optional.empty();
    }

    @Override
    public Optional<Penalty> roughJeffreys() {
        return Optional.of(roughLeverages(HalfLeverages.evaluating(model, point()), HalfLeverages.NOTHING));
    }

    /** Whether every coefficient is determined well enough for single precision. */
    protected final boolean suitsSingles() {
        return Evaluation.suitsSinglePrecision(rows)
                && metric().inflation() < MILD
                && Dense.maxAbs(metric().variances()) < 1;
    }

    /** Leverages in single precision, where that suits and no row stands out; else in double. */
    protected final Penalty roughLeverages(HalfLeverages.Source source, Rows.Step<double[][]> also) {
        double[][] root = metric().lowerInverse();
        return Optional.ofNullable(suitsSingles() ? HalfLeverages.rough(rows, model, source, root, also) : null)
                .filter(rough -> rough.isConcave() && !rough.hasPivot())
                .orElseGet(() -> HalfLeverages.exact(rows, model, point(), root, false, also));
    }

    /** With fⱼ = I⁻¹cⱼ, it is Σ Wᵢ(xᵢ'fⱼ)³(μ′V′/6V − μ″/2μ′)ᵢ / cⱼ'fⱼ, and μ′V′/V = 2μ″/μ′ − W′/W. */
    @Override
    public Optional<double[]> medianShift(double[][] functions) {
        if (!(model instanceof FamilyRows family)) {
            return Optional.empty();
        }
        double[][] f = Arrays.stream(functions).map(metric()::solve).toArray(double[][]::new);
        double[] gamma = point();
        double[] shift = rows.sum(1, f.length, (block, s, out) -> {
            s.predict(block, gamma);
            family.shape(block, s);
            for (int i = 0; i < block.rows(); i++) {
                s.score[i] = -s.weight[i] * (s.bend[i] + s.weightSlope[i]) / 6;
            }
            for (int j = 0; j < f.length; j++) {
                s.multiply(block, f[j], s.spare);
                for (int i = 0; i < block.rows(); i++) {
                    s.spare[i] *= s.spare[i] * s.spare[i];
                }
                out[0][j] += Dense.dot(s.spare, s.score, 0, block.rows());
            }
        })[0];
        Arrays.setAll(shift, j -> shift[j] / Dense.dot(functions[j], f[j]));
        return Optional.of(shift);
    }

    @Override
    public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
        return scored(directions, adjustment, (block, s, moves, out) -> {
            Arrays.setAll(moves, j -> Dense.elementwise(moves[j], s.score));
            out.add(new Scores(block.number(), block.frequency(), moves));
        });
    }

    @Override
    public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
        return scored(
                directions,
                adjustment,
                (block, s, moves, out) ->
                        out.add(WorkingRows.of(block.number(), block.frequency(), moves, s.score, s.weight)));
    }

    /** Receives a block whose weights and adjusted scores are in the scratch, and of its products with some directions. */
    private interface Scored<T> extends Serializable {
        void add(Block block, Scratch scratch, double[][] moves, List<T> out);
    }

    private <T> List<T> scored(double[][] directions, Solver.Adjustment adjustment, Scored<T> step) {
        RowModel own = model;
        double[] gamma = point();
        double[][] lowerInverse = adjustment == Solver.Adjustment.NONE ? null : precisionRoot();
        boolean byBend = adjustment == Solver.Adjustment.MEAN_BIAS && own.hasBend();
        return rows.collect((block, s, out) -> {
            if (lowerInverse == null) {
                s.predict(block, gamma);
                own.evaluate(block, s);
            } else {
                double[] h = s.leverages(block, own, gamma, lowerInverse);
                Dense.add(s.score, 0.5, Dense.elementwise(h, byBend ? s.bend : s.weightSlope), 0, block.rows());
            }
            double[][] moves = new double[directions.length][block.rows()];
            for (int j = 0; j < moves.length; j++) {
                s.multiply(block, directions[j], moves[j]);
            }
            step.add(block, s, moves, out);
        });
    }

    @Override
    public <T> T fold(Rows.Zero<T> zero, Visit<T> visit, Rows.Merge<T> merge) {
        return fold(rows, model, point(), metric().lowerInverse(), zero, visit, merge);
    }

    public static <T> T fold(
            Rows rows,
            RowModel own,
            double[] gamma,
            double[][] lowerInverse,
            Rows.Zero<T> zero,
            Visit<T> visit,
            Rows.Merge<T> merge) {
        return rows.fold(
                zero,
                (block, s, out) -> {
                    s.leverages(block, own, gamma, lowerInverse);
                    visit.add(new RowUnits(block, s, own, block::row), out);
                },
                merge);
    }
}
