package org.mescore.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.FittedModel;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.DataSummary;
import org.mescore.data.Table;
import picocli.CommandLine.Option;

/** The flags that shape a fit's tables for a paper. */
final class PaperOptions {
    @Option(names = "--crude", order = 29, description = "Also fit each variable on its own.")
    boolean crude;

    @Option(
            names = "--label",
            paramLabel = "NAME=TEXT",
            order = 29,
            description = "What tables call a column or a term, as in \"lwt=Weight (lb)\". May be repeated.")
    List<String> labels = new ArrayList<>();

    @Option(
            names = "--subject",
            paramLabel = "COLUMN",
            order = 29,
            description = "The column of ids by which to count subjects that have several rows.")
    @Nullable
    String subject;

    @Option(
            names = "--by",
            paramLabel = "COLUMN",
            order = 29,
            description =
                    "Give the leading term's effect in each subgroup, and test the interaction. It may be a condition, and be repeated.")
    List<String> by = new ArrayList<>();

    @Option(names = "--effect", paramLabel = "TERM", order = 29, description = "Another term for --by to show.")
    String effect = "";

    /** The rows that a program had removed before it handed its table over. */
    List<DataSummary.Exclusion> excluded = List.of();

    /** A name may be a term that holds an equals sign, within its brackets or in a comparison. */
    private static Map.Entry<String, String> label(String text) {
        int depth = 0;
        for (int k = 0; k < text.length(); k++) {
            depth += text.charAt(k) == '(' ? 1 : text.charAt(k) == ')' ? -1 : 0;
            if (text.charAt(k) == '='
                    && depth == 0
                    && k > 0
                    && "=<>!".indexOf(text.charAt(k - 1)) < 0
                    && !text.startsWith("==", k)
                    && !text.substring(k + 1).isBlank()) {
                return Map.entry(
                        text.substring(0, k).strip(), text.substring(k + 1).strip());
            }
        }
        throw new InputException(
                "--label takes NAME=TEXT, such as \"lwt=Weight (lb)\"; got " + Wording.quote(text) + ".");
    }

    /** Whether these flags may name a column, so that it must be read. */
    boolean mention(String column) {
        Pattern word = Pattern.compile("(?iu)(?<![\\w.])" + Pattern.quote(column) + "(?![\\w.])");
        return column.equalsIgnoreCase(subject)
                || labels.stream().anyMatch(text -> label(text).getKey().equalsIgnoreCase(column))
                || by.stream().anyMatch(word.asPredicate());
    }

    Analysis apply(Analysis given) {
        if (!effect.isEmpty() && by.isEmpty()) {
            throw new InputException("--effect chooses the term that --by shows in subgroups; give --by too.");
        }
        Analysis analysis = subject == null ? given : given.withSubjects(subject);
        for (String text : labels) {
            analysis = analysis.withLabel(label(text).getKey(), label(text).getValue());
        }
        return analysis;
    }

    /** The labels of a model's columns and terms, from its file and from the user. */
    Map<String, String> labels(FittedModel fitted, Table table) {
        Map<String, String> all = new LinkedHashMap<>();
        Stream.concat(fitted.formula().columns().stream(), fitted.inputs().stream())
                .forEach(column -> table.label(column).ifPresent(label -> all.put(column, label)));
        labels.stream().map(PaperOptions::label).forEach(own -> all.put(own.getKey(), own.getValue()));
        return all;
    }
}
