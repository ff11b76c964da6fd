package org.mescore.core;

import java.util.List;
import org.mescore.api.Constraint;
import org.mescore.api.InputException;
import org.mescore.api.Problem;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.rows.RowLikelihood;

/**
 * A generalised linear model with its data. Immutable, and safe to share between threads. Only {@link #builder} makes
 * one; do not implement this interface.
 *
 * <p>As a {@link Problem}, its parameters are the coefficients that are not aliased; its Hessian is the expected one;
 * and its score and log-likelihood take the dispersion as 1 and leave out constants.
 */
public interface Regression extends LikelihoodProblem {
    /** The intercept's name. */
    String INTERCEPT = "(Intercept)";

    static RegressionBuilder builder(Family family) {
        return new RegressionBuilder(family);
    }

    /**
     * Logistic regression with an intercept, from {@code x[row][column]} and 0/1 responses; slopes are x1, x2, ...
     *
     * @throws InputException naming the column, row and value of bad input
     */
    static Regression logistic(double[][] x, double[] y) {
        return builder(Family.BINOMIAL).response("y", y).rows(x).build();
    }

    Family family();

    Link link();

    /** Whether the first parameter is an intercept. */
    boolean hasIntercept();

    /** All columns' names, aliased ones included. */
    List<String> allTerms();

    /** The number of rows, whatever their weights. */
    long observations();

    /** A summary of each parameter's column. */
    List<ColumnSummary> columns();

    /** The id of the kernels in use. */
    String kernels();

    @Override
    default RowLikelihood likelihood() {
        throw Wiring.foreign(this);
    }

    /** The same regression with these constraints in place of its own. */
    @Override
    Regression withConstraints(List<Constraint> constraints);
}
