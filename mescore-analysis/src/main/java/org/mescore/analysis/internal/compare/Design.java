package org.mescore.analysis.internal.compare;

import java.util.List;
import org.mescore.api.Wording;

/** How a comparison tests its methods, in words. */
record Design(Folds folds, Scorer scorer, int repeats, boolean leavesOutPairs) {
    String sentences() {
        Plan plan = folds.plan();
        List<String> labels = folds.frame().labels();
        boolean random = plan.folds() > 0
                || plan.folds() == Plan.BOOTSTRAP
                || !plan.sizes().isEmpty();
        String groups = folds.frame()
                .outermostGroup()
                .filter(group -> plan.folds() != 0)
                .map(group -> " Each level of " + group.name()
                        + " is held out whole, and predicted by the mean over all random effects."
                        + (plan.folds() < 0 && scorer.ranks() ? " The AUC so compares rows within a level only." : ""))
                .orElse("");
        return test(plan)
                + samples(plan)
                + (random ? " (seed " + plan.seed() + ")." : ".")
                + groups
                + (labels.isEmpty() ? "" : " The event is " + Wording.quote(labels.get(1)) + ".");
    }

    private String test(Plan plan) {
        return switch (plan.folds()) {
            case 0 -> "Scored on the rows that were fitted";
            case Plan.BOOTSTRAP -> "Corrected for optimism by " + Wording.count(repeats, "bootstrap sample");
            case Plan.LEAVE_ONE_OUT ->
                folds.keepsSets()
                        ? "Scored by leaving out each " + folds.setName()
                        : "Scored by leave-one-out" + (leavesOutPairs ? ", and the AUC by leaving out pairs" : "");
            default -> "Scored by " + plan.folds() + "-fold cross-validation";
        };
    }

    private String samples(Plan plan) {
        if (plan.sizes().isEmpty()) {
            return repeats > 1 && plan.folds() > 0 ? ", repeated " + repeats + " times" : "";
        }
        return ", over " + Wording.count(repeats, "random sample") + " of each size"
                + (Double.isNaN(plan.eventRate()) ? "" : " with " + Wording.percent(plan.eventRate()) + " events");
    }
}
