package org.mescore.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.MixedLikelihood;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.Block;
import org.mescore.data.TermSummary;

/**
 * Finds the terms whose Wald tests rest on one or two events. The normal approximation fails there: where events are
 * rare, it gives p-values that are too small by orders of magnitude.
 */
public final class FewEvents {
    private static final double FEW = 2;

    /**
     * Two events leave an error of √½ on the logit or log scale, and of 0.2 or more under the other links. A term whose
     * errors are all smaller, over their columns' ranges, needs no count.
     */
    private static final double SURE = 0.6;

    private static final double SURE_OTHERWISE = 0.15;

    /** A value within this share of its column's range from the usual one is that one. */
    private static final double SAME = 1e-7;

    private FewEvents() {}

    /** The fit, with a warning if it is by maximum likelihood and has such tests. */
    public static Fit checked(Fit fit, LikelihoodProblem problem, Settings settings) {
        Likelihood rows =
                problem.likelihood() instanceof MixedLikelihood mixed ? mixed.fixedPart() : problem.likelihood();
        if (!(rows instanceof Glm glm)
                || !fit.method().equals(Methods.LIKELIHOOD)
                || fit.status() != Status.CONVERGED
                || fit.intervals() != Intervals.WALD
                || glm.model().hasDispersion()) {
            return fit;
        }
        int[] kept = glm.design().basis().kept();
        Map<String, List<Integer>> terms = new LinkedHashMap<>();
        Set<String> unsure = new LinkedHashSet<>();
        for (int j = 0; j < kept.length; j++) {
            String term = glm.design().layout().terms().get(kept[j]);
            terms.computeIfAbsent(term, name -> new ArrayList<>()).add(j);
            double error =
                    fit.coefficients().get(kept[j]).stdError() * scaling(glm, j).range();
            // Sampling weights make the model's errors say nothing of the counts.
            if ((settings.hasSamplingWeights() || error > (glm.isCanonical() ? SURE : SURE_OTHERWISE))
                    && settings.onlyTest().map(problem.terms().get(j)::equals).orElse(true)) {
                unsure.add(term);
            }
        }
        double[][] columns =
                unsure.isEmpty() ? new double[0][] : glm.design().basis().userColumns();
        List<String> found = unsure.stream()
                .flatMap(term -> fewest(glm, columns, term, terms, settings.hasSamplingWeights())
                        .map(count -> term + " (" + count + ")")
                        .stream())
                .toList();
        return warned(fit, found);
    }

    /** The same for a model with absorbed factors, from the counts of its factors' levels. */
    public static Fit checked(Fit fit, ModelType type, Supplier<List<TermSummary>> terms) {
        if (!fit.method().equals(Methods.LIKELIHOOD)
                || fit.status() != Status.CONVERGED
                || fit.intervals() != Intervals.WALD
                || type.family().filter(family -> !family.hasDispersion()).isEmpty()) {
            return fit;
        }
        return warned(
                fit,
                terms.get().stream()
                        .filter(term -> term.kind() == TermSummary.Kind.FACTOR)
                        .flatMap(term -> few(
                                term.rows().stream()
                                        .mapToDouble(TermSummary.Row::events)
                                        .min()
                                        .orElseThrow(),
                                type.response() == ModelType.Response.SHARE
                                        ? term.rows().stream()
                                                .mapToDouble(row -> row.observations() - row.events())
                                                .min()
                                                .orElseThrow()
                                        : Double.NaN)
                                .map(count -> term.term() + " (" + count + ")")
                                .stream())
                        .toList());
    }

    /** One of a group's two counts in words, if it is few. */
    public static Optional<String> few(double events, double others) {
        return Optional.ofNullable(
                events < FEW + SAME
                        ? Wording.count(Math.round(events), "event")
                        : others < FEW + SAME ? Wording.count(Math.round(others), "non-event") : null);
    }

    /** The fit with a warning of these terms and their counts, if there are any. */
    public static Fit warned(Fit fit, List<String> found) {
        return found.isEmpty()
                ? fit
                : fit.toBuilder()
                        .warning(
                                "Wald's p-values can be far too small where a group of rows has so few events or non-events: "
                                        + Wording.all(found)
                                        + ". Use Analysis.withMethod firth, which gives likelihood-ratio tests unless the errors are robust.")
                        .build();
    }

    private static Scaling scaling(Glm glm, int j) {
        return glm.design().scalings().get(glm.design().basis().kept()[j]);
    }

    /**
     * The smallest count among a term's groups, if it is few. Indicators form the cells of the term and its margins.
     * Any other column has one group, of its unusual values, such as the carriers of an allele.
     */
    private static Optional<String> fewest(
            Glm glm, double[][] columns, String term, Map<String, List<Integer>> terms, boolean sampling) {
        Predicate<List<Integer>> indicators =
                own -> own.stream().allMatch(j -> scaling(glm, j).twoValued());
        boolean cells = indicators.test(Objects.requireNonNull(terms.get(term)));
        List<String> parts = List.of(term.split(":", -1));
        int[] used = terms.entrySet().stream()
                .filter(e -> e.getKey().equals(term)
                        || (cells
                                && parts.containsAll(List.of(e.getKey().split(":", -1)))
                                && indicators.test(e.getValue())))
                .flatMap(e -> e.getValue().stream())
                .mapToInt(Integer::intValue)
                .toArray();
        double[][] recipes = Dense.select(columns, used);
        Scaling[] scalings = Arrays.stream(used).mapToObj(j -> scaling(glm, j)).toArray(Scaling[]::new);
        Map<Long, double[]> groups = glm.rows()
                .<Map<Long, double[]>>fold(
                        HashMap::new,
                        (block, s, out) -> {
                            long[] patterns = new long[block.rows()];
                            for (int k = 0; k < recipes.length; k++) {
                                double[] values = Dense.combine(block.x(), recipes[k], block.rows());
                                long key = new SplittableRandom(k).nextLong();
                                for (int i = 0; i < patterns.length; i++) {
                                    boolean unusual =
                                            Math.abs(values[i] - scalings[k].centre()) > SAME * scalings[k].range();
                                    patterns[i] += unusual ? key : 0;
                                    if (unusual && !cells) {
                                        count(out, key, block, i, sampling);
                                    }
                                }
                            }
                            for (int i = 0; cells && i < patterns.length; i++) {
                                count(out, patterns[i], block, i, sampling);
                            }
                        },
                        (earlier, later) -> {
                            later.forEach(
                                    (pattern, counts) -> earlier.merge(pattern, counts, (a, b) -> Dense.plus(a, 1, b)));
                            return earlier;
                        });
        IntToDoubleFunction least = side -> groups.values().stream()
                .mapToDouble(counts -> counts[side])
                .min()
                .orElse(Double.NaN);
        return few(
                least.applyAsDouble(0), glm.model().family() == Family.BINOMIAL ? least.applyAsDouble(1) : Double.NaN);
    }

    private static void count(Map<Long, double[]> groups, long group, Block block, int i, boolean sampling) {
        double[] counts = groups.computeIfAbsent(group, key -> new double[2]);
        double trials = block.weight()[i] / (sampling ? block.frequency()[i] : 1);
        counts[0] += trials * block.y()[i];
        counts[1] += trials * (1 - block.y()[i]);
    }
}
