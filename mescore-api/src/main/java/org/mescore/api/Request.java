package org.mescore.api;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** {@link Settings} that have been checked against a solver and a problem, with defaults filled in. */
public final class Request {
    private final String solver;
    private final Settings settings;
    private final Optional<Consumer<Iteration>> trace;
    private final Map<String, String> values;

    private Request(String solver, Settings settings, Map<String, String> values) {
        this.solver = solver;
        this.settings = settings;
        // A fit may run in stages that each count from 0; the trace counts through them.
        AtomicInteger count = new AtomicInteger();
        this.trace = settings.trace()
                .map(listener -> step -> listener.accept(
                        new Iteration(count.getAndIncrement(), step.objective(), step.score(), step.estimates())));
        this.values = values;
    }

    static Optional<String> refusal(Solver solver, Problem problem) {
        if (!problem.constraints().isEmpty() && !solver.honoursConstraints()) {
            return Optional.of("it cannot honour constraints");
        }
        return solver.refusal(problem).or(() -> problem.refusal(solver));
    }

    static String refused(Solver solver, String reason) {
        return "Method " + solver.id() + " cannot fit this model: " + reason + ".";
    }

    static Request checked(Solver solver, Problem problem, Settings settings) {
        Optional<String> reason = refusal(solver, problem);
        if (reason.isPresent()) {
            throw new InputException(refused(solver, reason.get()));
        }
        Map<String, Option<?>> declared = new LinkedHashMap<>();
        Map<String, String> values = new LinkedHashMap<>();
        for (Option<?> option : solver.options()) {
            declared.put(option.name(), option);
            option.defaultValue().ifPresent(value -> values.put(option.name(), value));
        }
        settings.options().forEach((key, value) -> {
            declaration(solver, declared, problem, key).parse(key, value);
            values.put(key, value);
        });
        return new Request(solver.id(), settings, values);
    }

    private static Option<?> declaration(Solver solver, Map<String, Option<?>> declared, Problem problem, String key) {
        Option<?> option = declared.get(key);
        if (option != null) {
            return option;
        }
        int dot = key.indexOf('.');
        option = dot < 0 ? null : declared.get(key.substring(0, dot));
        if (option == null || !option.isPerTerm()) {
            throw new InputException(
                    "Method " + solver.id() + " has no option '" + key + "'." + Wording.hint(key, declared.keySet()));
        }
        String term = key.substring(dot + 1);
        if (!problem.terms().contains(term)) {
            throw new InputException(
                    "Option " + key + " names no estimated term." + Wording.hint(term, problem.terms()));
        }
        return option;
    }

    /**
     * The value of an option that has a default.
     *
     * @throws IllegalStateException if it has none
     */
    public <T> T get(Option<T> option) {
        return find(option)
                .orElseThrow(() ->
                        new IllegalStateException("Option " + option.name() + " is not declared with a default."));
    }

    /** The option's value, or empty if it was not set and has no default. */
    public <T> Optional<T> find(Option<T> option) {
        return lookUp(option, option.name());
    }

    /** The value set for this term, else the one set for all. */
    public <T> Optional<T> find(Option<T> option, String term) {
        return lookUp(option, option.name() + "." + term).or(() -> find(option));
    }

    private <T> Optional<T> lookUp(Option<T> option, String key) {
        return Optional.ofNullable(values.get(key)).map(text -> option.parse(key, text));
    }

    /**
     * The kind of interval to compute.
     *
     * @param offered the kinds that the solver can give, its default first; {@link Intervals#NONE} is implied
     * @throws InputException if the caller asked for another
     */
    public Intervals intervals(Intervals... offered) {
        Intervals asked = settings.intervals().orElse(offered[0]);
        if (asked != Intervals.NONE && !List.of(offered).contains(asked)) {
            throw new InputException("Method " + solver + " has no " + asked.label() + " intervals for this model; use "
                    + offered[0].label() + ".");
        }
        return asked;
    }

    /** The confidence level. */
    public double level() {
        return settings.level();
    }

    /** The one coefficient whose test is wanted, if the caller needs no other tests and no profile limits. */
    public Optional<String> onlyTest() {
        return settings.onlyTest();
    }

    /** The value against which a likelihood-ratio test takes a coefficient; NaN for no test. */
    public double nullValue(String term) {
        return settings.nullValues().getOrDefault(term, 0.0);
    }

    /** The contrasts to estimate. A solver that leaves them to {@code Inference} need not read them. */
    public List<Contrast> contrasts() {
        return settings.contrasts();
    }

    /** Whether the problem's weights are sampling weights, and not frequencies. */
    public boolean hasSamplingWeights() {
        return settings.hasSamplingWeights();
    }

    /** For how many coefficients a fit with profile intervals is to keep the curves. */
    public int profileCurves() {
        return settings.profileCurves();
    }

    /** Where to report how many of how many coefficients have been profiled. */
    public BiConsumer<Integer, Integer> profileProgress() {
        return settings.profileProgress();
    }

    /** Where to report iterations, if the caller wants them. */
    public Optional<Consumer<Iteration>> trace() {
        return trace;
    }

    /** The estimates of these terms in the caller's warm start, if it has finite ones for these and no others. */
    public Optional<double[]> warmStart(List<String> terms) {
        return settings.warmStart()
                .map(fit -> fit.coefficients().stream()
                        .filter(c -> c.state() != State.ALIASED)
                        .toList())
                .filter(table -> table.stream().map(Coefficient::term).toList().equals(terms))
                .map(table -> table.stream().mapToDouble(Coefficient::estimate).toArray())
                .filter(estimates -> Arrays.stream(estimates).allMatch(Double::isFinite));
    }

    /** The caller's warm start as a whole, for a solver that can reuse more than its estimates. */
    public Optional<Fit> warmStart() {
        return settings.warmStart();
    }

    Fit stamp(Fit fit) {
        Map<String, String> resolved = new LinkedHashMap<>(values);
        resolved.putAll(fit.options());
        Fit.Builder stamped = fit.toBuilder().method(solver).options(resolved).level(level());
        Intervals asked = settings.intervals().orElse(fit.intervals());
        if (fit.status() == Status.CONVERGED && asked != fit.intervals()) {
            stamped.warning("Intervals of kind '" + asked.label() + "' were asked for; " + solver + " gave '"
                    + fit.intervals().label() + "'.");
        }
        if (fit.status() == Status.CONVERGED
                && fit.contrasts().size() < contrasts().size()) {
            stamped.warning("Contrasts were asked for, but " + solver + " gives none.");
        }
        return stamped.build();
    }
}
