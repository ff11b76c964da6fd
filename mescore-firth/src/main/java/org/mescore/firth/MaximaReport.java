package org.mescore.firth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.internal.Names;
import org.mescore.api.internal.Numbers;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.solve.Optimum;

/**
 * What a result says of the search for maxima.
 *
 * @param first where the single start ended
 * @param found the distinct maxima, highest first
 * @param spent the budget, if it ended the search; else 0
 * @param shared whether a warm start's search stood in for this fit's
 * @param moved whether it took the profiles to meet the highest maximum
 */
record MaximaReport(
        Glm glm,
        Optimum<Jeffreys.Point> first,
        List<Optimum<Jeffreys.Point>> found,
        int starts,
        long failures,
        long spent,
        boolean shared,
        boolean moved) {
    private static final String LISTED = "maximaFound";
    private static final String SEARCH = "search";
    private static final int MAX_LISTED = 12;
    private static final int MAX_ROWS = 20;

    /** A row decides between two maxima if its leverage changes by this share of the largest change. */
    private static final double DECIDING = 0.3;

    /** A leverage that falls by more than this logarithm has vanished, and counts no more for falling further. */
    private static final double VANISHED = 30;

    /** Whether a fit's own search ran to its end. */
    static boolean wasSearched(Fit fit) {
        return !fit.details().asMap().containsKey(SEARCH);
    }

    /** The maxima that a fit lists, in users' coefficients and highest first; none if it met only one. */
    static List<double[]> listed(Fit fit) {
        return fit.details().asMap().containsKey(LISTED)
                ? fit.details().rows(LISTED).stream()
                        .map(row -> row.numbers("estimates"))
                        .toList()
                : List.of();
    }

    void addTo(Fit.Builder fit) {
        Details details = Details.empty();
        double top = found.get(0).local().value();
        if (found.size() > 1 || starts > 1) {
            details = details.with("maxima", found.size())
                    .with("gain", first.converged() ? top - first.local().value() : Double.NaN);
        }
        if (found.size() > 1) {
            double lead = Math.max(0, top - found.get(1).local().value());
            long[] rows = decidingRows();
            details = details.with("lead", lead)
                    .with("decidingRows", Arrays.stream(rows).asDoubleStream().toArray())
                    .with(
                            LISTED,
                            found.stream()
                                    .limit(MAX_LISTED)
                                    .map(other -> Details.empty()
                                            .with(
                                                    "below",
                                                    Math.max(
                                                            0,
                                                            top - other.local().value()))
                                            .with("estimates", glm.basis().toUser(other.point())))
                                    .toList());
            fit.warning(several(lead, rows));
        } else if (starts > 1) {
            fit.note("All " + (starts - failures) + " starts that converged reached the same maximum.");
        }
        if (failures > 0) {
            fit.warning(failures + " of " + starts + " starts did not converge.");
        }
        if (spent > 0) {
            details = details.with(SEARCH, "cut short");
            fit.warning("The search for the highest maximum used up its budget of " + Names.count(spent, "point")
                    + ", so a higher one may exist; option budget allows more.");
        } else if (shared) {
            details = details.with(SEARCH, "shared");
            fit.note(
                    "The maxima were followed from the warm start's, whose rows are nearly the same, and not searched for anew.");
        }
        if (moved) {
            fit.warning(
                    "The highest maximum was met only while profiling; to reach it with another kind of interval, raise option starts.");
        }
        fit.details(details);
    }

    private String several(double lead, long[] rows) {
        double[] here = glm.basis().toUser(found.get(0).point());
        double[] there = glm.basis().toUser(found.get(1).point());
        Cholesky information = found.get(0).local().metric();
        int most = IntStream.range(glm.hasIntercept() && here.length > 1 ? 1 : 0, here.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(here[j] - there[j])
                        / Dense.norm(information.whiten(glm.basis().t()[j]))))
                .orElseThrow();
        return "Firth's objective has several maxima; " + found.size() + " were found. The highest is used, and "
                + (lead > Search.SAME ? "leads the next by " + Numbers.rounded(lead, 3) : "the next is just as high")
                + ". There " + glm.terms().get(most) + " would be " + Numbers.brief(there[most]) + ", not "
                + Numbers.brief(here[most]) + "."
                + (rows.length == 0
                        ? ""
                        : " The choice turns on " + Names.rows(rows) + "; check " + (rows.length == 1 ? "it" : "them")
                                + " for a typing error or a code for a missing value.");
    }

    private record Change(long number, double size) implements Serializable {}

    /** The rows whose leverages differ most between the two highest maxima, by (h₁ − h₂) log(h₁/h₂). */
    private long[] decidingRows() {
        Response response = glm.response();
        double[][] points = {found.get(0).point(), found.get(1).point()};
        double[][][] inverses = {
            found.get(0).local().metric().lowerInverse(),
            found.get(1).local().metric().lowerInverse()
        };
        List<Change> largest = glm.rows()
                .<List<Change>>fold(
                        ArrayList::new,
                        (block, s, out) -> {
                            double[] one = Arrays.copyOf(
                                    Adjustments.leverages(block, s, response, points[0], inverses[0]), block.rows());
                            double[] two = Adjustments.leverages(block, s, response, points[1], inverses[1]);
                            for (int i = 0; i < one.length; i++) {
                                double size = Math.abs(one[i] - two[i])
                                        * Math.min(VANISHED, Math.abs(Math.log(one[i] / two[i])));
                                if (size > 0) {
                                    out.add(new Change(block.number()[i], size));
                                }
                            }
                            trim(out);
                        },
                        (earlier, later) -> {
                            earlier.addAll(later);
                            return trim(earlier);
                        });
        return largest.stream()
                .filter(change -> change.size >= DECIDING * largest.get(0).size)
                .mapToLong(Change::number)
                .sorted()
                .toArray();
    }

    private static List<Change> trim(List<Change> changes) {
        changes.sort(Comparator.<Change>comparingDouble(change -> -change.size).thenComparingLong(Change::number));
        changes.subList(Math.min(MAX_ROWS, changes.size()), changes.size()).clear();
        return changes;
    }
}
