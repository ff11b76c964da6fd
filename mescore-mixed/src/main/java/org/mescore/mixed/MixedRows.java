package org.mescore.mixed;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;

/**
 * The rows of positive weight, sorted by the factor that has the most levels.
 *
 * @param x the fixed part's working columns
 * @param source each row's index in the data
 */
record MixedRows(
        Responses responses, double[][] x, double[] offset, int[] source, List<Grouping> groupings, int threads) {
    /** The rows of some data, whose fixed part has been laid out already. */
    static MixedRows of(ModelData data, RowLikelihood fixed, Link link) {
        double[] ones = Dense.filled(data.rows(), 1);
        double[] frequency = data.weights().orElse(ones);
        double[] trials = data.response().size() > 1 ? data.response().get(1) : ones;
        int[] kept = IntStream.range(0, data.rows())
                .filter(i -> frequency[i] * trials[i] > 0)
                .toArray();
        int[] order = sorted(
                kept,
                data.random().stream()
                        .map(ModelData.RandomTerm::group)
                        .max(Comparator.comparingInt(factor -> factor.labels().size()))
                        .orElseThrow()
                        .codes());
        List<Block> blocks = fixed.rows().collect((block, scratch, out) -> out.add(block));
        double[] whole = new double[kept.length];
        Function<Function<Block, double[]>, double[]> gather = part -> {
            int at = 0;
            for (Block block : blocks) {
                System.arraycopy(part.apply(block), 0, whole, at, block.rows());
                at += block.rows();
            }
            return Dense.select(whole, order);
        };
        int[] source = Arrays.stream(order).map(i -> kept[i]).toArray();
        double[] weight = gather.apply(Block::weight);
        return new MixedRows(
                new Responses(link, gather.apply(Block::y), weight),
                IntStream.range(0, fixed.size())
                        .mapToObj(j -> gather.apply(block -> block.x()[j]))
                        .toArray(double[][]::new),
                gather.apply(Block::offset),
                source,
                Grouping.all(data, source, weight, fixed.size()),
                data.execution().threads());
    }

    /** The places among some rows in the order of their codes, which ties keep. */
    private static int[] sorted(int[] rows, int[] codes) {
        int[] next = new int[Arrays.stream(codes).max().orElse(0) + 2];
        for (int row : rows) {
            next[codes[row] + 1]++;
        }
        for (int level = 1; level < next.length; level++) {
            next[level] += next[level - 1];
        }
        int[] order = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            order[next[codes[rows[i]]]++] = i;
        }
        return order;
    }

    int count() {
        return offset.length;
    }

    /** The number of working coordinates. */
    int size() {
        return groupings.get(groupings.size() - 1).covariance().end();
    }

    List<Covariance> covariances() {
        return groupings.stream().map(Grouping::covariance).toList();
    }

    /** The coordinates on the diagonals of all Λ. */
    int[] diagonal() {
        return covariances().stream().flatMapToInt(Covariance::diagonal).toArray();
    }

    boolean hasOneIntercept() {
        return size() == x.length + 1 && groupings.get(0).covariance().intercept() == 0;
    }

    /** A point of the fixed part, with independent effects of one standard deviation. */
    double[] point(double[] fixed, double sd) {
        double[] point = Arrays.copyOf(Arrays.copyOf(fixed, x.length), size());
        Arrays.stream(diagonal()).forEach(j -> point[j] = sd);
        return point;
    }

    /** The offset plus Xγ of some rows. */
    double[] predictors(double[] point, int from, int to) {
        double[] eta = Arrays.copyOfRange(offset, from, to);
        for (int j = 0; j < x.length; j++) {
            double[] column = x[j];
            for (int i = 0; i < eta.length; i++) {
                eta[i] += point[j] * column[from + i];
            }
        }
        return eta;
    }

    /** The same rows, with no weight on those whose index in the data passes a test. */
    MixedRows without(IntPredicate gone) {
        double[] weight = responses.weight().clone();
        Arrays.setAll(weight, i -> gone.test(source[i]) ? 0 : weight[i]);
        return new MixedRows(
                new Responses(responses.link(), responses.y(), weight), x, offset, source, groupings, threads);
    }

    /** Where each level's rows start, and where the last one's end, if the rows are sorted by the one grouping. */
    int[] starts() {
        int[] codes = groupings.get(0).codes();
        return IntStream.rangeClosed(0, count())
                .filter(i -> i == 0 || i == count() || codes[i] != codes[i - 1])
                .toArray();
    }

    /** The model whose only random effect is the intercept of one grouping. */
    MixedRows withIntercept(Grouping only) {
        if (hasOneIntercept()) {
            return this;
        }
        int[] order = sorted(IntStream.range(0, count()).toArray(), only.codes());
        Covariance one = new Covariance(
                only.name(), List.of(Regression.INTERCEPT), new int[] {-1}, new int[1], Dense.identity(1), x.length);
        return new MixedRows(
                new Responses(
                        responses.link(), Dense.select(responses.y(), order), Dense.select(responses.weight(), order)),
                Arrays.stream(x).map(column -> Dense.select(column, order)).toArray(double[][]::new),
                Dense.select(offset, order),
                Arrays.stream(order).map(i -> source[i]).toArray(),
                List.of(new Grouping(
                        one,
                        only.labels(),
                        Arrays.stream(order).map(i -> only.codes()[i]).toArray(),
                        new double[][] {Dense.filled(count(), 1)})),
                threads);
    }
}
