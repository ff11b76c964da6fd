package org.mescore.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;

/** A model's rows as whole counts, and its columns as whole numbers. Rows without trials or weight are left out. */
final class CountTable {
    /**
     * One statistic, Σ value × count, by the rows in which its value is not 0.
     *
     * @param isLevel whether it marks a stratum, or a level of an absorbed factor
     */
    record Statistic(String name, int[] rows, long[] values, double step, boolean isLevel) {}

    /** A double holds whole numbers up to here, with room for their products. */
    private static final double LARGEST = 2e9;

    final boolean poisson;
    final long[] counts;

    /** Of binomial rows. */
    final long[] trials;

    /** For Poisson rows, with the logarithm of their copies. */
    final double[] offsets;

    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private final Map<String, Lattice> lattices = new LinkedHashMap<>();
    private final List<Statistic> levels = new ArrayList<>();
    private final boolean constant;

    private CountTable(LikelihoodProblem.Origin origin, List<String> terms) {
        ModelData data = origin.data();
        int n = data.rows();
        poisson = origin.type().family().equals(Optional.of(Family.POISSON));
        String rule = "must be whole for exact inference";
        double[] weights = data.require(
                "The weights", data.weights().orElseGet(() -> Dense.filled(n, 1)), rule, w -> w == Math.rint(w));
        String name = "The response " + data.responseName();
        double[] y = data.require(name, data.response().get(0), rule, count -> count == Math.rint(count));
        double[] m = data.response().size() > 1
                ? data.require("The trials", data.response().get(1), rule, count -> count == Math.rint(count))
                : Dense.filled(n, 1);
        if (Math.max(Dense.dot(weights, y), Dense.dot(weights, m)) > LARGEST) {
            throw new InputException(
                    "Exact inference counts up to 2 billion observations or events; choose firth with Analysis.withMethod.");
        }
        int[] used = IntStream.range(0, n).filter(i -> weights[i] * m[i] > 0).toArray();
        counts = Arrays.stream(used).mapToLong(i -> (long) (weights[i] * y[i])).toArray();
        trials = Arrays.stream(used).mapToLong(i -> (long) (weights[i] * m[i])).toArray();
        double[] offset = data.offset().orElseGet(() -> new double[n]);
        offsets = Arrays.stream(used)
                .mapToDouble(i -> offset[i] + (poisson ? Math.log(weights[i]) : 0))
                .toArray();
        data.strata().ifPresent(codes -> addLevels(codes, used, code -> ""));
        for (ModelData.Factor factor : data.absorbed()) {
            // A listed factor's levels are coefficients, beside an intercept.
            boolean listed = terms.contains(Regression.INTERCEPT);
            addLevels(
                    factor.codes(),
                    used,
                    code -> !listed
                            ? ""
                            : code == 0 ? null : factor.name() + factor.labels().get(code));
        }
        constant = data.hasIntercept() || !levels.isEmpty();
        Set<String> kept = Set.copyOf(terms);
        data.columns().stream().filter(column -> kept.contains(column.name())).forEach(column -> {
            double[] values = Dense.select(column.values().get(), used);
            columns.put(column.name(), values);
            lattices.put(column.name(), Lattice.of(values, constant));
        });
    }

    /** The table of the columns that have these coefficients. */
    static CountTable of(LikelihoodProblem.Origin origin, List<String> terms) {
        return new CountTable(origin, terms);
    }

    /** A level whose name is null has no statistic of its own. */
    private void addLevels(int[] codes, int[] used, IntFunction<@Nullable String> name) {
        groups(used.length, k -> codes[used[k]]).forEach((code, rows) -> {
            String own = name.apply(code);
            if (own != null) {
                levels.add(level(own, rows));
            }
        });
    }

    private static <K> Map<K, List<Integer>> groups(int rows, IntFunction<K> key) {
        return IntStream.range(0, rows)
                .boxed()
                .collect(Collectors.groupingBy(key::apply, LinkedHashMap::new, Collectors.toList()));
    }

    private static Statistic level(String name, List<Integer> rows) {
        long[] ones = new long[rows.size()];
        Arrays.fill(ones, 1);
        return new Statistic(name, rows.stream().mapToInt(Integer::intValue).toArray(), ones, 1, true);
    }

    List<String> continuous() {
        return lattices.entrySet().stream()
                .filter(own -> own.getValue().isContinuous())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Whether the total count is among the statistics that are given when a term is estimated. */
    boolean fixesTotal(String term) {
        return constant && !term.equals(Regression.INTERCEPT);
    }

    /** A term's statistic and then those that are given, without the total. A continuous column fixes the count at each of its values. */
    List<Statistic> statistics(String term) {
        List<Statistic> all = new ArrayList<>(levels);
        columns.forEach((name, values) -> {
            Lattice own = fixesTotal(term) ? Objects.requireNonNull(lattices.get(name)) : Lattice.of(values, false);
            if (own.isContinuous() && !name.equals(term)) {
                groups(values.length, i -> values[i] + 0.0).forEach((value, rows) -> {
                    if (value != 0 || fixesTotal(term)) {
                        all.add(level("", rows));
                    }
                });
            } else {
                int[] rows = IntStream.range(0, values.length)
                        .filter(i -> own.steps()[i] != 0)
                        .toArray();
                all.add(new Statistic(
                        name,
                        rows,
                        Arrays.stream(rows).mapToLong(i -> own.steps()[i]).toArray(),
                        own.step(),
                        false));
            }
        });
        if (term.equals(Regression.INTERCEPT)) {
            all.add(level(term, IntStream.range(0, counts.length).boxed().toList()));
        }
        // Levels and sparse columns lead, since the recursion is done with a statistic once its rows have passed.
        all.sort(Comparator.comparing((Statistic own) -> !own.name.equals(term))
                .thenComparing(own -> !own.isLevel)
                .thenComparingInt(own -> own.rows.length));
        if (!all.get(0).name.equals(term)) {
            throw new IllegalStateException("The data have no column " + term + ".");
        }
        return all;
    }
}
