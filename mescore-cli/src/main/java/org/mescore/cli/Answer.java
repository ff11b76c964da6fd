package org.mescore.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mescore.cli.output.Fields;

/**
 * What a command gives to another program.
 *
 * @param fields all but the long arrays
 * @param arrays numbers by name, such as one for each row
 */
public record Answer(Fields fields, Map<String, double[]> arrays) {
    Answer() {
        this(new Fields(), new LinkedHashMap<>());
    }

    /** The fields on one line, with each array's length under {@code arrays}. */
    public String json() {
        Fields lengths = new Fields();
        arrays.forEach((name, values) -> lengths.put(name, values.length));
        return fields.with("arrays", lengths).line();
    }

    /** Gathers rows into columns. Those of numbers become arrays, and the others go under {@code texts}. */
    static final class Columns {
        private final Map<String, List<Object>> cells = new LinkedHashMap<>();

        void add(Fields row) {
            row.forEach((name, cell) -> cells.computeIfAbsent(name, key -> new ArrayList<>())
                    .add(name.equals("warning") && cell instanceof String text ? Keywords.reword(text) : cell));
        }

        void addTo(Answer answer) {
            Fields texts = new Fields();
            cells.forEach((name, column) -> {
                if (column.stream().allMatch(Number.class::isInstance)) {
                    answer.arrays.put(
                            name,
                            column.stream()
                                    .mapToDouble(cell -> ((Number) cell).doubleValue())
                                    .toArray());
                } else {
                    texts.put(name, column);
                }
            });
            answer.fields.with("columns", cells.keySet()).with("texts", texts);
        }
    }
}
