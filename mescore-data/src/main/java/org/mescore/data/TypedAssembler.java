package org.mescore.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Declared;
import org.mescore.data.internal.column.FaultyColumn;
import org.mescore.data.internal.column.Floats;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.read.Batch;
import org.mescore.data.internal.read.NumberStyle;
import org.mescore.data.internal.read.RowLabels;

/** Turns the rows of a file with typed columns into tables. Numbers never pass through text. */
final class TypedAssembler implements TableFormat.Cells {
    private static final int CELLS = 1 << 16;

    /** Whole numbers from here on have more digits than a level's name keeps. */
    private static final long LONG = 1_000_000_000_000_000L;

    private static final NumberStyle STYLE = new NumberStyle('.', '.', (char) 0);

    private final TableFormat.Contents contents;
    private final List<TableFormat.Variable> variables;
    private final ReadSettings settings;
    private final String name;
    private final boolean inParts;
    private final Consumer<Table> out;

    /** The variables that are read: the wanted ones, and those whose texts may label a total. */
    private final int[] read;

    /** For each of those, its reader if it is wanted, and its buffer if it stays numbers. */
    private final List<@Nullable ColumnReader> readers = new ArrayList<>();

    private final double[] @Nullable [] buffers;
    private final List<Map<Double, String>> levels = new ArrayList<>();
    private final boolean[] labelling;
    private final boolean[] singles;
    private final Map<String, Declared> orders = new HashMap<>();
    private final Batch texts;
    private final int capacity;
    private final RowLabels labels;
    private final TableParts parts;
    private final List<String> warnings = new ArrayList<>();
    private int cell;
    private int rows;
    private long characters;

    TypedAssembler(TableFormat.Contents contents, ReadSettings given, String name, boolean inParts, Consumer<Table> out)
            throws IOException {
        this.contents = contents;
        this.name = name;
        this.inParts = inParts;
        this.out = out;
        variables = contents.variables().stream()
                .map(v -> new TableFormat.Variable(
                        Text.normal(v.name()), v.kind(), v.labels(), Text.normal(v.description())))
                .toList();
        List<String> names = variables.stream().map(TableFormat.Variable::name).toList();
        settings = given.forColumns(names);
        labels = new RowLabels(IntStream.range(0, names.size()).filter(j -> kind(j) == TableFormat.Kind.TEXT));
        IntPredicate isLabel = j -> kind(j) == TableFormat.Kind.TEXT && Arrays.binarySearch(labels.columns(), j) >= 0;
        read = IntStream.range(0, names.size())
                .filter(j -> kind(j) != TableFormat.Kind.OTHER && (isWanted(j) || isLabel.test(j)))
                .toArray();
        capacity = Math.max(16, CELLS / Math.max(4, read.length));
        buffers = new double[read.length][];
        labelling = new boolean[read.length];
        singles = new boolean[read.length];
        BitSet covered = ValueLabels.covering(
                contents, variables, Arrays.stream(read).filter(this::isWanted).toArray(), settings, warnings);
        int textColumns = 0;
        for (int k = 0; k < read.length; k++) {
            int j = read[k];
            boolean numbers = kind(j) == TableFormat.Kind.NUMBER && !covered.get(j) && !settings.isText(names.get(j));
            readers.add(
                    isWanted(j)
                            ? new ColumnReader(
                                    names.get(j),
                                    j,
                                    STYLE,
                                    settings,
                                    !numbers && kind(j) != TableFormat.Kind.DATE,
                                    true)
                            : null);
            levels.add(covered.get(j) ? variables.get(j).labels() : Map.of());
            buffers[k] = numbers ? new double[capacity] : null;
            labelling[k] = isLabel.test(j);
            if (covered.get(j)) {
                orders.put(names.get(j), ValueLabels.declared(levels.get(k), settings.levelOrder));
            } else if (kind(j) == TableFormat.Kind.TEXT && isWanted(j)) {
                contents.categories(j)
                        .ifPresent(own -> orders.put(
                                names.get(j),
                                new Declared(
                                        own.levels().stream().map(Text::normal).toList(),
                                        List.of(),
                                        own.ordered(),
                                        settings.levelOrder)));
            }
            textColumns += isWanted(j) && !numbers ? 1 : 0;
        }
        texts = new Batch(textColumns);
        parts = new TableParts(
                name, names, readers.stream().flatMap(Stream::ofNullable).toList(), settings, labels);
    }

    private TableFormat.Kind kind(int j) {
        return variables.get(j).kind();
    }

    private boolean isWanted(int j) {
        return settings.wanted.test(variables.get(j).name());
    }

    void run(List<String> earlier) throws IOException {
        warnings.addAll(0, earlier);
        warnings.addAll(contents.warnings());
        contents.read(read, this);
        flush();
        out.accept(table(true));
    }

    @Override
    public void number(double value) {
        double[] buffer = buffers[cell];
        ColumnReader reader = readers.get(cell);
        if (buffer != null) {
            buffer[rows] = value;
            cell++;
        } else if (Double.isNaN(value) || (reader != null && reader.missing().isCode(value))) {
            text("");
        } else {
            text(levels.get(cell).getOrDefault(value + 0.0, Wording.exact(value)));
        }
    }

    @Override
    public void single(float value) {
        singles[cell] = true;
        number(Floats.widen(value));
    }

    @Override
    public void whole(long value) {
        ColumnReader reader = readers.get(cell);
        if (value > -LONG && value < LONG) {
            number((double) value);
        } else if (buffers[cell] == null || reader == null) {
            text(Long.toString(value));
        } else {
            reader.rounded(value);
            number((double) value);
        }
    }

    @Override
    public void text(String value) {
        characters += value.length();
        if (value.length() > Limits.CELL || characters > Limits.ROW) {
            throw new InputException(
                    name + " has a cell of more than " + Limits.CELL + " characters, or a row of more than "
                            + Limits.ROW + ", the limits, in row " + (parts.total() + rows + 1) + ".");
        }
        char[] chars = value.strip().toCharArray();
        if (labelling[cell]) {
            labels.cell(chars, 0, chars.length);
        }
        if (readers.get(cell) != null) {
            texts.add(chars, 0, chars.length);
        }
        cell++;
    }

    @Override
    public void endRow() {
        texts.keepRow();
        labels.endRow();
        cell = 0;
        characters = 0;
        if (++rows == capacity || texts.isFull()) {
            Execution.checkInterrupt();
            // A part is handed over only once more rows are known to follow it.
            if (inParts && parts.total() > 0) {
                out.accept(table(false));
            }
            flush();
        }
    }

    private void flush() {
        int column = 0;
        for (int k = 0; k < read.length; k++) {
            ColumnReader reader = readers.get(k);
            double[] buffer = buffers[k];
            if (reader != null && buffer != null) {
                reader.add(Arrays.copyOf(buffer, rows));
            } else if (reader != null) {
                reader.add(texts, column++, parts.total());
            }
        }
        parts.added(rows);
        texts.clear();
        rows = 0;
    }

    private Table table(boolean last) {
        Map<String, String> descriptions = new HashMap<>();
        variables.stream()
                .filter(variable -> !variable.description().isEmpty())
                .forEach(variable -> descriptions.put(variable.name(), variable.description()));
        return parts.take(last, warnings, this::completed).described(descriptions);
    }

    /** Adds what the file declares of each column, and the wanted columns that cannot be read. */
    private List<Column> completed(List<Column> columns) {
        Set<String> narrow = IntStream.range(0, read.length)
                .filter(k -> singles[k])
                .mapToObj(k -> variables.get(read[k]).name())
                .collect(Collectors.toSet());
        List<Column> all = new ArrayList<>(columns);
        all.replaceAll(column -> column instanceof TextColumn text
                ? new TextColumn(text.name(), text.codes(), text.levels(), text.doubt(), orders.get(text.name()))
                : column instanceof NumberColumn numbers && narrow.contains(column.name())
                        ? numbers.asSingle()
                        : column);
        IntStream.range(0, variables.size())
                .filter(j -> kind(j) == TableFormat.Kind.OTHER && isWanted(j))
                .mapToObj(j -> variables.get(j).name())
                .forEach(column -> all.add(new FaultyColumn(
                        column,
                        parts.taken(),
                        "Column " + Wording.quote(column)
                                + " holds lists, records or bytes, which no model takes; leave it out.")));
        return all;
    }
}
