package org.mescore.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.cox.CoxModel;
import org.mescore.models.matched.MatchedModel;
import org.mescore.models.multinomial.MultinomialModel;
import org.mescore.models.ordinal.OrdinalModel;

/** Each model on six rows, against a likelihood, score and information that are worked out in the comments. */
class ByHandTest {
    private static final double R = 2;
    private static final double BETA = Math.log(R);

    private static void check(
            ModelType type, ModelData data, double[] at, double value, double[] score, double[]... information) {
        LikelihoodProblem problem = LikelihoodProblem.of(type.likelihood(data));
        assertThat(problem.logLikelihood().orElseThrow().at(at)).isCloseTo(value, within(1e-13));
        assertThat(problem.score().at(at)).containsExactly(score, within(1e-13));
        double[][] found = Dense.scaled(problem.hessian().orElseThrow().at(at), -1);
        IntStream.range(0, at.length).forEach(j -> assertThat(found[j]).containsExactly(information[j], within(1e-13)));
    }

    private static double[] of(double... values) {
        return values;
    }

    /** With r = 2, the sets at the times 2, 3 and 7 weigh 9, 7 and 2, of which x = 1 has 6, 4 and 0. Efron's second step at 3 takes out half of each tied event, which leaves 5.5 and 3. */
    @Test
    void cox() {
        ModelData data =
                ModelData.of("s", of(2, 3, 3, 5, 7, 8), of(1, 1, 1, 0, 1, 0)).withColumn("x", of(1, 0, 1, 1, 0, 0));
        check(
                new CoxModel().with("ties", "breslow"),
                data,
                of(BETA),
                Math.log(4.0 / (9 * 7 * 7 * 2)),
                of(2 - 6.0 / 9 - 8.0 / 7),
                of(2.0 / 9 + 24.0 / 49));
        check(
                new CoxModel(),
                data,
                of(BETA),
                Math.log(4 / (9 * 7 * 5.5 * 2)),
                of(2 - 6.0 / 9 - 4.0 / 7 - 6.0 / 11),
                of(2.0 / 9 + 12.0 / 49 + 30.0 / 121));
    }

    /** The fourth row enters at 2, and so misses the set of that time, which then weighs 7, and x = 1 has 4 of it. */
    @Test
    void coxWithLateEntry() {
        ModelData data = ModelData.of("s", of(0, 0, 0, 2, 0, 0), of(2, 3, 3, 5, 7, 8), of(1, 1, 1, 0, 1, 0))
                .withColumn("x", of(1, 0, 1, 1, 0, 0));
        check(
                new CoxModel().with("ties", "breslow"),
                data,
                of(BETA),
                Math.log(4.0 / (7 * 7 * 7 * 2)),
                of(2 - 12.0 / 7),
                of(36.0 / 49));
    }

    /** One case of x = (1, 0, 0) has the chance 2/4. Two cases of x = (2, 1, 0) sum to 3, 2 or 1 with the weights 8, 4 and 2, so the sum has the mean 17/7 and the variance 26/49. */
    @Test
    void matched() {
        ModelData data = ModelData.of("case", of(1, 0, 0, 1, 0, 1))
                .withColumn("x", of(1, 0, 0, 2, 1, 0))
                .withStrata(new int[] {0, 0, 0, 1, 1, 1}, List.of("a", "b"));
        check(new MatchedModel(), data, of(BETA), Math.log(0.5 * 4 / 14), of(0.5 + 2 - 17.0 / 7), of(0.25 + 26.0 / 49));
    }

    /** The probabilities are (1, 2, 3)/6 at x = 0 and (1, 4, 3)/8 at x = 1, and three rows have each. */
    @Test
    void multinomial() {
        ModelData data = ModelData.of("y", of(0, 1, 2, 1, 1, 2))
                .withColumn("x", of(0, 0, 0, 1, 1, 1))
                .withLevels(List.of("a", "b", "c"));
        double bb = 3 / 4.0;
        double cc = 45 / 64.0;
        double bc = -9 / 16.0;
        check(
                new MultinomialModel(),
                data,
                of(BETA, BETA, Math.log(3), 0),
                Math.log(6.0 / 216 * 48 / 512),
                of(0.5, 0.5, -0.5 - 0.125, -0.125),
                of(2.0 / 3 + bb, bb, -0.5 + bc, bc),
                of(bb, bb, bc, bc),
                of(-0.5 + bc, bc, 0.75 + cc, cc),
                of(bc, bc, cc, cc));
    }

    /** The cuts are at F = (1/3, 2/3) for x = 0 and (1/5, 1/2) for x = 1, with the densities (2/9, 2/9) and (4/25, 1/4). A row's information in its cuts is Σ ∇p∇p'/p, and the slope moves both cuts down. */
    @Test
    void ordinal() {
        ModelData data = ModelData.of("y", of(0, 1, 2, 1, 2, 2))
                .withColumn("x", of(0, 0, 0, 1, 1, 1))
                .withLevels(List.of("a", "b", "c"));
        double f = 0.16;
        double g = 0.25;
        double low = 3 * f * f * (1 / 0.2 + 1 / 0.3);
        double high = 3 * g * g * (1 / 0.3 + 1 / 0.5);
        double both = -3 * f * g / 0.3;
        check(
                new OrdinalModel(),
                data,
                of(-BETA, BETA, BETA),
                Math.log(0.3 * 0.25 / 27),
                of(-f / 0.3, g / 0.3 - 1, f / 0.3 - g / 0.3 + 1),
                of(8.0 / 9 + low, -4.0 / 9 + both, -low - both),
                of(-4.0 / 9 + both, 8.0 / 9 + high, -both - high),
                of(-low - both, -both - high, low + 2 * both + high));
    }
}
