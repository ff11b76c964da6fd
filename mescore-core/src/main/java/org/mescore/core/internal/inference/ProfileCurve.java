package org.mescore.core.internal.inference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.mescore.api.Coefficient;
import org.mescore.api.ProfilePoint;
import org.mescore.api.State;

/** One coefficient's profile as points to draw, from a little below its lower limit to a little above its upper one. */
record ProfileCurve(SliceMaximiser maximiser, Slice top, double dispersion) {
    /** Where the points lie, as shares of the way from the estimate to a limit. The limit itself is known. */
    private static final double[] SHARES = {0.15, 0.3, 0.5, 0.75, 1.15, 1.3};

    /** An infinite estimate has one limit; its curve runs over so many times the larger of 1 and that limit's size. */
    private static final double ONE_SIDED = 2;

    List<ProfilePoint> through(Coefficient c, double critical) {
        List<ProfilePoint> points = new ArrayList<>();
        boolean finite = c.state() == State.FINITE;
        if (finite) {
            points.add(new ProfilePoint(c.estimate(), 0));
        }
        for (int side = -1; side <= 1; side += 2) {
            double limit = side < 0 ? c.lower() : c.upper();
            if (!Double.isFinite(limit)) {
                continue;
            }
            points.add(new ProfilePoint(limit, critical * critical));
            double from = finite ? c.estimate() : limit - side * ONE_SIDED * Math.max(1, Math.abs(limit));
            Slice last = top;
            for (double share : SHARES) {
                Slice slice = maximiser.searched(maximiser.at(new double[] {from + share * (limit - from)}, last));
                if (slice.converged()) {
                    points.add(new ProfilePoint(
                            slice.fixed()[0], Math.max(0, 2 * (top.value() - slice.value()) / dispersion)));
                    last = slice;
                }
            }
        }
        points.sort(Comparator.comparingDouble(ProfilePoint::value));
        return points;
    }
}
