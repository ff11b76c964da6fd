package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.data.Column;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.TermWords;

/** The cells into which some of a frame's variables divide its rows, each being a factor or a column of 0 and 1. */
record Cells(List<Expression> variables, List<Column> values) {
    /** Empty if one of the variables is neither. */
    static Optional<Cells> of(ModelFrame frame, int... variables) {
        List<Column> values = Arrays.stream(variables)
                .mapToObj(v -> Objects.requireNonNull(frame.values().get(v)))
                .toList();
        return Optional.of(new Cells(
                        Arrays.stream(variables)
                                .mapToObj(frame.coding().terms().variables()::get)
                                .toList(),
                        values))
                .filter(cells ->
                        values.stream().allMatch(own -> own instanceof TextColumn || Summaries.isIndicator(own)));
    }

    private List<String> levels(int k) {
        return values.get(k) instanceof TextColumn factor ? factor.levels() : List.of("0", "1");
    }

    int count() {
        return IntStream.range(0, values.size()).map(k -> levels(k).size()).reduce(1, (a, b) -> a * b);
    }

    /** A row's cell. The last variable runs fastest. */
    int of(int row) {
        int cell = 0;
        for (int k = 0; k < values.size(); k++) {
            cell = values.get(k) instanceof TextColumn factor
                    ? cell * factor.levels().size() + factor.codes()[row]
                    : 2 * cell + (int) ((NumberColumn) values.get(k)).values()[row];
        }
        return cell;
    }

    /** A cell's level of one of the variables, in words. */
    String level(int cell, int k) {
        int rest = cell;
        for (int later = values.size() - 1; later > k; later--) {
            rest /= levels(later).size();
        }
        return TermWords.level(levels(k).get(rest % levels(k).size()));
    }
}
