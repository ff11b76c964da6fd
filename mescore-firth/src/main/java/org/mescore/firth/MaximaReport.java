package org.mescore.firth;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Likelihood;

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
        Likelihood likelihood,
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
        Details details = fit.build().details();
        double top = found.get(0).local().value();
        if (found.size() > 1 || starts > 1) {
            details = details.with("maxima", found.size())
                    .with("gain", first.converged() ? top - first.local().value() : Double.NaN);
        }
        if (found.size() > 1) {
            double lead = Math.max(0, top - found.get(1).local().value());
            long[] rows = DecidingRows.between(
                    found.get(0).local().likelihood(), found.get(1).local().likelihood());
            details = details.with("lead", lead)
                    .with("decidingRows", Arrays.stream(rows).asDoubleStream().toArray())
                    .with(
                            LISTED,
                            found.stream().limit(MAX_LISTED).map(this::row).toList());
            fit.warning(several(lead, rows));
        } else if (starts > 1) {
            fit.note("All " + (starts - failures) + " starts that converged reached the same maximum.");
        }
        if (failures > 0) {
            fit.warning(failures + " of " + starts + " starts did not converge.");
        }
        if (spent > 0) {
            details = details.with(SEARCH, "cut short");
            fit.warning("The search for the best fit used up its budget of " + Wording.count(spent, "point")
                    + ", so a higher maximum may exist; raise the option budget to search further.");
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

    private Details row(Optimum<Jeffreys.Point> maximum) {
        return Details.empty()
                .with(
                        "below",
                        Math.max(
                                0,
                                found.get(0).local().value() - maximum.local().value()))
                .with("estimates", likelihood.coordinates().toUser(maximum.point()));
    }

    private String several(double lead, long[] rows) {
        double[] here = likelihood.coordinates().toUser(found.get(0).point());
        double[] there = likelihood.coordinates().toUser(found.get(1).point());
        Information information = found.get(0).local().metric();
        if (here.length == 0) {
            return "Firth's objective has several maxima in the absorbed levels; the highest of " + found.size()
                    + " is used.";
        }
        int most = IntStream.range(likelihood.coordinates().hasIntercept() && here.length > 1 ? 1 : 0, here.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(here[j] - there[j])
                        / Dense.norm(information.whiten(likelihood.coordinates().functions()[j]))))
                .orElseThrow();
        return "Firth's objective has several maxima; " + found.size() + " were found. The highest is used, and "
                + (lead > MaximaSearch.SAME
                        ? "leads the next by " + Wording.rounded(lead, 3)
                        : "the next is just as high")
                + ". There " + likelihood.coordinates().terms().get(most) + " would be " + Wording.brief(there[most])
                + ", not "
                + Wording.brief(here[most]) + "."
                + (rows.length == 0
                        ? ""
                        : " The choice turns on " + Wording.rows(rows) + "; check " + (rows.length == 1 ? "it" : "them")
                                + " for a typing error or a code for a missing value.");
    }
}
