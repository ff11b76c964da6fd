package org.mescore.data.internal.column;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.data.TableReader;
import org.mescore.data.internal.Text;

/**
 * What a file declares of a column's levels.
 *
 * @param levels in the file's order
 * @param codes the number that each level is the label of; empty if they are categories without numbers
 * @param ranked whether the order is meant as one from the lowest to the highest, as far as the file can say so
 * @param chosen the order that models take; null if the user has not said
 */
public record Declared(List<String> levels, List<Double> codes, boolean ranked, TableReader.@Nullable LevelOrder chosen)
        implements Serializable {
    public boolean isKept() {
        return chosen == TableReader.LevelOrder.FILE;
    }

    /** The file's order. A level may have been respelt in letter case, and one that is not declared comes last. */
    public Comparator<String> order() {
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, levels.size()).forEach(k -> places.putIfAbsent(levels.get(k), k));
        IntStream.range(0, levels.size()).forEach(k -> places.putIfAbsent(Text.fold(levels.get(k)), k));
        return Comparator.<String>comparingInt(
                        level -> places.getOrDefault(level, places.getOrDefault(Text.fold(level), levels.size())))
                .thenComparing(Text.ORDER);
    }

    /** The one of some levels that is the label of a code. */
    public Optional<String> label(double code, List<String> among) {
        int place = codes.indexOf(code + 0.0);
        return place < 0
                ? Optional.empty()
                : among.contains(levels.get(place))
                        ? Optional.of(levels.get(place))
                        : Text.alike(levels.get(place), among);
    }
}
