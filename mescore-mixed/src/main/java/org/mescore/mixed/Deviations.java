package org.mescore.mixed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.RandomPart;
import org.mescore.api.State;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;

/** The standard deviations and correlations at an objective's top, for the columns as the user wrote them. */
final class Deviations {
    /** A correlation this close to ±1 is that. */
    private static final double PERFECT = 1e-8;

    private record Term(Grouping grouping, int effect) {
        Covariance covariance() {
            return grouping.covariance();
        }

        double[] loading(double[] point) {
            return covariance().loading(point, covariance().toUser()[effect]);
        }

        String name() {
            return covariance().terms().get(effect);
        }
    }

    private record Side(double limit, Optional<double[]> higher) {}

    private final double[] point;
    private final List<Term> terms;
    private final List<Side> sides;

    Deviations(
            MixedObjective objective, MixedObjective.Point top, BetweenGroups between, double level, boolean limits) {
        point = top.point();
        terms = objective.rows().groupings().stream()
                .flatMap(grouping -> IntStream.range(0, grouping.z().length).mapToObj(t -> new Term(grouping, t)))
                .toList();
        double critical = Wald.critical(level, Double.POSITIVE_INFINITY);
        sides = Execution.map(limits ? 2 * terms.size() : 0, objective.rows().threads(), k -> {
            Term term = terms.get(k / 2);
            DeviationProfile profile = new DeviationProfile(objective, top, term.covariance(), term.effect);
            return new Side(
                    k % 2 == 0
                            ? profile.limit(-1, critical)
                            : profile.limit(1, between.upperCritical(term.grouping, level)),
                    profile.higher());
        });
    }

    /** A point above the top, if a profile met one. */
    Optional<double[]> higher() {
        return sides.stream().flatMap(side -> side.higher.stream()).findFirst();
    }

    List<RandomPart.Deviation> all() {
        return IntStream.range(0, terms.size())
                .mapToObj(k -> new RandomPart.Deviation(
                        terms.get(k).grouping.name(),
                        terms.get(k).grouping.levels(),
                        terms.get(k).name(),
                        State.FINITE,
                        Dense.norm(terms.get(k).loading(point)),
                        sides.isEmpty() ? Double.NaN : sides.get(2 * k).limit,
                        sides.isEmpty() ? Double.NaN : sides.get(2 * k + 1).limit))
                .toList();
    }

    List<RandomPart.Correlation> correlations() {
        List<RandomPart.Correlation> all = new ArrayList<>();
        for (Term term : terms) {
            for (int earlier = term.covariance().blocks()[term.effect]; earlier < term.effect; earlier++) {
                Term other = new Term(term.grouping, earlier);
                double[] a = other.loading(point);
                double[] b = term.loading(point);
                double value = Dense.dot(a, b) / (Dense.norm(a) * Dense.norm(b));
                all.add(new RandomPart.Correlation(
                        term.grouping.name(),
                        other.name(),
                        term.name(),
                        Math.abs(value) > 1 - PERFECT ? Math.signum(value) : value));
            }
        }
        return all;
    }

    /** Says which estimates lie at an end of their range, and which limits are missing. */
    void explain(Fit.Builder fit) {
        for (RandomPart.Deviation own : all()) {
            String name =
                    "(" + (own.term().equals(Regression.INTERCEPT) ? "1" : own.term()) + " | " + own.group() + ")";
            if (own.sd() == 0) {
                fit.note(
                        "The variance of " + name
                                + " is estimated as 0: the groups differ no more than chance explains, and the estimates are those of the model without that term.");
            }
            if (!sides.isEmpty() && (Double.isNaN(own.lower()) || Double.isNaN(own.upper()))) {
                fit.warning("A profile limit did not converge, and is left empty, for the standard deviation of " + name
                        + ".");
            }
        }
        correlations().stream()
                .filter(own -> Math.abs(own.estimate()) == 1)
                .forEach(
                        own -> fit.note(
                                "The effects of " + own.term() + " and " + own.other() + " within " + own.group()
                                        + " are estimated to be perfectly correlated, as often happens with few or small groups. A double bar, ||, makes them independent."));
    }
}
