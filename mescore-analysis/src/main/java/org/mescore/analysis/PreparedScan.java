package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.scan.Scans;
import org.mescore.api.InputException;
import org.mescore.core.Execution;
import org.mescore.core.model.ModelType;

/** A scan whose inputs have been checked. Its results come in input order, and are not kept. */
public final class PreparedScan {
    /** Fits are shared out among the threads this many at a time. */
    private static final int BATCH = 128;

    /** Fewer are, where their calls together would be more than this. */
    private static final int CALLS = 1 << 23;

    private final Scans.Prepared scan;

    PreparedScan(Scans.Prepared scan) {
        this.scan = scan;
    }

    /** The number of markers, sets or outcomes, before any filter. */
    public long size() {
        return scan.end() - scan.start();
    }

    /** What the exponential of an estimate is, such as "Odds ratio"; empty where it means nothing. */
    public Optional<String> ratioName() {
        return scan.shape().type().description().ratioName();
    }

    /** Whether a marker has a coefficient for each level of the response, or an interaction, and so a {@link ScanRow#jointTest()}. */
    public boolean testsJointly() {
        return scan.shape().type().response() == ModelType.Response.LEVELS
                || scan.shape().interacts();
    }

    /** The outcomes that each marker is tested for, in the order of its rows; empty if there is only the formula's response. */
    public List<String> outcomes() {
        return scan.shape().phenotypes();
    }

    /** What a filter removed in words, from an entry of {@link #filter}'s result. */
    public String describe(String why, long removed) {
        return "Removed " + removed + " of " + scan.filters().among().apply(why) + ": those " + why + ".";
    }

    /** The number of autosomes that a file of genotypes is taken to have; 0 for a scan of columns. */
    public int autosomes() {
        return scan.shape().autosomes();
    }

    /** What was skipped, assumed or dropped for all of them. */
    public List<String> warnings() {
        return List.copyOf(scan.warnings());
    }

    /** A text that is the same for two scans only if their data, model and method are, as resuming one requires. */
    public String fingerprint() {
        return scan.fingerprint().get() + " " + scan.plan();
    }

    public void run(Consumer<ScanRow> results) {
        run(0, results, Progress.NONE);
    }

    /** Runs on after so many results. Results arrive on the calling thread. */
    public void run(long from, Consumer<ScanRow> results, Progress progress) {
        filter(from, results, progress);
    }

    /** The same, and returns how many markers each filter removed, by a phrase such as "outside the regions".
     *
     * @throws InputException naming the place, if a variant's data turns out to be damaged
     */
    public Map<String, Long> filter(long from, Consumer<ScanRow> results, Progress progress) {
        Map<String, Long> removed = new LinkedHashMap<>(scan.filters().asked());
        Counter counter = new Counter(progress, size());
        int width = Math.max(1, outcomes().size());
        // Only filtering the markers again shows where the earlier results ended, and how many were removed.
        long[] pending = {from};
        List<Scans.Task> batch = new ArrayList<>();
        Runnable flush = () -> {
            boolean fitted = pending[0] < (long) width * batch.size();
            for (Scans.Outcome outcome : Execution.map(
                    batch.size(), scan.threads(), k -> batch.get(k).run(fitted))) {
                outcome.removed().forEach((why, count) -> removed.merge(why, count, Long::sum));
                outcome.fits().stream().skip(pending[0]).map(ScanRow::new).forEach(results);
                pending[0] = Math.max(0, pending[0] - outcome.rows());
            }
            counter.add(batch.size());
            batch.clear();
        };
        int most = Math.max(
                4 * scan.threads(),
                Math.min(Math.max(BATCH, 16 * scan.threads()), CALLS / Math.max(1, scan.samples())));
        scan.source().forEach(scan.start(), scan.end(), task -> {
            batch.add(task);
            if (batch.size() >= most) {
                flush.run();
            }
        });
        flush.run();
        return Collections.unmodifiableMap(removed);
    }
}
