package org.mescore.data.internal.read;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Wording;

/** Tells notes under and beside a table from its data, and keeps some to quote. */
final class Remarks {
    private static final int QUOTED = 4;

    /** More lines than this under a table are no notes. */
    private static final int MAX_BELOW = 200;

    /** "Source: ...", or the mark of a footnote or a comment. */
    private static final Pattern MARKED = Pattern.compile("(?s)[^:]{1,40}:(\\s.*)?|[*#†‡(\\[©].*\\p{L}.*|\\*+");

    private static final Pattern SENTENCE = Pattern.compile("(?s)\\S+\\s+\\S+\\s+\\S.*");

    private final Sample sample;
    private final int width;
    private final List<Line> below = new ArrayList<>();
    private final Set<String> beside = new LinkedHashSet<>();
    private long besideCount;

    Remarks(Header header) {
        sample = header.sample();
        width = header.width();
        header.remarks().forEach(this::addBeside);
    }

    /** Whether a row is a note, if no data follows it; {@code setOff} says that only it has a blank row before it. */
    boolean isNote(Line row, boolean setOff) {
        int column = IntStream.range(0, row.cells().size())
                .filter(j -> !row.cell(j).isEmpty())
                .findFirst()
                .orElse(0);
        String first = row.cell(column);
        boolean continues = !below.isEmpty();
        if (below.size() == MAX_BELOW
                || !(sample.isWord(first) || (continues && MARKED.matcher(first).matches()))) {
            return false;
        }
        boolean marked = isUnusual(MARKED, first, column);
        boolean prose = marked || isUnusual(SENTENCE, first, column);
        if (width == 1) {
            return sample.isNumeric(0) && (prose || continues);
        }
        boolean few = row.filled() == 1 || 2 * row.filled() <= width;
        if (sample.hasFigures(row)) {
            // An unquoted "Source: Smith, 2020" is split, and "n, 60" may follow a note.
            return (marked && row.filled() < width) || (continues && few);
        }
        return marked
                || (few && (prose || continues || setOff))
                || (sample.isNumeric(column)
                        && (prose
                                || first.codePoints()
                                                .filter(Character::isLetter)
                                                .count()
                                        > 1)
                        && (few || sample.labels(row) > 1));
    }

    /** Whether a cell has a form that few others of its column have. */
    private boolean isUnusual(Pattern form, String cell, int column) {
        return form.matcher(cell).matches()
                && (sample.isNumeric(column)
                        || sample.count(column, other -> form.matcher(other).matches())
                                <= Math.max(QUOTED, sample.size() / 10));
    }

    void addBelow(Line row) {
        below.add(row);
    }

    /** The rows that were taken for notes, now that data follows them. */
    List<Line> takeBack() {
        List<Line> rows = List.copyOf(below);
        below.clear();
        return rows;
    }

    boolean hasBelow() {
        return !below.isEmpty();
    }

    void addBeside(String cell) {
        besideCount++;
        if (beside.size() < QUOTED) {
            beside.add(cell);
        }
    }

    /** {@code ended} says that the file has been read to its end. */
    List<String> warnings(boolean ended) {
        List<String> warnings = new ArrayList<>();
        if (ended && besideCount > 0) {
            warnings.add("Skipped " + Wording.count(besideCount, "cell") + " beside the table: "
                    + quoted(beside.stream(), besideCount) + ".");
        }
        if (ended && !below.isEmpty()) {
            warnings.add("Skipped " + Wording.count(below.size(), "line") + " of notes under the table, from line "
                    + below.get(0).number() + ": " + quoted(below.stream().map(Line::text), below.size()) + ".");
        }
        return warnings;
    }

    private static String quoted(Stream<String> texts, long count) {
        return texts.limit(QUOTED).map(Wording::quote).collect(Collectors.joining(", "))
                + (count > QUOTED ? " and more" : "");
    }
}
