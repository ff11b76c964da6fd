package org.mescore.analysis.internal.scan;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mescore.data.Variant;

/**
 * One marker of a source, whose values are decoded only if they are asked for, on any thread.
 *
 * @param removal why a filter on its name or its place removes it; else empty
 * @param copies of the counted allele in each of the table's rows; NaN is a missing call
 * @param parts of a set, how it was made
 */
record Marker(
        String name, @Nullable Variant variant, Panel panel, String removal, Supplier<double[]> copies, Parts parts) {
    /**
     * Who is fitted for some markers, and how. Markers that have the same one share a model.
     *
     * @param rows of the table
     * @param sexes a further covariate, if there is one
     * @param chromosome the name under which a file of predictions has it
     * @param imputed whether the calls have an imputation quality
     * @param refusal why nothing can be fitted; else empty
     */
    record Panel(
            IntPredicate rows,
            double @Nullable [] sexes,
            int ploidy,
            String chromosome,
            boolean imputed,
            String refusal) {
        static final Panel ALL = new Panel(row -> true, null, 2, "", false, "");
    }

    /**
     * @param variants how many a burden is made of; 0 for a single marker
     * @param removed how many each filter has removed since the last set
     */
    record Parts(int variants, Map<String, Long> removed, List<String> warnings) {
        static final Parts NONE = new Parts(0, Map.of(), List.of());
    }
}
