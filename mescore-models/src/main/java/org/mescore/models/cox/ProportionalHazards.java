package org.mescore.models.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * The score test of whether a coefficient drifts with g(t), the share of events before t by Kaplan and Meier (Grambsch and
 * Therneau 1994). With U and I weighted by powers of g, the score U₁ − I₁I₀⁻¹U₀ has the variance I₂ − I₁I₀⁻¹I₁. The second term
 * is zero at the maximum-likelihood estimate, and makes the test hold at a penalised one too.
 */
final class ProportionalHazards {
    private static final String ALL = "(all terms)";
    private static final double DOUBTFUL = 0.05;

    /** A drift whose variance is less than this share of the coefficient's information cannot be told from the coefficient. */
    private static final double IDENTIFIED = 1e-9;

    private ProportionalHazards() {}

    static void addTo(Fit.Builder fit, SetLikelihood model, double[] point) {
        if (fit.build().standardErrors() != StandardErrors.MODEL) {
            fit.note(
                    "The test of proportional hazards takes the rows as independent, and is left out with robust errors.");
            return;
        }
        double[] g = shares(model.members(), (RiskSets) model.scheme());
        Expansion plain = model.at(point);
        Expansion once = model.tilted(point, g);
        double[][] cross = Dense.symmetric(once.information());
        double[][] variance = Dense.add(
                Dense.symmetric(model.tilted(point, Dense.elementwise(g, g)).information()),
                Dense.scaled(plain.metric().covariance(cross), -1));
        double[] score = Dense.plus(
                once.gradient(), -1, Dense.times(cross, plain.metric().solve(plain.gradient())));

        Coordinates coordinates = model.coordinates();
        double[][] columns = Arrays.stream(Dense.identity(model.size()))
                .map(coordinates::toWorking)
                .toArray(double[][]::new);
        double[][] spread = Dense.sandwich(columns, variance);
        double[][] information = Dense.sandwich(columns, Dense.symmetric(plain.information()));
        double[] drift = Dense.times(columns, score);
        List<TermTest> tests = new ArrayList<>();
        Map<String, State> states =
                fit.build().separation().map(Separation::states).orElse(Map.of());
        IntPredicate separates = j -> states.getOrDefault(coordinates.terms().get(j), State.FINITE) != State.FINITE;
        List<String> owners = coordinates.owners();
        Map<String, int[]> terms = terms(owners);
        List<String> untested = IntStream.range(0, owners.size())
                .filter(separates)
                .mapToObj(owners::get)
                .distinct()
                .toList();
        if (!untested.isEmpty()) {
            fit.note(
                    "A term that separates the data cannot be tested for proportional hazards, and has no part in the test of all terms: "
                            + Wording.all(untested) + ".");
        }
        int[] tested = IntStream.range(0, owners.size())
                .filter(j -> !untested.contains(owners.get(j)))
                .toArray();
        if (tested.length == 0) {
            return;
        }
        terms.put(ALL, tested);
        terms.forEach((term, members) -> {
            Cholesky factor = Cholesky.of(Dense.submatrix(spread, members));
            double[] z = factor.whiten(Dense.select(drift, members));
            boolean known = !untested.contains(term)
                    && factor.isRegular()
                    && IntStream.range(0, members.length)
                            .allMatch(k ->
                                    Math.pow(factor.pivot(k), 2) > IDENTIFIED * information[members[k]][members[k]]);
            tests.add(Wald.chiSquared(term, known ? Dense.dot(z, z) : Double.NaN, members.length));
        });
        fit.details(fit.build()
                .details()
                .with(
                        "proportionalHazards",
                        tests.stream()
                                .map(test -> Details.empty()
                                        .with("term", test.term())
                                        .with("df", test.degreesOfFreedom())
                                        .with("statistic", test.statistic())
                                        .with("pValue", test.pValue()))
                                .toList()));
        TermTest all = tests.get(tests.size() - 1);
        if (all.pValue() < DOUBTFUL) {
            fit.warning(
                    "The hazards may not be proportional (p = " + Wording.pValue(all.log10P())
                            + "), so a hazard ratio is an average over time. For a term that fails the test, consider strata() or splitting the follow-up.");
        }
    }

    /** Each term's coefficients. */
    private static Map<String, int[]> terms(List<String> owners) {
        Map<String, int[]> terms = new LinkedHashMap<>();
        owners.forEach(owner -> terms.computeIfAbsent(
                owner,
                term -> IntStream.range(0, owners.size())
                        .filter(j -> owners.get(j).equals(term))
                        .toArray()));
        return terms;
    }

    /** For each member, one less the survival of all strata together just before its exit. */
    private static double[] shares(Members members, RiskSets sets) {
        int ranks = sets.times().values().length;
        double[] joining = new double[ranks + 1];
        double[] events = new double[ranks];
        for (int i = 0; i < members.size(); i++) {
            joining[sets.times().entry()[members.source()[i]] + 1] += members.copies()[i];
            joining[sets.exit(members, i) + 1] -= members.copies()[i];
            events[sets.exit(members, i)] += members.events()[i];
        }
        double[] before = new double[ranks];
        double survival = 1;
        double atRisk = 0;
        for (int t = 0; t < ranks; t++) {
            atRisk += joining[t];
            before[t] = 1 - survival;
            survival *= events[t] > 0 ? Math.max(0, 1 - events[t] / atRisk) : 1;
        }
        return IntStream.range(0, members.size())
                .mapToDouble(i -> before[sets.exit(members, i)])
                .toArray();
    }
}
