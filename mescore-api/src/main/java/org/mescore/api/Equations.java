package org.mescore.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable problem made of the caller's own functions. */
public final class Equations implements Problem {
    private final List<Parameter> parameters;
    private final Score score;
    private final @Nullable Hessian hessian;
    private final @Nullable LogLikelihood logLikelihood;
    private final List<Constraint> constraints;
    private final double @Nullable [] start;

    private Equations(
            List<Parameter> parameters,
            Score score,
            @Nullable Hessian hessian,
            @Nullable LogLikelihood logLikelihood,
            List<Constraint> constraints,
            double @Nullable [] start) {
        this.parameters = List.copyOf(parameters);
        this.score = score;
        this.hessian = hessian;
        this.logLikelihood = logLikelihood;
        this.constraints = List.copyOf(constraints);
        this.start = start;
    }

    /**
     * Equations in the named unknowns.
     *
     * @throws InputException unless there is an unknown, and each has its own name
     */
    public static Equations of(Score score, String... names) {
        return of(score, Arrays.stream(names).map(Parameter::named).toList());
    }

    /**
     * Equations in unknowns that carry a domain or a span.
     *
     * @throws InputException unless there is an unknown, and each has its own name
     */
    public static Equations of(Score score, List<Parameter> parameters) {
        List<String> names = parameters.stream().map(Parameter::name).toList();
        if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
            throw new InputException("Equations need at least one unknown, each with its own name; got " + names + ".");
        }
        return new Equations(parameters, score, null, null, List.of(), null);
    }

    public Equations withHessian(Hessian derivative) {
        return new Equations(parameters, score, derivative, logLikelihood, constraints, start);
    }

    public Equations withLogLikelihood(LogLikelihood function) {
        return new Equations(parameters, score, hessian, function, constraints, start);
    }

    /** Adds a constraint to those already present. */
    public Equations withConstraint(Constraint constraint) {
        List<Constraint> all = new ArrayList<>(constraints);
        all.add(constraint);
        return new Equations(parameters, score, hessian, logLikelihood, all, start);
    }

    /**
     * Sets where iterations start.
     *
     * @throws InputException unless there is a value for each unknown
     */
    public Equations withStart(double... point) {
        if (point.length != parameters.size()) {
            throw new InputException(
                    "The start has " + point.length + " values for " + parameters.size() + " unknowns.");
        }
        return new Equations(parameters, score, hessian, logLikelihood, constraints, point.clone());
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public Score score() {
        return score;
    }

    @Override
    public Optional<Hessian> hessian() {
        return Optional.ofNullable(hessian);
    }

    @Override
    public Optional<LogLikelihood> logLikelihood() {
        return Optional.ofNullable(logLikelihood);
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public Optional<double[]> start() {
        return Optional.ofNullable(start).map(double[]::clone);
    }
}
