package org.mescore.data;

import java.util.List;
import java.util.Optional;

/**
 * One term of a model, as a paper's table lays it out.
 * @param outcome in a model with coefficients for each level of the response, that level; else empty
 * @param columns of the table, that it is made from
 */
public record TermSummary(String term, String outcome, Kind kind, List<String> columns, List<Row> rows) {
    /** How a term enters the model. */
    public enum Kind {
        /** A factor or a column of 0 and 1, with a row for each level. */
        FACTOR,
        NUMBER,
        /** A spline or a polynomial, whose coefficients mean little one by one. */
        CURVE,
        INTERACTION
    }

    /**
     * One level or coefficient. Frequencies and trials are counted, and sampling weights are not.
     *
     * @param level empty for a number
     * @param coefficient its name; empty for a reference level
     * @param events those with the term's outcome, if it has one; NaN where the response is a measurement or is ordered
     */
    public record Row(String level, Optional<String> coefficient, double observations, double events) {}
}
