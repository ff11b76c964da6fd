package org.mescore.separation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Rows;

/**
 * The few rows on which a large problem is solved. Rows that overlap here overlap in the whole, so only a direction
 * needs checking against the rest, and the rows that contradict it are added.
 */
final class WorkingSet {
    /** Data with fewer rows than this, or than {@link #ROWS_PER_COLUMN} for each column, is taken whole. */
    private static final int WHOLE = 2048;

    private static final int ROWS_PER_COLUMN = 16;

    private final Rows data;
    private final Response response;
    private final Geometry geometry;
    private final List<Row> rows = new ArrayList<>();
    private final boolean whole;

    WorkingSet(Glm glm) {
        data = glm.rows();
        response = glm.response();
        double target = Math.max(WHOLE, ROWS_PER_COLUMN * glm.rank());
        whole = glm.totals().rows() <= target;
        List<Row> sample = sample(data, response, whole ? Dense.filled(3, 1) : shares(data, response, target));
        geometry = Geometry.of(glm.basis(), sample);
        sample.forEach(row -> rows.add(geometry.place(row)));
    }

    /** The share to take of each sign, so that rare events are as well represented as the rest. */
    private static double[] shares(Rows data, Response response, double target) {
        double[] counts = data.sum(1, 3, (block, scratch, out) -> {
            for (double y : block.y()) {
                out[0][response.sign(y) + 1]++;
            }
        })[0];
        return Arrays.stream(counts).map(count -> target / 2 / count).toArray();
    }

    private static List<Row> sample(Rows data, Response response, double[] shares) {
        return data.collect((block, scratch, out) -> {
            for (int i = 0; i < block.rows(); i++) {
                int sign = response.sign(block.y()[i]);
                // Multiples of the golden ratio spread evenly over [0, 1), whatever the data's period.
                if (((block.number()[i] * 0x9E3779B97F4A7C15L) >>> 11) * 0x1p-53 < shares[sign + 1]) {
                    out.add(Geometry.working(block, i, sign, 0));
                }
            }
        });
    }

    Geometry geometry() {
        return geometry;
    }

    List<Row> rows() {
        return rows;
    }

    /** Adds the worst of the rows that a cone neither separates nor leaves alone; false if there is none. */
    boolean addViolators(Cone cone) {
        return !whole && add(violators(data, new Margins(geometry, response, cone), false));
    }

    /** Adds the worst of the rows that a direction sends the wrong way by more than a tie; false if there is none. */
    boolean addViolators(double[] direction) {
        return !whole
                && add(violators(data, new Margins(geometry, response, new Cone(new double[0][], direction)), true));
    }

    private boolean add(List<Row> violators) {
        violators.forEach(row -> rows.add(geometry.place(row)));
        return !violators.isEmpty();
    }

    private static List<Row> violators(Rows data, Margins margins, boolean closed) {
        int most = 200 + 4 * data.columns();
        Rows.Merge<List<Row>> worst = (earlier, later) -> {
            earlier.addAll(later);
            earlier.sort(Comparator.comparingDouble(row -> -row.violation()));
            return new ArrayList<>(earlier.subList(0, Math.min(most, earlier.size())));
        };
        List<Row> found = data.fold(
                ArrayList::new,
                (block, scratch, out) -> {
                    double[] margin = margins.of(block, scratch);
                    double[] reach = closed ? margin : margins.reach(block, scratch);
                    double tie = margins.geometry().tie();
                    for (int i = 0; i < block.rows(); i++) {
                        // Twice the tie, so that a row already in the set cannot be picked again through rounding.
                        if (closed ? margin[i] < -2 * tie : margin[i] <= tie && reach[i] > 2 * tie) {
                            out.add(Geometry.working(
                                    block, i, margins.response().sign(block.y()[i]), -margin[i]));
                        }
                    }
                    if (out.size() > 4 * most) {
                        List<Row> kept = worst.join(out, List.of());
                        out.clear();
                        out.addAll(kept);
                    }
                },
                worst);
        return worst.join(found, List.of());
    }
}
