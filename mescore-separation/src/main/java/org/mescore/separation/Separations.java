package org.mescore.separation;

import org.mescore.api.Separation;
import org.mescore.core.Regression;
import org.mescore.core.internal.glm.Glm;
import org.mescore.separation.internal.Diagnosis;

/** Diagnoses separation. Every verdict has been checked against a witness; failing that, it is "undecided". */
public final class Separations {
    private Separations() {}

    /** The diagnosis, which is computed once for each regression. */
    public static Separation of(Regression regression) {
        return Diagnosis.of(Glm.of(regression)).separation();
    }
}
