package org.mescore.data.internal.frame;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.TableReader;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Declared;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Arguments;
import org.mescore.data.internal.read.NumberCells;

/** Turns columns into factors. */
final class Factors {
    private Factors() {}

    /** A factor with only the levels that occur, in an order. */
    static TextColumn factor(TextColumn text, Comparator<String> order) {
        BitSet occurs = new BitSet();
        Arrays.stream(text.codes()).filter(code -> code >= 0).forEach(occurs::set);
        List<String> levels =
                occurs.stream().mapToObj(text.levels()::get).sorted(order).toList();
        return renumbered(text, levels, places(levels));
    }

    /** The same with the levels as they stand. */
    static TextColumn asListed(TextColumn text) {
        Map<String, Integer> places = places(text.levels());
        return factor(text, Comparator.comparingInt(level -> places.getOrDefault(level, -1)));
    }

    private static Map<String, Integer> places(List<String> levels) {
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, levels.size()).forEach(k -> places.putIfAbsent(levels.get(k), k));
        return places;
    }

    /** A column with other levels, given the place of each of its own among them. One without a place is missing. */
    private static TextColumn renumbered(TextColumn text, List<String> levels, Map<String, Integer> places) {
        int[] renumbered = text.levels().stream()
                .mapToInt(level -> places.getOrDefault(level, -1))
                .toArray();
        return new TextColumn(
                text.name(),
                Arrays.stream(text.codes())
                        .map(code -> code < 0 ? -1 : renumbered[code])
                        .toArray(),
                levels,
                null,
                text.declared());
    }

    /** The level that a user's text stands for: itself, or else the label of that code. */
    static String level(TextColumn factor, String text) {
        return factor.declared() == null || factor.levels().contains(text)
                ? text
                : factor.declared()
                        .label(NumberCells.plainValue(text), factor.levels())
                        .orElse(text);
    }

    /** A factor with the levels that a call lists, under their labels if it has any. A value that is not listed is missing. */
    static TextColumn listed(TextColumn factor, Arguments call) {
        List<String> levels = call.levels("levels").stream()
                .map(level -> level(factor, level))
                .toList();
        List<String> labels = call.has("labels") ? call.levels("labels") : levels;
        if (labels.size() != levels.size() || Set.copyOf(levels).size() < levels.size()) {
            throw call.refusal(
                    labels.size() != levels.size()
                            ? "needs levels, and one label for each of them"
                            : "lists a level twice");
        }
        List<String> distinct = labels.stream().distinct().toList();
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, levels.size()).forEach(k -> places.put(levels.get(k), distinct.indexOf(labels.get(k))));
        return asListed(new TextColumn(
                factor.name(),
                renumbered(factor, distinct, places).codes(),
                distinct,
                null,
                new Declared(distinct, List.of(), true, TableReader.LevelOrder.FILE)));
    }

    static TextColumn factor(Column column) {
        if (column instanceof TextColumn text) {
            return factor(
                    text,
                    text.declared() != null && text.declared().isKept()
                            ? text.declared().order()
                            : Text.ORDER);
        }
        TextColumn counted = ofWholeNumbers(column.name(), column.numbers());
        if (counted != null) {
            return counted;
        }
        // Adding zero makes −0 and 0 one level; so are numbers that print alike.
        double[] values = Arrays.stream(column.numbers()).map(v -> v + 0.0).toArray();
        double[] sorted =
                Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
        Map<String, Integer> levels = new LinkedHashMap<>();
        int[] codeAt = new int[sorted.length];
        for (int i = 0; i < sorted.length; i++) {
            codeAt[i] = i > 0 && sorted[i] == sorted[i - 1]
                    ? codeAt[i - 1]
                    : levels.computeIfAbsent(Text.number(sorted[i]), label -> levels.size());
            // A file's reader has noted such numbers, and they are warned of.
            if (i > 0
                    && codeAt[i] == codeAt[i - 1]
                    && sorted[i] - sorted[i - 1] >= 1
                    && !(column instanceof NumberColumn read && read.merger() != null)) {
                throw new InputException("The numbers " + new BigDecimal(sorted[i - 1]).toPlainString() + " and "
                        + new BigDecimal(sorted[i]).toPlainString() + " in " + Wording.quote(column.name())
                        + " would be one level, since levels keep 15 digits. Give that column as text.");
            }
        }
        int[] codes = Arrays.stream(values)
                .mapToInt(v -> Double.isNaN(v) ? -1 : codeAt[Arrays.binarySearch(sorted, v)])
                .toArray();
        return new TextColumn(column.name(), codes, List.copyOf(levels.keySet()), null);
    }

    static TextColumn relevel(TextColumn factor, String wanted) {
        String reference = level(factor, wanted);
        if (!factor.levels().contains(reference)) {
            throw new InputException("No complete row of " + Wording.quote(factor.name()) + " has the level "
                    + Wording.quote(reference) + "." + Wording.hint(reference, factor.levels()));
        }
        List<String> levels = Stream.concat(
                        Stream.of(reference), factor.levels().stream().filter(level -> !level.equals(reference)))
                .toList();
        return renumbered(factor, levels, places(levels));
    }

    /** Ids that are whole numbers in a short range need no sorting; null for any others. */
    private static @Nullable TextColumn ofWholeNumbers(String name, double[] values) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (value != (int) value) {
                return null;
            }
            min = value < min ? value : min;
            max = value > max ? value : max;
        }
        if (values.length == 0 || max - min > Math.min(1e8, 4.0 * values.length)) {
            return null;
        }
        int[] places = new int[(int) (max - min) + 1];
        for (double value : values) {
            places[(int) (value - min)] = 1;
        }
        List<String> levels = new ArrayList<>();
        for (int k = 0; k < places.length; k++) {
            if (places[k] > 0) {
                places[k] = levels.size();
                levels.add(Text.number(min + k + 0.0));
            }
        }
        int[] codes = new int[values.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = places[(int) (values[i] - min)];
        }
        return new TextColumn(name, codes, List.copyOf(levels), null);
    }

    /** A warning about those of some factors, by their names, whose levels the file orders otherwise, unless the user has chosen. */
    static Optional<String> orderWarning(Map<String, TextColumn> factors) {
        List<String> differing = new ArrayList<>();
        factors.forEach((name, factor) -> {
            if (factor.declared() != null && factor.declared().chosen() == null) {
                List<String> own = factor.levels().stream()
                        .sorted(factor.declared().order())
                        .toList();
                if (!own.equals(factor.levels())) {
                    differing.add(name + " ("
                            + own.stream().limit(3).map(Wording::quote).collect(Collectors.joining(", "))
                            + (own.size() > 3 ? ", ...)" : ")"));
                }
            }
        });
        return Optional.of(
                        "Levels are in alphabetical order, though the file has another for " + Wording.all(differing)
                                + ". To take the file's order, and so its reference levels, use TableReader.withLevelOrder(FILE).")
                .filter(sentence -> !differing.isEmpty());
    }
}
