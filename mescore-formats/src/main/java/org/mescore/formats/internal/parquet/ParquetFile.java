package org.mescore.formats.internal.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.DictionaryPageReadStore;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** The rows of a Parquet file. Only the wanted columns of one group of rows are in memory at a time. */
final class ParquetFile implements TableFormat.Contents {
    /** The footer grows by about this much when it is parsed. */
    private static final int FOOTER_GROWTH = 10;

    private final ParquetFileReader reader;
    private final TableFormat.Guard guard;
    private final List<Type> fields;
    private @Nullable Map<String, Boolean> categorical;

    private ParquetFile(ParquetFileReader reader, TableFormat.Guard guard) {
        this.reader = reader;
        this.guard = guard;
        // pandas stores an index without a name as a column of its own.
        fields = reader.getFileMetaData().getSchema().getFields().stream()
                .filter(field -> !field.getName().matches("__index_level_\\d+__"))
                .toList();
    }

    static TableFormat.Contents open(Path file, TableFormat.Guard guard) throws IOException {
        try (Bytes bytes = new Bytes(file, guard)) {
            bytes.order(ByteOrder.LITTLE_ENDIAN);
            bytes.seek(bytes.remaining() - 8);
            long footer = bytes.unsigned(4);
            if (!bytes.takes("PAR1") || footer > bytes.position()) {
                throw new EOFException();
            }
            guard.holds(FOOTER_GROWTH * footer);
        }
        try {
            return new ParquetFile(
                    ParquetFileReader.open(
                            new LocalInputFile(file),
                            ParquetReadOptions.builder(new PlainParquetConfiguration())
                                    .withCodecFactory(new Pages(guard))
                                    .usePageChecksumVerification()
                                    .build()),
                    guard);
        } catch (IOException | RuntimeException e) {
            throw damaged(e);
        }
    }

    /** The library reports damage by many kinds of exception, and wraps our own. */
    private static IOException damaged(Exception cause) {
        for (Throwable link = cause; link != null; link = link.getCause()) {
            if (link instanceof InputException || link instanceof CancellationException) {
                throw (RuntimeException) link;
            }
            if (link instanceof Error failure) {
                throw failure;
            }
            if (link instanceof FileSystemException failure) {
                return failure;
            }
        }
        return new IOException("it is a Parquet file that is damaged or encrypted", cause);
    }

    @Override
    public List<TableFormat.Variable> variables() {
        guard.hasColumns(fields.size());
        return fields.stream()
                .map(field -> new TableFormat.Variable(
                        field.getName(), ParquetColumns.of(field).kind(), Map.of()))
                .toList();
    }

    /** The writers put a column's categories in their order into the dictionary of each group of rows. */
    @Override
    public Optional<TableFormat.Categories> categories(int variable) throws IOException {
        try {
            if (categorical == null) {
                categorical = CategoryNotes.columns(reader.getFileMetaData().getKeyValueMetaData());
            }
            Boolean ordered = categorical.get(fields.get(variable).getName());
            if (ordered == null
                    || fields.get(variable).asPrimitiveType().getPrimitiveTypeName()
                            != PrimitiveType.PrimitiveTypeName.BINARY) {
                return Optional.empty();
            }
            MessageType schema = new MessageType("wanted", fields.get(variable));
            ColumnDescriptor column = schema.getColumns().get(0);
            reader.setRequestedSchema(schema);
            Set<String> levels = new LinkedHashSet<>();
            for (BlockMetaData group : reader.getRowGroups()) {
                guard.holds(group.getColumns().stream()
                        .filter(chunk -> Arrays.equals(chunk.getPath().toArray(), column.getPath()))
                        .mapToLong(ColumnChunkMetaData::getTotalSize)
                        .sum());
                DictionaryPageReadStore dictionaries = reader.getDictionaryReader(group);
                DictionaryPage page = dictionaries.readDictionaryPage(column);
                if (page != null) {
                    guard.holds(8L * page.getDictionarySize());
                    Dictionary words = page.getEncoding().initDictionary(column, page);
                    IntStream.rangeClosed(0, words.getMaxId())
                            .forEach(id -> levels.add(words.decodeToBinary(id).toStringUsingUTF8()));
                }
            }
            return Optional.of(new TableFormat.Categories(List.copyOf(levels), ordered))
                    .filter(own -> !levels.isEmpty());
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    @Override
    public void read(int[] wanted, TableFormat.Cells cells) throws IOException {
        MessageType schema = new MessageType(
                "wanted", Arrays.stream(wanted).mapToObj(fields::get).toList());
        List<ParquetColumns.Reading> readings =
                schema.getFields().stream().map(ParquetColumns::of).toList();
        Set<String> names = schema.getFields().stream().map(Type::getName).collect(Collectors.toSet());
        reader.setRequestedSchema(schema);
        List<BlockMetaData> groups = reader.getRowGroups();
        long cellCount = 0;
        for (int g = 0; g < groups.size(); g++) {
            BlockMetaData group = groups.get(g);
            // Runs of equal values take no room, so the cells count as what the file unpacks to, at a bit each.
            cellCount += Math.min(group.getRowCount(), 1L << 40) * Math.max(1, wanted.length);
            guard.unpacks(cellCount / 8);
            try {
                guard.holds(group.getColumns().stream()
                        .filter(chunk -> names.contains(chunk.getPath().toArray()[0]))
                        .mapToLong(ColumnChunkMetaData::getTotalSize)
                        .sum());
            } catch (RuntimeException e) {
                throw damaged(e);
            }
            if (group.getRowCount() > 0) {
                readGroup(g, schema, readings, cells);
            }
        }
    }

    private void readGroup(
            int index, MessageType schema, List<ParquetColumns.Reading> readings, TableFormat.Cells cells)
            throws IOException {
        // What the receiver throws, as a plug-in's predictor may, is no damage to the file.
        boolean receiving = false;
        try (PageReadStore pages = reader.readRowGroup(index)) {
            ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                    pages,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    reader.getFileMetaData().getCreatedBy());
            ColumnReader[] columns =
                    schema.getColumns().stream().map(store::getColumnReader).toArray(ColumnReader[]::new);
            Bytes.require(
                    schema.getColumns().stream()
                            .allMatch(
                                    column -> pages.getPageReader(column).getTotalValueCount() == pages.getRowCount()),
                    "count of rows");
            for (long row = 0; row < pages.getRowCount(); row++) {
                for (int k = 0; k < columns.length; k++) {
                    if (columns[k].getCurrentDefinitionLevel()
                            < columns[k].getDescriptor().getMaxDefinitionLevel()) {
                        cells.number(Double.NaN);
                    } else {
                        readings.get(k).cell().accept(columns[k], cells);
                    }
                    columns[k].consume();
                }
                receiving = true;
                cells.endRow();
                receiving = false;
            }
        } catch (IOException | RuntimeException e) {
            if (receiving) {
                throw e;
            }
            throw damaged(e);
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
