package org.mescore.core.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Span;
import org.mescore.core.rows.Rows;

/**
 * Finds the columns that are combinations of earlier ones. A well-conditioned Gram matrix settles that none is;
 * otherwise a QR decomposition decides, and columns that are close to aliased are replaced by their residuals.
 */
final class Aliasing {
    /** Up to this variance inflation, the Gram matrix keeps ten digits and is trusted. */
    static final double WELL_CONDITIONED = 1e6;

    /** A column is aliased if less than this share of its spread lies outside the earlier columns. */
    private static final double ALIASED = 1e-9;

    /** It is also aliased if what lies outside is within the rounding of numbers that were stored as text. */
    private static final double STORED_ROUNDING = 1e-13;

    /** A column with less than this share outside the earlier ones is replaced by that part. */
    private static final double STRAIGHTEN = 1e-2;

    private final Rows scaled;
    private final List<Scaling> scalings;
    private final int width;
    private final List<Integer> kept = new ArrayList<>();
    /** Each working column as a combination of the scaled ones; null where it is the scaled column itself. */
    private final List<double @Nullable []> recipes = new ArrayList<>();

    private final List<double[]> aliases = new ArrayList<>();
    private double amplification = 1;

    /** For each scaled column, a bound on the length of the errors with which it was stored. */
    private final double[] stored;

    private final double interceptNorm;

    Aliasing(Rows scaled, List<Scaling> scalings, double[][] gram) {
        this.scaled = scaled;
        this.scalings = scalings;
        this.width = scaled.columns();
        Cholesky factor = Cholesky.of(gram);
        interceptNorm = width == 0 ? 0 : Math.sqrt(gram[0][0]);
        stored = new double[width];
        Arrays.setAll(stored, j -> scalings.get(j).rounding() * rawNorm(j, Math.sqrt(gram[j][j])));
        for (int j = 0; j < width; j++) {
            amplification = Math.max(amplification, rawNorm(j, Math.sqrt(gram[j][j])) / factor.pivot(j));
        }
        // Rounding cannot explain a pivot that is far above that of all the columns together.
        double allStored = Dense.sum(stored, width);
        if (factor.inflation() < WELL_CONDITIONED
                && amplification < 1 / ALIASED
                && IntStream.range(0, width).allMatch(j -> allStored < STRAIGHTEN * factor.pivot(j))) {
            for (int j = 0; j < width; j++) {
                kept.add(j);
                recipes.add(null);
            }
        } else {
            amplification = 1;
            int p = width;
            decompose(scaled.fold(
                    () -> new double[p][p],
                    (block, scratch, r) -> Triangle.absorb(r, block.x(), block.rows()),
                    (a, b) -> Triangle.absorb(a, b, p)));
        }
    }

    /** About the length of column j before centring, which sets the size of its rounding errors. */
    private double rawNorm(int j, double norm) {
        return norm + Math.abs(scalings.get(j).centre()) * scalings.get(j).factor() * interceptNorm;
    }

    private void decompose(double[][] r) {
        double[] raw = new double[width];
        Arrays.setAll(raw, j -> rawNorm(j, Dense.norm(r[j])));
        Span span = new Span(width);
        // Row k writes the span's vector k in scaled columns.
        List<double[]> inColumns = new ArrayList<>();
        for (int j = 0; j < width; j++) {
            double[] residual = span.residual(r[j]);
            double[] recipe = Dense.scaled(
                    Dense.combine(inColumns.toArray(double[][]::new), Dense.times(span.vectors(), r[j]), width), -1);
            recipe[j] = 1;
            double rounding = 0;
            for (int k = 0; k <= j; k++) {
                rounding += Math.abs(recipe[k]) * raw[k];
            }
            double outside = Dense.norm(residual);
            double norm = Dense.norm(r[j]);
            if (outside <= Math.max(ALIASED * norm, STORED_ROUNDING * rounding + stored(recipe))) {
                aliases.add(withoutNoise(recipe, raw, ALIASED * rounding + stored(recipe)));
                continue;
            }
            amplification = Math.max(amplification, rounding / outside);
            span.add(residual);
            inColumns.add(Dense.scaled(recipe, 1 / outside));
            kept.add(j);
            recipes.add(outside < STRAIGHTEN * norm ? Dense.scaled(recipe, norm / outside) : null);
        }
    }

    /** A bound on the length of the errors that storage has left in a combination of scaled columns. */
    private double stored(double[] recipe) {
        return IntStream.range(0, width)
                .mapToDouble(k -> Math.abs(recipe[k]) * stored[k])
                .sum();
    }

    /** An alias in users' columns, with the factors that are only rounding set to zero. */
    private double[] withoutNoise(double[] recipe, double[] raw, double noise) {
        double[] alias = inUserColumns(recipe);
        for (int k = 0; k < width; k++) {
            if (Math.abs(alias[k]) / scalings.get(k).factor() * raw[k] < noise) {
                alias[k] = 0;
            }
        }
        return alias;
    }

    private double[] inUserColumns(double[] recipe) {
        double[] user = new double[width];
        for (int k = 0; k < width; k++) {
            double factor = recipe[k] * scalings.get(k).factor();
            user[k] += factor;
            user[0] -= factor * scalings.get(k).centre();
        }
        return user;
    }

    boolean changesNothing() {
        return aliases.isEmpty() && recipes.stream().allMatch(Objects::isNull);
    }

    Basis basis() {
        int[] indices = kept.stream().mapToInt(Integer::intValue).toArray();
        double[][] t = new double[indices.length][indices.length];
        double[] rounding = new double[indices.length];
        for (int j = 0; j < indices.length; j++) {
            double[] recipe = recipes.get(j);
            if (recipe == null) {
                recipe = new double[width];
                recipe[indices[j]] = 1;
            }
            rounding[j] = stored(recipe) / interceptNorm;
            double[] column = inUserColumns(recipe);
            for (int k = 0; k <= j; k++) {
                t[k][j] = column[indices[k]];
            }
        }
        return new Basis(indices, t, aliases.toArray(double[][]::new), Math.ulp(1.0) * amplification, rounding);
    }

    Rows workingRows() {
        if (changesNothing()) {
            return scaled;
        }
        int[] indices = kept.stream().mapToInt(Integer::intValue).toArray();
        double[][] combinations = recipes.toArray(double[][]::new);
        return scaled.map(indices.length, (block, scratch) -> {
            double[][] x = Dense.select(block.x(), indices);
            for (int j = 0; j < x.length; j++) {
                if (combinations[j] != null) {
                    x[j] = Dense.combine(block.x(), combinations[j], block.rows());
                }
            }
            return block.withColumns(x);
        });
    }
}
