package org.mescore.separation.internal;

import java.util.ArrayList;
import java.util.List;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Inequalities;

/**
 * The few inequalities on which a large problem is solved. What overlaps here overlaps in the whole, so only a direction
 * needs checking against the rest, and the inequalities that contradict it are added.
 */
final class WorkingSet {
    /** Fewer inequalities than this, or than {@link #ROWS_PER_COLUMN} for each coordinate, are taken whole. */
    private static final int WHOLE = 2048;

    private static final int ROWS_PER_COLUMN = 16;

    private final Inequalities all;
    private final Geometry geometry;
    private final List<Row> rows = new ArrayList<>();
    private final boolean whole;

    WorkingSet(Inequalities all, Coordinates coordinates) {
        this.all = all;
        Inequalities.Sample sample = all.sample(Math.max(WHOLE, ROWS_PER_COLUMN * coordinates.size()));
        whole = sample.isAll();
        geometry = Geometry.of(coordinates, sample.members());
        sample.members().forEach(member -> rows.add(geometry.place(member)));
    }

    Geometry geometry() {
        return geometry;
    }

    List<Row> rows() {
        return rows;
    }

    /** Adds the worst of the inequalities that a cone neither separates nor leaves alone; false if there is none. */
    boolean addViolators(Cone cone) {
        if (whole) {
            return false;
        }
        List<Inequalities.Inequality> violators = all.violators(geometry.face(cone), 200 + 4 * cone.direction().length);
        violators.forEach(violator -> rows.add(geometry.place(violator)));
        return !violators.isEmpty();
    }

    /** Adds the worst of those that a direction breaks by more than a tie; false if there is none. */
    boolean addViolators(double[] direction) {
        return addViolators(new Cone(new double[0][], direction));
    }
}
