package org.mescore.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a caller asks of a solver. Immutable. */
public final class Settings {
    private static final Settings DEFAULTS = new Settings();

    // These change only in a copy that no one else has seen yet.
    private Map<String, String> options = Map.of();
    private @Nullable Intervals intervals;
    private double level = 0.95;
    private @Nullable Consumer<Iteration> trace;
    private @Nullable Fit warmStart;
    private @Nullable String onlyTest;
    private int profileCurves;
    private BiConsumer<Integer, Integer> profileProgress = (done, total) -> {};
    private List<Contrast> contrasts = List.of();
    private boolean samplingWeights;
    private Map<String, Double> nullValues = Map.of();

    private Settings() {}

    private Settings changed(Consumer<Settings> change) {
        Settings copy = new Settings();
        copy.options = options;
        copy.intervals = intervals;
        copy.level = level;
        copy.trace = trace;
        copy.warmStart = warmStart;
        copy.onlyTest = onlyTest;
        copy.profileCurves = profileCurves;
        copy.profileProgress = profileProgress;
        copy.contrasts = contrasts;
        copy.samplingWeights = samplingWeights;
        copy.nullValues = nullValues;
        change.accept(copy);
        return copy;
    }

    /** The solver's own defaults, at level 0.95. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** Sets one of the solver's {@link Solver#options() options}. */
    public Settings with(String option, String value) {
        Map<String, String> all = new LinkedHashMap<>(options);
        all.put(option, value);
        return changed(copy -> copy.options = Collections.unmodifiableMap(all));
    }

    /** Sets a numeric option. */
    public Settings with(String option, double value) {
        return with(option, Wording.exact(value));
    }

    public Settings withIntervals(Intervals method) {
        return changed(copy -> copy.intervals = method);
    }

    /** Sets the confidence level.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public Settings withLevel(double confidence) {
        if (!(confidence > 0 && confidence < 1)) {
            throw new InputException(
                    "The level must lie between 0 and 1, such as 0.95; got " + Wording.exact(confidence) + ".");
        }
        return changed(copy -> copy.level = confidence);
    }

    /** Has each iteration of the main fit reported to a listener. */
    public Settings withTrace(Consumer<Iteration> listener) {
        return changed(copy -> copy.trace = listener);
    }

    /** Offers a fit of similar data as a place to start. A solver may use it to save iterations. */
    public Settings withWarmStart(Fit similar) {
        return changed(copy -> copy.warmStart = similar);
    }

    /** Has profiling test this one coefficient, and find no limits, which is all that a scan needs. */
    public Settings withOnlyTest(String term) {
        return changed(copy -> copy.onlyTest = term);
    }

    /** Has a fit with profile intervals keep the {@link Fit#profile curves} of so many leading coefficients. */
    public Settings withProfileCurves(int coefficients) {
        return changed(copy -> copy.profileCurves = coefficients);
    }

    /** Has a listener told, from any thread but one at a time, how many of how many coefficients have been profiled. */
    public Settings withProfileProgress(BiConsumer<Integer, Integer> listener) {
        return changed(copy -> copy.profileProgress = listener);
    }

    BiConsumer<Integer, Integer> profileProgress() {
        return profileProgress;
    }

    /** Adds a contrast to those that the fit is to estimate. */
    public Settings withContrast(Contrast contrast) {
        return changed(copy -> copy.contrasts =
                Stream.concat(contrasts.stream(), Stream.of(contrast)).toList());
    }

    /** Says that the problem's weights are sampling weights, so that a bias reduction must not take them as frequencies. */
    public Settings withSamplingWeights() {
        return changed(copy -> copy.samplingWeights = true);
    }

    public boolean hasSamplingWeights() {
        return samplingWeights;
    }

    public List<Contrast> contrasts() {
        return contrasts;
    }

    public Optional<String> onlyTest() {
        return Optional.ofNullable(onlyTest);
    }

    public int profileCurves() {
        return profileCurves;
    }

    public Optional<Fit> warmStart() {
        return Optional.ofNullable(warmStart);
    }

    public Map<String, String> options() {
        return options;
    }

    /** Empty where the choice is left to the solver. */
    public Optional<Intervals> intervals() {
        return Optional.ofNullable(intervals);
    }

    public double level() {
        return level;
    }

    public Optional<Consumer<Iteration>> trace() {
        return Optional.ofNullable(trace);
    }

    /** Sets the values other than 0 against which likelihood-ratio tests take some coefficients; NaN asks for no test. */
    public Settings withNullValues(Map<String, Double> values) {
        return changed(copy -> copy.nullValues = Map.copyOf(values));
    }

    Map<String, Double> nullValues() {
        return nullValues;
    }
}
