package org.mescore.core.internal.wald;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mescore.contract.internal.Textbook.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.contract.internal.Textbook;

class TailsTest {
    private static final double NORMAL = Double.POSITIVE_INFINITY;

    /** From R 4.2.2's pchisq and pf with log = TRUE, on both sides of where the probability underflows. */
    @ParameterizedTest
    @CsvSource({
        "1e-08, 1, Infinity, -3.46530686132996e-05",
        "3.84, 1, Infinity, -1.30065213932477",
        "7, 4, Infinity, -0.866818172886038",
        "1300, 10, Infinity, -272.417294363419",
        "1450, 10, Infinity, -304.799959185887",
        "4000, 301, Infinity, -636.719743356378",
        "0.5, 1, 7, -0.298990120549537",
        "9, 3, 2.5, -0.652040963007374",
        "40, 5, 12, -2.79808026243247",
        "1e+80, 2, 9, -355.705908707523"
    })
    void tailsAreThoseOfR(double statistic, int k, double degrees, double log10P) {
        assertClose(Tails.log10P(statistic, k, degrees), log10P, Textbook.ROUNDING);
    }

    /** With k = 2 the tails are exp(−x/2) and (1 + x/ν)^(−ν/2), and with k = 4 the latter gains the factor 1 + (ν/2)x/(x + ν). */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 30, 1330, 1340, 2500, 1e6})
    void evenDegreesHaveClosedForms(double x) {
        assertClose(Tails.log10P(x, 2, NORMAL), -x / 2 / Math.log(10), Textbook.ROUNDING);
        assertClose(Tails.log10P(x, 2, 4000), -2000 * Math.log10(1 + x / 4000), Textbook.ROUNDING);
        assertClose(
                Tails.log10P(x, 4, 4000),
                -2000 * Math.log10(1 + x / 4000) + Math.log10(1 + 2000 * x / (x + 4000)),
                Textbook.ROUNDING);
    }

    /** From R 4.2.2's qt. */
    @ParameterizedTest
    @CsvSource({
        "0.95, Infinity, 1.95996398454005",
        "0.999999, Infinity, 4.89163847569293",
        "0.95, 1, 12.7062047361747",
        "0.9, 7.5, 1.87574747921129"
    })
    void criticalValuesAreTwoSided(double level, double degrees, double expected) {
        assertClose(Tails.critical(level, degrees), expected, Textbook.ROUNDING);
    }

    @Test
    void theEndsAreExactAndWhatIsUndefinedIsNaN() {
        assertThat(Tails.log10P(0, 3, NORMAL)).isZero();
        assertThat(Tails.log10P(0, 3, 5)).isZero();
        assertThat(Tails.log10P(Double.POSITIVE_INFINITY, 1, 5)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Tails.log10P(-1, 1, NORMAL)).isNaN();
        assertThat(Tails.log10P(Double.NaN, 1, NORMAL)).isNaN();
        assertThat(Tails.log10P(1, 1, 0)).isNaN();
        assertThat(Tails.critical(0.95, 0)).isNaN();
    }
}
