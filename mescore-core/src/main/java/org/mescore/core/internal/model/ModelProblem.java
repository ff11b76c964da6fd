package org.mescore.core.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Constraint;
import org.mescore.api.Fit;
import org.mescore.api.Hessian;
import org.mescore.api.InputException;
import org.mescore.api.LogLikelihood;
import org.mescore.api.Parameter;
import org.mescore.api.Score;
import org.mescore.api.Solver;
import org.mescore.core.internal.Lazy;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;

/** A likelihood in users' coefficients: the functions that generic solvers call, and what solvers share. */
public class ModelProblem implements LikelihoodProblem {
    private static final String ABSORBS =
            "it takes no absorbed factors, which would have to be written as factor() terms";

    private record Visit(double[] beta, Expansion expansion) {}

    private final Likelihood likelihood;
    private final List<Constraint> constraints;
    private final Map<Class<?>, Object> memo;

    /** T⁻¹', whose row j writes users' column j in working columns. */
    private final Supplier<double[][]> userColumns;

    /** The score, Hessian and likelihood at one point share one pass. */
    private volatile @Nullable Visit last;

    public ModelProblem(Likelihood likelihood) {
        this(likelihood, List.of(), new ConcurrentHashMap<>());
    }

    /** The same data under other constraints. */
    protected ModelProblem(ModelProblem like, List<Constraint> constraints) {
        this(like.likelihood, List.copyOf(constraints), like.memo);
    }

    private ModelProblem(Likelihood likelihood, List<Constraint> constraints, Map<Class<?>, Object> memo) {
        this.likelihood = likelihood;
        this.constraints = constraints;
        this.memo = memo;
        Coordinates coordinates = likelihood.coordinates();
        userColumns = new Lazy<>(
                () -> Arrays.stream(Dense.identity(coordinates.terms().size()))
                        .map(coordinates::toWorking)
                        .toArray(double[][]::new));
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public LikelihoodProblem withConstraints(List<Constraint> replacement) {
        return new ModelProblem(this, replacement);
    }

    @Override
    public <T> T memoised(Class<T> type, Function<Likelihood, T> compute) {
        Object known = memo.get(type);
        if (known == null) {
            known = compute.apply(likelihood);
            memo.put(type, known);
        }
        return type.cast(known);
    }

    @Override
    public Optional<Origin> origin() {
        return Optional.ofNullable((Origin) memo.get(Origin.class));
    }

    @Override
    public void remember(Expansion expansion) {
        last = new Visit(likelihood.coordinates().toUser(expansion.point()), expansion);
    }

    private Expansion at(double[] beta) {
        if (beta.length != terms().size()) {
            throw new InputException(
                    "Expected " + terms().size() + " coefficients, for " + terms() + "; got " + beta.length + ".");
        }
        Visit visit = last;
        if (visit == null || !Arrays.equals(visit.beta, beta)) {
            visit = new Visit(
                    beta.clone(), likelihood.at(likelihood.coordinates().toWorking(beta)));
            last = visit;
        }
        return visit.expansion;
    }

    @Override
    public List<String> terms() {
        return likelihood.coordinates().terms();
    }

    @Override
    public List<Parameter> parameters() {
        return Spans.of(likelihood.coordinates(), centres());
    }

    /** The middles of the parameters' spans. */
    protected double[] centres() {
        return start().orElseThrow();
    }

    @Override
    public Score score() {
        return beta -> Dense.times(userColumns.get(), at(beta).gradient());
    }

    @Override
    public Optional<Hessian> hessian() {
        return Optional.of(
                beta -> Dense.scaled(Dense.sandwich(userColumns.get(), Dense.symmetric(at(beta).information())), -1));
    }

    @Override
    public Optional<LogLikelihood> logLikelihood() {
        return Optional.of(beta -> at(beta).value());
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public Optional<double[]> start() {
        return Optional.of(likelihood.coordinates().toUser(likelihood.origin()));
    }

    @Override
    public Optional<String> refusal(Solver solver) {
        if (LinearStructure.of(likelihood).absorbsFactors() && !solver.takesAbsorbedFactors()) {
            return Optional.of(ABSORBS);
        }
        if (likelihood instanceof MixedLikelihood && !solver.takesRandomEffects()) {
            return Optional.of("it does not estimate the variances of random effects");
        }
        return solver.fitsAnyModel() ? Optional.empty() : Optional.of("it is written for generalised linear models");
    }

    @Override
    public Fit complete(Fit fit) {
        return new Completion(likelihood).of(fit, beta -> at(beta).value());
    }
}
