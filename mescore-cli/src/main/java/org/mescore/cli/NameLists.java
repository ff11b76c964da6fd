package org.mescore.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** The lists of names that a scan's flags take: in text files, or as patterns of files. */
final class NameLists {
    private static final Pattern BETWEEN = Pattern.compile("[\\s,\uFEFF]+");
    private static final Pattern DIGITS = Pattern.compile("\\d+");
    private static final Set<String> HEADINGS = Set.of("set", "gene", "group");

    private NameLists() {}

    /** The words of each line of a file that may be gzipped, without the lines that are empty or start with #. */
    static List<List<String>> lines(Path file) {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            byte[] bytes = in.readAllBytes();
            boolean wide = bytes.length > 1 && bytes[0] + bytes[1] == -3;
            return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> BETWEEN.splitAsStream(line)
                            .map(word -> word.replaceAll("^\"(.*)\"$", "$1"))
                            .filter(word -> !word.isEmpty())
                            .toList())
                    .filter(words -> !words.isEmpty() && !words.get(0).startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new InputException("Cannot read the list of names " + file + ": " + Failures.cause(e) + ".", e);
        }
    }

    /** A line has a set, and then one or more of its variants. */
    static Map<String, List<String>> sets(Path file) {
        Map<String, List<String>> sets = new LinkedHashMap<>();
        // An id may hold a semicolon, which so separates only where nothing else does.
        List<List<String>> lines = lines(file).stream()
                .map(words -> words.size() > 1 ? words : List.of(words.get(0).split(";", 2)))
                .toList();
        boolean headed =
                !lines.isEmpty() && HEADINGS.contains(lines.get(0).get(0).toLowerCase(Locale.ROOT));
        for (List<String> words : lines.subList(headed ? 1 : 0, lines.size())) {
            if (words.size() < 2) {
                throw new InputException("In " + file + ", the line " + Wording.quote(words.get(0))
                        + " needs a set and then a variant's id.");
            }
            sets.computeIfAbsent(words.get(0), name -> new ArrayList<>()).addAll(words.subList(1, words.size()));
        }
        return sets;
    }

    /** A name itself or, if its last part has a *, the files that match it once they lose an ending. Numbers in names count by value. */
    static List<String> files(String given, String ending) {
        int cut = Math.max(given.lastIndexOf('/'), given.lastIndexOf(File.separatorChar)) + 1;
        String last = given.substring(cut);
        if (!last.contains("*") || new File(given + ending).exists()) {
            return List.of(given);
        }
        Pattern wanted = Pattern.compile(Arrays.stream((last.endsWith(ending) ? last : last + ending).split("\\*", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")));
        List<String> found = Stream.ofNullable(new File(cut == 0 ? "." : given.substring(0, cut)).list())
                .flatMap(Arrays::stream)
                .filter(name -> wanted.matcher(name).matches())
                .sorted(Comparator.comparing(name -> DIGITS.matcher(name)
                        .replaceAll(run ->
                                "0".repeat(Math.max(0, 20 - run.group().length())) + run.group())))
                .map(name -> given.substring(0, cut) + name.substring(0, name.length() - ending.length()))
                .toList();
        if (found.isEmpty()) {
            throw new InputException(
                    "No file matches " + Wording.quote(given + (last.endsWith(ending) ? "" : ending)) + ".");
        }
        return found;
    }
}
