package org.mescore.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.Execution;
import org.mescore.data.internal.read.Batch;
import org.mescore.data.internal.read.Header;
import org.mescore.data.internal.read.Input;
import org.mescore.data.internal.read.NumberStyle;
import org.mescore.data.internal.read.RowFilter;
import org.mescore.data.internal.read.RowSource;
import org.mescore.data.internal.read.Unpacker;

/** Turns a source's rows of text into tables. One thread splits the next batch into cells while others parse the last. */
final class Assembler {
    private final RowSource source;
    private final ReadSettings settings;
    private final Header header;
    private final List<ColumnReader> readers = new ArrayList<>();
    private final RowFilter filter;
    private final TableParts parts;

    private Assembler(RowSource source, ReadSettings given, String name) {
        this.source = source;
        header = source.header();
        settings = given.forColumns(header.names());
        int[] positions = IntStream.range(header.hasRowNames() ? 1 : 0, header.extent())
                .filter(j -> settings.wanted.test(header.names().get(j)))
                .toArray();
        NumberStyle style = NumberStyle.of(header.body(), source.separator(), settings.decimalMark);
        for (int position : positions) {
            readers.add(new ColumnReader(header.names().get(position), position, style, settings, false, false));
        }
        filter = new RowFilter(header, positions, name, source.separator());
        parts = new TableParts(name, header.names(), readers, settings, filter.labels());
    }

    static void run(Input input, ReadSettings settings, boolean inParts, Consumer<Table> out) {
        try (Unpacker unpacker = new Unpacker(input, settings.hints())) {
            Optional<TableFormat.Contents> contents = unpacker.typed();
            if (contents.isPresent()) {
                new TypedAssembler(contents.get(), settings, input.name(), inParts, out).run(unpacker.warnings());
            } else {
                new Assembler(unpacker.rows(), settings, input.name()).run(inParts, out, unpacker.warnings());
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
    }

    private void run(boolean inParts, Consumer<Table> out, List<String> earlier) {
        Batch current = new Batch(readers.size());
        Batch spare = new Batch(readers.size());
        filter.fill(source, current);
        int groups = Math.min(readers.size(), 4 * settings.threads);
        while (current.rows() > 0) {
            Batch parsed = current;
            Batch next = spare;
            long before = parts.total();
            Execution.map(groups + 1, parsed.isFull() || before > 0 ? settings.threads : 1, task -> {
                if (task == 0) {
                    filter.fill(source, next);
                }
                for (int k = task - 1; task > 0 && k < readers.size(); k += groups) {
                    readers.get(k).add(parsed, k, before);
                }
                return true;
            });
            parts.added(parsed.rows());
            current = next;
            spare = parsed;
            if (inParts && current.rows() > 0) {
                out.accept(table(false, earlier));
            }
        }
        out.accept(table(true, earlier));
    }

    private Table table(boolean last, List<String> earlier) {
        return parts.take(
                last,
                Stream.of(earlier, source.warnings(), header.warnings(), filter.warnings())
                        .flatMap(List::stream)
                        .toList(),
                columns -> columns);
    }
}
