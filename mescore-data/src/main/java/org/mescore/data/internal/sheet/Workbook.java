package org.mescore.data.internal.sheet;

import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.mescore.api.InputException;
import org.mescore.data.TableFormat;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Archives;
import org.mescore.data.internal.read.NumberStyle;

/** What a workbook's sheets share: their list, the strings, and which styles show a date. */
public final class Workbook {
    /** What a number format shows as it is: quoted text, a colour or a locale, and an escaped, padding or filling character. */
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^\\]]*]|[\\\\_*].|general|standard");

    /** Excel has at most this many styles. */
    private static final int MAX_STYLES = 1 << 17;

    /** A sheet of cells, whose XML is at {@code path}. */
    public record Sheet(String name, int number, boolean visible, String path) {}

    private record Relation(String type, String path) {}

    private final ZipFile zip;
    private final TableFormat.Guard guard;
    private final Map<String, Long> unpacked = new HashMap<>();
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final BitSet dates = new BitSet();
    private long held;
    private boolean from1904;
    private boolean stale;

    public Workbook(ZipFile zip, String name, TableFormat.Guard guard) throws IOException {
        this.zip = zip;
        this.guard = guard;
        String main = find(relations(""), "officeDocument").orElse("xl/workbook.xml");
        Map<String, Relation> relations = relations(main);
        int number = 0;
        try (Part part = open(main)) {
            while (part.nextWithin(0)) {
                from1904 |= part.is("workbookPr") && part.flag("date1904");
                stale |= part.is("calcPr") && part.flag("fullCalcOnLoad");
                if (part.is("sheet")) {
                    number++;
                    Relation own = relations.get(part.attribute("id"));
                    if (own != null && own.type.equals("worksheet")) {
                        sheets.add(new Sheet(
                                hold(part.attribute("name")),
                                number,
                                !Text.fold(part.attribute("state")).contains("hidden"),
                                own.path));
                    }
                }
            }
        }
        if (number == 0) {
            throw new InputException(
                    name + " is an Office document, but no workbook with sheets; save the table as .xlsx or .csv.");
        }
        Optional<String> shared = find(relations, "sharedStrings");
        if (shared.isPresent()) {
            readStrings(shared.get());
        }
        Optional<String> styles = find(relations, "styles");
        if (styles.isPresent()) {
            readStyles(styles.get());
        }
    }

    private Optional<String> find(Map<String, Relation> relations, String type) {
        return relations.values().stream()
                .filter(relation -> relation.type.equals(type) && zip.getEntry(relation.path) != null)
                .map(Relation::path)
                .findFirst();
    }

    /** What a part refers to, by id. */
    private Map<String, Relation> relations(String owner) throws IOException {
        String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
        String path = folder + "_rels/" + owner.substring(folder.length()) + ".rels";
        Map<String, Relation> relations = new LinkedHashMap<>();
        if (zip.getEntry(path) != null) {
            try (Part part = open(path)) {
                while (part.nextWithin(0)) {
                    String type = part.attribute("Type");
                    String target = part.attribute("Target");
                    String whole = (target.startsWith("/") ? target.substring(1) : folder + target)
                            .replaceFirst("^[^/]+/\\.\\./", "");
                    relations.put(
                            hold(part.attribute("Id")),
                            new Relation(hold(type.substring(type.lastIndexOf('/') + 1)), hold(whole)));
                }
            }
        }
        return relations;
    }

    private void readStrings(String path) throws IOException {
        try (Part part = open(path)) {
            while (part.nextWithin(0)) {
                if (part.is("si")) {
                    strings.add(hold(Text.normal(part.runs())));
                }
            }
        }
    }

    private void readStyles(String path) throws IOException {
        Map<String, Boolean> custom = new HashMap<>();
        try (Part part = open(path)) {
            while (part.nextWithin(0)) {
                boolean formats = part.is("numFmts");
                int outer = formats || part.is("cellXfs") ? part.depth() : Integer.MAX_VALUE;
                int style = 0;
                while (part.nextWithin(outer) && style < MAX_STYLES) {
                    String id = part.attribute("numFmtId");
                    if (formats) {
                        custom.put(hold(id), showsDate(part.attribute("formatCode")));
                    } else if (part.is("xf")) {
                        dates.set(
                                style++, custom.getOrDefault(id, id.matches("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]")));
                    }
                }
            }
        }
    }

    /** A date has a letter for some unit of time, and no place for a digit but the fractions of a second. */
    private static boolean showsDate(String format) {
        String bare = LITERALS.matcher(Text.fold(format.substring(0, Math.min(format.length(), 255))))
                .replaceAll("")
                .replaceAll("s[.,]0+", "s");
        return bare.matches("[^0#?]*") && bare.matches("(?s).*[dmyhs].*");
    }

    /** Counts a text that stays in memory. */
    String hold(String text) {
        held += 64 + 2L * text.length();
        guard.holds(held);
        return text;
    }

    /** Opens a part. What it unpacks to counts once towards the limit, however often it is read. */
    Part open(String path) throws IOException {
        ZipEntry entry = zip.getEntry(path);
        if (entry == null) {
            throw Part.damaged(null);
        }
        long others = unpacked.entrySet().stream()
                .filter(part -> !part.getKey().equals(path))
                .mapToLong(Map.Entry::getValue)
                .sum();
        AtomicLong own = new AtomicLong();
        return new Part(
                Archives.entry(zip, entry),
                bytes -> guard.unpacks(others + unpacked.merge(path, own.addAndGet(bytes), Math::max)));
    }

    public List<Sheet> sheets() {
        return sheets;
    }

    String string(int index) throws IOException {
        if (index < 0 || index >= strings.size()) {
            throw Part.damaged(null);
        }
        return strings.get(index);
    }

    /** Whether the workbook was written by a program that left its formulas to be calculated. */
    boolean isStale() {
        return stale;
    }

    /** A stored number as text: as a date or a time if its style shows one. */
    String number(double value, int style) {
        if (style < 0 || !dates.get(style) || !(value >= 0 && value < 3e6)) {
            return NumberStyle.stored(value);
        }
        // Excel counts a 29 February 1900, so from March on its days run from 30 December 1899.
        LocalDateTime time = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, value < 60 ? 31 : 30))
                .atStartOfDay()
                .plusSeconds(Math.round(value * 86_400));
        return value < 1 ? time.toLocalTime().toString() : time.toString().replaceFirst("T00:00$", "");
    }
}
