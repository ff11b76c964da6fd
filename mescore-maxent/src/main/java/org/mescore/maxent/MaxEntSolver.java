package org.mescore.maxent;

import java.util.List;
import java.util.Optional;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;

/**
 * Writes each parameter as the mean θⱼ = zⱼ'pⱼ of a distribution on its support points, and takes the distributions
 * closest to their prior weights w, by KL(p‖w), that solve U(θ) = 0. The best pⱼ is wⱼ tilted by exp(τⱼzⱼ).
 *
 * <p>Where the score has no root inside the supports, as under separation, the relaxed solution solves U(θ) = λτ(θ)
 * instead. With a likelihood, that maximises l − λ KL(p‖w).
 */
public final class MaxEntSolver implements Solver {
    private static final Option<String> MODE = Option.choice(
            "mode",
            "exact needs a root inside the supports; relaxed never does; auto is exact where it can be.",
            "auto",
            "exact",
            "relaxed");
    private static final Option<Double> LAMBDA = Option.positive(
                    "lambda", "The weight of entropy against the score in a relaxed solution.")
            .withDefault("1");

    @Override
    public String id() {
        return "maxent";
    }

    @Override
    public String summary() {
        return "Maximum-entropy solution of the score equations, with optional constraints.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(MODE, LAMBDA, Supports.POINTS, Supports.PRIOR);
    }

    @Override
    public boolean honoursConstraints() {
        return true;
    }

    @Override
    public Optional<String> refusal(Problem problem) {
        return problem instanceof LikelihoodProblem model
                        && Double.isFinite(model.likelihood().degreesOfFreedom())
                ? Optional.of((problem instanceof Regression regression
                                ? "the " + regression.family().label() + " family's"
                                : "its")
                        + " score has no scale until its dispersion is known")
                : Optional.empty();
    }

    @Override
    public boolean fitsAnyModel() {
        return true;
    }

    @Override
    public boolean runsDistributed() {
        return true;
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        request.intervals(Intervals.WALD);
        Program program = new Program(problem, Supports.of(problem, request), request);
        String mode = request.get(MODE);
        double[] feasible = program.priorMeans();
        if (!problem.constraints().isEmpty()) {
            Optional<double[]> found = Feasibility.point(program, problem.constraints());
            if (found.isEmpty()) {
                List<String> names = Feasibility.conflict(program).stream()
                        .map(c -> Wording.quote(c.name()))
                        .toList();
                return infeasible(
                        problem,
                        "No point inside the supports "
                                + (names.size() == 1
                                        ? "meets " + names.get(0)
                                        : "meets " + Wording.all(names) + " together")
                                + ".");
            }
            feasible = found.get();
        }
        Optional<Solution> exact = mode.equals("relaxed") ? Optional.empty() : Exact.solve(program);
        if (exact.isPresent()) {
            return new Presentation(program, exact.get(), request).fit().build();
        }
        String noRoot = "The score has no root inside the supports"
                + (problem.constraints().isEmpty() ? "" : " that meets the constraints");
        if (mode.equals("exact")) {
            return infeasible(problem, noRoot + ", so there is no exact solution; mode=auto gives the relaxed one.");
        }
        if (program.equations() != program.size()) {
            String why = "A relaxed solution needs one equation for each unknown; there are " + program.equations()
                    + " for " + program.size() + ".";
            if (mode.equals("relaxed")) {
                throw new InputException(why);
            }
            return infeasible(problem, noRoot + ". " + why);
        }
        Fit.Builder fit =
                new Presentation(program, new Relaxed(program, request.get(LAMBDA)).solve(feasible), request).fit();
        return (mode.equals("auto") ? fit.note(noRoot + ", which is why the solution is relaxed.") : fit).build();
    }

    private static Fit infeasible(Problem problem, String why) {
        return Fit.withoutAnswer(Status.INFEASIBLE, problem.terms())
                .warning(why)
                .build();
    }

    @Override
    public List<String> references() {
        return List.of(
                "Calcagnì A, Finos L, Altoé G, Pastore M (2019). A maximum entropy procedure to solve likelihood equations. Entropy 21, 596.");
    }
}
