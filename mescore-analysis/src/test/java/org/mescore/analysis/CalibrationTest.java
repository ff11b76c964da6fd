package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * How often the tests reject a true null hypothesis at 5%. By default a few quick studies run; {@code -Dsweep=N} runs every
 * model under every layout on N data sets, and prints the tables of the manual. {@code -Dlayouts=PREFIX} and {@code -Dmodels=REGEX} choose some.
 */
class CalibrationTest {
    private static final int SWEEP = Integer.getInteger("sweep", 0);
    private static final int QUICK = 200;

    /** A test may truly reject 7%, and three standard errors more by the chance of these draws. */
    private static double most(int sets) {
        return 0.07 + 3 * Math.sqrt(0.05 * 0.95 / sets);
    }

    @ParameterizedTest
    @CsvSource({
        "LOGIT, MODEL, 2",
        "LOGIT, THREE_CLUSTERS, 3",
        "COX, THREE_CLUSTERS, 2.5",
        "ORDINAL, UNEQUAL_CLUSTERS, 2.5",
        "POISSON, PANEL, 3",
        "POISSON, ABSORBED_CLUSTERS, 1",
        "POISSON, ABSORBED_FIRTH_WALD, 1.5",
        "NEGBIN, ABSORBED_WALD, 1",
        "GAMMA, ABSORBED_WALD, 0.5",
        "LOGIT, SAMPLING_FIRTH, 1.5",
        "LOGIT, SURVEY_PAIRS, 1.5",
        "LOGIT, IMPUTED, 2",
        "CAUSE, MODEL, 2",
        "FINE_GRAY, MODEL, 2",
        "FINE_GRAY, FIRTH, 2",
        "LOGIT, EXACT, 2.5",
        "POISSON, EXACT_MID, 2"
    })
    void testsKeepTheirLevelAndFindAnEffect(NullStudy.Response response, NullStudy.Layout layout, double effect) {
        NullStudy study = new NullStudy(response, layout);
        assertThat(Arrays.stream(study.rejections(QUICK, 0)).limit(NullStudy.TESTS.size()))
                .allMatch(share -> share < most(QUICK));
        assertThat(study.rejections(QUICK / 5, effect)[0]).isGreaterThan(0.5);
    }

    @Test
    @EnabledIfSystemProperty(named = "sweep", matches = "[0-9]+")
    void everyModelUnderEveryLayout() {
        List<NullStudy> missed = new ArrayList<>();
        StringBuilder table = new StringBuilder();
        for (NullStudy.Layout layout : NullStudy.Layout.values()) {
            if (!layout.name().startsWith(System.getProperty("layouts", ""))) {
                continue;
            }
            StringBuilder line = new StringBuilder("| " + layout + " |");
            for (NullStudy.Response response : NullStudy.Response.values()) {
                NullStudy study = new NullStudy(response, layout);
                if (study.exists() && response.name().matches(System.getProperty("models", ".*"))) {
                    double[] shares = study.rejections(SWEEP, 0);
                    double worst = Arrays.stream(shares, 0, NullStudy.TESTS.size())
                            .max()
                            .orElseThrow();
                    line.append(String.format(Locale.ROOT, " %.1f (%.1f)", 100 * shares[0], 100 * worst));
                    Logger.getGlobal().info(study + " " + Arrays.toString(shares));
                    if (worst > most(SWEEP)) {
                        missed.add(study);
                    }
                }
                line.append(" |");
            }
            table.append('\n').append(line);
        }
        Logger.getGlobal().info(table.toString());
        // The estimates are biased there, and the fit warns of that.
        assertThat(missed)
                .isSubsetOf(
                        new NullStudy(NullStudy.Response.FINE_GRAY, NullStudy.Layout.FACTOR_SMALL),
                        new NullStudy(NullStudy.Response.GAMMA, NullStudy.Layout.ABSORBED_SAMPLING),
                        new NullStudy(NullStudy.Response.NEGBIN, NullStudy.Layout.ABSORBED_SAMPLING));
    }
}
