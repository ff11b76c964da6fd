package org.mescore.core.internal.design;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Regression;

/**
 * The names of a design's columns, the intercept included.
 *
 * @param terms the model term of each column; a factor's columns share one
 */
public record Layout(boolean intercept, List<String> names, List<String> terms) {
    /** The layout of some predictors, after an intercept if there is one. */
    public static Layout of(boolean intercept, List<String> names, List<String> terms) {
        Layout layout = new Layout(intercept, prefixed(intercept, names), prefixed(intercept, terms));
        if (layout.names.isEmpty()) {
            throw new InputException("The model has no terms, not even an intercept.");
        }
        Set<String> seen = new HashSet<>();
        for (String name : layout.names) {
            if (!seen.add(name)) {
                throw new InputException(
                        "Two columns of the model would both be called " + Wording.quote(name) + "; rename one.");
            }
        }
        return layout;
    }

    private static List<String> prefixed(boolean intercept, List<String> names) {
        List<String> all = new ArrayList<>(names);
        if (intercept) {
            all.add(0, Regression.INTERCEPT);
        }
        return List.copyOf(all);
    }
}
