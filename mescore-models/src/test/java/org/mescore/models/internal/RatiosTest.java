package org.mescore.models.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.model.ModelData;
import org.mescore.models.Fits;
import org.mescore.models.FollowUp;
import org.mescore.models.cox.CoxModel;
import org.mescore.models.matched.MatchedModel;

/** Cox values are from {@code predict.coxph} of survival 3.5-3, with {@code nocenter = NULL} so that 0/1 columns are centred too. */
class RatiosTest {
    private static final double[][] ROWS = {{1, 40, 0}, {1, 60, 1}, {1, 75, 1}};

    private static double[] relative(ModelData data) {
        Predictor predictor = FollowUp.predictor(new CoxModel(), data);
        return Arrays.stream(ROWS)
                .mapToDouble(x -> predictor.quantities(x, 0).get("relative").mean())
                .toArray();
    }

    @Test
    void theRelativeHazardIsAgainstTheSamplesAverageRow() {
        assertThat(relative(FollowUp.plain()))
                .containsExactly(Fits.of(0.760795111429, 0.938326638112, 1.35083029725), within(1e-7));
        assertThat(relative(FollowUp.lateAndStratified()))
                .containsExactly(Fits.of(0.633866814159, 1.03011183019, 1.63309526984), within(1e-7));
    }

    @Test
    void theAverageRowIsWeighted() {
        assertThat(relative(FollowUp.plain().withWeights(FollowUp.WEIGHTS)))
                .containsExactly(Fits.of(0.998271612758, 0.809173899863, 1.01127133362), within(1e-7));
    }

    @Test
    void theAverageRowHasTheAverageOffset() {
        Predictor predictor =
                FollowUp.predictor(new CoxModel(), FollowUp.plain().withOffset(FollowUp.OFFSET));
        assertThat(predictor.quantities(Fits.of(1, 48, 0), 0.1).get("relative").mean())
                .isCloseTo(1.03049943558, within(1e-7));
    }

    @Test
    void theLimitsComeFromTheErrorOfTheCentredPredictor() {
        Prediction found = FollowUp.predictor(new CoxModel(), FollowUp.plain())
                .quantities(ROWS[1], 0)
                .get("relative");
        double factor = Math.exp(1.959963984540 * 0.45878726282);
        assertThat(found.lower()).isCloseTo(0.938326638112 / factor, within(1e-7));
        assertThat(found.upper()).isCloseTo(0.938326638112 * factor, within(1e-7));
    }

    @Test
    void theMeanIsAgainstARowOfZeros() {
        assertThat(FollowUp.predictor(new CoxModel(), FollowUp.plain())
                        .predict(ROWS[0], 0)
                        .mean())
                .isCloseTo(2.64235597842, within(1e-6));
    }

    /** Three pairs have only the case exposed and one only the control, so the odds ratio is 3. Half of the rows are exposed. */
    @Test
    void matchedPairsHaveTheRatioOfTheirDiscordantCounts() {
        Predictor predictor = FollowUp.predictor(
                new MatchedModel(),
                ModelData.of("case", Fits.of(1, 0, 1, 0, 1, 0, 1, 0))
                        .withColumn("x", Fits.of(1, 0, 1, 0, 1, 0, 0, 1))
                        .withStrata(new int[] {0, 0, 1, 1, 2, 2, 3, 3}, List.of("a", "b", "c", "d")));
        assertThat(predictor.predict(Fits.of(1, 1), 0).mean()).isCloseTo(3, within(1e-7));
        assertThat(predictor.quantities(Fits.of(1, 1), 0).get("relative").mean())
                .isCloseTo(Math.sqrt(3), within(1e-7));
    }

    @Test
    void aStateWithoutAnAverageRowHasNoRelativeRatioAndOneOfTheWrongLengthIsRefused() {
        Fit fit = Fits.maximum(new CoxModel().likelihood(FollowUp.plain()));
        assertThat(new Ratios(fit, Details.empty(), "hazard ratio").quantities(ROWS[0], 0))
                .isEmpty();
        assertThatThrownBy(() -> new Ratios(fit, Details.empty().with("averageRow", Fits.of(0, 1)), "hazard ratio"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("average row");
    }
}
