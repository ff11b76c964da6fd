package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.StandardErrors;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;

/** A paragraph on how a model was fitted, with its references, to go into a paper's methods. */
final class MethodsText {
    private static final String SEPARATION =
            "Albert A, Anderson JA (1984). On the existence of maximum likelihood estimates in logistic regression models. Biometrika 71, 1-10.";
    private static final String PROFILE =
            "Venzon DJ, Moolgavkar SH (1988). A method for computing profile-likelihood-based confidence intervals. Applied Statistics 37, 87-94.";
    private static final String SANDWICH =
            "Liang KY, Zeger SL (1986). Longitudinal data analysis using generalized linear models. Biometrika 73, 13-22.";
    private static final String FEW_CLUSTERS =
            "Pustejovsky JE, Tipton E (2018). Small-sample methods for cluster-robust variance estimation and hypothesis testing in fixed effects models. Journal of Business and Economic Statistics 36, 672-683.";

    private static final String POOLED_DEGREES =
            "Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation. Biometrika 86, 948-955.";
    private static final String COMBINED_PROFILES =
            "Heinze G, Ploner M, Beyea J (2013). Confidence intervals after multiple imputation: combining profile likelihood information from logistic regressions. Statistics in Medicine 32, 5062-5076.";

    private final FitReport report;
    private final Fit fit;
    private final Description description;
    private final List<String> references = new ArrayList<>();

    private MethodsText(FitReport report) {
        this.report = report;
        fit = report.fit();
        description = report.model().description();
    }

    static Page addTo(Page page, FitReport report, String provenance) {
        MethodsText text = new MethodsText(report);
        page.heading("Methods")
                .paragraph(String.join(" ", text.data(), text.separation(), text.method(), text.inference())
                        .replaceAll(" +", " "));
        IntStream.range(0, text.references.size())
                .forEach(k -> page.small("[" + (k + 1) + "] " + text.references.get(k)));
        return page.small(provenance);
    }

    private String cite(List<String> works) {
        references.addAll(works);
        return works.isEmpty()
                ? ""
                : works.stream()
                        .map(work -> String.valueOf(references.indexOf(work) + 1))
                        .collect(Collectors.joining(", ", " [", "]"));
    }

    private String data() {
        FittedModel model = report.model();
        return "We fitted the model " + model.formula().label() + " (" + description.title()
                + (description.titleDetail().isEmpty() ? "" : ", " + description.titleDetail()) + ")"
                + cite(description.references(""))
                + " to " + Wording.count(fit.observations(), "complete row")
                + (report.where() == null ? "" : " with " + report.where() + ", which left out " + model.rowsLeftOut())
                + model.weightSum().stream()
                        .mapToObj(sum -> ", with " + Wording.label(report.weightType()) + " weights that sum to "
                                + PaperTables.count(sum))
                        .collect(Collectors.joining())
                + "."
                + (fit.details().asMap().get("integration") instanceof String how
                        ? " The likelihood was computed by " + how + "."
                        : "");
    }

    private String pooling() {
        return " Each of " + fit.imputations()
                + " imputed data sets was fitted, and the estimates were pooled by Rubin's rules"
                + (fit.intervals() == Intervals.PROFILE
                        ? ", with the profiles combined" + cite(List.of(COMBINED_PROFILES))
                        : ", with degrees of freedom for small samples" + cite(List.of(POOLED_DEGREES)))
                + ".";
    }

    private boolean isMixed() {
        return !fit.random().deviations().isEmpty();
    }

    private String separation() {
        return fit.separation()
                .filter(separation -> !report.diagnosis().isEmpty())
                .map(separation -> "We checked the data for separation" + cite(List.of(SEPARATION)) + ", and "
                        + switch (separation.kind()) {
                            case NONE ->
                                separation.hasFiniteVariances()
                                        ? "found none."
                                        : "found none, but a variance had no finite estimate by maximum likelihood.";
                            case UNDECIDED -> "could neither prove it nor rule it out.";
                            default ->
                                description.predicts() == Description.Predicts.RATIO
                                        ? "found it."
                                        : "found it to be " + separation.kind().label() + ", in "
                                                + Wording.count(separation.rowCount(), "row") + ".";
                        })
                .orElse("");
    }

    private String method() {
        // A work on the method for this very model takes the place of the method's further ones.
        List<String> own = description.references(fit.method());
        List<String> works = Stream.concat(
                        report.solver().references().stream().limit(own.isEmpty() ? Long.MAX_VALUE : 1), own.stream())
                .toList();
        if (fit.method().equals("newton")) {
            return "The coefficients were estimated by maximum " + (description.isQuasiLikelihood() ? "quasi-" : "")
                    + "likelihood.";
        }
        if (fit.intervals() == Intervals.EXACT) {
            return "Each coefficient was estimated by maximising its exact conditional likelihood, or where that has no maximum by the median-unbiased estimate"
                    + cite(works) + ".";
        }
        if (fit.method().equals("firth")) {

            return "The coefficients were estimated by "
                    + switch (fit.options().getOrDefault("type", "mean")) {
                        case "median" -> "the median form of Firth's bias reduction";
                        case "jeffreys" -> "Firth's method, as the likelihood penalised by Jeffreys' prior";
                        case "soft" -> "a likelihood with soft penalties on the coefficients and the variances";
                        default -> "Firth's bias reduction";
                    }
                    + (isMixed() && !"soft".equals(fit.options().get("type"))
                            ? ", with a further penalty that keeps the variances finite and above 0"
                            : "")
                    + cite(works) + ".";
        }
        String summary = report.solver().summary().split("(?<=[a-z]\\.) ", 2)[0].replaceFirst("\\.$", "");
        return "The coefficients were estimated by the method " + fit.method() + FitView.options(fit) + cite(works)
                + ", in short: " + summary + ".";
    }

    private String inference() {
        String errors = fit.standardErrors() == StandardErrors.MODEL
                ? ""
                : "Standard errors are "
                        + (fit.standardErrors() == StandardErrors.ROBUST
                                ? "robust"
                                : "clustered by " + report.cluster() + ", over " + PaperTables.count(fit.clusters())
                                        + " clusters")
                        + (report.surveyStrata() == null
                                ? ""
                                : " within the survey's strata of " + report.surveyStrata())
                        + ", by the sandwich formula" + cite(List.of(SANDWICH)) + ". ";
        String level = "The " + Wording.percent(fit.level()) + " confidence intervals ";
        return errors
                + switch (fit.intervals()) {
                    case PROFILE ->
                        level + "are profile-likelihood intervals" + cite(List.of(PROFILE))
                                + ", and p-values are from two-sided likelihood-ratio tests.";
                    case WALD ->
                        level + "and two-sided p-values are from Wald statistics"
                                + (Double.isFinite(fit.degreesOfFreedom())
                                        ? ", on " + PaperTables.count(fit.degreesOfFreedom()) + " degrees of freedom."
                                        : ".");
                    case EXACT ->
                        level + "are exact conditional intervals, and a p-value is twice the smaller tail"
                                + ("mid".equals(fit.options().get("tails"))
                                        ? "; both count half of the observed value (mid-p)."
                                        : ".");
                    case NONE -> "";
                }
                + (isMixed() && fit.intervals() != Intervals.NONE
                        ? " Those of the standard deviations are from the profile likelihood."
                        : "")
                + (fit.imputations() > 0 ? pooling() : "")
                + (isMixed() && fit.imputations() == 0 && FitView.hasOwnDegrees(fit)
                        ? " Terms that differ only between few groups were tested on the degrees of freedom that those groups leave."
                        : "")
                + (!isMixed() && fit.imputations() == 0 && FitView.hasOwnDegrees(fit)
                        ? " Terms that few units inform were tested by the bias-reduced sandwich, on Satterthwaite's degrees of freedom"
                                + cite(List.of(FEW_CLUSTERS)) + "."
                        : "")
                + (fit.margins().isEmpty()
                        ? ""
                        : " Marginal effects are standardised over the fitted rows"
                                + (isMixed() ? " and the random effects" : "")
                                + ", with intervals by the delta method.");
    }
}
