package org.mescore.cli.output;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The library's sentences name the Java method that changes a setting. The command's name the flag instead. */
public final class Flags {
    private static final Map<String, String> BY_METHOD = Map.ofEntries(
            Map.entry("TableReader.withLetterCase(MERGE)", "--case merge"),
            Map.entry("TableReader.withLetterCase(KEEP)", "--case keep"),
            Map.entry("TableReader.withCodeColumns", "--codes"),
            Map.entry("TableReader.withDecimalMark", "--decimal"),
            Map.entry("TableReader.withEncoding", "--encoding"),
            Map.entry("TableReader.withTotalsKept", "--keep-totals"),
            Map.entry("TableReader.withMissingIn for", "--missing-in"),
            Map.entry("TableReader.withMissing", "--missing"),
            Map.entry("TableReader.withSeparator", "--separator"),
            Map.entry("TableReader.withSheet", "--sheet"),
            Map.entry("TableReader.withSkippedRowsBelow", "--skip-below"),
            Map.entry("TableReader.withSkippedLines", "--skip"),
            Map.entry("TableReader.withTextColumns for", "--text"),
            Map.entry("Analysis.withEvent", "--event"),
            Map.entry("Analysis.withFamily", "--family"),
            Map.entry("Analysis.withModel", "--family"),
            Map.entry("Analysis.withMethod", "--method"),
            Map.entry("Analysis.withWeights", "--weights"),
            Map.entry("Model.save", "fit --save"),
            Map.entry("Scan.ofPlink", "--id"));

    /** A quoted text, which is a user's and stays as it is, or a method's name. */
    private static final Pattern PART = Pattern.compile("(?<!\\w)'[^']*'(?!\\w)|\\b("
            + BY_METHOD.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|")) + ")(?!\\w)");

    private Flags() {}

    public static String reword(String sentence) {
        return PART.matcher(sentence)
                .replaceAll(part -> Matcher.quoteReplacement(BY_METHOD.getOrDefault(part.group(), part.group())));
    }
}
