package org.mescore.api;

import java.util.List;

/**
 * How the mean prediction over the fitted rows changes with one variable. A number that does not exist is NaN.
 *
 * @param difference between a level and the reference, or the mean derivative; named as the level's coefficient would be
 * @param ratio of the mean prediction at a level to that at the reference, with limits formed on the log scale
 * @param means the mean predictions at the reference and at the level; none for a derivative
 */
public record Margin(Coefficient difference, double ratio, double ratioLower, double ratioUpper, List<Mean> means) {
    public Margin {
        means = List.copyOf(means);
    }

    /** A margin without its means. */
    public Margin(Coefficient difference, double ratio, double ratioLower, double ratioUpper) {
        this(difference, ratio, ratioLower, ratioUpper, List.of());
    }

    /** The mean prediction with every row at one level, and its limits. */
    public record Mean(String level, double estimate, double lower, double upper) {}
}
