package org.mescore.separation.internal;

import java.util.Arrays;
import java.util.List;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Inequalities;

/**
 * Coordinates in which ties can be told from gaps. Each column is divided by its typical size and each row by its
 * length, which changes no cone and takes the sting out of outliers.
 *
 * @param factors what each working column is multiplied by
 * @param tie a row this close to a hyperplane lies on it
 */
record Geometry(double[] factors, double tie) {
    /** Decimal data that is tied on paper differs by about 1e-16; this leaves room for that error to grow. */
    private static final double TIE = 1e-11;

    /** Where the design itself carries more rounding, the tie is this multiple of it. */
    private static final double HEADROOM = 100;

    private static final int TYPICAL_OF = 15;

    static Geometry of(Coordinates coordinates, List<Inequalities.Inequality> sample) {
        double[] factors = new double[coordinates.size()];
        double noise = coordinates.precision();
        double[] sizes = new double[sample.size()];
        for (int j = 0; j < factors.length; j++) {
            int count = 0;
            for (Inequalities.Inequality row : sample) {
                sizes[count] = Math.abs(row.a()[j]);
                count += sizes[count] > HEADROOM * coordinates.precision() ? 1 : 0;
            }
            double[] some = new double[Math.min(count, TYPICAL_OF)];
            for (int k = 0; k < some.length; k++) {
                some[k] = sizes[(int) ((long) k * count / some.length)];
            }
            Arrays.sort(some);
            factors[j] = count == 0 ? 1 : 1 / some[(some.length - 1) / 2];
            noise = Math.max(
                    noise,
                    Math.ulp(1.0)
                            * Math.min(Math.abs(coordinates.functions()[0][j]) * factors[j], j == 0 ? 0 : 1 / TIE));
        }
        return new Geometry(factors, Math.max(TIE, HEADROOM * noise));
    }

    /** A direction's working coefficients; also a working row's or a functional's coordinates here. */
    double[] scale(double[] vector) {
        return Dense.elementwise(vector, factors);
    }

    Row place(Inequalities.Inequality inequality) {
        return new Row(Dense.unit(scale(inequality.a())), !inequality.isEquality());
    }

    Inequalities.Face face(Cone cone) {
        return new Inequalities.Face(factors, tie, cone.direction(), cone.span());
    }
}
