package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;

/**
 * Seeded sparse data in which an exposure of three levels has no effect, and how often each kind of test of it rejects at 5%.
 * The tests are of one coefficient, of the contrast of two, of the whole factor, of a margin, and of an idle number's slope.
 */
record NullStudy(Response response, Layout layout) {
    static final List<String> TESTS = List.of("coefficient", "contrast", "joint", "margin", "slope");

    /** A model, with its linear predictor in the reference group. */
    enum Response {
        LOGIT("binomial", -2),
        PROBIT("binomial", -2),
        POISSON("poisson", -1.7),
        QUASIPOISSON("quasipoisson", -0.7),
        NEGBIN("negbin", -0.5),
        GAMMA("gamma", 0),
        GAUSSIAN("gaussian", 0),
        COX("cox", -1.5),
        CAUSE("cox", -1.2),
        FINE_GRAY("cox", -1.2),
        MATCHED("binomial", -1),
        ORDINAL("ordinal", -1.3),
        MULTINOMIAL("multinomial", -1.7);

        final String family;
        final double base;

        Response(String family, double base) {
            this.family = family;
            this.base = base;
        }

        boolean absorbs() {
            return ordinal() < COX.ordinal();
        }

        boolean competes() {
            return this == CAUSE || this == FINE_GRAY;
        }

        boolean hasFirth() {
            return this != QUASIPOISSON && this != GAMMA && this != GAUSSIAN;
        }
    }

    /** Groups of rows, the share of the rows or else the number of groups that have each of the two exposures, and the analysis. */
    enum Layout {
        MODEL(40, 4, 0.12, "", ""),
        ROBUST(40, 4, 0.12, "", "robust"),
        RARE_ROBUST(100, 4, 0.3, "", "robust rare"),
        THREE_CLUSTERS(30, 12, 3, "", "cluster"),
        UNEQUAL_CLUSTERS(12, 24, 4, "", "cluster unequal"),
        FORTY_CLUSTERS(40, 8, 13, "", "cluster"),
        CASE_WEIGHTS(30, 12, 6, "", "cluster weights"),
        SAMPLING(75, 4, 0.15, "", "weights sampling"),
        SAMPLING_FIRTH(75, 4, 0.15, "", "weights sampling firth"),
        SAMPLING_CLUSTERS(30, 12, 6, "", "weights sampling cluster"),
        SURVEY_PAIRS(30, 12, 0.15, "", "weights sampling cluster pairs"),
        SURVEY_EXPOSED_UNITS(30, 12, 6, "", "weights sampling cluster pairs"),
        SURVEY_ROWS(75, 4, 0.15, "", "weights sampling strata"),
        IMPUTED(40, 4, 0.2, "", "imputed"),
        IMPUTED_FIRTH(25, 4, 0.2, "", "imputed firth"),
        IMPUTED_CLUSTERS(30, 8, 0.2, "", "imputed cluster"),
        EXACT(25, 4, 0.25, "", "exact"),
        EXACT_MID(25, 4, 0.25, "", "exact mid"),
        FIRTH(25, 4, 0.2, "", "firth"),
        FACTOR_WALD(20, 12, 0.3, "+ g", "wald"),
        FACTOR_ROBUST(20, 12, 0.3, "+ g", "robust"),
        FACTOR_SMALL(25, 4, 0.3, "+ g", "wald"),

        ABSORBED_WALD(150, 3, 0.3, "| g", "wald"),
        ABSORBED_FIRTH(60, 4, 0.3, "| g", "firth"),
        ABSORBED_FIRTH_WALD(60, 4, 0.3, "| g", "wald firth"),
        ABSORBED_ROBUST(150, 3, 0.3, "| g", "robust"),
        ABSORBED_CLUSTERS(150, 3, 0.3, "| g", "cluster"),
        ABSORBED_SAMPLING(60, 8, 0.3, "| g", "weights sampling"),
        PANEL(30, 12, 4, "| g + period", "cluster late");

        final int groups;
        final int size;
        final double exposed;
        final String factors;
        final List<String> options;

        Layout(int groups, int size, double exposed, String factors, String options) {
            this.groups = groups;
            this.size = size;
            this.exposed = exposed;
            this.factors = factors;
            this.options = List.of(options.split(" "));
        }

        boolean has(String option) {
            return options.contains(option);
        }
    }

    /** Whether the model takes the layout. Matched sets take no other factor of the groups, and weights there are copies. */
    boolean exists() {
        return (response.absorbs() || !layout.factors.startsWith("|"))
                && (response.hasFirth() || !layout.has("firth"))
                && ((layout != Layout.ABSORBED_FIRTH && layout != Layout.IMPUTED_FIRTH)
                        || response == Response.LOGIT
                        || response == Response.POISSON)
                && (!layout.has("exact")
                        || List.of(Response.LOGIT, Response.POISSON, Response.MATCHED)
                                .contains(response))
                && (response != Response.MATCHED
                        || (layout.factors.isEmpty() && !layout.has("weights") && !layout.has("imputed")));
    }

    /** For each test, the share of data sets in which it rejects, and then the share without a test of the coefficient. */
    double[] rejections(int sets, double effect) {
        double[] shares = new double[TESTS.size() + 1];
        IntStream.range(0, sets)
                .parallel()
                .mapToObj(set ->
                        pValues(draw(new SplittableRandom(1000003L * toString().hashCode() + set), effect)))
                .toList()
                .forEach(p -> {
                    IntStream.range(0, p.length).forEach(k -> shares[k] += p[k] < 0.05 ? 1.0 / sets : 0);
                    shares[p.length] += Double.isNaN(p[0]) ? 1.0 / sets : 0;
                });
        return shares;
    }

    private double[] pValues(Table table) {
        String prefix = response == Response.MULTINOMIAL ? "2:" : "";
        Analysis analysis = Analysis.of(
                        table,
                        (response.family.equals("cox") ? "Surv(time, y)" : "y") + " ~ x + z + u "
                                + (response == Response.MATCHED ? "+ strata(set)" : layout.factors))
                .withModel(response.family)
                .withContrast(prefix + "xb - " + prefix + "xc");
        analysis = layout.has("exact") ? analysis : analysis.withMargins("x");
        if (response.competes()) {
            analysis = analysis.withEvent("1")
                    .withCensored("0")
                    .withHazard(response == Response.CAUSE ? "cause" : "subdistribution");
        }
        if (response == Response.PROBIT || response == Response.GAMMA) {
            analysis = analysis.withLink(response == Response.PROBIT ? Link.PROBIT : Link.LOG);
        }
        for (String option : layout.options) {
            analysis = switch (option) {
                case "robust" -> analysis.withRobustErrors();
                case "cluster" -> analysis.withClusters("g");
                case "pairs" -> analysis.withSurveyStrata("pair");
                case "strata" -> analysis.withSurveyStrata("x");
                case "imputed" -> analysis.withImputations("imputation");
                case "weights" -> analysis.withWeights("w");
                case "sampling" -> analysis.withWeightType(WeightType.SAMPLING);
                case "firth" -> analysis.withMethod("firth(search=none)");
                case "exact" -> analysis.withMethod("exact");
                case "mid" -> analysis.withMethod("exact(tails=mid)");
                case "wald" -> analysis.withSettings(Settings.defaults().withIntervals(Intervals.WALD));
                default -> analysis;
            };
        }
        // The search for other maxima takes most of a second where many levels of these models are empty.
        if (layout.factors.startsWith("+")
                && (response.family.equals("cox") || response == Response.MULTINOMIAL)
                && analysis.check().separation().isSeparated()) {
            analysis = analysis.withMethod("firth(search=none)");
        }
        // Where no set with an exposed row has a case, that level is aliased and its contrast is refused.
        if (response == Response.MATCHED
                && analysis.check().separation().states().containsValue(State.ALIASED)) {
            return Dense.filled(TESTS.size(), Double.NaN);
        }
        Fit fit = analysis.fit().result();
        return Stream.of(
                        Stream.of(fit.coefficient(prefix + "xb").pValue()),
                        fit.contrasts().stream().map(Coefficient::pValue),
                        fit.termTests().stream()
                                .filter(test -> test.term().equals("x"))
                                .map(TermTest::pValue),
                        fit.margins().stream().map(margin -> margin.difference().pValue()),
                        Stream.of(fit.coefficient(prefix + "u").pValue()))
                .mapToDouble(own -> own.findFirst().orElse(Double.NaN))
                .toArray();
    }

    /** Groups differ wherever the analysis allows for that. Sampling weights favour the exposed, and vary within each level. */
    private Table draw(SplittableRandom random, double effect) {
        List<double[]> rows = new ArrayList<>();
        for (int g = 0; g < layout.groups; g++) {
            double level = layout.has("cluster") || !layout.factors.isEmpty() ? 0.6 * random.nextGaussian() : 0;
            int size = layout.has("unequal") ? layout.size * (1 + g % 4) / 2 : layout.size;
            for (int i = 0; i < size; i++) {
                // Matched sets need their exposure to vary, so only every other row of an exposed group has it.
                boolean spared = layout.has("late") ? 2 * i < size : response == Response.MATCHED && i % 2 == 0;
                int arm = (int)
                        (layout.exposed < 1 ? random.nextDouble() / layout.exposed : spared ? 2 : g / layout.exposed);
                int x = arm < 2 ? arm + 1 : 0;
                double z = column(random);
                double eta = response.base - (layout.has("rare") ? 1.7 : 0) + level + 0.3 * z + (x == 1 ? effect : 0);
                double wait = random.nextExponential() / Math.exp(eta);
                double weight = (layout.has("sampling") && x == 0 ? 8 : 1) * Math.exp(0.5 * random.nextGaussian());
                double[] end = response.competes()
                        ? competing(random, eta, wait, x)
                        : new double[] {outcome(random, eta, wait), Math.min(1, wait)};
                rows.add(new double[] {end[0], z, weight, end[1], i, rows.size() / 4, x, g, column(random)});
            }
        }
        int sets = layout.has("imputed") ? 5 : 1;
        double[][] columns = Dense.transpose((sets > 1 ? imputed(rows, sets, random) : rows).toArray(double[][]::new));
        return Table.of(
                Column.of(
                        "imputation",
                        IntStream.range(0, sets * rows.size())
                                .mapToDouble(i -> 1 + i / rows.size())
                                .toArray()),
                Column.of("y", columns[0]),
                Column.of("z", columns[1]),
                Column.of("u", columns[8]),
                Column.of("w", columns[2]),
                Column.of("time", columns[3]),
                Column.of("period", columns[4]),
                Column.of(
                        "pair",
                        Arrays.stream(columns[7]).map(g -> Math.floor(g / 2)).toArray()),
                Column.of("set", columns[5]),
                Column.of(
                        "x",
                        Arrays.stream(columns[6])
                                .mapToObj(x -> List.of("a", "b", "c").get((int) x))
                                .toList()),
                Column.of(
                        "g",
                        Arrays.stream(columns[7]).mapToObj(g -> "g" + (int) g).toList()));
    }

    /** Exact inference needs discrete columns. */
    private double column(SplittableRandom random) {
        return layout.has("exact") ? Math.signum(random.nextGaussian()) : random.nextGaussian();
    }

    /** An outcome and its time. The exposure hastens the competing outcome, so only the hazard that is modelled is free of it. */
    private double[] competing(SplittableRandom random, double eta, double wait, int x) {
        double other = random.nextExponential() / (x == 1 ? 1.2 : 0.4);
        double censoring = 2 * random.nextDouble();
        // Under Fine and Gray's model the subdistribution hazard lasts until time 1, and only those that it spares have
        // another outcome.
        boolean event = response == Response.CAUSE ? wait < other : wait < 1;
        double time = event ? wait : other;
        return new double[] {censoring < time ? 0 : event ? 1 : 2, Math.min(time, censoring)};
    }

    private double outcome(SplittableRandom random, double eta, double wait) {
        double u = random.nextDouble();
        double odds = Math.exp(eta);
        return switch (response) {
            case LOGIT, MATCHED -> u < odds / (1 + odds) ? 1 : 0;
            case PROBIT -> 0.6 * eta > random.nextGaussian() ? 1 : 0;
            case POISSON -> count(random, odds);
            case QUASIPOISSON -> 2 * count(random, odds / 2);
            case NEGBIN -> count(random, odds * random.nextExponential());
            case GAMMA -> odds * (random.nextExponential() + random.nextExponential()) / 2;
            case GAUSSIAN -> eta + random.nextGaussian();
            case COX, CAUSE, FINE_GRAY -> wait < 1 ? 1 : 0;
            case ORDINAL -> u < odds / (3 + odds) ? 3 : u < odds / (1 + odds) ? 2 : 1;
            case MULTINOMIAL -> u < odds / (1.2 + odds) ? 2 : u < (0.2 + odds) / (1.2 + odds) ? 3 : 1;
        };
    }

    private static int count(SplittableRandom random, double mean) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** Every fourth row takes its exposure and its idle number from a donor with a like outcome, by the approximate Bayesian bootstrap. */
    private static List<double[]> imputed(List<double[]> rows, int sets, SplittableRandom random) {
        double middle = rows.stream().mapToDouble(row -> row[0]).average().orElseThrow();
        List<double[]> stacked = new ArrayList<>();
        for (int set = 0; set < sets; set++) {
            Map<Boolean, List<double[]>> donors = IntStream.range(0, rows.size())
                    .filter(i -> i % 4 != 0)
                    .mapToObj(rows::get)
                    .collect(Collectors.partitioningBy(
                            row -> row[0] > middle,
                            Collectors.collectingAndThen(
                                    Collectors.toList(),
                                    all -> all.stream()
                                            .map(row -> all.get(random.nextInt(all.size())))
                                            .toList())));
            for (int i = 0; i < rows.size(); i++) {
                double[] row = rows.get(i).clone();
                List<double[]> alike = donors.get(row[0] > middle);
                if (i % 4 == 0 && !alike.isEmpty()) {
                    double[] donor = alike.get(random.nextInt(alike.size()));
                    row[6] = donor[6];
                    row[8] = donor[8];
                }
                stacked.add(row);
            }
        }
        return stacked;
    }
}
