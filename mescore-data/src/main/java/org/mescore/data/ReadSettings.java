package org.mescore.data;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mescore.data.internal.read.Hints;
import org.mescore.data.internal.read.MissingCodes;

/** A {@link TableReader}'s settings. They change only while a new reader is being made. Zero or null means "find out". */
final class ReadSettings implements Cloneable {
    char separator;
    char decimalMark;

    @Nullable
    Charset encoding;

    @Nullable
    String sheet;

    int skip = -1;
    int skipBelow = -1;
    Set<String> missing = Set.of();
    Map<String, Set<String>> missingIn = Map.of();
    Set<String> notMissing = Set.of();
    Set<String> codes = Set.of();
    boolean keepTotals;
    TableReader.@Nullable LevelOrder levelOrder;
    TableReader.LetterCase letterCase = TableReader.LetterCase.REFUSE;
    Predicate<String> wanted = name -> true;
    /** Names that the header should hold, which helps to find it. */
    Set<String> expected = Set.of();

    Set<String> texts = Set.of();
    int threads = Runtime.getRuntime().availableProcessors();

    /** The file's own names, once they are known. */
    private Set<String> header = Set.of();

    /** These settings for a file with these columns. */
    ReadSettings forColumns(List<String> names) {
        ReadSettings copy = copy();
        copy.header = new HashSet<>(names);
        return copy;
    }

    ReadSettings copy() {
        try {
            return (ReadSettings) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    Hints hints() {
        Set<String> anywhere = new HashSet<>(missing);
        missingIn.values().forEach(anywhere::addAll);
        return new Hints(separator, encoding, sheet, skip, skipBelow, expected, anywhere);
    }

    /** In a column that its file types as text, only the empty text and the user's own codes are missing. */
    MissingCodes missingCodes(String column, boolean typed) {
        Set<String> own = new HashSet<>(missing);
        missingIn.forEach((name, more) -> own.addAll(names(Set.of(name), column) ? more : Set.of()));
        return new MissingCodes(own, notMissing, typed);
    }

    boolean isText(String column) {
        return names(texts, column);
    }

    /** Whether a column is one of these: as it is spelt, or but for letter case if no column is spelt so. */
    boolean names(Set<String> named, String column) {
        return named.contains(column)
                || named.stream().anyMatch(name -> name.equalsIgnoreCase(column) && !header.contains(name));
    }
}
