package org.mescore.maxent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/**
 * Minimises g'y + ½y'y under linear rows. ojAlgo finds which rows are active; the point and its multipliers are then
 * solved for exactly on those rows and checked, because ojAlgo's own tolerance is coarser than an estimate needs.
 */
record QuadraticProgram(double[] gradient, List<Row> rows) {
    /** ojAlgo's answer is good to about 5e-6 of the problem's scale. */
    private static final double NEARLY_ACTIVE = 1e-5;

    /** A row of length 1 that others explain to this distance depends on them. */
    private static final double DEPENDENT = 1e-8;

    private static final double ROUNDING = 1e-12;

    /** The row a'y ≤ bound, or a'y = bound. */
    record Row(double[] a, double bound, boolean isEquality) {}

    record Answer(double[] point, double[] multipliers) {}

    /** The minimiser, or empty if no point that meets the rows was found. */
    Optional<Answer> solve() {
        double[] lengths = rows.stream()
                .mapToDouble(row -> Dense.norm(row.a))
                .map(length -> length > 0 ? length : 1)
                .toArray();
        double[][] a = rows.stream().map(row -> Dense.unit(row.a)).toArray(double[][]::new);
        double[] b = IntStream.range(0, a.length)
                .mapToDouble(i -> rows.get(i).bound / lengths[i])
                .toArray();
        double scale = Math.max(
                Dense.norm(gradient),
                IntStream.range(0, a.length)
                        .mapToDouble(i -> excess(i, -b[i]))
                        .max()
                        .orElse(0));
        if (!Double.isFinite(scale) || !Dense.isFinite(lengths)) {
            return Optional.empty();
        }
        List<Integer> active = scale == 0 ? new ArrayList<>() : activeByOjAlgo(a, b, scale);
        for (int round = 0; round < 10 + 4 * a.length; round++) {
            Answer answer = onActiveRows(a, b, active);
            int weakest = extreme(i -> rows.get(i).isEquality ? 0 : -answer.multipliers[i], 0);
            int worst = extreme(
                    i -> excess(i, Dense.dot(a[i], answer.point) - b[i]),
                    ROUNDING * (scale + Dense.norm(answer.point)) + ROUNDING);
            if (weakest >= 0) {
                active.remove(Integer.valueOf(weakest));
            } else if (worst >= 0 && !active.contains(worst)) {
                active.add(0, worst);
            } else {
                Arrays.setAll(answer.multipliers, i -> answer.multipliers[i] / lengths[i]);
                boolean met = worst < 0
                        || excess(worst, Dense.dot(a[worst], answer.point) - b[worst]) * lengths[worst]
                                < Conditions.MET;
                return met ? Optional.of(answer) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private double excess(int i, double residual) {
        return rows.get(i).isEquality ? Math.abs(residual) : residual;
    }

    /** The row whose measure is largest and above a floor, or −1. */
    private int extreme(IntToDoubleFunction measure, double floor) {
        return IntStream.range(0, rows.size())
                .boxed()
                .filter(i -> measure.applyAsDouble(i) > floor)
                .max(Comparator.comparingDouble(measure::applyAsDouble))
                .orElse(-1);
    }

    private List<Integer> activeByOjAlgo(double[][] a, double[] b, double scale) {
        int size = gradient.length;
        ConvexSolver.Builder builder =
                ConvexSolver.newBuilder(RawStore.wrap(Dense.identity(size))).linear(Dense.scaled(gradient, -1 / scale));
        Span equalities = new Span(size);
        for (int i = 0; i < a.length; i++) {
            if (!rows.get(i).isEquality) {
                builder.inequality(Math.min(b[i] / scale, 1 / NEARLY_ACTIVE), a[i]);
            } else if (extend(equalities, a[i])) {
                builder.equality(b[i] / scale, a[i]);
            }
        }
        Optimisation.Options options = new Optimisation.Options();
        // The sparse default reports wrong points as optimal on badly conditioned programs.
        options.sparse = false;
        options.iterations_abort = 1000 + 20 * a.length;
        Optimisation.Result result = builder.build(options).solve();
        Execution.checkInterrupt();
        double[] y = result.getState().isFeasible() ? result.toRawCopy1D() : new double[size];
        return IntStream.range(0, a.length)
                .filter(i -> rows.get(i).isEquality || Dense.dot(a[i], y) - b[i] / scale > -NEARLY_ACTIVE)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static boolean extend(Span span, double[] row) {
        double[] residual = span.residual(row);
        boolean independent = Dense.norm(residual) > DEPENDENT;
        if (independent) {
            span.add(residual);
        }
        return independent;
    }

    /** The minimiser with the active rows held as equalities. An inequality that depends on the others is released. */
    private Answer onActiveRows(double[][] a, double[] b, List<Integer> active) {
        active.sort(Comparator.comparing(i -> !rows.get(i).isEquality));
        Span span = new Span(gradient.length);
        List<Integer> held = new ArrayList<>();
        for (int i : active) {
            if (extend(span, a[i])) {
                held.add(i);
            }
        }
        active.removeIf(i -> !rows.get(i).isEquality && !held.contains(i));
        // With the held rows A = LQ: L(Qy) = b gives y's part in their span, and L'ν = −Q(y + g) the multipliers.
        double[][] q = span.vectors();
        double[][] l = held.stream().map(i -> Dense.times(q, a[i])).toArray(double[][]::new);
        double[] along = new double[q.length];
        for (int k = 0; k < along.length; k++) {
            along[k] = (b[held.get(k)] - Dense.dot(l[k], along, 0, k)) / l[k][k];
        }
        double[] left = Dense.scaled(Dense.plus(along, 1, Dense.times(q, gradient)), -1);
        double[] multipliers = new double[a.length];
        for (int k = along.length - 1; k >= 0; k--) {
            multipliers[held.get(k)] = left[k] / l[k][k];
            Dense.add(left, -multipliers[held.get(k)], l[k], 0, k);
        }
        return new Answer(
                Dense.plus(Dense.combine(q, along, gradient.length), -1, span.residual(gradient)), multipliers);
    }
}
