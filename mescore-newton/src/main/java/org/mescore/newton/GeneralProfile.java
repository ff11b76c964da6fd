package org.mescore.newton;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;

/** A problem's likelihood as a model, for its profiles. A parameter that cannot be 0 is measured from its estimate, and is not tested. */
record GeneralProfile(Problem problem, double[] centre, double[] estimates, Objective<Expansion> objective)
        implements Likelihood {
    /** The table at a maximum, with profile limits and likelihood-ratio tests. */
    static Fit.Builder table(Problem problem, double[] estimates, Objective<Expansion> objective, Request request) {
        if (!request.contrasts().isEmpty()) {
            throw new InputException("Contrasts have no profile intervals in a problem of equations; use wald.");
        }
        IntPredicate tested = j -> problem.parameters().get(j).domain().surrounds(0);
        double[] centre = IntStream.range(0, estimates.length)
                .mapToDouble(j -> tested.test(j) ? 0 : estimates[j])
                .toArray();
        GeneralProfile model = new GeneralProfile(problem, centre, estimates, objective);
        Fit.Builder fit = Inference.of(model, request)
                .table(
                        model,
                        new Optimum<>(model.origin(), model.at(model.origin()), 0, true, false),
                        Intervals.PROFILE);
        List<Coefficient> moved = fit.build().coefficients();
        return fit.profiles(Map.of())
                .coefficients(IntStream.range(0, centre.length)
                        .mapToObj(j -> {
                            Coefficient c = moved.get(j);
                            return Coefficient.of(c.term(), estimates[j], c.stdError())
                                    .withInference(
                                            c.lower() + centre[j],
                                            c.upper() + centre[j],
                                            tested.test(j) ? c.log10P() : Double.NaN);
                        })
                        .toList());
    }

    @Override
    public Expansion at(double[] point) {
        Expansion there = objective.at(Dense.plus(point, 1, centre));
        return Expansion.of(point, there.value(), there.gradient(), there.information(), false);
    }

    @Override
    public double[] origin() {
        return Dense.plus(estimates, -1, centre);
    }

    @Override
    public Coordinates coordinates() {
        return Coordinates.of(problem.terms());
    }

    @Override
    public long observations() {
        return 0;
    }

    @Override
    public Fit.Builder describe(Fit.Builder fit, double value) {
        return fit.logLikelihood(value);
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return face.limit(this, kept);
    }
}
