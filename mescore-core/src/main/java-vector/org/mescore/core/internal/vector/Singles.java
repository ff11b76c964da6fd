package org.mescore.core.internal.vector;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** A block in single precision: column after column, with zeros up to whole strips of rows and whole panels of columns. */
final class Singles {
    static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    /** A tile is three vectors by three, which fits the sixteen registers of AVX2. */
    static final int STRIP = 3 * LANES;

    private Singles() {}

    /** How far apart the columns lie. */
    static int height(int rows) {
        return (rows + STRIP - 1) / STRIP * STRIP;
    }

    static int size(int rows, int columns) {
        return (columns + 2) / 3 * 3 * height(rows);
    }

    static float[] fill(double[][] x, int rows, float[] to) {
        int height = height(rows);
        for (int j = 0; j < x.length; j++) {
            fill(x[j], rows, to, j * height);
        }
        Arrays.fill(to, x.length * height, size(rows, x.length), 0);
        return to;
    }

    static void fill(double[] column, int rows, float[] to, int at) {
        for (int i = 0; i < rows; i++) {
            to[at + i] = (float) column[i];
        }
        Arrays.fill(to, at + rows, at + height(rows), 0);
    }
}
