package org.mescore.core.internal.glm;

import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.solve.Local;

/** An objective at a point where the regression was evaluated. */
public interface ModelPoint extends Local {
    Evaluation evaluation();

    /** The matrix whose inverse, times the dispersion, is the working coefficients' covariance. */
    @Override
    Cholesky metric();
}
