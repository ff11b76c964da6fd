package org.mescore.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mescore.api.internal.Numbers;

/** What a caller asks of a solver. Immutable. */
public final class Settings {
    private static final Settings DEFAULTS = new Settings(Map.of(), null, 0.95, null, null);

    private final Map<String, String> options;
    private final @Nullable Intervals intervals;
    private final double level;
    private final @Nullable Consumer<Iteration> trace;

    private final @Nullable Fit warmStart;

    private Settings(
            Map<String, String> options,
            @Nullable Intervals intervals,
            double level,
            @Nullable Consumer<Iteration> trace,
            @Nullable Fit warmStart) {
        this.warmStart = warmStart;
        this.options = options;
        this.intervals = intervals;
        this.level = level;
        this.trace = trace;
    }

    /** The solver's own defaults, at level 0.95. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** Sets one of the solver's {@link Solver#options() options}. */
    public Settings with(String option, String value) {
        Map<String, String> all = new LinkedHashMap<>(options);
        all.put(option, value);
        return new Settings(Collections.unmodifiableMap(all), intervals, level, trace, warmStart);
    }

    /** Sets a numeric option. */
    public Settings with(String option, double value) {
        return with(option, Numbers.exact(value));
    }

    public Settings withIntervals(Intervals method) {
        return new Settings(options, method, level, trace, warmStart);
    }

    /** Sets the confidence level. */
    public Settings withLevel(double confidence) {
        if (!(confidence > 0 && confidence < 1)) {
            throw new InputException(
                    "The level must lie between 0 and 1, such as 0.95; got " + Numbers.exact(confidence) + ".");
        }
        return new Settings(options, intervals, confidence, trace, warmStart);
    }

    /** Has each iteration of the main fit reported to a listener. */
    public Settings withTrace(Consumer<Iteration> listener) {
        return new Settings(options, intervals, level, listener, warmStart);
    }

    /** Offers a fit of similar data as a place to start. A solver may use it to save iterations. */
    public Settings withWarmStart(Fit similar) {
        return new Settings(options, intervals, level, trace, similar);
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
}
