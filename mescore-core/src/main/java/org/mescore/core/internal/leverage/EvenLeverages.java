package org.mescore.core.internal.leverage;

import java.util.Optional;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.internal.rowsum.RowExpansion;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * A cheap approximation to l + ½ log det I, which gives it a close start. It takes each leverage to be in proportion to
 * its row's weight, so that the penalty is (p/2) log ΣW, and it steps by a multiple of one fixed matrix. A
 * pass then costs O(np) and not O(np²).
 */
public final class EvenLeverages implements Objective<EvenLeverages.Point> {
    /** With fewer columns than this, a pass costs little more with its Gram matrix than without. */
    private static final int MIN_COLUMNS = 16;

    /** Steps that need more than this many are too far from the objective to gain anything. */
    private static final int MAX_STEPS = 12;

    /** On regular data this top and the true one lie about 1/√n standard errors apart; this many times that is close enough. */
    private static final double CLOSE = 2;

    /** The more rows, the more nearly quadratic the objective: up to this distance, so much times n/√p needs no further exact evaluation. */
    private static final double FARTHEST = 0.03;

    private static final double PER_ROW = 1.5e-7;

    private final RowLikelihood sum;

    /** The information but for a factor, and the sum of its weights. */
    private final Information shape;

    private final double shapeWeight;

    /** ΣW at the last point, or 0. It scales the penalty's slope well enough to let that share the score's product. */
    private double lastWeight;

    private EvenLeverages(RowLikelihood sum, Information shape, double shapeWeight) {
        this.sum = sum;
        this.shape = shape;
        this.shapeWeight = shapeWeight;
    }

    /** Climbs from the fit of a sample of the rows, with that fit's information; or else from the origin, with the design's Gram matrix. */
    public static Optimum<?> approach(RowLikelihood sum, Design design, Monitor<Approximation> trace) {
        Optional<Expansion> pilot =
                design.sample().filter(rows -> sum.coordinates().hasIntercept()).flatMap(rows -> pilot(sum, rows));
        EvenLeverages standIn = pilot.map(fit -> new EvenLeverages(sum, fit.metric(), fit.information()[0][0]))
                .orElseGet(() -> new EvenLeverages(sum, Cholesky.of(design.gram()), sum.weight()));
        double close = Math.max(
                CLOSE / Math.sqrt((double) sum.units()),
                Math.min(FARTHEST, PER_ROW * sum.units() / Math.sqrt(sum.size())));
        double[] previous = {0};
        double[][] last = {new double[sum.size()]};
        Optimum<Point> end = Newton.maximize(
                standIn,
                pilot.map(Expansion::point).orElseGet(sum::origin),
                (iteration, point, local, step, distance) -> {
                    // The exact objective is evaluated next, so a step that should end close needs no evaluation here.
                    boolean lands = distance < close || (distance < 1 && distance * distance / previous[0] < close);
                    previous[0] = distance;
                    last[0] = lands ? step : last[0];
                    return trace.stops(iteration, point, local, step, distance) || lands || iteration == MAX_STEPS;
                });
        return new Optimum<>(
                Dense.plus(end.point(), 1, last[0]), end.local(), end.iterations() + 1, end.converged(), false);
    }

    /** Maximum likelihood on a sample, to within its own chance errors; empty if that leaves some coefficient poorly determined. */
    private static Optional<Expansion> pilot(RowLikelihood sum, Rows sample) {
        Optimum<Expansion> end = Newton.maximize(
                point -> new RowExpansion(
                        sample, sum.model(), point, Evaluation.rough(sample, sum.model(), point), 1, 1),
                sum.origin(),
                (iteration, point, local, step, distance) ->
                        distance * distance < sum.size() / 4.0 || iteration == MAX_STEPS);
        return Optional.of(end.local())
                .filter(fit -> end.converged()
                        && end.iterations() < MAX_STEPS
                        && fit.metric().isRegular()
                        && Dense.maxAbs(fit.metric().variances()) < 0.25);
    }

    public static boolean pays(RowLikelihood sum) {
        return sum.size() >= MIN_COLUMNS && !sum.hasFittedOrigin();
    }

    @Override
    public Point at(double[] gamma) {
        int p = gamma.length;
        double before = lastWeight;
        double copies = sum.weight();
        RowModel response = sum.model();
        double[][] sums = sum.rows().sum(2, p, (block, s, out) -> {
            int rows = block.rows();
            s.predict(block, gamma);
            out[1][0] += response.shape(block, s);
            double own = Dense.sum(s.weight, rows);
            out[1][1] += own;
            double share = p / (2 * (before > 0 ? before : own * copies / Dense.sum(block.weight(), rows)));
            for (int i = 0; i < rows; i++) {
                s.score[i] += share * s.weight[i] * s.weightSlope[i];
            }
            s.kernels.addCrossProduct(block.x(), rows, s.score, out[0]);
        });
        lastWeight = sums[1][1];
        double scale = shapeWeight / lastWeight;
        return new Point(sums[1][0] + p * Math.log(lastWeight) / 2, sums[0], v -> Dense.scaled(shape.solve(v), scale));
    }

    /** The approximation near one point. */
    public record Point(double value, double[] gradient, Metric metric) implements Approximation {
        @Override
        public boolean isRough() {
            return true;
        }
    }
}
