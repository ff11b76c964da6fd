package org.mescore.data;

import java.nio.charset.Charset;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link TableReader}'s settings. They change only while a new reader is being made. Zero or null means "find out". */
final class ReadSettings {
    char separator;
    char decimalMark;

    @Nullable
    Charset encoding;

    @Nullable
    String sheet;

    int skip = -1;
    Set<String> missing = Set.of();
    TableReader.LetterCase letterCase = TableReader.LetterCase.REFUSE;
    Predicate<String> wanted = name -> true;
    /** Names that the header should hold, which helps to find it. */
    Set<String> expected = Set.of();

    Set<String> texts = Set.of();
    int threads = Runtime.getRuntime().availableProcessors();

    ReadSettings copy() {
        ReadSettings copy = new ReadSettings();
        copy.separator = separator;
        copy.decimalMark = decimalMark;
        copy.encoding = encoding;
        copy.sheet = sheet;
        copy.skip = skip;
        copy.missing = missing;
        copy.letterCase = letterCase;
        copy.wanted = wanted;
        copy.expected = expected;
        copy.texts = texts;
        copy.threads = threads;
        return copy;
    }
}
