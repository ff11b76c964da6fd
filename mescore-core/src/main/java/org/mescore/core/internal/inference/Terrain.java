package org.mescore.core.internal.inference;

import java.util.List;
import org.mescore.core.internal.solve.Optimum;
import org.mescore.core.internal.solve.Restricted;

/** What is known of an objective that may have several maxima, and how its slices are searched for theirs. */
public interface Terrain {
    /**
     * The maxima on one slice.
     *
     * @param found highest first
     * @param complete false if a budget ended the search
     */
    record Ridges(List<Optimum<Restricted.Point>> found, boolean complete) {}

    /** The maxima of the whole objective that are known, besides the top. */
    List<? extends Optimum<?>> others();

    /** Searches the slice on which {@code c}γ is fixed, from the maxima that are known on it. */
    Ridges search(double[][] c, List<Optimum<Restricted.Point>> known);
}
