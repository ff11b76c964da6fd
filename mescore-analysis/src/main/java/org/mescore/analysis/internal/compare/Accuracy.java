package org.mescore.analysis.internal.compare;

import java.util.List;
import java.util.function.Predicate;
import org.mescore.core.Predictor;

/** The share of trials that a cut-off labels rightly. A probability of at least the cut-off is an event. */
final class Accuracy {
    /** A predicted probability, for {@code weight} trials of which the share {@code y} were events. */
    record Case(double probability, double y, double weight) {}

    private Accuracy() {}

    static double at(double cutoff, List<Case> cases) {
        return share(cases, c -> c.probability >= cutoff - Predictor.TIE);
    }

    static double best(List<Case> cases) {
        double cutoff = Predictor.bestCutoff(
                cases.stream().mapToDouble(Case::probability).toArray(),
                cases.stream().mapToDouble(Case::y).toArray(),
                cases.stream().mapToDouble(Case::weight).toArray());
        // The middle of a gap is tied with neither of its ends.
        return cutoff == 0.5 ? at(cutoff, cases) : share(cases, c -> c.probability > cutoff || cutoff == 0);
    }

    private static double share(List<Case> cases, Predicate<Case> isEvent) {
        return cases.stream()
                        .mapToDouble(c -> c.weight * (isEvent.test(c) ? c.y : 1 - c.y))
                        .sum()
                / cases.stream().mapToDouble(Case::weight).sum();
    }
}
