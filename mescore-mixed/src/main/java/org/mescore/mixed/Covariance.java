package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.core.kit.Dense;

/**
 * How the working coordinates give the covariance ΛΛ' of one group's effects, which are those of standardised columns.
 *
 * @param terms the effects' names
 * @param places of their columns in a predictor's row; −1 for an intercept
 * @param blocks for each effect, the earliest one that it is correlated with
 * @param toUser whose row t gives the effect of column t as the user wrote it
 * @param first the coordinate of Λ's leading entry; its other free entries follow row by row
 */
record Covariance(String group, List<String> terms, int[] places, int[] blocks, double[][] toUser, int first) {
    int size() {
        return terms.size();
    }

    /** The coordinate of a free entry of Λ. */
    int coordinate(int row, int column) {
        int at = first;
        for (int r = 0; r < row; r++) {
            at += r - blocks[r] + 1;
        }
        return at + column - blocks[row];
    }

    /** The coordinate after its last. */
    int end() {
        return coordinate(size() - 1, size() - 1) + 1;
    }

    IntStream diagonal() {
        return IntStream.range(0, size()).map(r -> coordinate(r, r));
    }

    /** The effect of the intercept, or −1. */
    int intercept() {
        return Arrays.stream(places).boxed().toList().indexOf(-1);
    }

    /** Λ. */
    double[][] factor(double[] point) {
        double[][] factor = new double[size()][size()];
        for (int r = 0; r < size(); r++) {
            System.arraycopy(point, coordinate(r, blocks[r]), factor[r], blocks[r], r - blocks[r] + 1);
        }
        return factor;
    }

    /** The standardised columns of a predictor's row. */
    double[] columns(double[] x) {
        return Dense.combine(
                toUser,
                Arrays.stream(places).mapToDouble(at -> at < 0 ? 1 : x[at]).toArray(),
                size());
    }

    /** Λ'z, whose length is the standard deviation of z times the effects. */
    double[] loading(double[] point, double[] z) {
        return Dense.combine(factor(point), z, size());
    }

    double variance(double[] point, double[] z) {
        double[] loading = loading(point, z);
        return Dense.dot(loading, loading);
    }

    /** Adds a multiple of that variance's gradient. */
    void addVarianceSlope(double[] point, double[] z, double weight, double[] gradient) {
        double[] loading = loading(point, z);
        for (int r = 0; r < size(); r++) {
            for (int c = blocks[r]; c <= r; c++) {
                gradient[coordinate(r, c)] += 2 * weight * z[r] * loading[c];
            }
        }
    }

    Details details() {
        return Details.empty()
                .with("group", group)
                .with("first", first)
                .with(
                        "terms",
                        IntStream.range(0, size())
                                .mapToObj(t -> Details.empty()
                                        .with("term", terms.get(t))
                                        .with("place", places[t])
                                        .with("block", blocks[t])
                                        .with("toUser", toUser[t]))
                                .toList());
    }

    static Covariance of(Details saved) {
        List<Details> terms = saved.rows("terms");
        return new Covariance(
                saved.text("group"),
                terms.stream().map(term -> term.text("term")).toList(),
                terms.stream().mapToInt(term -> (int) term.number("place")).toArray(),
                terms.stream().mapToInt(term -> (int) term.number("block")).toArray(),
                terms.stream().map(term -> term.numbers("toUser")).toArray(double[][]::new),
                (int) saved.number("first"));
    }
}
