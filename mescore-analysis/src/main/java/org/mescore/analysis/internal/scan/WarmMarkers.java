package org.mescore.analysis.internal.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.FewEvents;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Kernels;
import org.mescore.api.Status;
import org.mescore.core.Regression;
import org.mescore.core.internal.scan.AddedColumns;
import org.mescore.core.internal.scan.SparseColumn;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.rows.RowLikelihood;

/** Adds a marker to a generalised linear model from that model's own fit. */
final class WarmMarkers {
    private static final int SAMPLE = 31;

    private final AddedColumns extender;
    /** The table's index of each row that has weight, and the way in which that row can be separated. */
    private final int[] rows;

    private final int[] signs;
    private final boolean intercept;
    private final boolean canonical;
    /** Each row's weight at the fit. */
    private final double[] weights;

    /** Each row's events, mean and weight there; empty unless the covariates are too well determined to have maxima of their own. */
    private final double[][] moments;

    private final double[] estimates;

    WarmMarkers(Regression base, Methods.Attempt attempt, Kernels kernels, LongToIntFunction places) {
        RowLikelihood likelihood = base.likelihood();
        double[] beta =
                Dense.select(attempt.fit().estimates(), likelihood.coordinates().kept());
        boolean usable = attempt.fit().status() == Status.CONVERGED && Dense.isFinite(beta) && attempt.isOnModelScale();
        extender = new AddedColumns(
                base, usable ? likelihood.coordinates().toWorking(beta) : likelihood.origin(), kernels);
        rows = Arrays.stream(extender.rowNumbers()).mapToInt(places).toArray();
        signs = likelihood.rows().<double[]>collect((block, scratch, out) -> out.add(block.y())).stream()
                .flatMapToDouble(Arrays::stream)
                .mapToInt(likelihood.model()::recession)
                .toArray();
        intercept = base.hasIntercept();
        canonical = usable && likelihood.isCanonical() && !base.family().hasDispersion();
        estimates = beta;
        double[] point = canonical ? likelihood.coordinates().toWorking(beta) : new double[0];
        List<double[][]> blocks = !canonical
                ? List.of()
                : likelihood.collect(point, false, (block, s, out) -> {
                    likelihood.model().evaluate(block, s);
                    double[] events = Dense.elementwise(block.y(), block.weight());
                    out.add(new double[][] {
                        events,
                        Dense.plus(events, -1, Arrays.copyOf(s.score, events.length)),
                        Arrays.copyOf(s.weight, events.length)
                    });
                });
        double[][] all = IntStream.range(0, 3)
                .mapToObj(k -> blocks.stream()
                        .flatMapToDouble(own -> Arrays.stream(own[k]))
                        .toArray())
                .toArray(double[][]::new);
        weights = all[2];
        boolean calm = canonical
                && intercept
                && likelihood
                        .at(point)
                        .jeffreys()
                        .filter(penalty -> penalty.isConcave() && !penalty.hasPivot())
                        .isPresent();
        moments = calm ? all : new double[0][];
    }

    Marker marker(double[] values) {
        double[] calls = rows.length == values.length ? values : Dense.select(values, rows);
        return new Marker(SparseColumn.of(calls, usual(calls)));
    }

    /** The marker of another fit of the same rows. */
    Marker marker(Marker other) {
        return new Marker(other.calls);
    }

    /** One marker's calls on the rows that have weight. */
    final class Marker {
        private final SparseColumn calls;

        private Marker(SparseColumn calls) {
            this.calls = calls;
        }

        int rows() {
            return calls.values().length;
        }

        int called() {
            return calls.called();
        }

        double reach() {
            return WaldAccuracy.reach(calls.values(), calls.usual(), calls.present(), calls.called());
        }

        LikelihoodProblem with(int present, Supplier<LikelihoodProblem> afresh) {
            return extender.with(Markers.TERM, calls.values(), present, () -> (Regression) afresh.get())
                    .<LikelihoodProblem>map(own -> own)
                    .orElseGet(afresh);
        }

        /** The usual way for a rare marker to separate: all who differ from its usual value have the same outcome. */
        boolean separatesAlone() {
            double way = 0;
            for (int i : calls.present()) {
                double own = signs[i] * Math.signum(calls.at(i));
                if (own == 0 || own == -way) {
                    return false;
                }
                way = own;
            }
            return way != 0;
        }

        /** Whether those who differ from the usual value by more than a faint dosage are expected to give too little information for a Wald test. */
        boolean isScarce() {
            double sum = 0;
            for (int k = 0; canonical && k < calls.present().length && sum < WaldAccuracy.LEAST; k++) {
                sum += Math.abs(calls.at(calls.present()[k])) < FaintDosages.FAINT ? 0 : weights[calls.present()[k]];
            }
            return sum > 0 && sum < WaldAccuracy.LEAST;
        }

        /** Fits from which Firth's method reaches each maximum that may be the highest; none where only its own search can tell. */
        List<Fit> starts(List<String> terms) {
            if (moments.length == 0 || terms.size() != estimates.length + 1) {
                return List.of();
            }
            return MarkerProfile.maxima(calls.values(), calls.usual(), moments).stream()
                    .map(point -> {
                        double[] start = Dense.join(estimates, point.beta());
                        start[0] += point.alpha();
                        return Fit.builder(
                                        Status.CONVERGED,
                                        IntStream.range(0, start.length)
                                                .mapToObj(j -> Coefficient.of(terms.get(j), start[j], Double.NaN))
                                                .toList())
                                .build();
                    })
                    .toList();
        }

        /** The marker's row from the series of the other rows, if that is as good as a fit of them all, and has nothing to warn of that needs them. */
        Optional<ScanFit> quickly(
                String name, ScanFit.Shared shared, Method method, int present, ScanFit.Response response) {
            var sparse = !canonical
                    ? null
                    : extender.withSparse(
                                    Markers.TERM, calls, present, method.id().equals(Methods.REMEDY))
                            .orElse(null);
            if (sparse == null) {
                return Optional.empty();
            }
            double[] outcomes = sparse.outcomes();
            ScanFit.Response counted = new ScanFit.Response(
                    response.labels(),
                    response.warnings(),
                    () -> outcomes[0] + outcomes[2],
                    response.reach(),
                    terms -> List.of());
            ScanFit row = ScanFit.of(name, shared, method, LikelihoodProblem.of(sparse), counted);
            Fit fit = row.fit();
            boolean plain = fit.method().equals(Methods.LIKELIHOOD);
            if (fit.status() != Status.CONVERGED
                    || !fit.details().asMap().isEmpty()
                    || !response.warnings().containsAll(row.warnings())
                    || FewEvents.few(outcomes[2], outcomes[3]).isPresent()
                    || !sparse.holdsAt(fit.estimates(), !plain)) {
                return Optional.empty();
            }
            Optional<String> few = FewEvents.few(outcomes[0], outcomes[1])
                    .filter(count -> plain && fit.intervals() == Intervals.WALD)
                    .map(count -> Markers.TERM + " (" + count + ")");
            return Optional.of(
                    row.with(shared, FewEvents.warned(fit, few.stream().toList())));
        }
    }

    /** The usual value of a marker: 2 where most calls of a sample are near that, and else 0. */
    private double usual(double[] calls) {
        double balance = 0;
        for (int k = 0; k < SAMPLE; k++) {
            double call = calls[(int) ((long) k * calls.length / SAMPLE)];
            balance += Double.isNaN(call) ? 0 : call - 1;
        }
        return intercept && balance > 0 ? 2 : 0;
    }
}
