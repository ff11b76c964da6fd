package org.mescore.analysis;

import java.util.List;
import java.util.function.Consumer;
import org.mescore.analysis.internal.compare.Plan;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** Which methods {@link Analysis#compare} sets side by side, and how it tests them. Immutable. */
public final class Comparison {

    // These change only in a copy that no one else has seen yet.
    private List<Method> methods = List.of();
    private int folds;
    private List<Integer> sizes = List.of();
    private double eventRate = Double.NaN;
    private int repeats;
    private long seed = 1;
    private Progress progress = Progress.NONE;

    private Comparison() {}

    /** Every method that accepts the model, judged on the rows that it was fitted to. */
    public static Comparison defaults() {
        return new Comparison();
    }

    private Comparison with(Consumer<Comparison> change) {
        Comparison copy = new Comparison();
        copy.methods = methods;
        copy.folds = folds;
        copy.sizes = sizes;
        copy.eventRate = eventRate;
        copy.repeats = repeats;
        copy.seed = seed;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }

    /** Sets the methods, such as {@code Method.parseAll("firth,maxent(mode=relaxed)")}. */
    public Comparison withMethods(List<Method> value) {
        return with(copy -> copy.methods = List.copyOf(value));
    }

    /** Predicts each row from a fit of all the others. */
    public Comparison withLeaveOneOut() {
        return with(copy -> copy.folds = Plan.LEAVE_ONE_OUT);
    }

    /**
     * Cross-validates in random folds that share out the events evenly.
     *
     * @throws InputException if there are fewer than 2
     */
    public Comparison withFolds(int count) {
        Studies.require(count >= 2, "Cross-validation needs at least 2 folds, not " + count + ".");
        return with(copy -> copy.folds = count);
    }

    /** Corrects the scores on the fitted rows for their optimism, by fits to resamples: 200, unless {@link #withRepeats} says otherwise. */
    public Comparison withBootstrap() {
        return with(copy -> copy.folds = Plan.BOOTSTRAP);
    }

    /**
     * Runs on random samples of these sizes, drawn without replacement.
     *
     * @throws InputException if a size is below 2
     */
    public Comparison withSubsamples(List<Integer> rows) {
        Studies.require(
                rows.stream().allMatch(size -> size >= 2), "A subsample needs at least 2 rows; got " + rows + ".");
        return with(copy -> copy.sizes = List.copyOf(rows));
    }

    /**
     * Fixes the share of events in each subsample.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public Comparison withEventRate(double share) {
        Studies.require(
                share > 0 && share < 1, "The event rate must lie between 0 and 1; got " + Wording.exact(share) + ".");
        return with(copy -> copy.eventRate = share);
    }

    /**
     * Sets how often samples and folds are drawn. By default that is 100 times with subsamples, and otherwise once.
     *
     * @throws InputException unless it is from 1 to 10,000,000
     */
    public Comparison withRepeats(int count) {
        Studies.require(
                count >= 1 && count <= Studies.MAX_REPEATS,
                "The number of repeats must be from 1 to " + Studies.MAX_REPEATS + ", not " + count + ".");
        return with(copy -> copy.repeats = count);
    }

    public Comparison withSeed(long value) {
        return with(copy -> copy.seed = value);
    }

    public Comparison withProgress(Progress listener) {
        return with(copy -> copy.progress = listener);
    }

    Plan plan() {
        return new Plan(methods, folds, sizes, eventRate, repeats, seed, progress);
    }
}
