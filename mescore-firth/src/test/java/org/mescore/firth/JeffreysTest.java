package org.mescore.firth;

import static org.mescore.contract.internal.Textbook.DIFFERENCED;
import static org.mescore.contract.internal.Textbook.ROUNDING;
import static org.mescore.contract.internal.Textbook.assertClose;

import java.util.Arrays;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.contract.Sample;
import org.mescore.contract.internal.Textbook;
import org.mescore.core.kit.Approximation;
import org.mescore.core.model.Likelihood;

/** Firth's objective and its variants, against the logistic formulas in plain loops. */
class JeffreysTest {
    private static final Sample SAMPLE = Sample.random(3, 30, 2);
    private static final Likelihood MODEL = SAMPLE.logistic().likelihood();
    private static final double[] POINT = {0.4, -1.1, 0.7};

    private static final double[][] X = Arrays.stream(SAMPLE.x())
            .map(row -> Textbook.cross(MODEL.coordinates().functions(), new double[] {1, row[0], row[1]}))
            .toArray(double[][]::new);

    private static double logLikelihood(double[] point) {
        double[] eta = Textbook.times(X, point);
        return IntStream.range(0, eta.length)
                .mapToDouble(i -> SAMPLE.y()[i] * eta[i] - Math.log1p(Math.exp(eta[i])))
                .sum();
    }

    private static double penalty(double[] point, Set<Long> without) {
        double[] eta = Textbook.times(X, point);
        double[] w = Textbook.vector(eta.length, i -> without.contains(i + 1L) ? 0 : 1 / (2 + 2 * Math.cosh(eta[i])));
        return Textbook.sweep(Textbook.gram(X, w)).logDeterminant() / 2;
    }

    @Test
    void theObjectiveAddsHalfTheLogDeterminant() {
        ToDoubleFunction<double[]> expected = point -> logLikelihood(point) + penalty(point, Set.of());
        Jeffreys.Point at = new Jeffreys(MODEL).at(POINT);
        assertClose(at.value(), expected.applyAsDouble(POINT), ROUNDING);
        assertClose(at.gradient(), Textbook.slope(expected, POINT), DIFFERENCED);
    }

    @Test
    void differencesAlongTheFactorsDirectionsGiveThePenaltysSlope() {
        assertClose(
                Jeffreys.differences(MODEL, MODEL.at(POINT)).gradient(),
                Textbook.slope(point -> penalty(point, Set.of()), POINT),
                DIFFERENCED);
    }

    @Test
    void deletedRowsLeaveThePenaltyAndStayInTheLikelihood() {
        Set<Long> rows = Set.of(1L, 17L);
        ToDoubleFunction<double[]> expected = point -> logLikelihood(point) + penalty(point, rows);
        Approximation at = DeletedRowsObjective.of(MODEL, rows).orElseThrow().at(POINT);
        assertClose(at.value(), expected.applyAsDouble(POINT), ROUNDING);
        assertClose(at.gradient(), Textbook.slope(expected, POINT), DIFFERENCED);
    }
}
