package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;

/** Methods side by side: one entry for each method and, with subsamples, each size. */
public final class ComparisonResult {
    private final List<Entry> entries;
    private final Check check;
    private final String design;
    private final boolean heldOut;
    private final List<String> warnings;

    ComparisonResult(List<Entry> entries, Check check, String design, boolean heldOut, List<String> warnings) {
        this.entries = List.copyOf(entries);
        this.check = check;
        this.design = design;
        this.heldOut = heldOut;
        this.warnings = List.copyOf(warnings);
    }

    public List<Entry> entries() {
        return entries;
    }

    /** The diagnosis of all the rows. */
    public Check check() {
        return check;
    }

    /** How the methods were tested, in words. */
    public String design() {
        return design;
    }

    /** Whether the scores come from rows that the fits had not seen. */
    public boolean isCrossValidated() {
        return heldOut;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** One method at one size. */
    public static final class Entry {
        private final Method method;
        private final int rows;
        private final List<Trial> trials;
        private final @Nullable Trial whole;

        Entry(Method method, int rows, List<Trial> trials, @Nullable Trial whole) {
            this.method = method;
            this.rows = rows;
            this.trials = trials;
            this.whole = whole;
        }

        public Method method() {
            return method;
        }

        /** The size of the sample. */
        public int rows() {
            return rows;
        }

        /** The fit of all the rows; empty with subsamples. */
        public Optional<Fit> fit() {
            return Optional.ofNullable(whole).map(Trial::fit);
        }

        /** That fit's score on its own rows; NaN with subsamples. */
        public double inSample(Measure measure) {
            return whole == null ? Double.NaN : whole.scores()[measure.ordinal()];
        }

        /** The score, averaged over the repeats in which it exists. */
        public double score(Measure measure) {
            return values(measure).average().orElse(Double.NaN);
        }

        /** The Monte Carlo standard error of {@link #score}; NaN without repeats. */
        public double error(Measure measure) {
            double mean = score(measure);
            long n = values(measure).count();
            return n < 2
                    ? Double.NaN
                    : Math.sqrt(
                            values(measure).map(v -> (v - mean) * (v - mean)).sum() / (n - 1) / n);
        }

        private DoubleStream values(Measure measure) {
            return trials.stream()
                    .mapToDouble(trial -> trial.scores()[measure.ordinal()])
                    .filter(v -> !Double.isNaN(v));
        }

        private Tally tally() {
            return trials.stream().map(Trial::tally).reduce(Tally.NONE, Tally::plus);
        }

        /** The number of fits behind the scores. */
        public long fits() {
            return tally().fits();
        }

        /** How many of them had an estimate at infinity. Without a rule of its own, one predicts from its last iterate. */
        public long noFiniteEstimate() {
            return tally().infinite();
        }

        /** How many failed. */
        public long notConverged() {
            return tally().failed();
        }

        /** How many rows got no prediction, and are missing from the scores. */
        public long unpredicted() {
            return tally().unpredicted();
        }

        public double meanIterations() {
            return (double) tally().iterations() / fits();
        }

        /** The time spent in fitting and predicting, summed over threads. It alone differs from run to run. */
        public double seconds() {
            return tally().nanos() / 1e9;
        }
    }

    /** Counts over some fits. */
    record Tally(long fits, long infinite, long failed, long unpredicted, long iterations, long nanos) {
        static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0);

        Tally plus(Tally o) {
            return new Tally(
                    fits + o.fits,
                    infinite + o.infinite,
                    failed + o.failed,
                    unpredicted + o.unpredicted,
                    iterations + o.iterations,
                    nanos + o.nanos);
        }
    }

    /** One method on one sample. Only an in-sample trial of all the rows keeps its fit. */
    record Trial(double[] scores, Tally tally, @Nullable Fit fit) {}
}
