package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Comparison;
import org.mescore.analysis.Measure;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.model.Coordinates;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/** Runs a {@link Comparison}. Threads take whole repeats, or whole folds where there is one repeat. */
public final class Comparer {
    private static final int DEFAULT_REPEATS = 100;

    /** All that a comparison found, with the diagnosis of all the rows. */
    public record Outcome(
            List<Series> series,
            Separation separation,
            long observations,
            List<String> dataWarnings,
            List<String> labels,
            String design,
            boolean heldOut,
            List<String> warnings) {}

    private record Predicted(List<Accuracy.Case> cases, Tally tally) {}

    private final Specification analysis;
    private final Plan plan;
    private final ModelFrame frame;
    private final Folds folds;
    private final Methods methods;
    private final int repeats;
    private final Execution execution;
    private final Regression whole;
    private final List<Method> list;
    private final LongAdder inestimable = new LongAdder();

    public Comparer(Specification analysis, Plan plan) {
        analysis.family("A comparison");
        Studies.require(
                !analysis.robust && analysis.cluster == null,
                "A comparison scores predictions of single rows, and takes no robust or clustered errors.");
        Studies.require(
                Double.isNaN(plan.eventRate()) || !plan.sizes().isEmpty(),
                "An event rate needs subsamples to apply to.");
        Studies.require(
                plan.repeats() <= 1 || !plan.sizes().isEmpty() || plan.folds() > 0,
                "Repeats need something random: subsamples, or a number of folds.");
        this.analysis = analysis;
        this.plan = plan;
        methods = analysis.methods();
        Studies.check(plan.methods(), methods);
        frame = analysis.frame();
        folds = new Folds(frame, plan);
        repeats = plan.repeats() > 0 ? plan.repeats() : plan.sizes().isEmpty() ? 1 : DEFAULT_REPEATS;
        execution = analysis.execution.withExpectedFits(
                4L * repeats * (plan.folds() < 0 ? frame.rows() : plan.folds() + 1));
        whole = analysis.regression(frame.data(), execution);
        list = plan.methods().isEmpty()
                ? methods.registry().accepting(whole).stream()
                        .map(solver -> Method.parse(solver.id()))
                        .toList()
                : plan.methods();
        list.forEach(method -> methods.solver(method, whole));
    }

    public Outcome run() {
        int[] all = IntStream.range(0, frame.rows()).toArray();
        List<Series.Trial> wholeFits = plan.sizes().isEmpty() ? inSample(all, whole, true) : List.of();
        List<Integer> sizes = plan.sizes().isEmpty() ? List.of(all.length) : plan.sizes();
        Counter counter = new Counter(
                plan.progress(),
                repeats * sizes.stream().mapToLong(Integer::longValue).sum());
        List<Series> entries = new ArrayList<>();
        for (int size : sizes) {
            List<List<Series.Trial>> trials = Execution.map(repeats, execution.threads(), repeat -> {
                Random random = Studies.random(plan.seed(), size, repeat);
                int[] sample = plan.sizes().isEmpty() ? all : folds.sample(size, random);
                if (plan.folds() != 0) {
                    return crossValidated(sample, folds.split(sample, random), wholeFits, counter);
                }
                counter.add(size);
                return plan.sizes().isEmpty()
                        ? wholeFits
                        : inSample(sample, analysis.regression(frame.data(sample), execution), false);
            });
            IntStream.range(0, list.size())
                    .forEach(m -> entries.add(new Series(
                            list.get(m),
                            size,
                            trials.stream().map(trial -> trial.get(m)).toList(),
                            wholeFits.isEmpty() ? Optional.empty() : Optional.of(wholeFits.get(m)))));
        }
        return new Outcome(
                entries,
                Separations.of(whole),
                whole.observations(),
                frame.warnings(),
                frame.labels(),
                design(),
                plan.folds() != 0,
                warnings(entries));
    }

    private String design() {
        String test = plan.folds() == 0
                ? "Scored on the rows that were fitted"
                : plan.folds() < 0 ? "Scored by leave-one-out" : "Scored by " + plan.folds() + "-fold cross-validation";
        String samples = plan.sizes().isEmpty()
                ? (repeats > 1 ? ", repeated " + repeats + " times" : "")
                : ", over " + Wording.count(repeats, "random sample") + " of each size"
                        + (Double.isNaN(plan.eventRate())
                                ? ""
                                : " with " + Wording.percent(plan.eventRate()) + " events");
        return test
                + samples
                + (plan.folds() > 0 || !plan.sizes().isEmpty() ? " (seed " + plan.seed() + ")." : ".")
                + (frame.labels().isEmpty()
                        ? ""
                        : " The event is " + Wording.quote(frame.labels().get(1)) + ".");
    }

    private List<String> warnings(List<Series> entries) {
        Set<String> warnings = new LinkedHashSet<>(frame.warnings());
        for (Series entry : entries) {
            entry.fit()
                    .ifPresent(fit -> fit.warnings().forEach(warning -> {
                        boolean shared = entries.stream()
                                .allMatch(other ->
                                        other.fit().orElse(fit).warnings().contains(warning));
                        warnings.add(shared ? warning : entry.method() + ": " + warning);
                    }));
            if (entry.tally().failed() + entry.tally().unpredicted() > 0) {
                warnings.add(entry.method() + " at " + entry.rows() + " rows: "
                        + entry.tally().failed() + " of "
                        + entry.tally().fits() + " fits failed, and "
                        + Wording.count(entry.tally().unpredicted(), "row")
                        + " without a prediction went unscored.");
            }
        }
        if (inestimable.sum() > 0) {
            warnings.add(
                    Wording.count(inestimable.sum(), "held-out row")
                            + " had a level or a combination that the training rows could not estimate. Methods that predict by the link scored them with the aliased coefficients at 0, as R does.");
        }
        return List.copyOf(warnings);
    }

    private Methods.Attempt attempt(int m, Regression regression, Settings settings) {
        return methods.attempt(
                list.get(m),
                regression,
                settings,
                () -> Wording.count(regression.observations(), "row") + " of the table");
    }

    private Accuracy.Case scored(int i, double prediction, int copies) {
        return new Accuracy.Case(
                prediction, frame.response(i) / frame.trials(i), copies * frame.weight(i) * frame.trials(i));
    }

    private static Tally tally(Methods.Attempt attempt, List<Accuracy.Case> cases, int copies, long startNanos) {
        return new Tally(
                copies,
                attempt.isInfinite() ? copies : 0,
                attempt.hasFailed() ? copies : 0,
                copies
                        * cases.stream()
                                .filter(c -> Double.isNaN(c.probability()))
                                .count(),
                (long) copies * attempt.fit().iterations(),
                System.nanoTime() - startNanos);
    }

    private List<Series.Trial> inSample(int[] sample, Regression regression, boolean keep) {
        long[] separated = Separations.of(regression).rows();
        double level = analysis.settings.level();
        return IntStream.range(0, list.size())
                .mapToObj(m -> {
                    long start = System.nanoTime();
                    Methods.Attempt attempt = attempt(
                            m,
                            regression,
                            analysis.settings.withIntervals(analysis.sampling ? Intervals.NONE : Intervals.WALD));
                    // The model's errors are wrong under sampling weights.
                    Fit fit = !analysis.sampling
                            ? attempt.fit()
                            : attempt.fit().toBuilder()
                                    .coefficients(attempt.fit().coefficients().stream()
                                            .map(c -> c.state() == State.FINITE
                                                    ? Coefficient.of(c.term(), c.estimate(), Double.NaN)
                                                    : c)
                                            .toList())
                                    .build();
                    double[] means = new RowResults(frame, regression, attempt)
                            .means(
                                    () -> Methods.predictor(attempt.solver(), fit, regression.link(), () -> regression),
                                    sample);
                    List<Accuracy.Case> cases = IntStream.range(0, sample.length)
                            .mapToObj(k -> scored(sample[k], means[k], 1))
                            .toList();
                    double[] scores = Scores.of(cases, regression.family(), level);
                    List<Accuracy.Case> apart = IntStream.range(0, sample.length)
                            .filter(k -> Arrays.binarySearch(separated, frame.rowNumber(sample[k])) >= 0)
                            .mapToObj(cases::get)
                            .toList();
                    double length =
                            regression.family() == Family.BINOMIAL ? Scores.wilsonLength(apart, level) : Double.NaN;
                    if (fit.details().asMap().containsKey("meanIntervals")) {
                        List<Details> own = fit.details().rows("meanIntervals");
                        length = IntStream.range(0, own.size())
                                        .mapToDouble(k -> apart.get(k).weight()
                                                * (own.get(k).number("upper")
                                                        - own.get(k).number("lower")))
                                        .sum()
                                / apart.stream()
                                        .mapToDouble(Accuracy.Case::weight)
                                        .sum();
                    }
                    scores[Measure.MEAN_INTERVAL_LENGTH.ordinal()] = length;
                    return new Series.Trial(
                            scores,
                            Scores.errors(cases, regression.family()),
                            tally(attempt, cases, 1, start),
                            keep ? fit : null);
                })
                .toList();
    }

    private List<Series.Trial> crossValidated(
            int[] sample, List<Folds.Fold> split, List<Series.Trial> wholeFits, Counter counter) {
        List<List<Predicted>> byFold = Execution.map(split.size(), execution.threads(), k -> {
            Folds.Fold fold = split.get(k);
            // The design is built anew, so that scaling, aliasing and tuning see the training rows only.
            Regression training = analysis.regression(
                    frame.data(Arrays.stream(sample)
                            .filter(i -> Arrays.binarySearch(fold.test(), i) < 0)
                            .toArray()),
                    execution);
            List<Predicted> results = IntStream.range(0, list.size())
                    .mapToObj(m -> predict(
                            m,
                            training,
                            fold,
                            wholeFits.isEmpty() ? null : wholeFits.get(m).fit()))
                    .toList();
            Coordinates basis = training.likelihood().coordinates();
            inestimable.add((1L + fold.twins())
                    * Arrays.stream(fold.test())
                            .filter(i -> !basis.spans(frame.row(i)))
                            .count());
            counter.add(fold.test().length + fold.twins());
            return results;
        });
        return IntStream.range(0, list.size())
                .mapToObj(m -> {
                    List<Accuracy.Case> cases = byFold.stream()
                            .flatMap(fold -> fold.get(m).cases.stream())
                            .toList();
                    return new Series.Trial(
                            Scores.of(cases, whole.family(), analysis.settings.level()),
                            Scores.errors(cases, whole.family()),
                            byFold.stream().map(fold -> fold.get(m).tally).reduce(Tally.NONE, Tally::plus),
                            null);
                })
                .toList();
    }

    private Predicted predict(int m, Regression training, Folds.Fold fold, @Nullable Fit warm) {
        long start = System.nanoTime();
        Settings settings = analysis.settings.withIntervals(Intervals.NONE);
        Methods.Attempt attempt = attempt(m, training, warm == null ? settings : settings.withWarmStart(warm));
        Predictor predictor = attempt.hasFailed() && attempt.fit().lastIterate().isEmpty()
                ? (x, offset) -> Prediction.NONE
                : Methods.predictor(attempt.solver(), attempt.fit(), training.link(), () -> training);
        List<Accuracy.Case> cases = Arrays.stream(fold.test())
                .mapToObj(i -> scored(
                        i, predictor.predict(frame.row(i), frame.offset(i)).mean(), 1 + fold.twins()))
                .toList();
        return new Predicted(cases, tally(attempt, cases, 1 + fold.twins(), start));
    }
}
