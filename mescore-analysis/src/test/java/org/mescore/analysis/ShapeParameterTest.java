package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Interval;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Description;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Table;

/**
 * A plug-in's shape parameter, with and without a description. Times are exponential with the rate shape · exp(βx). The
 * six rows with x = 0 last 3 in all, so the shape is 2 with the error 2/√6, and its profile likelihood is 6 log k − 3k.
 */
class ShapeParameterTest {
    private static final Table TABLE = Table.of(
            Column.of("t", 0.1, 0.2, 0.3, 0.6, 0.8, 1, 0.05, 0.1, 0.15, 0.2),
            Column.of("x", 0, 0, 0, 0, 0, 0, 1, 1, 1, 1),
            Column.of("site", List.of("a", "b", "a", "b", "a", "b", "a", "b", "a", "b")));

    private static final double ERROR = 2 / Math.sqrt(6);
    private static final double Z = 1.959963984540054;

    private record Rates(double[] t, double[] x) implements Likelihood {
        @Override
        public Coordinates coordinates() {
            return Coordinates.of(List.of("x", "shape"));
        }

        @Override
        public double[] origin() {
            return new double[] {0, 1};
        }

        @Override
        public Expansion at(double[] point) {
            double shape = point[1];
            double value = 0;
            double[] score = new double[2];
            double[][] information = new double[2][2];
            for (int i = 0; i < t.length; i++) {
                double exposure = t[i] * Math.exp(point[0] * x[i]);
                value += Math.log(shape) + point[0] * x[i] - shape * exposure;
                score[0] += x[i] * (1 - shape * exposure);
                score[1] += 1 / shape - exposure;
                information[0][0] += x[i] * x[i];
                information[1][0] += x[i] / shape;
                information[1][1] += 1 / (shape * shape);
            }
            return Expansion.of(point, value, score, information, false);
        }

        @Override
        public long observations() {
            return t.length;
        }

        @Override
        public Optional<Inequalities> inequalities() {
            return Optional.empty();
        }

        @Override
        public Likelihood restrict(Inequalities.Face face, int[] kept) {
            return face.limit(this, kept);
        }
    }

    /** Written before types had descriptions. */
    private static class Undescribed implements ModelType {
        @Override
        public String id() {
            return "rates";
        }

        @Override
        public boolean takesStrata() {
            return true;
        }

        @Override
        public Optional<String> ratioName() {
            return Optional.of("Rate ratio");
        }

        @Override
        public Likelihood likelihood(ModelData data) {
            return new Rates(
                    data.response().get(0), data.columns().get(0).values().get());
        }

        @Override
        public List<String> terms(List<String> columns, Details state) {
            return List.of("x", "shape");
        }

        @Override
        public Predictor predictor(Fit fit, Details state) {
            return (x, offset) -> Prediction.NONE;
        }
    }

    private static final class Described extends Undescribed {
        @Override
        public Description description() {
            return super.description()
                    .withParameter(
                            "shape",
                            new ModelParameter(
                                    "shape",
                                    ModelParameter.Role.ANCILLARY,
                                    ModelParameter.Scale.IDENTITY,
                                    new Interval(0.5, 3.8),
                                    1));
        }
    }

    private static FittedModel fit(ModelType type, Intervals intervals) {
        FittedModel model = Analysis.of(TABLE, "t ~ x + strata(site)")
                .withModel(type)
                .withSettings(Settings.defaults().withIntervals(intervals))
                .fit();
        assertThat(model.result().intervals()).isEqualTo(intervals);
        return model;
    }

    /** Only the role of a coefficient has a ratio. */
    @ParameterizedTest
    @EnumSource(names = {"WALD", "PROFILE"})
    void anUndescribedShapeHasLimitsButNoRatioAndNoTest(Intervals intervals) {
        FittedModel model = fit(new Undescribed(), intervals);
        assertThat(model.parameters().get("shape").role()).isEqualTo(ModelParameter.Role.ANCILLARY);
        Coefficient shape = model.result().coefficient("shape");
        assertThat(shape.estimate()).isCloseTo(2, within(1e-7));
        assertThat(shape.upper()).isFinite().isGreaterThan(3.5);
        assertThat(shape.pValue()).isNaN();
        assertThat(model.parameters().get("x").role()).isEqualTo(ModelParameter.Role.COEFFICIENT);
        assertThat(model.result().coefficient("x").pValue()).isStrictlyBetween(0.0, 0.1);
    }

    @Test
    void strataAloneDoNotMakeAModelOneOfMatchedSets() {
        Description description = fit(new Undescribed(), Intervals.WALD).description();
        assertThat(description.title()).isEqualTo("rates family");
        assertThat(description.scoring()).isEqualTo(Description.Scoring.LIKELIHOOD);
    }

    /** The p-value is 2Φ(−√1.5). */
    @Test
    void waldsTestIsAgainstTheDeclaredValueAndItsLimitsStopAtTheBounds() {
        Coefficient shape = fit(new Described(), Intervals.WALD).result().coefficient("shape");
        assertThat(shape.pValue()).isCloseTo(0.220671361920, within(1e-7));
        assertThat(shape.lower()).isEqualTo(0.5);
        assertThat(shape.upper()).isCloseTo(2 + Z * ERROR, within(1e-7));
    }

    /** The likelihood ratio statistic is 12 log 2 − 6, and the upper limit would be 4.05. */
    @Test
    void theProfileTestIsAgainstTheDeclaredValueAndItsLimitsStopAtTheBounds() {
        Coefficient shape = fit(new Described(), Intervals.PROFILE).result().coefficient("shape");
        assertThat(shape.pValue()).isCloseTo(0.127903587964, within(1e-7));
        assertThat(12 * Math.log(2 / shape.lower()) - 6 * (2 - shape.lower())).isCloseTo(Z * Z, within(1e-5));
        assertThat(shape.lower()).isLessThan(2);
        assertThat(shape.upper()).isEqualTo(3.8);
    }
}
