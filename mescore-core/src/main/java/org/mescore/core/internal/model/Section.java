package org.mescore.core.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Solver;
import org.mescore.core.kit.Cholesky;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.WorkingRows;

/** A likelihood as a function of some of its working coordinates, with the others at 0. */
public final class Section implements Likelihood {
    private final Likelihood whole;
    private final int[] chosen;
    private final Coordinates coordinates;

    private final double[] origin;

    public Section(Likelihood whole, Inequalities.Face face, int[] chosen) {
        origin = Dense.select(slid(whole.origin(), face, chosen), chosen);
        this.whole = whole;
        this.chosen = chosen.clone();
        coordinates =
                Coordinates.of(Arrays.stream(chosen).mapToObj(Integer::toString).toList());
    }

    /** A start, moved along the face's span until the coordinates that are left out are 0. */
    private static double[] slid(double[] start, Inequalities.Face face, int[] chosen) {
        int[] dropped = IntStream.range(0, start.length)
                .filter(j -> Arrays.binarySearch(chosen, j) < 0)
                .toArray();
        double[][] span = Arrays.stream(face.span()).map(face::scale).toArray(double[][]::new);
        double[][] parts =
                Arrays.stream(span).map(axis -> Dense.select(axis, dropped)).toArray(double[][]::new);
        double[] amounts = Cholesky.of(Dense.times(parts, Dense.transpose(parts)))
                .solve(Dense.times(parts, Dense.select(start, dropped)));
        return Dense.plus(start, -1, Dense.combine(span, amounts, start.length));
    }

    private double[] widened(double[] own) {
        double[] all = new double[whole.size()];
        for (int j = 0; j < chosen.length; j++) {
            all[chosen[j]] = own[j];
        }
        return all;
    }

    private double[][] widened(double[][] directions) {
        return Arrays.stream(directions).map(this::widened).toArray(double[][]::new);
    }

    @Override
    public Expansion at(double[] point) {
        Expansion there = whole.at(widened(point));
        return new PlainExpansion(
                point,
                there.value(),
                Dense.select(there.gradient(), chosen),
                Dense.submatrix(Dense.symmetric(there.information()), chosen),
                there.isExact(),
                null) {
            @Override
            public List<Scores> scores(double[][] directions, Solver.Adjustment adjustment) {
                return there.scores(widened(directions), adjustment);
            }

            @Override
            public List<WorkingRows> workingRows(double[][] directions, Solver.Adjustment adjustment) {
                return there.workingRows(widened(directions), adjustment);
            }
        };
    }

    @Override
    public Coordinates coordinates() {
        return coordinates;
    }

    @Override
    public double[] origin() {
        return origin.clone();
    }

    @Override
    public long observations() {
        return whole.observations();
    }

    @Override
    public boolean isCanonical() {
        return whole.isCanonical();
    }

    /** A section serves as a limiting model, in which nothing is left to separate. */
    @Override
    public Optional<Inequalities> inequalities() {
        return Optional.empty();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] kept) {
        return face.limit(this, kept);
    }
}
