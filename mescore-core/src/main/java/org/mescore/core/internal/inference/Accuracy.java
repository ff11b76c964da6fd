package org.mescore.core.internal.inference;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/**
 * A cut-off, and the share of trials that it labels rightly. A probability of at least the cut-off is an event.
 */
public record Accuracy(double cutoff, double share) {
    /** Probabilities closer than this differ by the rounding of their fits, and count as tied. */
    public static final double TIE = 1e-9;

    /** A predicted probability, for {@code weight} trials of which the share {@code y} were events. */
    public record Case(double probability, double y, double weight) implements Serializable {}

    public static Accuracy at(double cutoff, List<Case> cases) {
        double right = cases.stream()
                .mapToDouble(c -> c.weight * (c.probability >= cutoff - TIE ? c.y : 1 - c.y))
                .sum();
        return new Accuracy(
                cutoff, right / cases.stream().mapToDouble(Case::weight).sum());
    }

    /** The best cut-off: one half if none does better, else the middle of the best gap nearest to one half. */
    public static Accuracy best(List<Case> cases) {
        List<Case> sorted = cases.stream()
                .sorted(Comparator.comparingDouble(Case::probability))
                .toList();
        double total = sorted.stream().mapToDouble(Case::weight).sum();
        double right = sorted.stream().mapToDouble(c -> c.weight * c.y).sum();
        Accuracy best = at(0.5, sorted);
        for (int i = 0; i <= sorted.size(); i++) {
            double below = i == 0 ? 0 : sorted.get(i - 1).probability;
            double above = i == sorted.size() ? 1 : sorted.get(i).probability;
            Accuracy here = new Accuracy((below + above) / 2, right / total);
            double gain = here.share - best.share;
            boolean gap = above - below > TIE || i == 0 || i == sorted.size();
            if (gap && (gain > 1e-12 || (gain > -1e-12 && Math.abs(here.cutoff - 0.5) < Math.abs(best.cutoff - 0.5)))) {
                best = here;
            }
            right += i < sorted.size() ? sorted.get(i).weight * (1 - 2 * sorted.get(i).y) : 0;
        }
        return best;
    }
}
