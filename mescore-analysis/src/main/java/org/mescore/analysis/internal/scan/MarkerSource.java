package org.mescore.analysis.internal.scan;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.mescore.analysis.internal.fit.Specification;

/** The markers of a scan, in order: columns of its table, variants of files, or sets of either. */
interface MarkerSource {
    /** Opens a source for a table. It hands each marker's name to {@code seen}, in order. */
    interface Opener {
        MarkerSource open(Specification analysis, ScanPlan plan, Consumer<String> seen);
    }

    long size();

    /** Whether a row of the table has markers. */
    boolean covers(int row);

    /** Whether a column of the table is the source's own, so that a formula's dot leaves it out. */
    boolean reserves(String column);

    /** The names under which a file of predictions would have the chromosomes that are scanned. */
    Set<String> chromosomes();

    /** The number of autosomes that its files are taken to have; 0 for columns. */
    int autosomes();

    List<String> warnings();

    /** A text that changes when the markers do. */
    String stamp();

    /** Hands on the markers with the numbers from one up to another, counting from 0. */
    void forEach(long from, long to, Consumer<Marker> each);
}
