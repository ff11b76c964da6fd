package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Execution;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;

/**
 * The levels' block F'WF of the information. With D the largest factor's diagonal and M the other factors' means within its
 * levels, what remains of the others is Q = Σ w(e − m)(e − m)'. That is factored, or solved by conjugate gradients.
 */
final class SchurComplement {
    /** Conjugate gradients end at this share of the residual, or where rounding of the weights' sum begins. */
    private static final double SOLVED = 1e-9;

    private static final double NOISE = 1e-28;
    private static final int MAX_STEPS = 20_000;

    /** From so many rows on, a product with Q is made in so many parts, which threads share. */
    private static final int MANY_ROWS = 100_000;

    private static final int PARTS = 8;

    private final GroupedRows grouped;
    private final double[] weights;
    private final BitSet redundant;
    /** Each level's weight. */
    final double[] totals;

    private final @Nullable Cholesky factor;
    private volatile boolean solved = true;

    /** {@code redundant} marks the coordinates that the others make redundant, which stay at 0 where Q is factored. */
    SchurComplement(GroupedRows grouped, double[] weights, BitSet redundant, boolean direct) {
        this.grouped = grouped;
        this.weights = weights;
        this.redundant = redundant;
        totals = grouped.sums(weights, null, grouped.effects());
        factor = direct ? Cholesky.of(Redundancy.apply(remainder(), redundant, grouped.levels)) : null;
    }

    /** The other factors' weights in one level, of which {@code held} lists those that are not zero. */
    private final class Spread {
        final double[] sums = new double[grouped.others];
        final int[] held = new int[grouped.others];
        private final int[] marks = new int[grouped.others];
        int count;

        void moveTo(int g) {
            count = 0;
            for (int[] own : grouped.codes) {
                for (int i = grouped.starts[g]; i < grouped.starts[g + 1]; i++) {
                    if (marks[own[i]] != g + 1) {
                        marks[own[i]] = g + 1;
                        sums[own[i]] = 0;
                        held[count++] = own[i];
                    }
                    sums[own[i]] += weights[i];
                }
            }
            Arrays.sort(held, 0, count);
        }
    }

    /** The lower triangle of Q. */
    double[][] remainder() {
        double[][] q = new double[grouped.others][];
        Arrays.setAll(q, k -> new double[k + 1]);
        for (int a = 0; a < grouped.codes.length; a++) {
            for (int b = 0; b <= a; b++) {
                for (int i = 0; i < grouped.rows; i++) {
                    q[grouped.codes[a][i]][grouped.codes[b][i]] += weights[i];
                }
            }
        }
        Spread spread = new Spread();
        for (int g = 0; g < grouped.levels && grouped.others > 0; g++) {
            spread.moveTo(g);
            for (int a = 0; a < spread.count && totals[g] > 0; a++) {
                double[] row = q[spread.held[a]];
                double share = spread.sums[spread.held[a]] / totals[g];
                for (int b = 0; b <= a; b++) {
                    row[spread.held[b]] -= share * spread.sums[spread.held[b]];
                }
            }
        }
        return q;
    }

    /** Whether every level that is not redundant has weight, and every solve has ended. */
    boolean isRegular() {
        return solved
                && (factor == null || factor.isRegular())
                && IntStream.range(0, grouped.levels)
                        .allMatch(g -> redundant.get(g) || (totals[g] > 0 && totals[g] < Double.POSITIVE_INFINITY));
    }

    Cholesky factor() {
        return Objects.requireNonNull(factor);
    }

    private double over(double sum, int coordinate) {
        return totals[coordinate] > 0 ? sum / totals[coordinate] : 0;
    }

    /** The other factors' part of a function, once the largest factor's is eliminated. */
    double[] reduce(double[] v) {
        double[] rest = Arrays.copyOfRange(v, grouped.levels, grouped.effects());
        for (int[] own : grouped.codes) {
            for (int g = 0; g < grouped.levels; g++) {
                double mean = over(v[g], g);
                for (int i = grouped.starts[g]; i < grouped.starts[g + 1] && mean != 0; i++) {
                    rest[own[i]] -= weights[i] * mean;
                }
            }
        }
        return factor == null ? rest : Redundancy.clear(rest, redundant, grouped.levels);
    }

    /** Returns Mδ: the mean of the other factors' effects in each level. */
    double[] means(double[] effects) {
        double[] means = new double[grouped.levels];
        for (int[] own : grouped.codes) {
            for (int g = 0; g < grouped.levels; g++) {
                double sum = 0;
                for (int i = grouped.starts[g]; i < grouped.starts[g + 1]; i++) {
                    sum += weights[i] * effects[own[i]];
                }
                means[g] += over(sum, g);
            }
        }
        return means;
    }

    /** Solves for the leading entries of a vector, and returns all levels' effects. */
    double[] solve(double[] v) {
        double[] rest = factor != null ? factor.solve(reduce(v)) : iterate(reduce(v));
        double[] means = means(rest);
        Arrays.setAll(means, g -> over(v[g], g) - means[g]);
        return Dense.join(means, rest);
    }

    /** Returns Qδ. */
    private double[] times(double[] effects, int longest) {
        int parts = grouped.rows < MANY_ROWS ? 1 : PARTS;
        return Dense.combine(
                Execution.map(
                                parts,
                                grouped.threads,
                                k -> times(
                                        effects, new double[longest], (int) ((long) grouped.levels * k / parts), (int)
                                                ((long) grouped.levels * (k + 1) / parts)))
                        .toArray(double[][]::new),
                Dense.filled(parts, 1),
                grouped.others);
    }

    /** What a run of the largest factor's levels adds to that. */
    private double[] times(double[] effects, double[] buffer, int first, int last) {
        double[] product = new double[grouped.others];
        for (int g = first; g < last; g++) {
            if (grouped.codes.length == 1) {
                addLevel(
                        grouped.codes[0],
                        weights,
                        grouped.starts[g],
                        grouped.starts[g + 1],
                        over(1, g),
                        effects,
                        product);
                continue;
            }
            int from = grouped.starts[g];
            int count = grouped.starts[g + 1] - from;
            double sum = 0;
            for (int f = 0; f < grouped.codes.length; f++) {
                int[] own = grouped.codes[f];
                for (int k = 0; k < count; k++) {
                    double effect = effects[own[from + k]];
                    buffer[k] = f == 0 ? effect : buffer[k] + effect;
                    sum += weights[from + k] * effect;
                }
            }
            double mean = over(sum, g);
            for (int[] own : grouped.codes) {
                for (int k = 0; k < count; k++) {
                    product[own[from + k]] += weights[from + k] * (buffer[k] - mean);
                }
            }
        }
        return product;
    }

    /** One level's part of Qδ for a single other factor, where nearly all of a wide fit's time goes. */
    private static void addLevel(
            int[] codes, double[] w, int from, int to, double reciprocal, double[] effects, double[] product) {
        double even = (to - from) % 2 == 1 ? w[to - 1] * effects[codes[to - 1]] : 0;
        double odd = 0;
        for (int i = from; i < to - 1; i += 2) {
            even += w[i] * effects[codes[i]];
            odd += w[i + 1] * effects[codes[i + 1]];
        }
        double mean = (even + odd) * reciprocal;
        for (int i = from; i < to; i++) {
            product[codes[i]] += w[i] * (effects[codes[i]] - mean);
        }
    }

    /** Conjugate gradients, with the levels' weights as the preconditioner. A singular Q does no harm, since v lies in its range. */
    private double[] iterate(double[] v) {
        double[] x = new double[v.length];
        double[] residual = v.clone();
        double[] direction = new double[v.length];
        int longest = grouped.codes.length == 1
                ? 0
                : IntStream.range(0, grouped.levels)
                        .map(g -> grouped.starts[g + 1] - grouped.starts[g])
                        .max()
                        .orElse(0);
        double goal = NOISE * Dense.sum(totals, grouped.levels);
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            Execution.checkInterrupt();
            double[] scaled = new double[v.length];
            Arrays.setAll(scaled, k -> over(residual[k], grouped.levels + k));
            double squares = Dense.dot(scaled, residual);
            goal = step == 0 ? Math.max(goal, SOLVED * SOLVED * squares) : goal;
            if (!(squares > goal)) {
                return x;
            }
            direction = Dense.plus(scaled, squares / previous, direction);
            double[] product = times(direction, longest);
            double curvature = Dense.dot(direction, product);
            double length = 0;
            for (int k = 0; k < v.length; k++) {
                length += totals[grouped.levels + k] * direction[k] * direction[k];
            }
            // Only rounding is left, in directions that change no row.
            if (!(curvature > 100 * Math.ulp(1.0) * length)) {
                return x;
            }
            Dense.add(x, squares / curvature, direction, 0, x.length);
            Dense.add(residual, -squares / curvature, product, 0, x.length);
            previous = squares;
        }
        solved = false;
        return x;
    }

    /** The variances of each row's sum of effects, 1/D + (e − m)'Q⁻¹(e − m), and of each level's own effect. */
    double[][] variances() {
        double[][] inverse = factor().inverse();
        redundant.stream()
                .filter(k -> k >= grouped.levels && k < grouped.effects())
                .forEach(k -> inverse[k - grouped.levels][k - grouped.levels] = 0);
        double[] rows = new double[grouped.rows];
        double[] own = new double[grouped.effects()];
        IntStream.range(0, grouped.others).forEach(k -> own[grouped.levels + k] = inverse[k][k]);
        Spread spread = new Spread();
        double[] pull = new double[grouped.others];
        for (int g = 0; g < grouped.levels; g++) {
            spread.moveTo(g);
            own[g] = over(1, g);
            for (int a = 0; a < spread.count; a++) {
                double[] row = inverse[spread.held[a]];
                double sum = 0;
                for (int b = 0; b < spread.count; b++) {
                    sum += row[spread.held[b]] * spread.sums[spread.held[b]];
                }
                pull[spread.held[a]] = over(sum, g);
                own[g] += over(spread.sums[spread.held[a]] * pull[spread.held[a]], g);
            }
            for (int i = grouped.starts[g]; i < grouped.starts[g + 1]; i++) {
                rows[i] = own[g];
                for (int[] one : grouped.codes) {
                    rows[i] -= 2 * pull[one[i]];
                    for (int[] two : grouped.codes) {
                        rows[i] += inverse[one[i]][two[i]];
                    }
                }
            }
        }
        return new double[][] {rows, own};
    }
}
