package org.mescore.separation.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.Recession;
import org.mescore.core.model.Workload;

/** A model's separation, with the face that proves it. */
public final class Diagnosis {
    private static final int MAX_ROUNDS = 500;

    /** Working columns are not normalised by row, so the information must determine every direction to more than a tie. */
    private static final double SEED_TIE = 1e-7;

    private final Separation separation;
    private final Inequalities.@Nullable Face face;
    private final @Nullable Signs signs;

    private final @Nullable Recession own;

    private Diagnosis(
            Separation separation, Inequalities.@Nullable Face face, @Nullable Signs signs, @Nullable Recession own) {
        this.own = own;
        this.separation = separation;
        this.face = face;
        this.signs = signs;
    }

    public static Diagnosis of(LikelihoodProblem problem) {
        return problem.memoised(Diagnosis.class, likelihood -> {
            Optional<Recession> own = LinearStructure.of(likelihood).recession();
            if (own.isPresent()) {
                return adopt(likelihood, own.get());
            }
            Optional<Inequalities> all = likelihood.inequalities();
            try {
                return all.isEmpty() || likelihood.size() == 0 || overlapsAtOrigin(likelihood, all.get())
                        ? uniform(likelihood, Separation.Kind.NONE, State.FINITE)
                        : search(likelihood, all.get());
            } catch (UndecidedException e) {
                return uniform(likelihood, Separation.Kind.UNDECIDED, State.UNDETERMINED);
            }
        });
    }

    private static Diagnosis adopt(Likelihood likelihood, Recession own) {
        Coordinates coordinates = likelihood.coordinates();
        Map<String, State> states = aliased(coordinates);
        for (int j = 0; j < coordinates.terms().size(); j++) {
            states.put(coordinates.terms().get(j), own.state().apply(coordinates.functions()[j]));
        }
        Separation separation = new Separation(own.kind(), own.rows().length, own.rows(), states)
                .withVariances(likelihood instanceof MixedLikelihood mixed ? mixed.variances() : List.of());
        return new Diagnosis(separation, null, null, own);
    }

    /** A close start often proves overlap in one step, as {@link NewtonCertificate} does in several. */
    private static boolean overlapsAtOrigin(Likelihood likelihood, Inequalities all) {
        if (!Workload.of(likelihood).hasFittedOrigin()) {
            return false;
        }
        Expansion start = likelihood.at(likelihood.origin());
        return NewtonCertificate.isFirm(
                        start.metric(), SEED_TIE + likelihood.coordinates().precision())
                && all.areRuledOutAt(start);
    }

    private static Diagnosis search(Likelihood likelihood, Inequalities all) throws UndecidedException {
        WorkingSet set = new WorkingSet(all, likelihood.coordinates());
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Cone cone = Cone.of(
                    set.rows(),
                    likelihood.size(),
                    set.geometry().tie(),
                    Workload.of(likelihood).kernels());
            if (cone.span().length == 0) {
                return uniform(likelihood, Separation.Kind.NONE, State.FINITE);
            }
            if (!set.addViolators(cone)) {
                return separated(likelihood.coordinates(), all, set, cone);
            }
        }
        throw new UndecidedException("the working set did not settle");
    }

    private static Diagnosis separated(Coordinates coordinates, Inequalities all, WorkingSet set, Cone cone)
            throws UndecidedException {
        Inequalities.Face face = set.geometry().face(cone);
        Inequalities.Owners rows = all.separated(face);
        if (rows.count() == 0) {
            throw new UndecidedException("the design is within a tie of being aliased");
        }
        Signs signs = new Signs(set, cone);
        Map<String, State> states = aliased(coordinates);
        for (int j = 0; j < coordinates.terms().size(); j++) {
            states.put(coordinates.terms().get(j), signs.of(coordinates.functions()[j]));
        }
        Separation.Kind kind = rows.isComplete() ? Separation.Kind.COMPLETE : Separation.Kind.QUASI_COMPLETE;
        return new Diagnosis(new Separation(kind, rows.count(), rows.rows(), states), face, signs, null);
    }

    private static Diagnosis uniform(Likelihood likelihood, Separation.Kind kind, State state) {
        Map<String, State> states = aliased(likelihood.coordinates());
        likelihood.coordinates().terms().forEach(term -> states.put(term, state));
        return new Diagnosis(new Separation(kind, 0, new long[0], states), null, null, null);
    }

    private static Map<String, State> aliased(Coordinates coordinates) {
        Map<String, State> states = new LinkedHashMap<>();
        coordinates.allTerms().forEach(term -> states.put(term, State.ALIASED));
        return states;
    }

    public Separation separation() {
        return separation;
    }

    public Optional<Inequalities.Face> face() {
        return Optional.ofNullable(face);
    }

    /** Whether the function c'γ of the working coefficients is zero on every direction of recession. */
    public boolean isEstimable(double[] function) {
        return own != null ? own.estimable().test(function) : signs == null || signs.part(function) == null;
    }
    /** The state of the function c'γ of the working coefficients. */
    public State state(double[] function) {
        try {
            return own != null ? own.state().apply(function) : signs == null ? State.FINITE : signs.of(function);
        } catch (UndecidedException e) {
            return State.UNDETERMINED;
        }
    }
}
