package org.mescore.models.internal.sets;

import java.util.List;
import java.util.function.Supplier;

/** What a model says of its sets. */
public interface SetStructure {
    /** About so many merges make one piece of work. */
    int PIECE = 1 << 14;

    /** The programs of the likelihood, over runs of whole strata. Each may be made anew whenever it is asked for. */
    List<Supplier<MergePlan>> sets(Members members);

    /** Programs in which each event's earliest set holds the single members that it is compared with. */
    List<Supplier<MergePlan>> rivals(Members members);

    /** Whether a choice is of one member. If not, a whole stratum is one choice, and its rows are not independent. */
    boolean choosesOne();

    /** Whether each of two members must be at least as likely a choice as the other. */
    boolean areTied(Members members, int event, int rival);
}
