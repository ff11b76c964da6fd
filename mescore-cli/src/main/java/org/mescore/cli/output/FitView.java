package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.api.internal.CoefficientTable;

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

    private FitView() {}

    /** The result of {@code fit}. Only what the format needs is worked out. */
    public static Result of(FitReport report, Format format) {
        FittedModel model = report.model();
        Fit fit = report.fit();
        Page page = new Page(model.formula().label());
        if (format == Format.MARKDOWN || format == Format.LATEX) {
            PaperTables tables = new PaperTables(report);
            return new Result(new Fields(), List.of(), tables.effects(tables.variables(page.line(report.subtitle()))));
        }
        if (format == Format.CSV) {
            return new Result(new Fields(), FitRows.csv(report), page);
        }
        page.line(report.subtitle() + (model.event().orElse("1").equals("1") ? "" : " (--event chooses)"))
                .paragraph(report.diagnosis());
        Result result = of(
                fit,
                report.solver(),
                page,
                model.ratioName().orElse(null),
                report::isNoEffect,
                format == Format.JSON ? FitRows.json(report) : new Fields());
        new PaperTables(report).ancillary(page);
        page.paragraph(
                report.labels().isEmpty()
                        ? ""
                        : report.labels().entrySet().stream()
                                .map(label -> label.getKey() + ": " + Wording.plain(label.getValue()))
                                .collect(Collectors.joining("; ", "The file labels ", ".")));
        if (!report.crude().isEmpty() || !fit.margins().isEmpty()) {
            PaperTables tables = new PaperTables(report);
            tables.margins(report.crude().isEmpty() ? page : tables.variables(page));
        }
        return result;
    }

    /** Continues a page with a fit, and puts further fields after the fit's own. */
    public static Result of(Fit fit, Solver solver, Page page, Fields extra) {
        return of(fit, solver, page, null, term -> false, extra);
    }

    private static Result of(
            Fit fit, Solver solver, Page page, @Nullable String ratio, Predicate<String> isNoEffect, Fields extra) {
        Fields json = Fields.of(fit);
        json.putAll(extra);
        page.paragraph("Method " + fit.method() + options(fit) + ": " + solver.summary());
        boolean remediable = fit.status() == Status.NO_FINITE_ESTIMATE
                && fit.separation().filter(Separation::isSeparated).isPresent();
        page.line(FitReport.outcome(fit) + (remediable ? " Leave out --method for one that has an answer." : ""));
        addDetail(page, fit, ratio, isNoEffect, "", Flags::reword);
        return new Result(
                json, fit.coefficients().stream().map(c -> FitRows.row(c, fit)).toList(), page);
    }

    /** The options in force, in brackets. */
    static String options(Fit fit) {
        return fit.options().isEmpty()
                ? ""
                : fit.options().entrySet().stream()
                        .map(option -> option.getKey() + "=" + option.getValue())
                        .collect(Collectors.joining(", ", " (", ")"));
    }

    /** Adds the coefficients, the tests, the figures of the fit, and its notes as {@code worded} puts them. */
    static void addDetail(
            Page page,
            Fit fit,
            @Nullable String ratio,
            Predicate<String> isNoEffect,
            String caption,
            UnaryOperator<String> worded) {
        String shown =
                fit.coefficients().stream().anyMatch(c -> c.state() == State.FINITE && !isNoEffect.test(c.term()))
                        ? ratio
                        : null;
        page.table(caption, TextTable.of(CoefficientTable.of(fit, fit.coefficients(), shown, isNoEffect)));
        if (!fit.contrasts().isEmpty()) {
            page.table(
                    "Contrasts of coefficients",
                    TextTable.of(CoefficientTable.of(fit, fit.contrasts(), ratio, term -> false)));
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
        if (caption.isEmpty()) {
            addRandom(page, fit);
        }
        page.paragraph(figures(fit)).line(legend(fit));
        fit.notes().stream().map(worded).forEach(page::line);
        details(fit.details(), page, caption.isEmpty() ? "--format json has them all" : "the JSON output has them all");
    }

    /** Adds the table of any random effects. */
    static Page addRandom(Page page, Fit fit) {
        return fit.random().deviations().isEmpty()
                ? page
                : page.table(
                                "Random effects" + (fit.intervals() == Intervals.NONE ? "" : ", with profile limits"),
                                TextTable.of(CoefficientTable.random(fit)))
                        .line(CoefficientTable.correlations(fit.random()));
    }

    /** Whether some limits and tests have degrees of freedom of their own. */
    static boolean hasOwnDegrees(Fit fit) {
        return CoefficientTable.hasOwnDegrees(fit);
    }

    /** Names the methods behind the errors, intervals and p-values. */
    static String legend(Fit fit) {
        return CoefficientTable.legend(fit).strip();
    }

    private static String figures(Fit fit) {
        Fields figures = new Fields()
                .with("Log-likelihood", fit.logLikelihood())
                .with(Double.isNaN(fit.logLikelihood()) ? "Deviance" : "deviance", fit.deviance())
                .with("AIC", fit.criteria().aic());
        if (fit.dispersion() != 1) {
            figures.with("dispersion", fit.dispersion());
        }
        Stream<String> known = figures.entrySet().stream()
                .filter(e -> Double.isFinite((Double) e.getValue()))
                .map(e -> e.getKey() + " " + Wording.rounded((Double) e.getValue(), 5));
        return Stream.concat(known, Stream.of(Wording.count(fit.iterations(), "iteration")))
                .collect(Collectors.joining(", ", "", "."));
    }

    private static void details(Details details, Page page, String rest) {
        List<String> scalars = new ArrayList<>();
        details.asMap().forEach((key, value) -> {
            if (WORDED.contains(key)) {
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
                        .line(list.size() > SHOWN ? "... and " + (list.size() - SHOWN) + " more; " + rest + "." : "");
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
