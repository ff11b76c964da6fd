package org.mescore.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.scan.ScanFit;
import org.mescore.analysis.internal.scan.Scans;
import org.mescore.core.Execution;

/** A scan whose inputs have been checked. Its results come in input order, and are not kept. */
public final class PreparedScan {
    /** Fits are shared out among the threads this many at a time. */
    private static final int BATCH = 128;

    private final Scans.Prepared scan;

    PreparedScan(Scans.Prepared scan) {
        this.scan = scan;
    }

    /** The number of markers or outcomes. */
    public long size() {
        return scan.size();
    }

    /** What was skipped, assumed or dropped for all of them. */
    public List<String> warnings() {
        return List.copyOf(scan.warnings());
    }

    /** A text that is the same for two scans only if their data, model and method are, as resuming one requires. */
    public String fingerprint() {
        return scan.fingerprint().get();
    }

    public void run(Consumer<ScanRow> results) {
        run(0, results, Progress.NONE);
    }

    /** Runs from a position, counting from 0. Results arrive on the calling thread. */
    public void run(long from, Consumer<ScanRow> results, Progress progress) {
        Counter counter = new Counter(progress, size());
        counter.add(from);
        List<Supplier<ScanFit>> batch = new ArrayList<>();
        Runnable flush = () -> {
            Execution.map(
                            batch.size(),
                            scan.threads(),
                            k -> new ScanRow(batch.get(k).get()))
                    .forEach(results);
            counter.add(batch.size());
            batch.clear();
        };
        scan.source().forEach(from, fit -> {
            batch.add(fit);
            if (batch.size() >= Math.max(BATCH, 16 * scan.threads())) {
                flush.run();
            }
        });
        flush.run();
    }
}
