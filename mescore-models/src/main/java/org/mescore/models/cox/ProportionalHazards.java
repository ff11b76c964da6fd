package org.mescore.models.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.StandardErrors;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Wald;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.SetLikelihood;
import org.mescore.separation.Limit;

/**
 * The score test of whether a coefficient drifts with g(t), the share of events before t by Kaplan and Meier (Grambsch and
 * Therneau 1994). With U and I weighted by powers of g, the score U₁ − I₁I₀⁻¹U₀ has the variance I₂ − I₁I₀⁻¹I₁. The second term
 * is zero at the maximum-likelihood estimate, and makes the test hold at a penalised one too. On separated data the
 * test is made in the limiting model, of the drifts that it can estimate.
 */
final class ProportionalHazards {
    private static final String ALL = "(all terms)";
    private static final double DOUBTFUL = 0.05;

    /** A drift whose variance is less than this share of the coefficient's information cannot be told from the coefficient. */
    private static final double IDENTIFIED = 1e-9;

    private ProportionalHazards() {}

    static void addTo(Fit.Builder fit, SetLikelihood whole, double[] estimate) {
        // Fine and Gray's weights leave the information a right variance in large samples (Geskus 2011).
        RiskSets sets = (RiskSets) whole.scheme();
        if (sets.isSubdistribution()
                ? !sets.areIndependent(fit.build())
                : fit.build().standardErrors() != StandardErrors.MODEL) {
            fit.note(
                    "The test of proportional hazards takes the rows as independent, and is left out with robust errors.");
            return;
        }
        Optional<Limit> limit = fit.build()
                .separation()
                .filter(Separation::isSeparated)
                .map(separation -> Limit.of(LikelihoodProblem.of(whole)));
        Optional<Inequalities.Face> face = limit.flatMap(Limit::face);
        SetLikelihood model = face.map(whole::limiting).orElse(whole);
        double[] point = limit.map(Limit::point).orElse(estimate);
        double[] g = shares(model.members(), (RiskSets) model.scheme());
        Expansion plain = model.at(point);
        // The limiting model is flat along the directions of recession, so any curvature there changes no test.
        double[][] flat = face.stream()
                .flatMap(own -> Arrays.stream(own.span()).map(own::scale))
                .map(Dense::unit)
                .toArray(double[][]::new);
        Cholesky metric = Cholesky.of(
                flat.length == 0
                        ? plain.information()
                        : Dense.add(Dense.times(Dense.transpose(flat), flat), Dense.symmetric(plain.information())));
        Expansion once = model.tilted(point, g);
        double[][] cross = Dense.symmetric(once.information());
        double[][] variance = Dense.add(
                Dense.symmetric(model.tilted(point, Dense.elementwise(g, g)).information()),
                Dense.scaled(metric.covariance(cross), -1));
        double[] score = Dense.plus(once.gradient(), -1, Dense.times(cross, metric.solve(plain.gradient())));
        Coordinates coordinates = model.coordinates();
        double[][] columns = CoxModel.columns(model);
        double[][] spread = Dense.sandwich(columns, variance);
        double[][] information =
                Dense.sandwich(columns, Dense.symmetric((limit.isEmpty() ? plain : whole.at(estimate)).information()));
        double[] drift = Dense.times(columns, score);
        Map<String, int[]> terms = terms(coordinates.owners());
        terms.put(ALL, IntStream.range(0, model.size()).toArray());
        List<TermTest> tests = new ArrayList<>();
        terms.forEach((term, members) -> tests.add(test(term, members, drift, spread, information)));
        List<String> reduced = tests.stream()
                .filter(test -> !test.term().equals(ALL))
                .filter(test -> Double.isNaN(test.statistic())
                        || test.degreesOfFreedom() < Objects.requireNonNull(terms.get(test.term())).length)
                .map(TermTest::term)
                .toList();
        if (limit.isPresent() && !reduced.isEmpty()) {
            fit.note(
                    "What separates the data cannot be tested for proportional hazards, so the tests leave out all or part of "
                            + Wording.all(reduced) + ".");
        }
        if (limit.isPresent() && Double.isNaN(tests.get(tests.size() - 1).statistic())) {
            return;
        }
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
        warn(fit, tests, sets);
    }

    private static void warn(Fit.Builder fit, List<TermTest> tests, RiskSets sets) {
        TermTest all = tests.get(tests.size() - 1);
        if (all.pValue() < DOUBTFUL) {
            TermTest worst = tests.stream()
                    .limit(Math.max(1, tests.size() - 1))
                    .filter(test -> !Double.isNaN(test.log10P()))
                    .min(Comparator.comparingDouble(TermTest::log10P))
                    .orElse(all);
            fit.warning("The hazards may not be proportional (p = " + Wording.pValue(all.log10P())
                    + "), so a hazard ratio is an average over time. The evidence is strongest for " + worst.term()
                    + "; consider strata()" + (sets.isSubdistribution() ? "." : " or splitting the follow-up."));
        }
    }

    /** The test of some coefficients' drifts, by elimination. One that the earlier ones leave no variance is passed over. */
    private static TermTest test(
            String term, int[] members, double[] drift, double[][] spread, double[][] information) {
        double[][] variance = Dense.submatrix(spread, members);
        double[] score = Dense.select(drift, members);
        double statistic = 0;
        int rank = 0;
        for (int j = 0; j < score.length; j++) {
            if (variance[j][j] > IDENTIFIED * information[members[j]][members[j]]) {
                statistic += score[j] * score[j] / variance[j][j];
                rank++;
                for (int k = j + 1; k < score.length; k++) {
                    double factor = variance[k][j] / variance[j][j];
                    score[k] -= factor * score[j];
                    Dense.add(variance[k], -factor, variance[j], j + 1, score.length);
                }
            }
        }
        return rank == 0 ? Wald.chiSquared(term, Double.NaN, members.length) : Wald.chiSquared(term, statistic, rank);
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
