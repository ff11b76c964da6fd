package org.mescore.separation;

import java.util.Optional;
import org.mescore.api.Separation;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Recession;
import org.mescore.separation.internal.Diagnosis;

/** Diagnoses separation. Every verdict has been checked against a witness; failing that, it is "undecided". */
public final class Separations {
    private Separations() {}

    /** The diagnosis, which is computed once for each regression. */
    public static Separation of(Regression regression) {
        return Diagnosis.of(regression).separation();
    }

    /** The same for any model. */
    public static Separation of(LikelihoodProblem problem) {
        return Diagnosis.of(problem).separation();
    }

    /** The checked witness of separated data: a direction of the working coordinates that separates all that can be. */
    public static Optional<double[]> witness(LikelihoodProblem problem) {
        return Diagnosis.of(problem)
                .face()
                .map(face -> face.scale(face.direction()))
                .or(() -> LinearStructure.of(problem.likelihood())
                        .recession()
                        .filter(own -> own.rows().length > 0)
                        .map(Recession::direction));
    }
}
