package org.mescore.glmdr;

import java.util.List;
import org.mescore.core.Link;
import org.mescore.core.internal.inference.Accuracy;
import org.mescore.separation.internal.LimitingModel;

/** The cut-off that labels the most training trials rightly, by their probabilities in the completion. */
final class Cutoff {
    private Cutoff() {}

    static double of(LimitingModel limit) {
        Link link = limit.glm().link();
        double[] gamma = limit.optimum().point();
        // Separated rows sit at 0 or 1, where every cut-off labels them rightly.
        List<Accuracy.Case> cases = limit.model().rows().collect((block, scratch, out) -> {
            scratch.predict(block, gamma);
            for (int i = 0; i < block.rows(); i++) {
                out.add(new Accuracy.Case(link.mean(scratch.eta[i]), block.y()[i], block.weight()[i]));
            }
        });
        return Accuracy.best(cases).cutoff();
    }
}
