package org.mescore.analysis;

import java.util.List;
import org.mescore.analysis.internal.scan.Markers;
import org.mescore.api.InputException;

/** Adds one marker at a time to a model. Each fit is exact, and starts from the model's own. Safe to share between threads. */
public final class MarkerTest {
    private final Markers markers;

    MarkerTest(Markers markers) {
        this.markers = markers;
    }

    /** What was skipped, assumed or dropped for all markers. */
    public List<String> warnings() {
        return markers.warnings();
    }

    /**
     * Fits a marker that has one value for each row of the table; NaN is a missing call.
     *
     * @throws InputException if it has another number of values
     */
    public ScanRow test(String name, double[] values) {
        return new ScanRow(markers.test(name, values));
    }
}
