package org.mescore.analysis;

import java.util.function.Function;
import java.util.function.Predicate;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.scan.Glob;
import org.mescore.analysis.internal.scan.OutcomeScan;
import org.mescore.analysis.internal.scan.Scans;

/** What a scan runs over: markers in the table, markers in PLINK files, or outcomes. Immutable. */
public final class Scan {
    private final Function<Specification, Scans.Prepared> preparation;
    private final Predicate<String> columns;

    private Scan(Function<Specification, Scans.Prepared> preparation, Predicate<String> columns) {
        this.preparation = preparation;
        this.columns = columns;
    }

    /** Adds each column that a pattern matches, in turn. In a pattern * is any text, ? any character, and a comma "or". */
    public static Scan ofMarkers(String pattern) {
        Predicate<String> matches = Glob.of(pattern);
        return new Scan(analysis -> Scans.markers(analysis, pattern, matches), matches);
    }

    /** Adds each variant of PREFIX.bed, .bim and .fam, whose samples are matched to the table's rows by a column of ids. */
    public static Scan ofPlink(String prefix, String idColumn) {
        return new Scan(analysis -> Scans.plink(analysis, prefix, idColumn), Glob.exactly(idColumn));
    }

    /** Makes each column that a pattern matches the response, in turn, and reports one coefficient. */
    public static Scan ofOutcomes(String pattern, String term) {
        Predicate<String> matches = Glob.of(pattern);
        return new Scan(analysis -> OutcomeScan.prepare(analysis, pattern, matches, term), matches);
    }

    /** Whether the scan needs a column of the table, besides the model's own. */
    public boolean uses(String column) {
        return columns.test(column);
    }

    PreparedScan prepare(Specification analysis) {
        return new PreparedScan(preparation.apply(analysis));
    }
}
