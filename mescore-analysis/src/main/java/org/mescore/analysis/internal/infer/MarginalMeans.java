package org.mescore.analysis.internal.infer;

import java.util.List;
import java.util.function.Consumer;
import org.mescore.api.Fit;
import org.mescore.api.TermTest;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.MixedLikelihood;

/** The means of a mixed model, over all its random effects, and their errors. Those allow for the variances' own. */
record MarginalMeans(MixedLikelihood model, double[] point, double[][] ofPoint, MixedLikelihood.FewGroups few)
        implements Standardisation, Errors {
    /** Those of a converged fit, with the allowance for few groups that some coefficients need. */
    static MarginalMeans of(MixedLikelihood model, Fit fit, int[] coefficients) {
        return new MarginalMeans(
                model,
                fit.workingPoint().orElseThrow(),
                fit.workingCovariance().orElseThrow(),
                model.fewGroups(coefficients));
    }

    @Override
    public List<String> outcomes() {
        return List.of("");
    }

    @Override
    public List<Sum> over(Consumer<Visit> rows) {
        double[] value = new double[1];
        double[] gradient = new double[point.length];
        rows.accept(
                (index, x, offset, weight) -> value[0] += model.coordinates().spans(x)
                        ? weight * model.marginalMean(point, x, offset, weight, gradient)
                        : Double.NaN);
        return List.of(new Sum(value[0], gradient));
    }

    @Override
    public Uncertainty of(double[] function) {
        double error = Math.sqrt(Dense.dot(function, Dense.times(ofPoint, function)));
        return new Uncertainty(error, few.factor() * error, few.degrees());
    }

    @Override
    public double[][] covariance(double[][] functions) {
        return Dense.sandwich(functions, ofPoint);
    }

    @Override
    public TermTest test(String term, double[] estimates, double[][] functions) {
        return Wald.test(term, Dense.scaled(estimates, 1 / few.factor()), covariance(functions), few.degrees());
    }
}
