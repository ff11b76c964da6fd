package org.mescore.exact;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Option;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/**
 * Exact logistic and Poisson regression. A coefficient β has the statistic T = x'y. Given the other columns' statistics,
 * P(T = t) = c(t) exp(βt) / Σ c(u) exp(βu), in which c counts outcomes and no other coefficient appears (Cox 1970).
 */
public final class ExactSolver implements Solver {
    private static final Option<String> TERMS = Option.of(
            "terms",
            "The coefficients or terms to estimate, such as a,b; by default all but the intercept",
            "a list of coefficients or terms",
            text -> Optional.of(text).filter(list -> !list.isBlank()));
    private static final Option<String> TAILS = Option.choice(
            "tails", "Whether a tail counts all of the observed value or half of it (mid-p)", "whole", "mid");
    private static final Option<Integer> STATES = Option.integer(
                    "states", "The most partial sums to hold at once; each takes about 50 bytes", 100, 1_000_000_000)
            .withDefault("3000000");

    /** What one partial sum takes of the heap at worst, while arrays grow. */
    private static final long BYTES = 70;

    @Override
    public String id() {
        return "exact";
    }

    @Override
    public String summary() {
        return "Exact conditional inference, for small tables of discrete columns.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TERMS, TAILS, STATES);
    }

    @Override
    public List<String> references() {
        return List.of(
                "Hirji KF, Mehta CR, Patel NR (1987). Computing distributions for exact logistic regression. Journal of the American Statistical Association 82, 1110-1117.",
                "Hirji KF, Tsiatis AA, Mehta CR (1989). Median unbiased estimation for binary data. The American Statistician 43, 7-11.");
    }

    @Override
    public boolean fitsAnyModel() {
        return true;
    }

    @Override
    public boolean takesAbsorbedFactors() {
        return true;
    }

    @Override
    public boolean estimatesWholeModel() {
        return false;
    }

    @Override
    public Optional<String> refusal(Problem problem) {
        Optional<LikelihoodProblem.Origin> origin =
                problem instanceof LikelihoodProblem own ? own.origin() : Optional.empty();
        if (origin.isEmpty()) {
            return Optional.of(
                    "it needs the columns as they were given, which an Analysis or LikelihoodProblem.of(type, data) keeps");
        }
        ModelType type = origin.get().type();
        boolean counts = type.family()
                .map(family -> family == Family.POISSON
                        || (family == Family.BINOMIAL && type.link().equals(Optional.of(Link.LOGIT))))
                .orElse(type.id().equals("matched"));
        return counts ? Optional.empty() : Optional.of("it is for logistic and Poisson models and matched sets");
    }

    /** One coefficient's row, or why it has none. */
    private record Found(Coefficient row, boolean atEnd, String reason) {
        static Found none(String term, String reason) {
            return new Found(Coefficient.without(term, State.UNDETERMINED), false, reason);
        }
    }

    @Override
    public Fit solve(Problem problem, Request request) {
        Intervals intervals = request.intervals(Intervals.EXACT);
        LikelihoodProblem.Origin origin = ((LikelihoodProblem) problem).origin().orElseThrow();
        if (request.hasSamplingWeights()) {
            throw new InputException("Exact inference counts observations, and takes no sampling weights.");
        }
        CountTable table = CountTable.of(origin, problem.terms());
        List<String> wanted = wanted(problem.terms(), origin.data(), request);
        Budget budget = new Budget(request.get(STATES));
        int threads = (int) Math.max(
                1,
                Math.min(
                        origin.data().execution().threads(),
                        Runtime.getRuntime().maxMemory() / (BYTES * budget.states())));
        List<Found> found = Execution.map(wanted.size(), threads, k -> estimate(table, wanted.get(k), budget, request));
        Map<String, Coefficient> rows =
                found.stream().map(Found::row).collect(Collectors.toMap(Coefficient::term, row -> row));
        Fit.Builder fit = Fit.builder(
                        found.stream().anyMatch(own -> own.reason.isEmpty())
                                ? Status.CONVERGED
                                : Status.NO_FINITE_ESTIMATE,
                        problem.terms().stream()
                                .map(term -> rows.getOrDefault(term, Coefficient.without(term, State.UNDETERMINED)))
                                .map(c -> intervals == Intervals.NONE
                                        ? c.withInference(Double.NaN, Double.NaN, Double.NaN)
                                        : c)
                                .toList())
                .intervals(intervals);
        explain(
                fit,
                found,
                problem.terms().stream().filter(term -> !rows.containsKey(term)).toList(),
                table);
        return fit.build();
    }

    /** The coefficients that the option names. A name may hold commas itself, so the longest that is known is taken. */
    private static List<String> wanted(List<String> terms, ModelData data, Request request) {
        Optional<String> listed = request.find(TERMS);
        if (listed.isEmpty()) {
            return terms.stream()
                    .filter(term -> terms.size() == 1 || !term.equals(Regression.INTERCEPT))
                    .toList();
        }
        Map<String, List<String>> known = new LinkedHashMap<>();
        data.columns().stream()
                .filter(column -> terms.contains(column.name()))
                .forEach(column -> known.computeIfAbsent(column.term(), term -> new ArrayList<>())
                        .add(column.name()));
        terms.forEach(term -> known.put(term, List.of(term)));
        List<String> parts = List.of(listed.get().split(",", -1));
        Set<String> chosen = new HashSet<>();
        for (int from = 0, to; from < parts.size(); from = to) {
            to = parts.size();
            while (to > from + 1
                    && !known.containsKey(
                            String.join(",", parts.subList(from, to)).strip())) {
                to--;
            }
            String name = String.join(",", parts.subList(from, to)).strip();
            List<String> own = known.get(name);
            if (own == null) {
                throw new InputException("Option terms names " + Wording.quote(name) + ", which is no estimated term."
                        + Wording.hint(name, known.keySet()));
            }
            chosen.addAll(own);
        }
        return terms.stream().filter(chosen::contains).toList();
    }

    private static Found estimate(CountTable table, String term, Budget budget, Request request) {
        Patterns patterns = Patterns.of(table, term);
        if (!patterns.isBounded()) {
            return Found.none(term, "the other terms put no bound on the counts, as an intercept does");
        }
        ConditionalDistribution distribution;
        try {
            distribution =
                    Recursion.run(patterns, patterns.hasContinuousTarget() ? new Budget(budget.states()) : budget);
        } catch (Budget.Exceeded e) {
            if (patterns.hasContinuousTarget()) {
                return Found.none(term, "it is continuous, and its statistic takes too many values to count");
            }
            throw new InputException(
                    "The exact distribution of " + term + " is too large: " + e.getMessage() + " (option states). "
                            + "Choose firth with Analysis.withMethod, or fit fewer or coarser terms.",
                    e);
        }
        if (distribution.isDegenerate()) {
            List<String> continuous = table.continuous().stream()
                    .filter(name -> !name.equals(term))
                    .toList();
            return Found.none(
                    term,
                    "the other terms' statistics leave its own only one possible value"
                            + (continuous.isEmpty()
                                    ? ""
                                    : ", as happens beside a continuous column such as " + continuous.get(0)));
        }
        return new Found(
                distribution.row(term, request.level(), request.get(TAILS).equals("mid"), request.nullValue(term)),
                distribution.isAtEnd(),
                "");
    }

    private static void explain(Fit.Builder fit, List<Found> found, List<String> others, CountTable table) {
        if (!others.isEmpty()) {
            fit.note("Conditioned out, and not estimated: " + Wording.all(others) + ".");
        }
        List<String> atEnd =
                found.stream().filter(Found::atEnd).map(own -> own.row.term()).toList();
        if (!atEnd.isEmpty()) {
            fit.note("The data are as extreme as they could be for " + Wording.all(atEnd)
                    + ", where the estimate is the median-unbiased one and one limit is infinite.");
        }
        if (!table.continuous().isEmpty()
                && found.stream()
                        .anyMatch(own ->
                                own.reason.isEmpty() && !table.continuous().equals(List.of(own.row.term())))) {
            fit.warning(
                    "Beside " + Wording.all(table.continuous())
                            + ", taken as continuous, the other terms compare only rows that have the very same value. Coarser values would let more rows count.");
        }
        found.stream()
                .filter(own -> !own.reason.isEmpty())
                .collect(Collectors.groupingBy(
                        Found::reason,
                        LinkedHashMap::new,
                        Collectors.mapping(own -> own.row.term(), Collectors.toList())))
                .forEach((reason, terms) -> fit.warning(
                        "No exact estimate for " + Wording.all(terms) + ": " + (terms.size() > 1 ? "for each, " : "")
                                + reason + ". Choose firth with Analysis.withMethod."));
    }
}
