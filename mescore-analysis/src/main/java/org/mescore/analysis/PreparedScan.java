package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Collections;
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

    private final Scans.Prepared scan;

    PreparedScan(Scans.Prepared scan) {
        this.scan = scan;
    }

    /** The number of markers or outcomes, before any filter. */
    public long size() {
        return scan.end() - scan.start();
    }

    /** What the exponential of an estimate is, such as "Odds ratio"; empty where it means nothing. */
    public Optional<String> ratioName() {
        return scan.type().description().ratioName();
    }

    /** Whether a marker has a coefficient for each level of the response, and so a {@link ScanRow#jointTest()}. */
    public boolean testsJointly() {
        return scan.type().response() == ModelType.Response.LEVELS;
    }

    /** The number of autosomes that a file of genotypes is taken to have; 0 for a scan of columns. */
    public int autosomes() {
        return scan.plan().autosomes;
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
        Map<String, Long> removed = scan.filters();
        Counter counter = new Counter(progress, size());
        // Where filters may remove markers, only filtering them again shows where the earlier results ended.
        long skipped = scan.isFiltered() ? 0 : Math.min(from, size());
        long[] pending = {from - skipped};
        counter.add(skipped);
        List<Scans.Task> batch = new ArrayList<>();
        Runnable flush = () -> {
            boolean fitted = pending[0] <= 0;
            for (Scans.Outcome outcome : Execution.map(
                    batch.size(), scan.threads(), k -> batch.get(k).run(fitted))) {
                outcome.removal().ifPresentOrElse(why -> removed.merge(why, 1L, Long::sum), () -> pending[0]--);
                outcome.fit().map(ScanRow::new).ifPresent(results);
            }
            counter.add(batch.size());
            batch.clear();
        };
        scan.source().forEach(scan.start() + skipped, scan.end(), task -> {
            batch.add(task);
            if (batch.size() >= Math.max(BATCH, 16 * scan.threads()) || batch.size() == pending[0]) {
                flush.run();
            }
        });
        flush.run();
        return Collections.unmodifiableMap(removed);
    }
}
