package org.mescore.separation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.api.State;
import org.mescore.core.kit.Dense;

/** The signs that linear functions of the coefficients take on a cone. */
final class Signs {
    /** A function whose part in the cone's span is below this many ties is zero on it. */
    private static final double FLAT = 10;

    /** A witness must turn a function negative by this many ties, well past the one by which it may miss the cone. */
    private static final double CLEAR = 100;

    private static final int MAX_ROUNDS = 200;

    private final WorkingSet set;
    private final Cone cone;
    private final double tie;
    /** The interior direction, the separated rows and all witnesses are in the coordinates of the cone's span. */
    private final double[] interior;

    private final List<double[]> witnesses = new ArrayList<>();
    private double[][] rows;

    Signs(WorkingSet set, Cone cone) {
        this.set = set;
        this.cone = cone;
        tie = set.geometry().tie();
        interior = Dense.times(cone.span(), cone.direction());
        rows = separatedRows();
    }

    private double[][] separatedRows() {
        return set.rows().stream()
                .filter(row -> Dense.dot(row.x(), cone.direction()) > tie)
                .map(row -> Dense.unit(Dense.times(cone.span(), row.x())))
                .toArray(double[][]::new);
    }

    /** The function's part in the cone's span at length 1, or null if it has none. */
    double @Nullable [] part(double[] function) {
        double[] part = Dense.times(cone.span(), Dense.unit(set.geometry().scale(function)));
        return Dense.norm(part) > FLAT * tie ? Dense.unit(part) : null;
    }

    /** The state of the function c'γ of the working coefficients. */
    synchronized State of(double[] function) throws UndecidedException {
        double[] part = part(function);
        if (part == null) {
            return State.FINITE;
        }
        double sign = Dense.dot(part, interior) < 0 ? -1 : 1;
        if (canBeNegative(Dense.scaled(part, sign))) {
            return State.UNDETERMINED;
        }
        return sign > 0 ? State.PLUS_INFINITY : State.MINUS_INFINITY;
    }

    private boolean canBeNegative(double[] g) throws UndecidedException {

        for (double[] witness : witnesses) {
            if (Dense.dot(g, witness) < -CLEAR * tie) {
                return true;
            }
        }
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] against = NonNegativeLeastSquares.against(rows, g, CLEAR * tie);
            if (Dense.norm(against) <= CLEAR * tie) {
                return false;
            }
            double[] witness = Dense.unit(against);
            if (!Arrays.stream(Dense.times(rows, witness)).allMatch(margin -> margin >= -tie)) {
                throw new UndecidedException("the sign of a coefficient failed its check");
            }
            if (!set.addViolators(Dense.combine(cone.span(), witness, cone.direction().length))) {
                witnesses.add(witness);
                return true;
            }
            rows = separatedRows();
        }
        throw new UndecidedException("the sign of a coefficient did not settle");
    }
}
