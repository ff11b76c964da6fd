package org.mescore.data.internal.read;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.internal.Heap;
import org.mescore.data.Compression;
import org.mescore.data.TableFormat;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.sheet.Workbook;

/** Takes the layers of packing off an input, and opens the table inside. Closing it removes its temporary files. */
public final class Unpacker implements Closeable, TableFormat.Guard {
    /** A table is seldom packed even twice. */
    private static final int MAX_LAYERS = 3;

    /** What archivers and people put beside the data. */
    private static final Pattern BESIDE = Pattern.compile(
            "(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|~\\$[^/]*|thumbs\\.db|desktop\\.ini|(read_?me|licen[cs]e)[^/]*|[^/]*\\.(pdf|docx?|md|html?|png|jpe?g))");

    private final Input input;
    private final String name;
    private final Deque<Closeable> open = new ArrayDeque<>();
    private final List<String> warnings = new ArrayList<>();
    private Hints hints;
    private BufferedInputStream in = new BufferedInputStream(InputStream.nullInputStream(), 1);

    /** The size of the input as it is stored, or how much of it has been read. */
    private LongSupplier stored = () -> 0;

    private boolean packed;
    private @Nullable ZipFile workbook;

    public Unpacker(Input input, Hints hints) {
        this.input = input;
        this.hints = hints;
        name = input.name();
    }

    /** Unpacks the input, and opens it if it is of an installed format. If not, {@link #rows} opens it. */
    public Optional<TableFormat.Contents> typed() throws IOException {
        if (input.folder().isPresent()) {
            return Optional.of(openFolder(input.folder().get()));
        }
        Inflation raw = Inflation.counting(kept(input.raw()), name);
        long size =
                input.regularFile().isPresent() ? Files.size(input.regularFile().get()) : 0;
        stored = () -> Math.max(size, raw.count());
        in = new BufferedInputStream(raw, Input.BUFFER);
        for (int layer = 0; layer <= MAX_LAYERS; layer++) {
            in.mark(Signatures.HEAD);
            byte[] head = in.readNBytes(Signatures.HEAD);
            in.reset();
            if (Signatures.isPlainText(head)) {
                return Optional.empty();
            }
            if (Input.startsWith(in, 0x1f, 0x8b)) {
                unpacked(new GZIPInputStream(in, Input.BUFFER));
            } else if (Input.startsWith(in, 'P', 'K', 3, 4) || Input.startsWith(in, 'P', 'K', 5, 6)) {
                if (openArchive()) {
                    return Optional.empty();
                }
            } else {
                Optional<Compression> compression = installed(Compression.class)
                        .filter(kind -> kind.recognises(head))
                        .findFirst();
                if (compression.isEmpty()) {
                    return openTyped(head);
                }
                unpacked(compression.get().unpack(in));
            }
        }
        throw new InputException(name + " is packed more than " + MAX_LAYERS + " times over; unpack it first.");
    }

    private static <T> Stream<T> installed(Class<T> service) {
        return ServiceLoader.load(service, service.getClassLoader()).stream().map(ServiceLoader.Provider::get);
    }

    private Optional<TableFormat.Contents> openTyped(byte[] head) throws IOException {
        Optional<TableFormat> format = installed(TableFormat.class)
                .filter(kind -> kind.recognises(head))
                .findFirst();
        if (format.isEmpty()) {
            Optional<InputException> refusal = Signatures.refusal(head, name);
            if (refusal.isPresent()) {
                throw refusal.get();
            }
            return Optional.empty();
        }
        requireNoLayout();
        return Optional.of(kept(format.get().open(file(), Optional.ofNullable(hints.encoding()), this)));
    }

    private TableFormat.Contents openFolder(Path folder) throws IOException {
        requireNoLayout();
        List<Path> files = Partitions.files(folder, BESIDE.asMatchPredicate());
        long size = files.stream().mapToLong(file -> file.toFile().length()).sum();
        stored = () -> size;
        List<TableFormat> formats = installed(TableFormat.class).toList();
        return new Partitions(folder, files, file -> {
            byte[] head;
            try (InputStream start = Files.newInputStream(file)) {
                head = start.readNBytes(Signatures.HEAD);
            }
            return formats.stream()
                    .filter(kind -> kind.recognises(head))
                    .findFirst()
                    .orElseThrow(() -> Signatures.refusal(head, file.toString())
                            .orElseGet(() -> new InputException(name
                                    + " is a folder, which is read only if it holds Parquet files alone, and "
                                    + Wording.quote(folder.relativize(file).toString()) + " is none. Name one file.")))
                    .open(file, Optional.ofNullable(hints.encoding()), this);
        });
    }

    private void requireNoLayout() {
        requireNoSheet();
        if (hints.separator() != 0 || hints.skip() > 0 || hints.skipBelow() > 0) {
            throw new InputException(
                    name + " declares its own columns, so it takes no separator and has no lines to skip.");
        }
    }

    /** The rows of a workbook or of text. */
    public RowSource rows() throws IOException {
        if (workbook != null) {
            return kept(new SheetSource(new Workbook(workbook, name, this), name, hints));
        }
        requireNoSheet();
        return new TextSource(new Decoder(in, hints.encoding(), name), name, hints);
    }

    private void requireNoSheet() {
        if (hints.sheet() != null) {
            throw new InputException(
                    name + " is not a workbook, so it has no sheet " + Wording.quote(hints.sheet()) + ".");
        }
    }

    /** Opens a zip archive: true if it is a workbook, and else its table is what is left to unpack. */
    private boolean openArchive() throws IOException {
        ZipFile zip;
        try {
            // Names that are not marked as UTF-8 may be in any code page, and this one takes every byte.
            zip = kept(new ZipFile(file().toFile(), StandardCharsets.ISO_8859_1));
        } catch (ZipException e) {
            throw new InputException(
                    name + " is not a whole zip archive or xlsx workbook; save or download it again.", e);
        }
        if (zip.getEntry("xl/workbook.bin") != null
                || zip.getEntry("mimetype") != null
                || zip.getEntry("Index/Document.iwa") != null) {
            throw Signatures.refusal(name, "an OpenDocument, Numbers or binary Excel file", "save it as .xlsx or .csv");
        }
        if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("xl/workbook.xml") != null) {
            workbook = zip;
            return true;
        }
        List<String> files = zip.stream()
                .filter(entry -> !entry.isDirectory())
                .map(ZipEntry::getName)
                .toList();
        List<String> tables =
                files.stream().filter(file -> !BESIDE.matcher(file).matches()).toList();
        String wanted = hints.sheet();
        List<String> named = files.stream()
                .filter(file -> wanted != null && (file.equals(wanted) || file.endsWith("/" + wanted)))
                .toList();
        List<String> chosen = named.isEmpty() ? tables : named;
        if (chosen.size() != 1) {
            throw new InputException(name
                    + (chosen.isEmpty()
                            ? " holds no table."
                            : " holds the files "
                                    + Wording.all(
                                            chosen.stream().map(Wording::quote).toList())
                                    + "; choose one with TableReader.withSheet."));
        }
        if (!named.isEmpty()) {
            hints = new Hints(
                    hints.separator(),
                    hints.encoding(),
                    null,
                    hints.skip(),
                    hints.skipBelow(),
                    hints.expected(),
                    hints.missing());
        } else if (files.stream().filter(file -> !file.contains("__MACOSX/")).count() > 1) {
            warnings.add(Wording.quote(chosen.get(0)) + " was read, as the only table in " + name + ".");
        }
        unpacked(Archives.entry(zip, zip.getEntry(chosen.get(0))));
        return false;
    }

    private void unpacked(InputStream inner) {
        packed = true;
        in = new BufferedInputStream(new Inflation(kept(inner), name, stored, 0), Input.BUFFER);
    }

    /** What is left to read, as a file. */
    private Path file() throws IOException {
        if (!packed && input.regularFile().isPresent()) {
            return input.regularFile().get();
        }
        Path copy = kept(TemporaryFile.create()).path();
        byte[] buffer = new byte[Input.BUFFER];
        try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                try {
                    Channels.newOutputStream(out).write(buffer, 0, count);
                } catch (IOException e) {
                    throw TemporaryFile.unwritable(e);
                }
            }
        }
        return copy;
    }

    private <T extends Closeable> T kept(T resource) {
        open.push(resource);
        return resource;
    }

    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void unpacks(long bytes) {
        Inflation.check(name, bytes, stored.getAsLong());
    }

    @Override
    public void holds(long bytes) {
        // The table itself needs room beside a reader's buffers.
        Heap.require(2.0 * bytes, "The table in " + name);
    }

    @Override
    public void hasColumns(long count) {
        if (count > Limits.COLUMNS) {
            throw new InputException(name + " has more than " + Limits.COLUMNS + " columns, the limit.");
        }
    }

    @Override
    public void close() throws IOException {
        Closeable last = open.poll();
        if (last != null) {
            try {
                last.close();
            } finally {
                close();
            }
        }
    }
}
