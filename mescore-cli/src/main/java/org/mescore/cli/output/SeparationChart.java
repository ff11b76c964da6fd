package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.FittedModel;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.data.Column;
import org.mescore.data.DataSummary;
import org.mescore.data.Table;

/** The rows against the one or two columns that separate them. */
final class SeparationChart {
    /** Of the separated rows, and of the others, about so many are drawn. */
    private static final int MOST = 1500;

    private static final int MAX_LEVELS = 12;

    /** A column's place on an axis. Levels stand at 0, 1, 2 and so on, and are spread a little so that rows show. */
    private record Places(String name, double[] values, List<String> levels) {
        static Places of(String name, List<String> cells, Supplier<double[]> numbers) {
            List<String> levels =
                    cells.stream().distinct().limit(MAX_LEVELS + 1).sorted().toList();
            try {
                double[] values = numbers.get();
                if (levels.size() > 2) {
                    return new Places(name, values, List.of());
                }
            } catch (InputException text) {
                if (levels.size() > MAX_LEVELS) {
                    return new Places(name, Dense.filled(cells.size(), Double.NaN), List.of());
                }
            }
            Random jitter = new Random(name.hashCode());
            return new Places(
                    name,
                    cells.stream()
                            .mapToDouble(cell -> levels.indexOf(cell) + 0.5 * (jitter.nextDouble() - 0.5))
                            .toArray(),
                    levels);
        }
    }

    private SeparationChart() {}

    static List<Chart> of(FittedModel model, DataSummary data, Table table) {
        // Where rows compete within sets, no picture of single rows shows the cause.
        List<String> columns =
                model.description().predicts() == Description.Predicts.RATIO ? List.of() : model.separatingColumns();
        List<String> outcomes = model.responseLevels();
        if (columns.isEmpty()) {
            return List.of();
        }
        long[] numbers = model.rowNumbers();
        long[] separated = model.result().separation().orElseThrow().rows();
        IntPredicate isSeparated = i -> Arrays.binarySearch(separated, numbers[i]) >= 0;
        int[] rows = IntStream.range(0, numbers.length)
                .filter(i -> (long) i
                                * 7919
                                % Math.max(
                                        1,
                                        (isSeparated.test(i) ? separated.length : numbers.length - separated.length)
                                                / MOST)
                        == 0)
                .toArray();
        long[] all =
                IntStream.range(0, table.rows()).mapToLong(table::rowNumber).toArray();
        int[] cells = Arrays.stream(rows)
                .map(i -> Arrays.binarySearch(all, numbers[i]))
                .toArray();
        List<Places> axes = new ArrayList<>();
        for (String name : columns) {
            Column column = table.column(name);
            axes.add(Places.of(
                    data.label(name),
                    Arrays.stream(cells)
                            .mapToObj(i -> column.text(i).orElse(""))
                            .toList(),
                    () -> Dense.select(column.numbers(), cells)));
        }
        double[] y = Dense.select(model.responses(), rows);
        if (axes.size() == 1 && !outcomes.isEmpty()) {
            Random jitter = new Random(1);
            axes.add(new Places(
                    "Response",
                    Arrays.stream(y)
                            .map(level -> level + 0.5 * (jitter.nextDouble() - 0.5))
                            .toArray(),
                    outcomes));
        } else if (axes.size() == 1) {
            axes.add(Places.of(
                    model.event().isPresent() ? "Event" : "Response",
                    Arrays.stream(y).mapToObj(Wording::exact).toList(),
                    () -> y));
        }
        Chart chart = new Chart(
                        "Separation by "
                                + Wording.all(columns.stream().map(data::label).toList())
                                + (outcomes.isEmpty()
                                        ? ": the outcome of each ringed row is predicted perfectly"
                                        : ": some level is ruled out for each ringed row")
                                + (rows.length < numbers.length
                                        ? " (" + rows.length + " of " + numbers.length + " rows)"
                                        : ""),
                        axes.get(0).name,
                        axes.get(1).name)
                .named(axes.get(0).levels, axes.get(1).levels);
        IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> outcomes.isEmpty() ? Math.signum(y[k]) : y[k]))
                .forEach(k -> chart.dot(
                        !outcomes.isEmpty() ? outcomes.get((int) y[k]) : y[k] > 0 ? "event" : "no event",
                        axes.get(0).values[k],
                        axes.get(1).values[k]));
        IntStream.range(0, rows.length)
                .filter(k -> isSeparated.test(rows[k]))
                .forEach(k -> chart.ring("separated", axes.get(0).values[k], axes.get(1).values[k]));
        return List.of(chart);
    }
}
