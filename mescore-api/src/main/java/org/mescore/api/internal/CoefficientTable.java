package org.mescore.api.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.RandomPart;
import org.mescore.api.State;
import org.mescore.api.Wording;

/** A fit's coefficients as a table for people. */
@SuppressWarnings("deprecation")
public final class CoefficientTable {
    private CoefficientTable() {}

    /** The table of some of its coefficients or contrasts. */
    public static List<List<String>> of(Fit fit, List<Coefficient> rows) {
        boolean inference = fit.intervals() != Intervals.NONE;
        int figures = hasTests(fit) ? 3 : 2;
        String level = Wording.percent(fit.level());
        List<String> header = new ArrayList<>(List.of("", "Estimate", "Std. Error"));
        if (inference) {
            header.addAll(List.of("Lower " + level, "Upper " + level, "p-value").subList(0, figures));
        }
        boolean degrees = rows.stream().anyMatch(c -> !Double.isNaN(c.degreesOfFreedom()));
        if (degrees) {
            header.add("df");
        }

        List<List<String>> table = new ArrayList<>(List.of(header));
        for (Coefficient c : rows) {
            // An exact fit's notes name the coefficients that it does not estimate.
            if (fit.intervals() == Intervals.EXACT && c.state() == State.UNDETERMINED) {
                continue;
            }
            String estimate = c.state() == State.FINITE
                    ? Wording.brief(c.estimate())
                    : c.state().label();
            List<String> row = new ArrayList<>(List.of(c.term(), estimate, Wording.brief(c.stdError())));
            if (inference) {
                row.addAll(List.of(limit(c.lower()), limit(c.upper()), Wording.pValue(c.log10P()))
                        .subList(0, figures));
            }
            if (degrees) {
                row.add(degrees(c.degreesOfFreedom()));
            }

            table.add(row);
        }
        return table;
    }

    /** Degrees of freedom to one decimal; empty if there are none. */
    public static String degrees(double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.1f", value);
    }

    /** Whether some limits and tests have degrees of freedom of their own. */
    public static boolean hasOwnDegrees(Fit fit) {
        return Stream.of(
                        fit.coefficients().stream(),
                        fit.contrasts().stream(),
                        fit.margins().stream().map(Margin::difference))
                .flatMap(rows -> rows)
                .anyMatch(c -> !Double.isNaN(c.degreesOfFreedom()));
    }

    private static boolean hasTests(Fit fit) {
        return fit.coefficients().stream().anyMatch(c -> !Double.isNaN(c.log10P()));
    }

    private static String limit(double value) {
        return Double.isInfinite(value) ? "unbounded" : Wording.brief(value);
    }

    /** A line that names the method behind the intervals and p-values; empty if there are none. */
    public static String legend(Fit fit) {
        boolean t = Double.isFinite(fit.degreesOfFreedom());
        boolean pooled = fit.imputations() > 0;
        String degrees =
                t ? " on " + Wording.exact(Math.rint(100 * fit.degreesOfFreedom()) / 100) + " degrees of freedom" : "";
        String errors = switch (fit.standardErrors()) {
            case MODEL -> "";
            case ROBUST -> "Standard errors: robust. ";
            case CLUSTERED -> "Standard errors: clustered, over " + Wording.exact(fit.clusters()) + " clusters. ";
        };
        return errors
                + switch (fit.intervals()) {
                    case PROFILE ->
                        "Intervals: " + (pooled ? "combined " : "") + "profile likelihood"
                                + (hasTests(fit) ? ". p-values: likelihood-ratio " + (t ? "F " : "") + "tests" : "")
                                + degrees + ".\n";
                    case WALD ->
                        "Intervals: Wald"
                                + (pooled
                                        ? ". p-values: Wald t tests, on Barnard and Rubin's degrees of freedom"
                                        : hasOwnDegrees(fit)
                                                ? ". p-values: Wald tests, by t where a term has "
                                                        + (fit.random()
                                                                        .deviations()
                                                                        .isEmpty()
                                                                ? "Satterthwaite's degrees of freedom"
                                                                : "few groups to inform it")
                                                        + ", and otherwise by "
                                                        + (t ? "t" : "z")
                                                : hasTests(fit) ? ". p-values: Wald " + (t ? "t" : "z") + " tests" : "")
                                + degrees + ".\n";
                    case EXACT -> "Intervals and p-values: exact, given the other terms.\n";
                    case NONE -> "";
                };
    }

    /** The method, status, all coefficients, notes and warnings. */
    public static String summary(Fit fit) {
        StringBuilder text =
                new StringBuilder(fit.method() + ": " + fit.status().label() + "\n");
        text.append(Wording.columns(of(
                        fit,
                        Stream.of(
                                        fit.coefficients().stream(),
                                        fit.contrasts().stream(),
                                        fit.margins().stream().map(Margin::difference))
                                .flatMap(rows -> rows)
                                .toList())))
                .append(legend(fit));
        if (!fit.random().deviations().isEmpty()) {
            text.append(Wording.columns(random(fit)))
                    .append(correlations(fit.random(), name -> name))
                    .append('\n');
        }
        fit.notes().forEach(note -> text.append(note).append('\n'));
        fit.warnings()
                .forEach(warning -> text.append("Warning: ").append(warning).append('\n'));
        return text.toString();
    }

    /** The random effects' standard deviations, under a heading; nothing if there are none. */
    public static List<List<String>> random(Fit fit) {
        boolean limits = fit.random().deviations().stream().anyMatch(own -> !Double.isNaN(own.upper()));
        String level = Wording.percent(fit.level());
        int width = limits ? 6 : 4;
        List<List<String>> table = new ArrayList<>();
        for (RandomPart.Deviation own : fit.random().deviations()) {
            table.add(List.of(
                            own.group(),
                            String.valueOf(own.levels()),
                            own.term(),
                            own.state() == State.FINITE
                                    ? Wording.brief(own.sd())
                                    : own.state().label(),
                            limit(own.lower()),
                            limit(own.upper()))
                    .subList(0, width));
        }
        if (!table.isEmpty()) {
            table.add(
                    0,
                    List.of("Group", "Levels", "Effect", "Std. Dev.", "Lower " + level, "Upper " + level)
                            .subList(0, width));
        }
        return table;
    }

    /** Sentences on their correlations. */
    public static String correlations(RandomPart part, UnaryOperator<String> words) {
        List<String> effects = part.correlations().stream()
                .filter(own -> !Double.isNaN(own.estimate()))
                .map(own -> Wording.rounded(own.estimate(), 3) + " between " + words.apply(own.term()) + " and "
                        + words.apply(own.other()) + " in " + words.apply(own.group()))
                .toList();
        List<String> rows = part.intraclass().stream()
                .filter(own -> !Double.isNaN(own.estimate()))
                .map(own -> Wording.rounded(own.estimate(), 3)
                        + (Double.isNaN(own.lower() + own.upper())
                                ? ""
                                : " (" + Wording.rounded(own.lower(), 3) + " to " + Wording.rounded(own.upper(), 3)
                                        + ")")
                        + " within " + words.apply(own.group()))
                .toList();
        return ((effects.isEmpty() ? "" : "Correlation: " + String.join("; ", effects) + ". ")
                        + (rows.isEmpty() ? "" : "Intraclass correlation: " + String.join("; ", rows) + "."))
                .strip();
    }
}
