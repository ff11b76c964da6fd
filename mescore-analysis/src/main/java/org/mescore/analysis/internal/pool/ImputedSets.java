package org.mescore.analysis.internal.pool;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Splits a table of stacked imputations into analyses that share one coding. */
public final class ImputedSets {
    /** What mice, Stata, SPSS and SAS call the number of an imputation. */
    private static final Pattern NUMBER = Pattern.compile("(?i)\\.imp|_mi_m|_?imputation_?");

    /** What mice and Stata call a row's number within its set. */
    private static final Set<String> IDS = Set.of(".id", "_mi_id", "_mi_miss");

    private ImputedSets() {}

    /** Whether a column's name is one that programs give to the number of an imputation. */
    public static boolean isUsualName(String column) {
        return NUMBER.matcher(column).matches();
    }

    /** A warning if the rows in some places seem to come from several imputations. */
    public static Optional<String> suspicion(Table table, IntUnaryOperator place, int rows) {
        return table.names().stream()
                .filter(ImputedSets::isUsualName)
                .filter(name -> {
                    Column column = table.column(name);
                    Optional<String> first = column.text(place.applyAsInt(0));
                    return IntStream.range(0, rows)
                            .map(place)
                            .mapToObj(column::text)
                            .anyMatch(own -> !own.equals(first));
                })
                .findFirst()
                .map(name -> "The column " + Wording.quote(name)
                        + " looks like the number of an imputation. Stacked imputations were fitted as so many more subjects, so every limit is too narrow and every p-value too small. To pool them, use Analysis.withImputations "
                        + name + ".");
    }

    /** One analysis for each imputation, in order. Number 0 is the incomplete original. */
    public static List<Specification> of(Specification all, String column) {
        Table table = all.table;
        String name = table.column(column).name();
        double[] numbers = table.column(column).numbers();
        SortedMap<Integer, List<Integer>> rows = new TreeMap<>();
        for (int i = 0; i < numbers.length; i++) {
            if (!(numbers[i] >= 0 && numbers[i] == (int) numbers[i])) {
                throw new InputException("The number of an imputation is whole and not negative, but "
                        + Wording.quote(name) + " is "
                        + table.column(column).text(i).orElse("missing") + " in row " + table.rowNumber(i) + ".");
            }
            rows.computeIfAbsent((int) numbers[i], key -> new ArrayList<>()).add(i);
        }
        rows.remove(0);
        Studies.require(
                rows.size() > 1,
                "Pooling needs at least 2 imputations besides number 0, but " + Wording.quote(name) + " has "
                        + rows.size() + ".");
        Specification single = all.copy();
        single.imputations = null;
        single.reserved = own -> own.equals(name) || IDS.contains(own);
        Function<Stream<Integer>, Specification> ofRows = own -> single.copy(
                table.select(own.mapToInt(Integer::intValue).sorted().toArray()));
        if (!ofRows.apply(rows.values().iterator().next().stream())
                .frame()
                .coding()
                .constants()
                .isEmpty()) {
            single.constants = ofRows.apply(rows.values().stream().flatMap(List::stream))
                    .frame()
                    .coding()
                    .constants();
        }
        List<Specification> sets = new ArrayList<>();
        rows.forEach((number, own) -> {
            single.imputation = number;
            sets.add(ofRows.apply(own.stream()));
        });
        requireAlike(sets);
        return sets;
    }

    private record Shape(int rows, int used, int incomplete, List<String> names) {
        static Shape of(Specification set) {
            var frame = set.frame();
            return new Shape(
                    set.table.rows(),
                    frame.rows(),
                    frame.incomplete(),
                    Stream.of(
                                    frame.coding().names(),
                                    frame.levels(),
                                    frame.labels(),
                                    List.copyOf(frame.coding().baselines().values()))
                            .flatMap(List::stream)
                            .toList());
        }
    }

    private static void requireAlike(List<Specification> all) {
        List<Integer> numbers = all.stream().map(set -> set.imputation).toList();
        List<Shape> shapes = Execution.map(all.size(), all.get(0).execution.threads(), k -> Shape.of(all.get(k)));
        Shape first = shapes.get(0);
        for (int k = 0; k < shapes.size(); k++) {
            Shape own = shapes.get(k);
            String name = "Imputation " + numbers.get(k);
            String beside = ", and imputation " + numbers.get(0) + " has ";
            Studies.require(
                    own.incomplete == 0,
                    name + " still lacks values in " + Wording.count(own.incomplete, "row")
                            + ". Impute them, or leave those rows out of every set.");
            Studies.require(
                    own.rows == first.rows,
                    name + " has " + Wording.count(own.rows, "row") + beside + first.rows + ".");
            Studies.require(
                    own.used == first.used,
                    name + " has " + Wording.count(own.used, "row") + " to fit" + beside + first.used
                            + ". Choose rows by columns that were not imputed.");
            Studies.require(
                    own.names.equals(first.names),
                    name + " has other levels than imputation " + numbers.get(0) + ": only one of them has "
                            + Wording.all(Stream.concat(own.names.stream(), first.names.stream())
                                    .filter(level -> own.names.contains(level) != first.names.contains(level))
                                    .toList())
                            + ". Merge such a rare level with another.");
        }
    }
}
