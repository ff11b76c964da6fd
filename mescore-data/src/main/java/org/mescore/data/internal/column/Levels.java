package org.mescore.data.internal.column;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.TableReader;
import org.mescore.data.internal.Text;

/** The levels of a text column: each spelling once, with the rule on letter case applied. */
public final class Levels {
    /** Words whose meaning no letter case changes, with the spelling that stands for all. */
    private static final Map<String, String> PLAIN = Map.of("true", "TRUE", "false", "FALSE", "yes", "yes", "no", "no");

    private Levels() {}

    public static boolean isPlain(String level) {
        return PLAIN.containsKey(Text.fold(level));
    }

    /** A warning about two levels that differ only in a closing full stop or the width of their letters, if any do. */
    public static Optional<String> lookAlikes(TextColumn factor) {
        Map<String, String> seen = new HashMap<>();
        for (String level : factor.levels()) {
            String bare = Normalizer.normalize(level, Normalizer.Form.NFKC);
            String other = seen.put(bare.endsWith(".") ? bare.substring(0, bare.length() - 1) : bare, level);
            if (other != null) {
                return Optional.of("The factor " + factor.name() + " has the levels " + Wording.quote(other) + " and "
                        + Wording.quote(level) + ", which look alike but were kept apart.");
            }
        }
        return Optional.empty();
    }

    /** The column whose cells are {@code texts[codes[i]]}. A text with a count of 0 is missing. */
    public static Column column(
            String name,
            int[] codes,
            List<String> texts,
            int[] counts,
            @Nullable String doubt,
            TableReader.LetterCase rule,
            List<String> warnings) {
        Map<String, Map<String, Integer>> spellings = new LinkedHashMap<>();
        for (int code = 0; code < counts.length; code++) {
            if (counts[code] > 0) {
                spellings
                        .computeIfAbsent(Text.fold(texts.get(code)), key -> new TreeMap<>())
                        .merge(texts.get(code), counts[code], Integer::sum);
            }
        }
        boolean logical = Set.of("true", "false").containsAll(spellings.keySet());
        boolean plain = PLAIN.keySet().containsAll(spellings.keySet());
        Map<String, String> merged = new HashMap<>();
        for (Map.Entry<String, Map<String, Integer>> group : spellings.entrySet()) {
            List<String> forms = List.copyOf(group.getValue().keySet());
            if (logical || (forms.size() > 1 && rule != TableReader.LetterCase.KEEP)) {
                List<String> quoted = forms.stream().map(Wording::quote).toList();
                if (!plain && rule == TableReader.LetterCase.REFUSE) {
                    return new FaultyColumn(
                            name,
                            codes.length,
                            doubt != null
                                    ? doubt
                                    : "Column " + Wording.quote(name) + " has the levels " + Wording.all(quoted)
                                            + ", which differ only in letter case; use TableReader.withLetterCase(MERGE) if they are one level, or TableReader.withLetterCase(KEEP) if not.");
                }
                String usual = Collections.max(group.getValue().entrySet(), Map.Entry.comparingByValue())
                        .getKey();
                merged.put(group.getKey(), logical ? PLAIN.getOrDefault(group.getKey(), usual) : usual);
                if (!logical) {
                    warnings.add("In column " + Wording.quote(name) + ", " + Wording.all(quoted)
                            + " were read as one level.");
                }
            }
        }
        Map<String, Integer> levels = new LinkedHashMap<>();
        int[] renumbered = new int[counts.length];
        for (int code = 0; code < counts.length; code++) {
            String text = texts.get(code);
            renumbered[code] = counts[code] == 0
                    ? -1
                    : levels.computeIfAbsent(merged.getOrDefault(Text.fold(text), text), level -> levels.size());
        }
        Arrays.setAll(codes, i -> renumbered[codes[i]]);
        return new TextColumn(name, codes, List.copyOf(levels.keySet()), doubt);
    }
}
