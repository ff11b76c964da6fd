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
            Map.entry("TableReader.withLevelOrder(FILE)", "--level-order file"),
            Map.entry("Scan.withAutosomes", "--autosomes"),
            Map.entry("Scan.withCountedAllele", "--counted"),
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
            Map.entry("Analysis.withCensored", "--censored"),
            Map.entry("Analysis.withHazard", "--hazard"),
            Map.entry("Analysis.withClusters", "--cluster"),
            Map.entry("Analysis.withRobustErrors", "--robust"),
            Map.entry("Analysis.withImputations", "--imputations"),
            Map.entry("Analysis.withFamily", "--family"),
            Map.entry("Analysis.withLevels", "--levels"),
            Map.entry("Analysis.withTies", "--ties"),
            Map.entry("Analysis.withModel", "--family"),
            Map.entry("Analysis.withMethod", "--method"),
            Map.entry("Analysis.withWeights", "--weights"),
            Map.entry("Analysis.withWeightType(SAMPLING)", "--weight-type sampling"),
            Map.entry("Model.save", "fit --save"),
            Map.entry("TableReader.withNotMissing", "--not-missing"),
            Map.entry("Scan.withSamples", "--sample"),
            Map.entry("Scan.withLoco", "--loco"),
            Map.entry("Scan.withMinInfo", "--min-info"),
            Map.entry("Scan.withMinAlleleCount", "--min-mac"),
            Map.entry("Scan.withMaxAlleleFrequency", "--max-maf"),
            Map.entry("Scan.withFailedVariants", "--keep-filtered"),
            Map.entry("Scan.withIdColumn", "--id"));

    /** A quoted text is a user's, and stays as it is. */
    public static final String QUOTED = "(?<!\\w)'[^']*'(?!\\w)";

    private static final Pattern PART = Pattern.compile(QUOTED + "|\\b("
            + BY_METHOD.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|")) + ")(?!\\w)");

    private static final Pattern CLAUSE_END = Pattern.compile(QUOTED + "|([.;] |$)");

    private static final Pattern ROWS = Pattern.compile(": rows \\d[-\\d, ]*(and [-\\d]+( more)?)?(?=\\.)");

    private Flags() {}

    /** A sentence without its list of row numbers, which is long and seldom wanted. */
    public static String withoutRows(String sentence) {
        return ROWS.matcher(sentence).replaceFirst("");
    }

    public static String reword(String sentence) {
        return PART.matcher(sentence)
                .replaceAll(part -> Matcher.quoteReplacement(BY_METHOD.getOrDefault(part.group(), part.group())));
    }

    /** A sentence for readers who have no command line: without the clauses that name a method. */
    static String withoutHints(String sentences) {
        StringBuilder kept = new StringBuilder();
        int start = 0;
        for (Matcher end = CLAUSE_END.matcher(sentences); start < sentences.length() && end.find(); ) {
            if (end.group(1) != null) {
                String clause = sentences.substring(start, end.end());
                if (reword(clause).equals(clause)) {
                    kept.append(clause);
                } else if (kept.toString().endsWith("; ")) {
                    kept.replace(kept.length() - 2, kept.length(), ". ");
                }
                start = end.end();
            }
        }
        return kept.toString().strip();
    }
}
