package org.mescore.analysis.internal.scan;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.mescore.data.internal.Text;

/** Patterns of column names, in which * is any text, ? any character, and a comma "or". */
public final class Glob {
    private Glob() {}

    public static Predicate<String> of(String pattern) {
        List<String> choices =
                Arrays.stream(pattern.split(",")).map(Text::normal).toList();
        return name -> choices.stream().anyMatch(choice -> matches(choice, name));
    }
    /** Backs up to the last star only, so that no pattern takes more than quadratic time. */
    private static boolean matches(String pattern, String name) {
        int at = 0;
        int star = -1;
        int resume = 0;
        for (int i = 0; i < name.length(); ) {
            if (at < pattern.length() && pattern.charAt(at) == '*') {
                star = at++;
                resume = i;
            } else if (at < pattern.length() && (pattern.charAt(at) == '?' || pattern.charAt(at) == name.charAt(i))) {
                at++;
                i++;
            } else if (star >= 0) {
                at = star + 1;
                i = ++resume;
            } else {
                return false;
            }
        }
        return pattern.substring(at).chars().allMatch(c -> c == '*');
    }
}
