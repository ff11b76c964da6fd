package org.mescore.core.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.core.ColumnSummary;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.rows.Rows;

/**
 * A working design of full rank, and how it relates to the user's.
 *
 * @param scalings of all columns
 * @param lazyGram gives {@link #gram()}
 * @param observations rows given, those of no weight included
 */
public record Design(
        Layout layout,
        List<Scaling> scalings,
        Rows rows,
        Basis basis,
        Supplier<double[][]> lazyGram,
        long observations) {
    /** Up to this bound on the variance inflation, a sample's Gram matrix stands in for that of all rows. */
    private static final double CLEARLY_INDEPENDENT = 1e5;

    /** The lower triangle of the working design's X'WX, with the rows' prior weights as W. */
    public double[][] gram() {
        return lazyGram.get();
    }

    /** A share of the rows, if there are enough of them in the heap. */
    public Optional<Rows> sample() {
        return sample(rows);
    }

    private static Optional<Rows> sample(Rows rows) {
        return rows instanceof LocalRows local ? local.sample() : Optional.empty();
    }

    /**
     * The same as {@link #of} for columns within ±1 and unit weights. More rows only add to a Gram matrix, so a sample can show that no column is close to aliased.
     */
    static Design ofUnitRows(Layout layout, List<Scaling> scalings, Rows scaled, long observations) {
        return sample(scaled)
                .map(Design::gram)
                .filter(part -> {
                    Cholesky factor = Cholesky.of(part);
                    return factor.isRegular() && Dense.maxAbs(factor.variances()) * observations < CLEARLY_INDEPENDENT;
                })
                .map(part -> new Aliasing(scaled, scalings, part))
                .filter(Aliasing::changesNothing)
                .map(aliasing -> new Design(
                        layout, scalings, scaled, aliasing.basis(), new Lazy<>(() -> gram(scaled)), observations))
                .orElseGet(() -> of(layout, scalings, scaled, observations));
    }

    /** Drops the aliased columns of scaled rows, and straightens those that are nearly so. */
    public static Design of(Layout layout, List<Scaling> scalings, Rows scaled, long observations) {
        double[][] gram = gram(scaled);
        Aliasing aliasing = new Aliasing(scaled, scalings, gram);
        Rows rows = aliasing.workingRows();
        double[][] working = aliasing.changesNothing() ? gram : gram(rows);
        return new Design(layout, scalings, rows, aliasing.basis(), () -> working, observations);
    }

    /** The lower triangle of X'WX, with the rows' prior weights as W. */
    public static double[][] gram(Rows rows) {
        int p = rows.columns();
        return rows.sum(
                p, p, (block, scratch, sums) -> scratch.kernels.addGram(block.x(), block.rows(), block.weight(), sums));
    }

    /** The same columns with other responses, of the same weights. */
    public Design withRows(Rows changed) {
        return new Design(layout, scalings, changed, basis, lazyGram, observations);
    }

    /** This design's working columns and one more, which is independent of them and was scaled so. */
    public Design extended(String name, Scaling scaling, Rows wider, double[][] widerGram, long rowsGiven) {
        int p = basis.rank();
        List<String> names = new ArrayList<>();
        List<String> terms = new ArrayList<>();
        List<Scaling> all = new ArrayList<>();
        double[][] t = new double[p + 1][];
        for (int j = 0; j < p; j++) {
            names.add(layout.names().get(basis.kept()[j]));
            terms.add(layout.terms().get(basis.kept()[j]));
            all.add(scalings.get(basis.kept()[j]));
            t[j] = Dense.join(basis.t()[j], j == 0 ? -scaling.centre() * scaling.factor() : 0);
        }
        names.add(name);
        terms.add(name);
        all.add(scaling);
        t[p] = Dense.join(new double[p], scaling.factor());
        Basis widened = new Basis(
                IntStream.rangeClosed(0, p).toArray(),
                t,
                new double[0][],
                Math.max(basis.precision(), Math.ulp(scaling.centre()) * scaling.factor()),
                Dense.join(basis.rounding(), 0));
        return new Design(
                new Layout(layout.intercept(), names, terms), all, wider, widened, () -> widerGram, rowsGiven);
    }

    /** Whether a Gram matrix is sound enough to show that none of its columns is aliased, or close to it. */
    public static boolean isWellConditioned(double[][] gram) {
        return Cholesky.of(gram).inflation() < Aliasing.WELL_CONDITIONED;
    }

    /** A design made of working rows. Its users' coefficients are their coefficients. */
    public static Design derived(Rows rows, boolean intercept, long observations) {
        List<String> names =
                IntStream.range(0, rows.columns()).mapToObj(Integer::toString).toList();
        return of(
                new Layout(intercept, names, names),
                Collections.nCopies(names.size(), Scaling.NONE),
                rows,
                observations);
    }

    /** The moments and ranges of the users' columns that are not aliased. */
    public List<ColumnSummary> summaries() {
        int p = rows.columns();
        double[][] sums = rows.sum(p + 1, p + 1, (block, scratch, out) -> {
            scratch.kernels.addGram(block.x(), block.rows(), block.frequency(), out);
            scratch.kernels.addCrossProduct(block.x(), block.rows(), block.frequency(), out[p]);
            for (double copies : block.frequency()) {
                out[p][p] += copies;
            }
        });
        double n = sums[p][p];
        double[] means = Dense.scaled(Arrays.copyOf(sums[p], p), 1 / n);
        double[][] covariance = new double[p][p];
        int first = layout.intercept() ? 1 : 0;
        for (int j = first; j < p; j++) {
            for (int k = first; k <= j; k++) {
                covariance[j][k] = (sums[j][k] - n * means[j] * means[k]) / (n > 1 ? n - 1 : n);
            }
        }
        double[][] columns = basis.userColumns();
        double[][] spread = Dense.sandwich(columns, Dense.mirror(covariance));
        List<ColumnSummary> summaries = new ArrayList<>();
        for (int j = 0; j < p; j++) {
            Scaling scaling = scalings.get(basis.kept()[j]);
            double sd = scaling.range() == 0 ? 0 : Math.sqrt(Math.max(0, spread[j][j]));
            summaries.add(new ColumnSummary(Dense.dot(columns[j], means), sd, scaling.range(), scaling.twoValued()));
        }
        return List.copyOf(summaries);
    }

    public Coordinates coordinates() {
        return coordinates(this::summaries);
    }

    /** The coordinates, with other summaries of the columns. */
    public Coordinates coordinates(Supplier<List<ColumnSummary>> summaries) {
        return new DesignCoordinates(layout, basis, summaries);
    }
}
