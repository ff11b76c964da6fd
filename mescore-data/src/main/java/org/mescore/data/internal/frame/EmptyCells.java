package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.DataSummary;

/** Says, in the words of a model, which levels of a factor lack some outcome. That is the usual cause of separation. */
record EmptyCells(ModelFrame frame, ModelType type, FrameSummary summary) {
    private static final int MOST = 6;
    /** The nouns for groups whose plural is safe to form. */
    private static final Pattern GROUP = Pattern.compile(
            "(?i)(cent(?:re|er)|site|hospital|clinic|study|trial|ward|practice|school|region|country|institution|village|farm|family|litter|group|arm)(?:[_. ]?(?:id|no|nr))?");

    List<String> of(Collection<String> terms) {
        List<String> sentences = new ArrayList<>();
        Set<String> done = new HashSet<>();
        BitSet explained = new BitSet();
        for (Coding.Product product : frame.coding().products()) {
            if (terms.contains(product.term())
                    && done.add(product.term())
                    && Arrays.stream(product.variables()).noneMatch(explained::get)) {
                List<String> own = Cells.of(frame, product.variables())
                        .map(cells -> frame.levels().isEmpty() ? ofEvents(cells) : ofLevels(cells))
                        .orElse(List.of());
                sentences.addAll(own);
                if (!own.isEmpty() && product.variables().length == 1) {
                    explained.set(product.variables()[0]);
                }
            }
        }
        return sentences.stream().limit(MOST).toList();
    }

    private String group(Cells cells, int cell) {
        return IntStream.range(0, cells.variables().size())
                .mapToObj(k -> {
                    String name = summary.words().of(cells.variables().get(k));
                    String level = cells.level(cell, k);
                    return !name.matches(".* [<>≤≥=≠] .*")
                            ? name + " = " + level
                            : level.equals("Yes") ? name : "not (" + name + ")";
                })
                .collect(Collectors.joining(" and "));
    }

    private List<String> ofLevels(Cells cells) {
        Map<String, List<DataSummary.Counts>> byOutcome = new LinkedHashMap<>();
        Summaries.outcomes(frame)
                .mapToObj(frame.levels()::get)
                .forEach(level -> byOutcome.put(Wording.quote(level), summary.count(level, cells::of, cells.count())));
        List<String> sentences = new ArrayList<>();
        for (int cell = 0; cell < cells.count(); cell++) {
            List<String> lacking = new ArrayList<>();
            List<String> present = new ArrayList<>();
            for (Map.Entry<String, List<DataSummary.Counts>> outcome : byOutcome.entrySet()) {
                (outcome.getValue().get(cell).events() == 0 ? lacking : present).add(outcome.getKey());
            }
            if (present.size() == 1) {
                sentences.add("Every row with " + group(cells, cell) + " has the level " + present.get(0) + ".");
            } else if (!present.isEmpty() && !lacking.isEmpty() && type.response() == ModelType.Response.LEVELS) {
                sentences.add("No row with " + group(cells, cell) + " has the level " + Wording.either(lacking) + ".");
            }
        }
        return sentences;
    }

    private List<String> ofEvents(Cells cells) {
        List<DataSummary.Counts> counts = summary.count("", cells::of, cells.count());
        boolean shares = type.response() == ModelType.Response.SHARE;
        boolean matched = shares && type.description().predicts() == Description.Predicts.RATIO;
        int[] filled = IntStream.range(0, counts.size())
                .filter(k -> counts.get(k).observations() > 0)
                .toArray();
        List<String> sentences = new ArrayList<>();
        for (boolean none : shares ? List.of(true, false) : List.of(true)) {
            int[] empty = Arrays.stream(filled)
                    .filter(k ->
                            counts.get(k).events() == (none ? 0 : counts.get(k).observations()))
                    .toArray();
            if (empty.length == 1) {
                String group = group(cells, empty[0]);
                double size = counts.get(empty[0]).observations();
                String number = size == Math.rint(size) && size > 1 && !summary.hasPeriods() ? Wording.exact(size) : "";
                String all = number.isEmpty() ? "those" : (none ? "the " : "") + number;
                sentences.add(
                        matched
                                ? "No " + (none ? "case" : "control") + " has " + group + "."
                                : (none ? "None of " : "All ") + all + " with " + group + " had "
                                        + (none ? "an" : "the") + " event.");
            } else if (empty.length > 1) {
                sentences.add(empty.length + " of " + filled.length + " " + plural(cells) + " had "
                        + (none ? "no " : "only ") + (matched ? "cases" : "events")
                        + (empty.length > MOST || cells.variables().size() > 1
                                ? ""
                                : Arrays.stream(empty)
                                        .mapToObj(k -> cells.level(k, 0))
                                        .collect(Collectors.joining(", ", " (", ")")))
                        + ".");
            }
        }
        return sentences;
    }

    private String plural(Cells cells) {
        List<String> names = cells.variables().stream().map(summary.words()::of).toList();
        Matcher noun = GROUP.matcher(names.get(0));
        if (names.size() > 1) {
            return "combinations of " + Wording.all(names);
        }
        return noun.matches()
                ? noun.group(1).toLowerCase(Locale.ROOT).replaceFirst("y$", "ie") + "s"
                : "levels of " + names.get(0);
    }
}
