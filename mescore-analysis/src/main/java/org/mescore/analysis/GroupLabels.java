package org.mescore.analysis;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.mescore.api.RandomPart;
import org.mescore.api.Wording;
import org.mescore.data.Column;

/**
 * The levels that new rows have in the groups of a model's random effects.
 *
 * @param columns the rows' labels, by the name of each group that the new data has
 * @param fitted the levels that each group had in training
 */
record GroupLabels(Map<String, Column> columns, Map<String, Set<String>> fitted) {
    static GroupLabels of(Map<String, Column> columns, RandomPart random) {
        return new GroupLabels(
                columns,
                random.effects().stream()
                        .collect(Collectors.groupingBy(
                                RandomPart.Effect::group,
                                Collectors.mapping(RandomPart.Effect::level, Collectors.toSet()))));
    }

    Map<String, String> levels(int row) {
        Map<String, String> levels = new HashMap<>();
        columns.forEach((group, column) -> column.text(row).ifPresent(level -> levels.put(group, level)));
        return levels;
    }

    /** Another caution, and one for each group whose effect the row cannot have. */
    String cautions(int row, String other) {
        StringJoiner all = new StringJoiner("; ");
        if (!other.isEmpty()) {
            all.add(other);
        }
        columns.forEach((group, column) -> {
            Optional<String> level = column.text(row);
            if (level.filter(fitted.getOrDefault(group, Set.of())::contains).isEmpty()) {
                all.add(group
                        + level.map(label -> " has the new level " + Wording.quote(label))
                                .orElse(" is missing") + ", so the mean is over all its effects");
            }
        });
        return all.toString();
    }
}
