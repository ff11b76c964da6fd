package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.RandomPart;
import org.mescore.api.Status;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/**
 * How often the default limits of models with random effects cover the truth, and their tests reject a true null hypothesis. By default a
 * few quick studies run; {@code -Dsweep=N} runs all on N data sets, and prints the table of the manual.
 */
class MixedCalibrationTest {
    private static final int SWEEP = Integer.getInteger("sweep", 0);

    /** The slope of a number within groups, and the effect of a rare exposure. Neither the groups' arm nor the factor has any. */
    private static final double SLOPE = 0.4;

    private static final double EXPOSURE = 1;

    enum Design {
        CENTRES(Link.LOGIT, 20, 10, -2, 1, "(1 | g)"),
        RARE_EVENTS(Link.LOGIT, 30, 10, -3.5, 0.7, "(1 | g)"),
        TEN_CLUSTERS(Link.LOGIT, 10, 30, -1.5, 0.7, "(1 | g)"),
        SIX_CLUSTERS(Link.LOGIT, 6, 50, -1.5, 0.7, "(1 | g)"),
        SIX_BY_FIRTH(Link.LOGIT, 6, 50, -1.5, 0.7, "(1 | g)"),
        SIX_SPARSE(Link.LOGIT, 6, 15, -2.5, 1, "(1 | g)"),
        TRIPLES(Link.LOGIT, 60, 3, -1.5, 2, "(1 | g)"),
        NO_VARIANCE(Link.LOGIT, 20, 10, -2, 0, "(1 | g)"),
        PROBIT(Link.PROBIT, 20, 10, -1.2, 0.6, "(1 | g)"),
        CLOGLOG(Link.CLOGLOG, 20, 10, -2, 0.8, "(1 | g)"),
        CAUCHIT(Link.CAUCHIT, 20, 10, -1.5, 0.8, "(1 | g)"),
        COUNTS(Link.LOG, 20, 6, -1.5, 0.7, "(1 | g)"),
        SLOPES(Link.LOG, 12, 12, -0.5, 0.6, "(1 + z | g)"),
        INDEPENDENT_SLOPES(Link.LOGIT, 16, 14, -1.5, 0.8, "(z || g)"),
        CROSSED(Link.LOGIT, 20, 10, -1.5, 0.8, "(1 | g) + (1 | h)"),
        NESTED(Link.LOGIT, 12, 20, -1.5, 0.8, "(1 | g/h)");

        final Link link;
        final int groups;
        final int size;
        final double base;
        final double sd;
        final String terms;

        Design(Link link, int groups, int size, double base, double sd, String terms) {
            this.link = link;
            this.groups = groups;
            this.size = size;
            this.base = base;
            this.sd = sd;
            this.terms = terms;
        }

        Analysis draw(int set) {
            Random random = new Random(new SplittableRandom(1009L * set + ordinal()).nextLong());
            int n = groups * size;
            double[][] columns = new double[7][n];
            double[][] effects = new double[3][2 * groups];
            Arrays.stream(effects).forEach(own -> Arrays.setAll(own, k -> sd * random.nextGaussian()));
            for (int i = 0; i < n; i++) {
                int g = i / size;
                int h = this == NESTED ? 2 * g + i % 2 : i % size;
                double x = i % 13 == 0 ? 1 : 0;
                double z = random.nextGaussian();
                double eta = base + EXPOSURE * x + SLOPE * z + effects[0][g];
                eta += terms.contains("z") ? effects[1][g] * z / 2 : terms.contains("h") ? effects[2][h] / 2 : 0;
                double y = link == Link.LOG
                        ? SearchSweepTest.count(Math.exp(eta), random)
                        : random.nextDouble() < link.mean(eta) ? 1 : 0;
                double[] row = {y, x, z, g % 2, random.nextInt(3), g, h};
                for (int j = 0; j < row.length; j++) {
                    columns[j][i] = row[j];
                }
            }
            List<String> names = List.of("y", "x", "z", "arm", "f", "g", "h");
            return Analysis.of(
                            Table.of(IntStream.range(0, names.size())
                                    .mapToObj(j -> Column.of(names.get(j), columns[j]))
                                    .toList()),
                            "y ~ x + z + arm + factor(f) + " + terms)
                    .withFamily(link == Link.LOG ? Family.POISSON : Family.BINOMIAL)
                    .withLink(link)
                    .withMethod(this == SIX_BY_FIRTH ? "firth" : "auto")
                    .withContrast("`factor(f)2` - `factor(f)1`")
                    .withMargins("arm");
        }

        /** The shares of sets that miss x, z, arm and the standard deviation, reject the factor, a contrast and a margin, and take Firth's method. */
        double[] errors(int sets) {
            return IntStream.range(0, sets)
                    .parallel()
                    .mapToObj(set -> {
                        Fit fit = draw(set).fit().result();
                        assertThat(fit.status()).as("%s %d", this, set).isEqualTo(Status.CONVERGED);
                        RandomPart.Deviation own = fit.random().deviations().stream()
                                .filter(term -> term.group().equals("g"))
                                .findFirst()
                                .orElseThrow();
                        return Stream.of(
                                        misses(fit.coefficient("x"), EXPOSURE),
                                        misses(fit.coefficient("z"), SLOPE),
                                        misses(fit.coefficient("arm"), 0),
                                        !(own.lower() <= sd && sd <= own.upper()),
                                        !(fit.termTests().get(0).pValue() >= 0.05),
                                        misses(fit.contrasts().get(0), 0),
                                        misses(fit.margins().get(0).difference(), 0),
                                        fit.method().equals("firth"))
                                .mapToDouble(holds -> holds ? 1.0 / sets : 0)
                                .toArray();
                    })
                    .reduce((a, b) -> Dense.plus(a, 1, b))
                    .orElseThrow();
        }

        private static boolean misses(Coefficient c, double truth) {
            return !(c.lower() <= truth && truth <= c.upper());
        }
    }

    /** A limit may truly miss 7%, and three standard errors more by the chance of these draws. */
    private static void assertKeepsItsLevel(double[] errors, int sets) {
        assertThat(Arrays.stream(errors).limit(7)).allMatch(share -> share < 0.07 + 3 * Math.sqrt(0.05 * 0.95 / sets));
    }

    @ParameterizedTest
    @EnumSource(names = {"CENTRES", "SIX_CLUSTERS", "COUNTS"})
    void limitsCoverAndTestsKeepTheirLevel(Design design) {
        assertKeepsItsLevel(design.errors(150), 150);
    }

    /** Trials of two arms of 150, with 3% of events and a log odds ratio of −0.5 on average. */
    @ParameterizedTest
    @CsvSource({"5, 0.5", "10, 0.3", "10, 0.8", "25, 0.5"})
    void aMetaAnalysisCoversTheMeanEffectAndThatOfANewStudy(int studies, double sd) {
        int sets = Math.max(SWEEP, 60);
        double[] misses = new double[2];
        for (int set = 0; set < sets; set++) {
            Random random = new Random(new SplittableRandom(77L * set + studies).nextLong());
            double[][] columns = new double[3][2 * studies];
            for (int i = 0; i < 2 * studies; i += 2) {
                double base = -3.5 + 0.7 * random.nextGaussian();
                for (int arm = 0; arm < 2; arm++) {
                    double risk = Link.LOGIT.mean(base + arm * (-0.5 + sd * random.nextGaussian()));
                    columns[0][i + arm] =
                            random.doubles(150).filter(u -> u < risk).count();
                    columns[1][i + arm] = arm;
                    columns[2][i + arm] = i;
                }
            }
            Table table = Table.of(Column.of("y", columns[0]), Column.of("x", columns[1]), Column.of("g", columns[2]));
            Fit fit = Analysis.of(table, "cbind(y, 150 - y) ~ x + (1 + x | g)")
                    .fit()
                    .result();
            RandomPart.MetaAnalysis pooled = fit.random().metaAnalysis().orElseThrow();
            misses[0] += Design.misses(fit.coefficient("x"), -0.5) ? 1.0 / sets : 0;
            misses[1] += (Link.PROBIT.mean((pooled.predictionLower() + 0.5) / sd)
                            + Link.PROBIT.mean(-(pooled.predictionUpper() + 0.5) / sd))
                    / sets;
        }
        if (SWEEP > 0) {
            Logger.getGlobal().info(studies + " studies, sd " + sd + ": " + Arrays.toString(misses));
        }
        assertKeepsItsLevel(misses, sets);
    }

    @ParameterizedTest
    @EnumSource
    @EnabledIfSystemProperty(named = "sweep", matches = "[0-9]+")
    void everyDesign(Design design) {
        double[] errors = design.errors(SWEEP);
        Logger.getGlobal()
                .info(IntStream.range(0, errors.length)
                        .mapToObj(k -> String.format(Locale.ROOT, "%.1f", 100 * (k < 4 ? 1 - errors[k] : errors[k])))
                        .collect(Collectors.joining(" | ", "| " + design + " | ", " |")));
        // Firth's profile limits for the arm are too narrow with six groups, and the fit warns of that.
        if (design == Design.SIX_BY_FIRTH) {
            assertThat(design.draw(0).fit().result().warnings()).anyMatch(warning -> warning.contains("inform arm"));
            errors[2] = 0;
        }
        assertKeepsItsLevel(errors, SWEEP);
    }
}
