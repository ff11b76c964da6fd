package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.api.internal.CoefficientTable;
import org.mescore.core.Regression;

/** A fit as a result. It knows no solver: details are shown by their shape. */
public final class FitView {
    /** A longer table of details is cut in text; JSON has all of it. */
    private static final int SHOWN = 100;

    private static final Map<String, String> CAPTIONS = Map.of(
            "supports",
            "Supports, with the probability of each point and the normalised entropy (1 is uniform)",
            "meanIntervals",
            "One-sided intervals for the means of the separated rows",
            "proportionalHazards",
            "Score tests of proportional hazards; a small p-value says that the ratio changes with time",
            "missingInformation",
            "The share of each coefficient's information that is missing",
            "direction",
            "A direction of recession",
            "constraints",
            "Constraints; one with a multiplier other than 0 binds");

    /** Details that a warning or a note puts into words. */
    private static final Set<String> WORDED = Set.of("maximaFound", "decidingRows", "lead", "search", "integration");

    /** Details of how a fit was made, which only a verbose text has. */
    private static final Set<String> TECHNICAL =
            Set.of("events", "ties", "hazard", "competingEvents", "sets", "direction", "nullSpaceDimension", "cutoff");
    /** Notes that the diagnosis, the method's line and the table by variable have already said. */
    private static final Pattern SAID = Pattern.compile(
            "Maximum likelihood was chosen.*|Firth's bias reduction was chosen .* answer here\\.|The random effects were integrated out by adaptive quadrature\\.|The response is 0 or 1, so the rate ratios are risk ratios\\.");

    private FitView() {}

    /** The result of {@code fit}. Only what the format needs is worked out. */
    public static Result of(FitReport report, Format format) {
        PaperTables tables = new PaperTables(report);
        if (format == Format.MARKDOWN || format == Format.LATEX) {
            return new Result(
                    new Fields(),
                    List.of(),
                    tables.effects(tables.withFootnote(new Page(report.title()).line(new SampleText(report).line()))));
        }
        if (format == Format.CSV) {
            return new Result(new Fields(), FitRows.csv(report), new Page(""));
        }
        Fields json = Fields.of(report.fit());
        json.putAll(format == Format.JSON ? FitRows.json(report) : new Fields());
        return new Result(json, List.of(), text(report, tables));
    }

    /** What is wrong, the counts, and the ratios; then the coefficients and the small print. */
    private static Page text(FitReport report, PaperTables tables) {
        Fit fit = report.fit();
        boolean verbose = report.asked().verbose();
        Page page = new Page(report.model().formula().label()).diagnosis(report.diagnosis());
        fit.separation().filter(found -> verbose).ifPresent(found -> page.line(separatedRows(found)));
        page.paragraph(report.title() + ": " + new SampleText(report).line()
                + report.model()
                        .event()
                        .filter(event -> !event.equals("1"))
                        .map(event -> " The event is " + Wording.quote(event) + " (--event chooses).")
                        .orElse(""));
        addMethod(page, fit, report.solver(), verbose);
        boolean byVariable = !report.terms().isEmpty()
                && (!report.crude().isEmpty() || report.ratioName().isPresent());
        if (byVariable) {
            tables.variables(page, false).small(tables.countNote()).small(tables.interactionNote());
            tables.effects(page);
        }
        if (!byVariable || verbose) {
            addTables(page, fit, byVariable ? "Coefficients" : "");
        } else {
            page.table("Coefficients", TextTable.of(CoefficientTable.of(fit, fit.coefficients())));
        }
        if (!byVariable) {
            new SubgroupView(report).addTo(tables.margins(addRandom(tables.ancillary(page), fit, name -> name)));
            page.paragraph(
                    report.asked().labels().isEmpty()
                            ? ""
                            : report.asked().labels().entrySet().stream()
                                    .map(label -> label.getKey() + ": " + label.getValue())
                                    .collect(Collectors.joining("; ", "Labels: ", ".")));
        }
        return addNotes(
                page,
                fit,
                verbose,
                note -> !verbose
                                && (SAID.matcher(note).matches()
                                        || (byVariable && note.startsWith("Levels are compared")))
                        ? ""
                        : Flags.reword(note));
    }

    /** The numbers of the separated rows, if there are any. */
    public static String separatedRows(Separation separation) {
        long[] rows = separation.rows();
        return rows.length == 0
                ? ""
                : "Separated: " + (rows.length < separation.rowCount() ? "among others, " : "") + Wording.rows(rows)
                        + ".";
    }

    /** Continues a page with a fit that has no formula, and puts further fields after the fit's own. */
    public static Result of(Fit fit, Solver solver, Page page, Fields extra) {
        Fields json = Fields.of(fit);
        json.putAll(extra);
        addMethod(page, fit, solver, false);
        addTables(page, fit, "");
        return new Result(
                json,
                fit.coefficients().stream().map(c -> FitRows.row(c, fit)).toList(),
                addNotes(page, fit, false, Flags::reword));
    }

    private static void addMethod(Page page, Fit fit, Solver solver, boolean verbose) {
        boolean remediable = fit.status() == Status.NO_FINITE_ESTIMATE
                && fit.separation().filter(Separation::isSeparated).isPresent();
        page.line("Method " + fit.method() + options(fit, solver, verbose) + ": " + summary(solver) + ".")
                .line(FitReport.outcome(fit) + (remediable ? " Leave out --method for one that has an answer." : ""));
    }

    /** The leading sentence of what a solver says of itself, without its full stop. */
    static String summary(Solver solver) {
        return solver.summary().split("(?<=[a-z]\\.) ", 2)[0].replaceFirst("\\.$", "");
    }

    /** A fit's method, as a paper calls it. */
    static String methodName(Fit fit) {
        return switch (fit.method()) {
            case "newton" -> "maximum likelihood";
            case "firth" -> "Firth's method";
            case "exact" -> "exact conditional inference";
            default -> fit.method();
        };
    }

    /** The options in force, in brackets: all, or those that are not the solver's defaults. */
    static String options(Fit fit, Solver solver, boolean all) {
        List<String> shown = fit.options().entrySet().stream()
                .filter(given -> all
                        || solver.options().stream()
                                .noneMatch(option -> option.name().equals(given.getKey())
                                        && option.defaultValue().equals(Optional.of(given.getValue()))))
                .map(option -> option.getKey() + "=" + option.getValue())
                .toList();
        return shown.isEmpty() ? "" : " (" + String.join(", ", shown) + ")";
    }

    /** Adds the coefficients, the contrasts and the joint tests. */
    static void addTables(Page page, Fit fit, String caption) {
        page.table(caption, TextTable.of(CoefficientTable.of(fit, fit.coefficients())));
        if (!fit.contrasts().isEmpty()) {
            page.table("Contrasts of coefficients", TextTable.of(CoefficientTable.of(fit, fit.contrasts())));
        }
        if (!fit.termTests().isEmpty()) {
            TextTable tests = new TextTable().add(List.of("", "df", "Statistic", "p-value"));
            fit.termTests()
                    .forEach(test -> tests.add(List.of(
                            test.term(),
                            test.degreesOfFreedom()
                                    + (Double.isNaN(test.denominatorDegrees())
                                            ? ""
                                            : ", " + CoefficientTable.degrees(test.denominatorDegrees())),
                            Wording.brief(test.statistic()),
                            Wording.pValue(test.log10P()))));
            page.table("Joint tests of whole terms", tests);
        }
    }

    /** Adds the figures of the fit, its notes as {@code worded} puts them, and its details. */
    static Page addNotes(Page page, Fit fit, boolean verbose, UnaryOperator<String> worded) {
        page.paragraph(String.join(" ", legend(fit), figures(fit, verbose)));
        fit.notes().stream().map(worded).forEach(page::line);
        details(fit.details(), page, verbose);
        return page;
    }

    /** Adds the table of any random effects, with their groups and terms in words. */
    static Page addRandom(Page page, Fit fit, UnaryOperator<String> words) {
        List<List<String>> rows = new ArrayList<>(CoefficientTable.random(fit));
        for (int k = 1; k < rows.size(); k++) {
            List<String> row = new ArrayList<>(rows.get(k));
            row.set(0, words.apply(row.get(0)));
            row.set(2, row.get(2).equals(Regression.INTERCEPT) ? "Intercept" : words.apply(row.get(2)));
            rows.set(k, row);
        }
        return rows.isEmpty()
                ? page
                : page.table(
                                "Random effects" + (fit.intervals() == Intervals.NONE ? "" : ", with profile limits"),
                                TextTable.of(rows))
                        .small(CoefficientTable.correlations(fit.random(), words));
    }

    /** Whether some limits and tests have degrees of freedom of their own. */
    static boolean hasOwnDegrees(Fit fit) {
        return CoefficientTable.hasOwnDegrees(fit);
    }

    /** Names the methods behind the errors, intervals and p-values. */
    static String legend(Fit fit) {
        return CoefficientTable.legend(fit).strip();
    }

    private static String figures(Fit fit, boolean verbose) {
        Fields figures = new Fields()
                .with("Log-likelihood", fit.logLikelihood())
                .with(Double.isNaN(fit.logLikelihood()) ? "Deviance" : "deviance", fit.deviance())
                .with("AIC", fit.criteria().aic());
        if (fit.dispersion() != 1) {
            figures.with("dispersion", fit.dispersion());
        }
        List<String> known = figures.entrySet().stream()
                .filter(e -> Double.isFinite((Double) e.getValue()))
                .map(e -> e.getKey() + " " + Wording.rounded((Double) e.getValue(), 5))
                .collect(Collectors.toCollection(ArrayList::new));
        if (verbose) {
            known.add(Wording.count(fit.iterations(), "iteration"));
        }
        return known.isEmpty() ? "" : String.join(", ", known) + ".";
    }

    private static void details(Details details, Page page, boolean verbose) {
        List<String> scalars = new ArrayList<>();
        details.asMap().forEach((key, value) -> {
            if (WORDED.contains(key) || (!verbose && TECHNICAL.contains(key))) {
                return;
            }
            if (value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Details first) {
                TextTable table = new TextTable()
                        .add(first.asMap().keySet().stream()
                                .map(name -> name.equals("pValue") ? "p-value" : name)
                                .toList());
                details.rows(key).stream()
                        .limit(SHOWN)
                        .forEach(row -> table.add(
                                row.asMap().values().stream().map(FitView::cell).toList()));
                page.table(CAPTIONS.getOrDefault(key, key), table)
                        .line(
                                list.size() > SHOWN
                                        ? "... and " + (list.size() - SHOWN) + " more; the JSON output has them all."
                                        : "");
            } else if (!cell(value).isEmpty()) {
                scalars.add(key + " = " + cell(value));
            }
        });
        page.paragraph(scalars.isEmpty() ? "" : "Details: " + String.join("; ", scalars) + ".");
    }

    private static String cell(Object value) {
        if (value instanceof List<?> list) {
            return list.stream()
                    .limit(SHOWN)
                    .map(item -> item instanceof Double number ? Wording.rounded(number, 3) : item.toString())
                    .collect(Collectors.joining(" "));
        }
        return value instanceof Double number
                ? (number == Math.rint(number) ? Wording.exact(number) : Wording.brief(number))
                : value.toString();
    }
}
