package org.mescore.analysis;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.mescore.analysis.internal.compare.Comparer;
import org.mescore.analysis.internal.compare.RankError;
import org.mescore.analysis.internal.compare.Series;
import org.mescore.api.Fit;
import org.mescore.core.Prediction;
import org.mescore.core.model.ModelType;

/** Methods side by side: one entry for each method and, with subsamples, each size. */
public final class ComparisonResult {
    private final List<Entry> entries;
    private final Check check;
    private final ModelType type;
    private final String design;
    private final boolean heldOut;
    private final List<String> warnings;

    ComparisonResult(Comparer.Outcome outcome) {
        entries = outcome.series().stream()
                .map(series -> new Entry(series, outcome.level()))
                .toList();
        check = new Check(outcome.findings());
        type = outcome.findings().type();
        design = outcome.design();
        heldOut = outcome.heldOut();
        warnings = outcome.warnings();
    }

    public List<Entry> entries() {
        return entries;
    }

    /** The kind of model, which decides what each {@link Measure} means. */
    public ModelType type() {
        return type;
    }

    /** The diagnosis of all the rows. */
    public Check check() {
        return check;
    }

    /** How the methods were tested, in words. */
    public String design() {
        return design;
    }

    /** Whether the scores come from rows that the fits had not seen, or are corrected by the bootstrap. */
    public boolean isCrossValidated() {
        return heldOut;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** One method at one size. */
    public static final class Entry {
        private final Series series;
        private final double level;

        Entry(Series series, double level) {
            this.level = level;
            this.series = series;
        }

        public Method method() {
            return series.method();
        }

        /** The size of the sample. */
        public int rows() {
            return series.rows();
        }

        /** The fit of all the rows; empty with subsamples. */
        public Optional<Fit> fit() {
            return series.fit();
        }

        /** That fit's score on its own rows; NaN with subsamples. */
        public double inSample(Measure measure) {
            return series.whole()
                    .map(trial -> trial.scores()[measure.ordinal()])
                    .orElse(Double.NaN);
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

        /**
         * The standard error of accuracy or of the Brier score over the rows, averaged over the repeats; NaN for other measures.
         * It takes the predictions as fixed, and all methods share the rows, so their differences are surer than it suggests.
         */
        public double samplingError(Measure measure) {
            return series.trials().stream()
                    .mapToDouble(trial -> trial.errors()[measure.ordinal()])
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
        }

        /**
         * The {@link #score} of the AUC or concordance with its limits, which are NaN with subsamples. On the fitted rows they share its optimism.
         */
        public Prediction auc() {
            List<RankError> all = series.trials().stream()
                    .map(Series.Trial::rankError)
                    .filter(own -> !Double.isNaN(own.share()))
                    .toList();
            return RankError.mean(all).limits(score(Measure.AUC), level);
        }

        /** The calibration, averaged over the repeats in which it exists. Its groups are the earliest repeat's, and under the bootstrap those of the fit of all rows. */
        public Calibration calibration() {
            return new Calibration(
                    mean(Calibration::slope),
                    mean(Calibration::intercept),
                    mean(Calibration::inTheLarge),
                    series.trials().get(0).calibration().groups());
        }

        /** The calibration of the fit of all the rows on those rows, which says little; without figures with subsamples. */
        public Calibration inSampleCalibration() {
            return series.whole().map(Series.Trial::calibration).orElse(Calibration.NONE);
        }

        private double mean(ToDoubleFunction<Calibration> figure) {
            return series.trials().stream()
                    .map(Series.Trial::calibration)
                    .mapToDouble(figure)
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
        }

        private DoubleStream values(Measure measure) {
            return series.trials().stream()
                    .mapToDouble(trial -> trial.scores()[measure.ordinal()])
                    .filter(v -> !Double.isNaN(v));
        }

        /** The number of fits behind the scores. */
        public long fits() {
            return series.tally().fits();
        }

        /** How many of them had an estimate at infinity. Without a rule of its own, one predicts from its last iterate. */
        public long noFiniteEstimate() {
            return series.tally().infinite();
        }

        /** How many failed. */
        public long notConverged() {
            return series.tally().failed();
        }

        /** How many rows got no prediction, and are missing from the scores. */
        public long unpredicted() {
            return series.tally().unpredicted();
        }

        public double meanIterations() {
            return (double) series.tally().iterations() / fits();
        }

        /** The time spent in fitting and predicting, summed over threads. It alone differs from run to run. */
        public double seconds() {
            return series.tally().nanos() / 1e9;
        }
    }
}
