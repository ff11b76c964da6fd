package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/**
 * One factor with all the effects that vary among its levels.
 *
 * @param labels of the levels that have rows
 * @param z the standardised column of each effect
 */
record Grouping(Covariance covariance, List<String> labels, int[] codes, double[][] z) {
    /** A column whose part outside the earlier ones is below this share of its square is a combination of them. */
    private static final double ALIASED = 1e-12;

    /** The groupings of some of the data's rows, which have these weights. Their coordinates follow so many others. */
    static List<Grouping> all(ModelData data, int[] rows, double[] weight, int fixed) {
        Map<String, Builder> byName = new LinkedHashMap<>();
        int place = data.columns().size() + (data.hasIntercept() ? 1 : 0);
        for (ModelData.RandomTerm term : data.random()) {
            byName.computeIfAbsent(term.group().name(), name -> new Builder(term.group(), data, rows, weight))
                    .add(term, place);
            place += term.slopes().size();
        }
        List<Grouping> all = new ArrayList<>();
        for (Builder builder : byName.values()) {
            Grouping next = builder.build(
                    all.isEmpty() ? fixed : all.get(all.size() - 1).covariance.end());
            all.forEach(next::requireDistinct);
            all.add(next);
        }
        return all;
    }

    String name() {
        return covariance.group();
    }

    int levels() {
        return labels.size();
    }

    /** Whether each of its levels lies within one level of another factor. */
    boolean isNestedIn(Grouping other) {
        int[] owners = new int[levels()];
        IntStream.range(0, codes.length).forEach(i -> owners[codes[i]] = other.codes[i]);
        return IntStream.range(0, codes.length).allMatch(i -> owners[codes[i]] == other.codes[i]);
    }

    private void requireDistinct(Grouping other) {
        if (levels() == other.levels()
                && !Collections.disjoint(covariance.terms(), other.covariance.terms())
                && isNestedIn(other)) {
            throw new InputException(other.name() + " and " + name()
                    + " group the rows in the same way, so their variances cannot be told apart; keep one of them.");
        }
    }

    private static final class Builder {
        private final ModelData.Factor factor;
        private final ModelData data;
        private final int[] rows;
        private final double[] weight;
        private final List<String> terms = new ArrayList<>();
        private final List<Effect> effects = new ArrayList<>();

        private record Effect(int place, int block, double centre, double scale, double[] z) {}

        Builder(ModelData.Factor factor, ModelData data, int[] rows, double[] weight) {
            this.factor = factor;
            this.data = data;
            this.rows = rows;
            this.weight = weight;
        }

        /** A slope's column is centred only beside its own intercept, since that changes no model. */
        void add(ModelData.RandomTerm term, int place) {
            int block = effects.size();
            if (term.intercept()) {
                terms.add(Regression.INTERCEPT);
                effects.add(new Effect(-1, block, 0, 1, Dense.filled(rows.length, 1)));
            }
            double total = Dense.sum(weight, weight.length);
            for (int j = 0; j < term.slopes().size(); j++) {
                ModelData.Column column = term.slopes().get(j);
                double[] values = Dense.select(
                        data.require(column.name(), column.values().get(), "must be finite", value -> true), rows);
                double mean = Dense.dot(weight, values) / total;
                double[] centred =
                        Arrays.stream(values).map(value -> value - mean).toArray();
                double spread = Math.sqrt(
                        Dense.dot(weight, Dense.elementwise(centred, centred)) / (total > 1 ? total - 1 : total));
                double scale = spread > ALIASED * Math.abs(mean) ? spread : mean == 0 ? 1 : Math.abs(mean);
                terms.add(column.name());
                effects.add(new Effect(
                        place + j,
                        block,
                        term.intercept() ? mean : 0,
                        scale,
                        Dense.scaled(term.intercept() ? centred : values, 1 / scale)));
            }
        }

        Grouping build(int first) {
            int[] renumbered = new int[factor.labels().size()];
            Arrays.stream(rows).forEach(i -> renumbered[factor.codes()[i]] = 1);
            List<String> labels = new ArrayList<>();
            for (int level = 0; level < renumbered.length; level++) {
                if (renumbered[level] == 1) {
                    renumbered[level] = labels.size();
                    labels.add(factor.labels().get(level));
                }
            }
            if (labels.size() < 2) {
                throw new InputException("A random effect needs at least 2 groups, but " + factor.name() + " is "
                        + Wording.quote(labels.get(0)) + " in every row that is fitted; leave its term out.");
            }
            requireIndependentColumns();
            double[][] toUser = new double[effects.size()][effects.size()];
            for (int t = 0; t < toUser.length; t++) {
                Effect effect = effects.get(t);
                toUser[t][t] = 1 / effect.scale;
                toUser[effect.block][t] -= effect.centre / effect.scale;
            }
            return new Grouping(
                    new Covariance(
                            factor.name(),
                            List.copyOf(terms),
                            effects.stream().mapToInt(Effect::place).toArray(),
                            effects.stream().mapToInt(Effect::block).toArray(),
                            toUser,
                            first),
                    labels,
                    Arrays.stream(rows).map(i -> renumbered[factor.codes()[i]]).toArray(),
                    effects.stream().map(Effect::z).toArray(double[][]::new));
        }

        private void requireIndependentColumns() {
            double[][] z = effects.stream().map(Effect::z).toArray(double[][]::new);
            double[][] gram =
                    Arrays.stream(z).map(column -> Dense.times(z, column)).toArray(double[][]::new);
            Cholesky pivots = Cholesky.of(gram);
            for (int t = 0; t < z.length; t++) {
                if (!(gram[t][t] > ALIASED * rows.length && pivots.pivot(t) * pivots.pivot(t) > ALIASED * gram[t][t])) {
                    throw new InputException("Among the random effects of " + factor.name() + ", " + terms.get(t)
                            + " is zero, or is given by earlier ones, so it has no variance of its own. "
                            + "A term has an intercept unless it starts with 0, as in (0 + x | g).");
                }
            }
        }
    }
}
