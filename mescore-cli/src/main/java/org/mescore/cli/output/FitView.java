package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.api.internal.CoefficientTable;

/** A fit as a result. It knows no solver: details are shown by their shape. */
public final class FitView {
    /** A longer table of details is cut in text; JSON has all of it. */
    private static final int SHOWN = 100;

    private static final Map<String, String> CAPTIONS = Map.of(
            "supports", "Supports, with the probability of each point and the normalised entropy (1 is uniform):",
            "meanIntervals", "One-sided intervals for the means of the separated rows:",
            "direction", "A direction of recession:",
            "constraints", "Constraints; one with a multiplier other than 0 binds:");

    /** Details that a warning or a note puts into words. */
    private static final Set<String> WORDED = Set.of("maximaFound", "decidingRows", "lead", "search");

    private FitView() {}

    public static Result of(FittedModel model, Solver solver) {
        Fit fit = model.result();
        Fields extra = new Fields()
                .with("formula", model.formula().toString())
                .with("family", model.type().id());
        model.type().link().ifPresent(link -> extra.with("link", link.label()));
        model.event().ifPresent(event -> extra.with("event", event));
        extra.with("kernels", model.problem().likelihood().kernels().id()).with("diagnosis", model.diagnosis());
        Page page = new Page(model.formula().toString())
                .line(Wording.count(fit.observations(), "row") + ", "
                        + model.type().id() + " family"
                        + model.type()
                                .link()
                                .map(link -> ", " + link.label() + " link")
                                .orElse("")
                        + model.event()
                                .map(event -> "; the event is " + Wording.quote(event)
                                        + (event.equals("1") ? "" : " (--event chooses)"))
                                .orElse(""));
        return of(
                        fit,
                        solver,
                        page.paragraph(
                                model.problem().likelihood().inequalities().isEmpty() ? "" : model.diagnosis()),
                        model.ratioName().orElse(null),
                        extra)
                .withEvent(model.event());
    }

    /** Continues a page with a fit, and puts further fields after the fit's own. */
    public static Result of(Fit fit, Solver solver, Page page, @Nullable String ratio, Fields extra) {
        Fields json = Fields.of(fit);
        json.putAll(extra);
        List<String> options = fit.options().entrySet().stream()
                .map(option -> option.getKey() + "=" + option.getValue())
                .toList();
        page.paragraph("Method " + fit.method() + (options.isEmpty() ? "" : " (" + String.join(", ", options) + ")")
                + ": " + solver.summary());
        page.line(
                switch (fit.status()) {
                    case CONVERGED -> "";
                    case NO_FINITE_ESTIMATE ->
                        "No finite estimate exists by this method."
                                + (fit.separation()
                                                .filter(Separation::isSeparated)
                                                .isPresent()
                                        ? " Leave out --method for one that has an answer."
                                        : "");
                    case INFEASIBLE -> "Infeasible: no point meets all the conditions.";
                    case NOT_CONVERGED -> "The fit did not converge.";
                });
        page.table(
                "",
                TextTable.of(CoefficientTable.of(
                        fit, fit.coefficients().stream().anyMatch(c -> c.state() == State.FINITE) ? ratio : null)));
        if (!fit.termTests().isEmpty()) {
            TextTable tests = new TextTable().add(List.of("", "df", "Statistic", "p-value"));
            fit.termTests()
                    .forEach(test -> tests.add(List.of(
                            test.term(),
                            String.valueOf(test.degreesOfFreedom()),
                            Wording.brief(test.statistic()),
                            Wording.pValue(test.log10P()))));
            page.table("Joint tests of whole terms:", tests);
        }
        page.paragraph(figures(fit)).line(CoefficientTable.legend(fit));
        fit.notes().stream().map(Flags::reword).forEach(page::line);
        details(fit.details(), page);
        return new Result(
                json, fit.coefficients().stream().map(c -> row(c, fit)).toList(), page);
    }

    static Fields row(Coefficient c, Fit fit) {
        Fields row = Fields.of(c);
        row.remove("unbounded");
        return row.with("method", fit.method())
                .with("status", fit.status().label())
                .with("intervals", fit.intervals().label());
    }

    private static String figures(Fit fit) {
        Fields figures = new Fields()
                .with("Log-likelihood", fit.logLikelihood())
                .with("deviance", fit.deviance())
                .with("AIC", fit.criteria().aic());
        if (Double.isFinite(fit.degreesOfFreedom())) {
            figures.with("dispersion", fit.dispersion());
        }
        Stream<String> known = figures.entrySet().stream()
                .filter(e -> Double.isFinite((Double) e.getValue()))
                .map(e -> e.getKey() + " " + Wording.rounded((Double) e.getValue(), 5));
        return Stream.concat(known, Stream.of(Wording.count(fit.iterations(), "iteration")))
                .collect(Collectors.joining(", ", "", "."));
    }

    private static void details(Details details, Page page) {
        List<String> scalars = new ArrayList<>();
        details.asMap().forEach((key, value) -> {
            if (WORDED.contains(key)) {
                return;
            }
            if (value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Details first) {
                TextTable table = new TextTable().add(List.copyOf(first.asMap().keySet()));
                details.rows(key).stream()
                        .limit(SHOWN)
                        .forEach(row -> table.add(
                                row.asMap().values().stream().map(FitView::cell).toList()));
                page.table(CAPTIONS.getOrDefault(key, key + ":"), table)
                        .line(
                                list.size() > SHOWN
                                        ? "... and " + (list.size() - SHOWN) + " more; --format json has them all."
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
