package org.mescore.data;

import java.util.List;
import java.util.Optional;

/** What a paper says of a model's data: its variables in words, and its subjects, events and exclusions. Not for others to implement. */
public interface DataSummary {
    /**
     * The counts of some rows. Frequencies and trials are counted, and sampling weights are not.
     *
     * @param subjects NaN unless a column names them
     * @param events NaN where the response is a measurement or has levels
     * @param time at risk, or the exposure whose logarithm is the offset; else NaN
     */
    record Counts(double subjects, double observations, double events, double time) {}

    /**
     * Rows that had no part in the fit.
     *
     * @param reason worded to follow "3 rows", such as "lacked a value of age"
     */
    record Exclusion(long rows, String reason) {}

    /** The outcome in words, such as "the time to death". */
    String outcome();

    /** A column, a term or a coefficient in words, with any labels: "Weight (per 10 lb)" for {@code I(lwt/10)}. */
    String label(String name);

    /** One of a term's levels, or of an interaction's coefficients, in words. */
    String level(TermSummary term, int row);

    Counts total();

    /** How many of the table's rows had a part in the fit. */
    long rows();

    /** The counts behind one of a term's rows. */
    Counts counts(TermSummary term, int row);

    /** The column that names the subjects: the one that was given, or else clusters or groups that plainly are subjects. */
    Optional<String> subjectColumn();

    /** What {@link Counts#time} is, such as "Person-time"; empty if there is none. */
    Optional<String> timeName();

    /** Whether each row is a stretch of time, of which a subject may have several, or pools the time of several subjects. */
    boolean hasPeriods();

    /** Whether some subject of a survival model has several events. */
    boolean hasRecurrences();

    /** The variables of any strata, in words. */
    List<String> strata();

    /** Any offsets, in words. */
    List<String> offsets();

    /** In the order in which they were made. */
    List<Exclusion> exclusions();
}
