package org.mescore.core.internal.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Kernels;
import org.mescore.core.Execution;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/**
 * A canonical model's log-likelihood near one point, by its Taylor series to the fourth order. With Δ the change of a row's
 * predictor, its weight is w + w′Δ + ½w″Δ², so the information is a polynomial in the products of pairs of coordinates. An
 * evaluation then costs p⁴/4, whatever the number of rows.
 */
final class TaylorSeries {
    /** The series pays only with so many rows for each pair of coordinates. */
    private static final int ROWS_PER_PAIR = 15;

    private static final int MAX_COLUMNS = 48;

    final Glm glm;
    final double[] centre;
    /** The working columns over all rows. */
    final double[][] x;

    /** Likewise the response, weight, frequency and offset. */
    final double[][] rest;

    final long[] numbers;
    /** Each row's weight at the centre. */
    private final double[] weights;

    /** Each row's leverage there, and Σ h²/w. */
    private final double[] leverages;

    private final double spread;

    private final Expansion base;
    private final int p;

    /** The largest standard error of a linear predictor. */
    private final double widest;
    /** For each pair j ≥ k: Σ w xⱼxₖ, Σ w′xⱼxₖ x, and Σ w″xⱼxₖ times each pair. */
    private final double[] second;

    private final double[][] third;
    private final double[][] fourth;

    /** Empty unless the model is logistic or Poisson, has many rows, and none of them with a high leverage. */
    static Optional<TaylorSeries> of(Glm glm, double[] centre) {
        int p = glm.size();
        if (!glm.isCanonical()
                || glm.model().hasDispersion()
                || p > MAX_COLUMNS
                || glm.units() < (long) ROWS_PER_PAIR * p * (p + 1) / 2) {
            return Optional.empty();
        }
        Expansion base = glm.at(centre);
        Expansion.Penalty penalty = base.jeffreys().orElseThrow();
        return base.metric().isRegular() && penalty.isConcave() && !penalty.hasPivot()
                ? Optional.of(new TaylorSeries(glm, base))
                : Optional.empty();
    }

    private TaylorSeries(Glm glm, Expansion base) {
        this.glm = glm;
        this.base = base;
        centre = base.point();
        p = centre.length;
        List<Block> blocks = glm.rows().collect((block, s, out) -> out.add(block));
        x = IntStream.range(0, p)
                .mapToObj(j -> whole(blocks, block -> block.x()[j]))
                .toArray(double[][]::new);
        rest = Stream.<Function<Block, double[]>>of(Block::y, Block::weight, Block::frequency, Block::offset)
                .map(part -> whole(blocks, part))
                .toArray(double[][]::new);
        numbers = blocks.stream()
                .flatMapToLong(block -> Arrays.stream(block.number()))
                .toArray();
        weights = new double[numbers.length];
        leverages = new double[numbers.length];
        int pairs = p * (p + 1) / 2;
        second = pack(base.information(), 1);
        third = new double[pairs][p];
        double[][][] sums = new double[2][pairs][pairs];
        Scratch s = new Scratch(glm.kernels(), Block.ROWS, p);
        Kernels.Workspace wide = glm.kernels().newWorkspace(Block.ROWS, pairs);
        double[][] products = new double[pairs][Block.ROWS];
        int from = 0;
        for (Block block : blocks) {
            Execution.checkInterrupt();
            int n = block.rows();
            System.arraycopy(
                    s.leverages(block, glm.model(), centre, base.metric().lowerInverse()), 0, leverages, from, n);
            System.arraycopy(s.weight, 0, weights, from, n);
            from += n;
            for (int j = 0, m = 0; j < p; j++) {
                for (int k = 0; k <= j; k++, m++) {
                    System.arraycopy(Dense.elementwise(block.x()[j], block.x()[k]), 0, products[m], 0, n);
                    s.kernels.addCrossProduct(
                            block.x(),
                            n,
                            Dense.elementwise(Dense.elementwise(products[m], s.weight), s.weightSlope),
                            third[m]);
                }
            }
            // Under both links w″ = w(1.5(w′/w)² − ½), and a Gram matrix takes weights of one sign.
            for (int side = 0; side < 2; side++) {
                for (int i = 0; i < n; i++) {
                    s.spare[i] = Math.max(
                            0, (1 - 2 * side) * s.weight[i] * (1.5 * s.weightSlope[i] * s.weightSlope[i] - 0.5));
                }
                if (Dense.sum(s.spare, n) > 0) {
                    wide.addGram(products, n, s.spare, sums[side]);
                }
            }
        }
        fourth = Dense.mirror(Dense.add(sums[0], Dense.scaled(sums[1], -1)));
        widest = Math.sqrt(IntStream.range(0, numbers.length)
                .mapToDouble(i -> leverages[i] / weights[i])
                .max()
                .orElse(0));
        spread = IntStream.range(0, numbers.length)
                .filter(i -> weights[i] > 0)
                .mapToDouble(i -> leverages[i] * leverages[i] / weights[i])
                .sum();
    }

    private static double[] whole(List<Block> blocks, Function<Block, double[]> part) {
        return blocks.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
    }

    /** A symmetric matrix's lower triangle, with a factor on the entries off its diagonal. */
    private double[] pack(double[][] matrix, double factor) {
        double[] packed = new double[p * (p + 1) / 2];
        for (int j = 0, m = 0; j < p; j++) {
            for (int k = 0; k <= j; k++) {
                packed[m++] = (j == k ? 1 : factor) * matrix[j][k];
            }
        }
        return packed;
    }

    /** A packed matrix times a vector. */
    private double[] times(double[] packed, double[] v) {
        double[] product = new double[p];
        for (int j = 0, m = 0; j < p; j++) {
            for (int k = 0; k < j; k++, m++) {
                product[j] += packed[m] * v[k];
                product[k] += packed[m] * v[j];
            }
            product[j] += packed[m++] * v[j];
        }
        return product;
    }

    /** The move from the centre to a point, which may have further coordinates. */
    double[] move(double[] point) {
        return Dense.plus(Arrays.copyOf(point, p), -1, centre);
    }

    /** The sums at a move, as wide as a point with one more coordinate. */
    Evaluation at(double[] move) {
        double[] squares = new double[second.length];
        for (int j = 0, m = 0; j < p; j++) {
            for (int k = 0; k <= j; k++) {
                squares[m++] = (j == k ? 1 : 2) * move[j] * move[k];
            }
        }
        double[] linear = Dense.times(third, move);
        double[] quadratic = Dense.combine(fourth, squares, squares.length);
        double[] packed = Dense.plus(Dense.plus(second, 1, linear), 0.5, quadratic);
        double[][] information = new double[p + 1][p + 1];
        for (int j = 0; j < p; j++) {
            System.arraycopy(packed, j * (j + 1) / 2, information[j], 0, j + 1);
        }
        double[] fall = times(Dense.plus(Dense.plus(second, 0.5, linear), 1.0 / 6, quadratic), move);
        double value = base.value()
                + Dense.dot(base.gradient(), move)
                - Dense.dot(second, squares) / 2
                - Dense.dot(linear, squares) / 6
                - Dense.dot(quadratic, squares) / 24;
        return new Evaluation(value, Dense.join(Dense.plus(base.gradient(), -1, fall), 0), information, 0);
    }

    /** The gradient of ½ tr(VI) at a move, for a fixed V. */
    double[] slope(double[] move, double[][] covariance) {
        double[] packed = pack(covariance, 2);
        return Dense.scaled(
                Dense.plus(
                        Dense.combine(third, packed, p), 1, times(Dense.combine(fourth, packed, packed.length), move)),
                0.5);
    }

    /**
     * A bound on what the series misses at a move, in standard errors of a further coordinate. No derivative of a weight exceeds the weight, so a row's
     * next term is at most wΔ⁴/24 in the score, wΔ³/6 in the information, hΔ²/4 in the penalty's slope and hΔ³/12 in the penalty.
     *
     * @param link that coordinate's multiple correlation with the others, through which their errors reach it
     */
    double error(double[] move, double link, boolean penalised, double enough) {
        // A bound on every Δ, as their mean and the rest, saves the pass.
        double[] pull = times(second, move);
        double length = Dense.dot(move, pull);
        double mean = glm.coordinates().hasIntercept() ? pull[0] / second[0] : 0;
        double reach = Math.abs(mean) + widest * Math.sqrt(Math.max(0, length - mean * mean * second[0]));
        double cube = reach * reach * reach;
        double rough = link * Math.sqrt(length) * cube / 24
                + (penalised ? p : link * link) * cube / 12
                + (penalised ? link * Math.sqrt(spread) * reach * reach / 4 : 0);
        if (rough < enough) {
            return rough;
        }
        double score = 0;
        double slope = 0;
        double value = 0;
        double most = 0;
        int i = 0;
        for (double change : Dense.combine(x, move, numbers.length)) {
            double square = change * change;
            double share = leverages[i] * square;
            score += weights[i] * (square * square) * (square * square);
            slope += share > 0 && penalised ? share * share / weights[i] : 0;
            value += share * Math.abs(change);
            most = square > most ? square : most;
            i++;
        }
        return link * Math.sqrt(score) / 24
                + (penalised ? link * Math.sqrt(slope) / 4 + value / 12 : link * link * most * Math.sqrt(most) / 12);
    }
}
