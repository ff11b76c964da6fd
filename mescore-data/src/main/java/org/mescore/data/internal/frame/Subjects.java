package org.mescore.data.internal.frame;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;

/**
 * Which subject each of a frame's rows belongs to.
 *
 * @param codes from 0
 */
record Subjects(String column, int[] codes) {
    /** What the column of a subject's id is commonly called. */
    private static final Pattern NAME = Pattern.compile(
            "(?i)(u?subj(ect)?|pat(ient)?|person|participant|pt?)?[_. ]?(id|no|nr|number)|subj(ect)?|patient|person|participant");

    /** Those of a column, if one is named. Else clusters or groups are subjects if they are called so, or if each one's periods never overlap. */
    static Optional<Subjects> of(ModelFrame frame, @Nullable String given, @Nullable String cluster) {
        if (given != null) {
            return Optional.of(read(frame, given));
        }
        if (cluster != null && frame.survey().isEmpty() && !frame.hasSamplingWeights()) {
            Subjects own = new Subjects(
                    cluster,
                    IntStream.range(0, frame.rows()).map(frame::cluster).toArray());
            if (NAME.matcher(cluster).matches() || own.neverOverlap(frame.times())) {
                return Optional.of(own);
            }
        }
        return Stream.concat(frame.groups().stream(), frame.absorbed().stream())
                .filter(group -> NAME.matcher(group.name()).matches())
                .map(group -> new Subjects(group.name(), group.codes()))
                .findFirst();
    }

    private static Subjects read(ModelFrame frame, String name) {
        Column column = frame.table().column(name);
        Map<String, Integer> seen = new HashMap<>();
        int[] codes = new int[frame.rows()];
        for (int i = 0; i < codes.length; i++) {
            long row = frame.rowNumber(i);
            String id = column.text(frame.place(i))
                    .orElseThrow(
                            () -> new InputException("Row " + row + " has no subject in " + Wording.quote(name) + "."));
            codes[i] = seen.computeIfAbsent(id, key -> seen.size());
        }
        return new Subjects(column.name(), codes);
    }

    private boolean neverOverlap(List<double[]> times) {
        if (times.size() < 2) {
            return false;
        }
        List<Integer> order = IntStream.range(0, codes.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> codes[i]).thenComparingDouble(i -> times.get(0)[i]))
                .toList();
        return IntStream.range(1, codes.length)
                .allMatch(k -> codes[order.get(k)] != codes[order.get(k - 1)]
                        || times.get(0)[order.get(k)] >= times.get(1)[order.get(k - 1)]);
    }
}
