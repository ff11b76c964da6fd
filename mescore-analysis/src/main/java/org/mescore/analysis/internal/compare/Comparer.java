package org.mescore.analysis.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Comparison;
import org.mescore.analysis.Measure;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/** Runs a {@link Comparison}. Threads take whole repeats, or whole folds where there is one repeat. */
public final class Comparer {
    private static final int DEFAULT_REPEATS = 100;

    /** All that a comparison found, with the diagnosis of all the rows. */
    public record Outcome(
            List<Series> series,
            Findings findings,
            String design,
            boolean heldOut,
            double level,
            List<String> warnings) {}

    private record Predicted(List<Scorer.Guess> guesses, Tally tally) {}

    private final Specification analysis;
    private final Plan plan;
    private final ModelFrame frame;
    private final Folds folds;
    private final Methods methods;
    private final int repeats;
    private final Execution execution;
    private final LikelihoodProblem whole;
    private final Scorer scorer;
    private final List<Method> list;
    private final LongAdder inestimable = new LongAdder();
    private final Ranking ranking;
    private final Recalibration recalibration;
    private final Set<String> unfitted = new ConcurrentSkipListSet<>();

    public Comparer(Specification analysis, Plan plan) {
        analysis.requirePlain("A comparison");
        Studies.require(
                !analysis.robust && analysis.cluster == null && analysis.surveyStrata == null,
                "A comparison scores predictions of single rows, and takes no robust or clustered errors.");
        Studies.require(
                Double.isNaN(plan.eventRate()) || !plan.sizes().isEmpty(),
                "An event rate needs subsamples to apply to.");
        Studies.require(
                plan.repeats() <= 1 || !plan.sizes().isEmpty() || plan.folds() > 0 || plan.folds() == Plan.BOOTSTRAP,
                "Repeats need something random: subsamples, a number of folds, or the bootstrap.");
        this.analysis = analysis;
        this.plan = plan;
        methods = analysis.methods();
        Studies.check(plan.methods(), methods);
        frame = analysis.frame();
        Studies.require(
                frame.absorbed().isEmpty(),
                "A comparison takes no absorbed factors, since held-out rows may have unseen levels; write them as factor() terms.");
        folds = new Folds(new Observed(frame, analysis.type()), plan);
        boolean bootstrap = plan.folds() == Plan.BOOTSTRAP;
        if (bootstrap) {
            Optimism.check(folds);
        }

        repeats = plan.repeats() > 0
                ? plan.repeats()
                : bootstrap ? Optimism.RESAMPLES : plan.sizes().isEmpty() ? 1 : DEFAULT_REPEATS;
        execution = analysis.execution.withExpectedFits(
                4L * repeats * (plan.folds() == Plan.LEAVE_ONE_OUT ? frame.rows() : Math.max(0, plan.folds()) + 1));
        whole = analysis.problem(frame.data(), execution);
        scorer = scorerOf(folds.frame());
        recalibration = new Recalibration(folds.frame(), analysis.type(), methods, analysis.settings.level());
        ranking = new Ranking(scorer, folds, repeats, execution.threads());
        list = plan.methods().isEmpty()
                ? methods.registry().accepting(whole).stream()
                        .filter(Solver::estimatesWholeModel)
                        .map(solver -> Method.parse(solver.id()))
                        .toList()
                : plan.methods();
        list.forEach(method -> methods.requireWholeModel(method, "predictions to compare"));
        list.forEach(method -> methods.solver(method, whole, analysis.settings));
    }

    private Scorer scorerOf(Observed rows) {
        return Scorer.of(
                rows,
                analysis.type(),
                analysis.settings.level(),
                whole.likelihood().coordinates().allTerms());
    }

    public Outcome run() {
        int[] all = IntStream.range(0, frame.rows()).toArray();
        List<Series.Trial> wholeFits = plan.sizes().isEmpty() ? inSample(all, whole, true) : List.of();
        List<Integer> sizes = plan.sizes().isEmpty() ? List.of(all.length) : plan.sizes();
        Counter counter = new Counter(
                plan.progress(),
                (ranking.alwaysLeavesOutPairs() ? 2L : 1L)
                        * repeats
                        * sizes.stream().mapToLong(Integer::longValue).sum());
        List<Series> entries = new ArrayList<>();
        for (int size : sizes) {
            List<List<Series.Trial>> trials = Execution.map(repeats, execution.threads(), repeat -> {
                Random random = Studies.random(plan.seed(), size, repeat);
                int[] sample = plan.sizes().isEmpty() ? all : folds.sample(size, random);
                if (plan.folds() != 0 && plan.folds() != Plan.BOOTSTRAP) {
                    return crossValidated(sample, random, wholeFits, counter);
                }
                counter.add(size);
                if (plan.folds() == Plan.BOOTSTRAP) {
                    return resampled(all, random, wholeFits);
                }
                return plan.sizes().isEmpty() ? wholeFits : inSample(sample, problemOf(frame.data(sample)), false);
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
                new Findings(analysis, frame, whole),
                new Design(folds, scorer, repeats, ranking.alwaysLeavesOutPairs()).sentences(),
                plan.folds() != 0,
                analysis.settings.level(),
                warnings(entries));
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
        unfitted.stream()
                .limit(1)
                .forEach(why -> warnings.add("Some samples could not be fitted, and count as failed. " + why));
        warnings.addAll(ranking.warnings());
        if (inestimable.sum() > 0) {
            warnings.add(
                    Wording.count(inestimable.sum(), "held-out row")
                            + " had a level or a combination that the training rows could not estimate. Methods that predict by the link scored them with the aliased coefficients at 0, as R does.");
        }
        return List.copyOf(warnings);
    }

    /** The model of some rows, built anew so that scaling, aliasing and tuning see those alone; null if they leave nothing to fit. */
    private @Nullable LikelihoodProblem problemOf(ModelData rows) {
        try {
            return analysis.problem(rows, execution);
        } catch (InputException e) {
            if (whole instanceof Regression && plan.folds() != Plan.BOOTSTRAP) {
                throw e;
            }
            unfitted.add(String.valueOf(e.getMessage()));
            return null;
        }
    }

    private Methods.Attempt attempt(int m, LikelihoodProblem problem, Settings settings) {
        return methods.attempt(
                list.get(m),
                problem,
                analysis.sampling ? settings.withSamplingWeights() : settings,
                () -> Wording.count(problem.likelihood().observations(), "row") + " of the table");
    }

    private static Tally tally(Methods.Attempt attempt, List<Scorer.Guess> guesses, int copies, long startNanos) {
        return new Tally(
                copies,
                attempt.isInfinite() ? copies : 0,
                attempt.hasFailed() ? copies : 0,
                copies * guesses.stream().filter(guess -> !guess.isMade()).count(),
                (long) copies * attempt.fit().iterations(),
                System.nanoTime() - startNanos);
    }

    private static Predicted failed(int[] rows, int copies) {
        return new Predicted(
                Scorer.none(rows, copies), new Tally(copies, 0, copies, (long) copies * rows.length, 0, 0));
    }

    private Series.Trial trial(List<Predicted> parts, @Nullable Fit fit) {
        List<Scorer.Guess> guesses =
                parts.stream().flatMap(part -> part.guesses.stream()).toList();
        return new Series.Trial(
                scorer.scores(guesses),
                scorer.errors(guesses),
                scorer.ranks() && plan.sizes().isEmpty()
                        ? new Concordance(folds.frame(), guesses).error()
                        : RankError.NONE,
                recalibration.of(guesses),
                parts.stream().map(Predicted::tally).reduce(Tally.NONE, Tally::plus),
                fit);
    }

    private List<Series.Trial> inSample(int[] sample, @Nullable LikelihoodProblem problem, boolean keep) {
        return IntStream.range(0, list.size())
                .mapToObj(m -> {
                    if (problem == null) {
                        return trial(List.of(failed(sample, 1)), null);
                    }
                    long start = System.nanoTime();

                    Methods.Attempt attempt = attempt(
                            m,
                            problem,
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
                    List<Scorer.Guess> guesses =
                            attempt.hasFailed() && fit.lastIterate().isEmpty()
                                    ? Scorer.none(sample, 1)
                                    : scorer.guess(attempt, problem, sample, 1, null);
                    Series.Trial trial = trial(
                            List.of(new Predicted(guesses, tally(attempt, guesses, 1, start))), keep ? fit : null);
                    if (scorer instanceof MeanScorer means) {
                        trial.scores()[Measure.MEAN_INTERVAL_LENGTH.ordinal()] =
                                means.intervalLength(guesses, Separations.of(problem), fit);
                    }
                    return trial;
                })
                .toList();
    }

    private List<Series.Trial> resampled(int[] all, Random random, List<Series.Trial> wholeFits) {
        Observed drawn = folds.frame().resampled(random);
        LikelihoodProblem training = problemOf(drawn.data());
        Scorer own = scorerOf(drawn);
        return IntStream.range(0, list.size())
                .mapToObj(m -> {
                    long start = System.nanoTime();
                    Methods.Attempt attempt = training == null
                            ? null
                            : attempt(m, training, analysis.settings.withIntervals(Intervals.NONE));
                    if (training == null
                            || attempt == null
                            || (attempt.hasFailed()
                                    && attempt.fit().lastIterate().isEmpty())) {
                        return trial(List.of(failed(all, 1)), null);
                    }
                    List<Scorer.Guess> guesses = scorer.guessAll(attempt, training, all, whole);
                    return Optimism.corrected(
                            wholeFits.get(m),
                            own.scores(own.guessAll(attempt, training, all, training)),
                            trial(List.of(new Predicted(guesses, tally(attempt, guesses, 1, start))), null));
                })
                .toList();
    }

    private List<Series.Trial> crossValidated(
            int[] sample, Random random, List<Series.Trial> wholeFits, Counter counter) {
        List<Folds.Fold> split = folds.split(sample, random);
        LikelihoodProblem all =
                scorer instanceof RankScorer && sample.length < frame.rows() ? problemOf(frame.data(sample)) : whole;
        List<List<Predicted>> byFold = Execution.map(split.size(), execution.threads(), k -> {
            Folds.Fold fold = split.get(k);
            LikelihoodProblem training = problemOf(frame.data(Arrays.stream(sample)
                    .filter(i -> Arrays.binarySearch(fold.test(), i) < 0)
                    .toArray()));
            counter.add(fold.test().length + fold.twins());
            if (training == null || all == null) {
                return Collections.nCopies(list.size(), failed(fold.test(), 1 + fold.twins()));
            }
            Coordinates basis = training.likelihood().coordinates();
            inestimable.add((1L + fold.twins())
                    * Arrays.stream(fold.test())
                            .filter(i -> !basis.spans(frame.row(i)))
                            .count());
            return IntStream.range(0, list.size())
                    .mapToObj(m -> predict(
                            m,
                            training,
                            all,
                            fold,
                            wholeFits.isEmpty() ? null : wholeFits.get(m).fit()))
                    .toList();
        });
        List<List<Predicted>> byMethod = IntStream.range(0, list.size())
                .mapToObj(m -> byFold.stream().map(fold -> fold.get(m)).toList())
                .toList();
        List<Series.Trial> trials = byMethod.stream()
                .map(parts -> trial(parts, null).crossValidated())
                .toList();
        if (scorer.ranks()) {
            double[] shares = ranking.shares(
                    byMethod.stream()
                            .map(parts -> parts.stream().map(Predicted::guesses).toList())
                            .toList(),
                    sample.length,
                    random,
                    (event, other) -> withoutPair(sample, event, other, wholeFits),
                    counter);
            IntStream.range(0, shares.length).forEach(m -> trials.get(m).scores()[Measure.AUC.ordinal()] = shares[m]);
        }
        return trials;
    }

    private List<List<Scorer.Guess>> withoutPair(int[] sample, int event, int other, List<Series.Trial> wholeFits) {
        Folds.Fold pair = new Folds.Fold(new int[] {event, other}, 0);
        ModelData rest = folds.frame().withoutPair(sample, event, other);
        LikelihoodProblem training = rest.rows() > 0 ? problemOf(rest) : null;
        // Ranks need no loss, so the training rows may stand in for the whole sample.
        return IntStream.range(0, list.size())
                .mapToObj(m -> training == null
                        ? Scorer.none(pair.test(), 1)
                        : predict(
                                        m,
                                        training,
                                        training,
                                        pair,
                                        wholeFits.isEmpty()
                                                ? null
                                                : wholeFits.get(m).fit())
                                .guesses)
                .toList();
    }

    private Predicted predict(
            int m, LikelihoodProblem training, LikelihoodProblem all, Folds.Fold fold, @Nullable Fit warm) {
        long start = System.nanoTime();
        Settings settings = analysis.settings.withIntervals(Intervals.NONE);
        Methods.Attempt attempt = attempt(m, training, warm == null ? settings : settings.withWarmStart(warm));
        int copies = 1 + fold.twins();
        List<Scorer.Guess> guesses =
                attempt.hasFailed() && attempt.fit().lastIterate().isEmpty()
                        ? Scorer.none(fold.test(), copies)
                        : scorer.guess(attempt, training, fold.test(), copies, all);
        return new Predicted(guesses, tally(attempt, guesses, copies, start));
    }
}
