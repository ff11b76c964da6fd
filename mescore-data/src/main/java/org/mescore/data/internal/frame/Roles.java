package org.mescore.data.internal.frame;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mescore.data.Condition;

/**
 * What a table's columns are for, beyond the formula.
 *
 * @param weights the column of weights
 * @param sampling whether those are sampling weights, and not frequencies
 * @param precision whether they are precision weights
 * @param event the level of a binary response that counts as the event; by default the later one
 * @param censored the level that means censoring, where outcomes compete; empty if no row is censored
 * @param levels of a response that has several, in order; by default they are sorted
 * @param references for some columns, the level that their others are compared with
 * @param cluster the column whose values group the rows
 * @param surveyStrata the column of the strata in which clusters or rows were drawn
 * @param where a condition that rows must meet
 * @param reserved columns that the dot leaves out, besides those above and the response
 * @param required further columns that a row must have a value in
 * @param constants knots and the like that were learnt from more rows than these, if any were
 */
public record Roles(
        @Nullable String weights,
        boolean sampling,
        boolean precision,
        @Nullable String event,
        @Nullable String censored,
        List<String> levels,
        Map<String, String> references,
        @Nullable String cluster,
        @Nullable String surveyStrata,
        @Nullable Condition where,
        Predicate<String> reserved,
        List<String> required,
        Map<String, double[]> constants) {
    /** No column has a further role. */
    static final Roles NONE = new Roles(
            null, false, false, null, null, List.of(), Map.of(), null, null, null, name -> false, List.of(), Map.of());
}
