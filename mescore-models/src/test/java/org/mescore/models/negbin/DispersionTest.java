package org.mescore.models.negbin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.Nuisance;
import org.mescore.core.model.Residual;
import org.mescore.core.rows.LinearRows;
import org.mescore.models.Fits;

/** The estimates of θ, its error and its limits. Values are from R's MASS 7.3-58 and brglm2 0.9. */
class DispersionTest {
    private static final double[] WEIGHTS = {1, 2, 1, 1, 3, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2};
    private static final double[] Y = {0, 3, 1, 9, 0, 2, 14, 5, 0, 7, 22, 1, 4, 0, 11, 2};
    private static final double[] X = {-1.2, -.4, .3, .8, -.9, .1, 1.4, -.2, .6, .5, 1.1, -.7, 1.3, -.1, 0, .9};
    private static final ModelData DATA = ModelData.of("y", Y).withColumn("x", X);

    private static Likelihood model(ModelData data) {
        return new NegativeBinomialModel().likelihood(data);
    }

    private static Coefficient theta(ModelData data, double level) {
        Likelihood model = model(data);
        return Nuisance.of(model)
                .nuisance(Fits.maximum(model).toBuilder().level(level).build())
                .get(0);
    }

    private static double reducedKappa(ModelData data) {
        return new DispersionEstimate(LinearRows.of(Family.POISSON, Link.LOG, data))
                .reduced()
                .kappa();
    }

    private static ModelData repeated() {
        int[] rows = IntStream.range(0, Y.length)
                .flatMap(i -> IntStream.generate(() -> i).limit((long) WEIGHTS[i]))
                .toArray();
        return ModelData.of("y", Dense.select(Y, rows)).withColumn("x", Dense.select(X, rows));
    }

    @Test
    void theMaximumIsThatOfGlmNb() {
        Fit fit = Fits.maximum(model(DATA));
        assertThat(fit.estimates()).containsExactly(Fits.of(1.0646307897, 1.1474079181), within(1e-6));
        assertThat(fit.details().number("theta")).isCloseTo(1.20908506416, within(1e-6));
        assertThat(fit.logLikelihood()).isCloseTo(-39.4279393304, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "0, -0.675185763189, -1.06979540154",
        "10, 1.19322680191, 0.920192323827",
        "12, -0.725049131918, -1.00592280619"
    })
    void theDescribedResidualsAreThoseOfGlmNb(int row, double pearson, double deviance) {
        Fit fit = Fits.maximum(model(DATA));
        double mean = Math.exp(Dense.dot(fit.estimates(), Fits.of(1, X[row])));
        Map<String, Residual> kinds = new NegativeBinomialModel().description().residuals();
        assertThat(kinds.get("pearson").of(fit, Y[row], new double[0], mean, 1)).isCloseTo(pearson, within(1e-6));
        assertThat(kinds.get("deviance").of(fit, Y[row], new double[0], mean, 1))
                .isCloseTo(deviance, within(1e-6));
    }

    @Test
    void theHeldDispersionIsTheMaximumLikelihoodOne() {
        assertThat(1
                        / new DispersionEstimate(LinearRows.of(Family.POISSON, Link.LOG, DATA.withWeights(WEIGHTS)))
                                .held()
                                .kappa())
                .isCloseTo(1.29405967388, within(1e-6));
    }

    /** From brnb with type AS_mixed and the identity transformation. */
    @Test
    void theReducedDispersionAndItsCoefficientsAreThoseOfBrnb() {
        assertThat(reducedKappa(DATA)).isCloseTo(1.06082958146, within(1e-6));
        Expansion there = Fits.at(
                Nuisance.of(model(DATA)).under(Solver.Adjustment.MEAN_BIAS), Fits.of(1.15123155258, 1.14693836495));
        assertThat(Dense.maxAbs(
                        Dense.plus(there.gradient(), 1, there.meanAdjustment().orElseThrow())))
                .isLessThan(1e-6);
    }

    @Test
    void weightsGiveTheReducedDispersionAndTheLimitsOfRepeatedRows() {
        assertThat(reducedKappa(DATA.withWeights(WEIGHTS))).isCloseTo(reducedKappa(repeated()), within(1e-7));
        Coefficient found = theta(DATA.withWeights(WEIGHTS), 0.95);
        Coefficient wanted = theta(repeated(), 0.95);
        assertThat(Fits.of(found.stdError(), found.lower(), found.upper()))
                .containsExactly(Fits.of(wanted.stdError(), wanted.lower(), wanted.upper()), within(1e-6));
    }

    /** In R, uniroot on Σ log dnbinom(y, θ, μ) + ½ Σ h log(1 + μ/θ), with the means and hatvalues of glm.nb. */
    @ParameterizedTest
    @CsvSource({"0.95, 0.355178930344, 2.86471796876", "0.8, 0.507528400284, 1.95931308636"})
    void theLimitsAreWhereTheAdjustedLikelihoodHasFallenByHalfAChiSquare(double level, double lower, double upper) {
        Coefficient found = theta(DATA, level);
        assertThat(Fits.of(found.lower(), found.upper())).containsExactly(Fits.of(lower, upper), within(1e-6));
    }

    @Test
    void countsThatVaryLessThanPoissonsHaveAnInfiniteThetaWithALowerLimit() {
        ModelData even = ModelData.of("y", Fits.of(3, 4, 3, 4, 3, 4, 3, 4));
        Coefficient found = theta(even, 0.95);
        assertThat(found.state()).isEqualTo(State.PLUS_INFINITY);
        assertThat(found.lower()).isFinite().isPositive();
        assertThat(found.upper()).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(reducedKappa(even)).isZero();
    }
}
