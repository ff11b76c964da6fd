package org.mescore.data.internal.read;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;

/** Rows of delimited text, split by FastCSV. The separator is the one under which the first rows agree best. */
final class TextSource implements RowSource {
    /** Earlier candidates win a tie: a comma is the likeliest to stand inside a cell. */
    private static final String CANDIDATES = "\t;,| ";

    private static final int SAMPLE_LINES = 200;
    private static final Pattern DECLARED =
            Pattern.compile("\"?sep=(.)\"?[,;\t]*(\r\n|\r|\n)", Pattern.CASE_INSENSITIVE);

    private final Decoder decoder;
    private final String name;
    private final char separator;
    private final Header header;
    private final PlainLines plain;

    /** The lines above the first row of data, which are not read again. */
    private final long above;
    /** Whether the first rows hold a quote. Allowing spaces around quotes takes FastCSV's slower parser. */
    private final boolean quoted;

    private @Nullable Iterator<Boolean> rows;

    TextSource(Decoder decoder, String name, Hints hints) throws IOException {
        char given = hints.separator();
        this.decoder = decoder;
        this.name = name;
        StringBuilder head = new StringBuilder();
        int whole = readHead(head, Math.max(0, hints.skip()) + Math.max(0, hints.skipBelow()));
        while (!head.isEmpty() && head.charAt(0) == 0xFEFF) {
            head.deleteCharAt(0);
            whole--;
        }
        if (head.indexOf("\0") >= 0) {
            throw new InputException(name + " is not a text table, or in another format that can be read.");
        }
        Matcher declared = DECLARED.matcher(head);
        boolean declares = declared.lookingAt() && declared.group(1).charAt(0) != '"';
        String candidates = given != 0 ? String.valueOf(given) : declares ? declared.group(1) : CANDIDATES;
        // Blanking the declaration keeps the lines' numbers.
        String sample = declares ? "\n" + head.substring(declared.end(), whole) : head.substring(0, whole);
        quoted = sample.indexOf('"') >= 0;
        char best = given != 0 ? given : '\t';
        Optional<Heading> found = Heading.find(split(sample, best), hints, best);
        long most = 0;
        for (int k = 0; k < candidates.length(); k++) {
            char candidate = candidates.charAt(k);
            Optional<Heading> under = sample.indexOf(candidate) < 0
                    ? Optional.empty()
                    : Heading.find(split(sample, candidate), hints, candidate);
            long score = under.map(h -> score(h, candidate, hints.expected())).orElse(0L);
            if (score > most) {
                most = score;
                best = candidate;
                found = under;
            }
        }
        separator = best;
        header = new Header(found.orElseThrow(() -> new InputException(name + " is empty.")), hints, separator)
                .checked(name, hints);
        above = header.body().isEmpty() ? 0 : header.body().get(0).number() - 1;
        plain = new PlainLines(head.substring(afterLines(head, above)), decoder, separator);
    }

    private static int afterLines(CharSequence text, long count) {
        int at = 0;
        for (long line = 0; line < count; at++) {
            line += text.charAt(at) == '\n' || (text.charAt(at) == '\r' && text.charAt(at + 1) != '\n') ? 1 : 0;
        }
        return at;
    }

    /** Reads the first lines, and returns where the last whole one ends. */
    private int readHead(StringBuilder head, int skip) throws IOException {
        char[] buffer = new char[1 << 13];
        long[] breaks = new long[2];
        int whole = 0;
        while (Math.max(breaks[0], breaks[1]) < (long) SAMPLE_LINES + skip
                && (head.length() < Limits.ROW / 8 || Math.max(breaks[0], breaks[1]) < skip + 3L)) {
            int read = decoder.read(buffer, 0, buffer.length);
            if (read < 0) {
                return head.length();
            }
            for (int i = 0; i < read; i++) {
                if (buffer[i] == '\n' || buffer[i] == '\r') {
                    breaks[buffer[i] == '\n' ? 0 : 1]++;
                    whole = head.length() + i + 1;
                }
            }
            head.append(buffer, 0, read);
            if (head.length() - whole > Limits.ROW || head.length() > 3L * Limits.ROW) {
                throw new InputException(
                        name + " has a line of more than " + Limits.ROW + " characters, the limit; is it a table?");
            }
        }
        return whole;
    }

    /** Holding the expected names counts most, then agreeing rows. A header of one cell shows no separator. */
    private static long score(Heading header, char candidate, Set<String> expected) {
        boolean named = !expected.isEmpty() && header.names().containsAll(expected);
        boolean agrees = 2 * header.support() > header.body().size() + 1;
        boolean spaced = candidate != ' ' || named || (agrees && !header.body().isEmpty());
        if (header.line().length() < 2 || !spaced) {
            return 0;
        }
        return (named ? 8L : 0) * Integer.MAX_VALUE
                + (header.isAllNumbers() ? 0 : 4L) * Integer.MAX_VALUE
                + (candidate != ' ' && agrees ? 2L : 0) * Integer.MAX_VALUE
                + header.support();
    }

    private List<Line> split(String sample, char candidate) {
        List<Line> lines = new ArrayList<>();
        List<String> cells = new ArrayList<>();
        Iterator<Boolean> records = records(new StringReader(sample), candidate, 0, 0, true, new Sink() {
            @Override
            public void cell(char[] chars, int start, int end) {
                if (cells.size() == Limits.COLUMNS) {
                    throw new InputException(name + " has more than " + Limits.COLUMNS + " columns, the limit.");
                }
                cells.add(new String(chars, start, end - start));
            }

            @Override
            public void endRow(long line) {
                lines.add(new Line(line, List.copyOf(cells)));
                cells.clear();
            }
        });
        try {
            boolean more = true;
            while (more) {
                more = advance(records, 0);
            }
        } catch (InputException e) {
            // Quotes that make no sense under this separator only end its sample; the real reading reports them.
            if (!(e.getCause() instanceof CsvParseException)) {
                throw e;
            }
        }
        return lines;
    }

    private Iterator<Boolean> records(
            Reader reader, char between, long skipped, long after, boolean lenient, Sink sink) {
        return CsvReader.builder()
                .fieldSeparator(between)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(quoted && between != ' ' && between != '\t')
                .allowUnclosedQuote(lenient)
                .maxBufferSize(lenient ? 4 * Limits.ROW : 4 * Limits.CELL)
                .build(new Handler(sink, between == ' ', skipped, after), reader)
                .iterator();
    }

    private boolean advance(Iterator<Boolean> records, long skipped) {
        try {
            return records.hasNext() && records.next();
        } catch (CsvParseException | UncheckedIOException e) {
            Throwable root = e;
            while (root.getCause() != null && !(root instanceof InputException)) {
                root = root.getCause();
            }
            // FastCSV wraps whatever is thrown while it reads, such as a heap that runs out.
            if (root instanceof Error failure) {
                throw failure;
            }
            if (root instanceof RuntimeException own && !(root instanceof CsvParseException)) {
                throw own;
            }
            if (root instanceof IOException failure) {
                throw Input.unreadable(name, failure);
            }
            Matcher line = Pattern.compile("line (\\d+)").matcher(String.valueOf(e.getMessage()) + root.getMessage());
            throw new InputException(
                    "Cannot split " + name
                            + (line.find() ? " at line " + (skipped + Long.parseLong(line.group(1))) : "")
                            + ": a quote is misplaced or never closed, or a cell is longer than " + Limits.CELL
                            + " characters.",
                    e);
        }
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public char separator() {
        return separator;
    }

    @Override
    public boolean fillPlain(Batch batch, boolean[] wanted, RowLabels labels) {
        try {
            // Runs of spaces, and blank lines in a single column, mean more than a plain line can show.
            return above > 0 && separator != ' ' && wanted.length > 1 && plain.fill(batch, wanted, labels);
        } catch (IOException e) {
            throw Input.unreadable(name, e);
        }
    }

    @Override
    public boolean next(Sink sink) {
        long skipped = above + plain.lines();
        if (rows == null) {
            rows = records(plain.remainder(), separator, skipped, header.lastLine(), false, sink);
        }
        return advance(rows, skipped);
    }

    @Override
    public List<String> warnings() {
        return decoder.warnings();
    }

    @Override
    public void close() throws IOException {
        decoder.close();
    }

    /** Passes trimmed cells on without making strings of them. Rows that start up to line {@code after} are dropped. */
    private static final class Handler extends CsvCallbackHandler<Boolean> {
        private final Sink sink;
        private final boolean runsOfSpaces;
        private final long skipped;
        private final long after;
        private long line;

        Handler(Sink sink, boolean runsOfSpaces, long skipped, long after) {
            this.skipped = skipped;
            this.sink = sink;
            this.runsOfSpaces = runsOfSpaces;
            this.after = after;
        }

        @Override
        protected void beginRecord(long startingLine) {
            line = skipped + startingLine;
        }

        @Override
        protected void addField(char[] chars, int offset, int length, boolean quoted) {
            int start = offset;
            int end = offset + length;
            while (start < end && Text.isBlank(chars[start])) {
                start++;
            }
            while (start < end && Text.isBlank(chars[end - 1])) {
                end--;
            }
            if (!quoted && end - start > 1 && chars[start] == '"' && chars[end - 1] == '"') {
                start++;
                end--;
            }
            if (line > after && (start < end || quoted || !runsOfSpaces)) {
                sink.cell(chars, start, end);
            }
        }

        @Override
        protected Boolean buildRecord() {
            if (line > after) {
                sink.endRow(line);
            }
            return true;
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return 1;
        }

        @Override
        protected void setComment(char[] chars, int offset, int length) {
            throw new IllegalStateException("Comments are switched off.");
        }

        @Override
        protected void setEmpty() {
            // An empty line is a row without cells.
        }
    }
}
