package org.mescore.mixed;

import java.util.Arrays;

/** The Gauss–Hermite rule for the standard normal density: it integrates polynomials of a degree below twice its nodes. */
record HermiteRule(double[] nodes, double[] weights) {
    /** The nodes of so many lie further apart than this, so a grid of this step brackets each. */
    private static final double GRID = 0.05;

    static final int MOST_NODES = 100;

    static HermiteRule of(int count) {
        double[] nodes = new double[count];
        int found = 0;
        // An odd start keeps the node at 0 off the grid.
        for (double z = -2 * Math.sqrt(count) - GRID / Math.PI; found < count; z += GRID) {
            double low = z;
            double high = z + GRID;
            boolean negative = polynomial(count, low) < 0;
            if (negative != polynomial(count, high) < 0) {
                while (high - low > Math.ulp(1 + Math.abs(low))) {
                    double middle = (low + high) / 2;
                    if (negative == polynomial(count, middle) < 0) {
                        low = middle;
                    } else {
                        high = middle;
                    }
                }
                nodes[found++] = (low + high) / 2;
            }
        }
        return new HermiteRule(
                nodes,
                Arrays.stream(nodes)
                        .map(node -> 1 / (count * Math.pow(polynomial(count - 1, node), 2)))
                        .toArray());
    }

    /** Hermite's polynomial, scaled to a variance of 1. */
    private static double polynomial(int degree, double z) {
        double before = 0;
        double value = 1;
        for (int k = 1; k <= degree; k++) {
            double next = (z * value - Math.sqrt(k - 1) * before) / Math.sqrt(k);
            before = value;
            value = next;
        }
        return value;
    }
}
