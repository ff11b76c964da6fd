package org.mescore.data.internal.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** The names of a table's columns, and where its rows of data begin and end. */
public final class Header {
    private final long line;
    private final long lastLine;
    private final List<String> names;
    private final List<Line> body;
    private final Sample sample;
    private final int extent;
    private final boolean alone;
    private final List<String> warnings = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();

    /** Settles what stands around a heading: a second row of names, rows to skip, and remarks beside the table. */
    Header(Heading heading, Hints hints, char separator) {
        List<Line> lines = heading.lines();
        int first = heading.at();
        int last = first;
        List<String> found = heading.names();
        for (int upper = Math.max(0, heading.at() - 1); upper <= heading.at() && first == last; upper++) {
            Optional<List<String>> joined = hints.skipBelow() >= 0 && upper == heading.at()
                    ? Optional.empty()
                    : TwoRows.names(lines, upper, hints);
            if (joined.isPresent()) {
                first = upper;
                last = upper + 1;
                found = joined.get();
                warnings.add("Lines " + lines.get(first).number() + " and "
                        + lines.get(last).number() + " were read as one header: "
                        + Wording.all(found.stream()
                                .filter(name -> !name.isEmpty())
                                .map(Wording::quote)
                                .toList()) + ".");
            }
        }
        line = lines.get(first).number();
        if (first > 0 && hints.skip() < 0) {
            warnings.add("The header was found on line " + line + "; the text above it was skipped.");
        }
        // A row of a text file may span lines, and a workbook leaves its blank rows out.
        int below = Math.max(0, hints.skipBelow());
        lastLine = separator == 0
                ? lines.get(last).number() + below
                : heading.all()
                        .get(Math.min(heading.all().size() - 1, heading.all().indexOf(lines.get(last)) + below))
                        .number();
        body = lines.stream().filter(row -> row.number() > lastLine).toList();
        sample = new Sample(body, found.size() + 1, hints);
        alone = sample.isSparse(found.size());
        extent = extent(found, sample, hints);
        names = new ArrayList<>(found);
        for (int j = extent; j < names.size(); j++) {
            remarks.addAll(names.get(j).isEmpty() ? List.of() : List.of(names.get(j)));
            names.set(j, "");
        }
        if (hasRowNames() && !sample.isEmpty(0) && !countsRows(0) && !countsRows(1)) {
            warnings.add("The first column has no name, and was skipped as row names.");
        }
    }

    /** Whether the leading cells only number the rows, as R does from 1 and pandas from 0. */
    private boolean countsRows(int from) {
        return IntStream.range(0, body.size()).allMatch(i -> body.get(i).cell(0).equals(Integer.toString(from + i)));
    }

    /** The table ends before an unnamed column if that and all later ones hold only remarks, or before an empty one. */
    private static int extent(List<String> names, Sample sample, Hints hints) {
        int extent = names.size();
        boolean named = false;
        int start = (int) names.stream().takeWhile(String::isEmpty).count();
        for (int j = names.size() - 1; j > start && !hints.expected().contains(names.get(j)); j--) {
            boolean gap = names.get(j).isEmpty() && sample.isEmpty(j);
            if (!sample.isSparse(j)
                    && (named || !names.get(j).isEmpty() || !sample.isText(j) || !sample.isEmpty(j - 1))) {
                break;
            }
            named |= !names.get(j).isEmpty();
            extent = gap || !named ? j : extent;
        }
        return extent;
    }

    /** This header, unless the file has none, or has rows of labels under it that the user has not spoken of. */
    Header checked(String name, Hints hints) {
        Line row = new Line(line, names);
        if (row.numbers() == row.filled()) {
            throw new InputException(
                    name + " has no header: line " + line
                            + " holds only numbers. Add a row of column names, or use TableReader.withSkippedLines if it is lower down.");
        }
        List<Line> labels = body.stream()
                .limit(Strays.LABEL_ROWS + 1L)
                .takeWhile(label -> !sample.hasFigures(label))
                .toList();
        int count = 1
                + IntStream.range(0, labels.size())
                        .filter(k -> sample.labels(labels.get(k)) >= 2)
                        .max()
                        .orElse(-1);
        if (hints.skipBelow() < 0 && count > 0) {
            long rows = labels.get(count - 1).number() - labels.get(0).number() + 1 == count
                    ? labels.get(count - 1).number() - lastLine
                    : count;
            throw new InputException("In " + name + ", " + Wording.count(count, "row") + " of labels or units "
                    + (count == 1 ? "stands" : "stand") + " under the header, starting "
                    + Wording.quote(labels.get(0).text()) + ". Use TableReader.withSkippedRowsBelow " + rows
                    + " to skip "
                    + (count == 1 ? "it" : "them") + ", or TableReader.withSkippedRowsBelow 0 for data.");
        }
        return this;
    }

    /** The line on which it starts. */
    long line() {
        return line;
    }

    /** Rows that start up to this line are no data. */
    long lastLine() {
        return lastLine;
    }

    /** One for each cell of a data row; empty for a column without a name. */
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    /** Whether the first column is unnamed, as R and pandas write their row names. */
    public boolean hasRowNames() {
        return names.get(0).isEmpty();
    }

    /** The sampled rows below it. */
    public List<Line> body() {
        return body;
    }

    Sample sample() {
        return sample;
    }

    /** The number of cells that a data row must have. More may follow if they are empty. */
    int width() {
        return new Line(line, names).length();
    }

    /** The number of columns, named or not, that belong to the table. Later cells are remarks. */
    public int extent() {
        return extent;
    }

    /** Whether the column right after the names is too sparse to be a variable that lacks its name. */
    boolean isTableAlone() {
        return alone;
    }

    /** Remarks that stand in its own row. */
    List<String> remarks() {
        return remarks;
    }

    public List<String> warnings() {
        return warnings;
    }
}
