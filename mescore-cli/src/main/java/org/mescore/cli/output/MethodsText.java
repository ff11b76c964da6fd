package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Subgroups;
import org.mescore.analysis.WeightType;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Separation;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelType;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/** A paragraph on how a model was fitted, with its references, to go into a paper's methods. */
final class MethodsText {
    private final FitReport report;
    private final Fit fit;
    private final DataSummary data;
    private final Description description;
    private final Sources sources = new Sources();

    private MethodsText(FitReport report) {
        this.report = report;
        fit = report.fit();
        data = report.data();
        description = report.model().description();
    }

    static Page addTo(Page page, FitReport report, String software, String provenance) {
        MethodsText text = new MethodsText(report);
        page.heading("Methods")
                .paragraph(String.join(
                                " ",
                                new SampleText(report).sentences(),
                                text.model(),
                                text.separation(),
                                text.method(),
                                text.errors(),
                                text.intervals(),
                                text.pooling(),
                                text.checks(),
                                text.further(),
                                "The analysis was done with " + software + ".")
                        .replaceAll(" +", " "));
        text.sources.addTo(page);
        return page.small(provenance);
    }

    /** Returns "a, b and c", however many there are. */
    static String all(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    private static String sentence(String before, List<String> items) {
        return items.isEmpty() ? "" : " " + before + " " + all(items) + ".";
    }

    private String model() {
        String kind = description.title();
        List<String> main = terms(false).toList();
        List<String> crossed = terms(true).toList();
        return "We modelled " + data.outcome() + " by "
                + (kind.contains("regression") ? "" : kind.matches("[aeiou].*") ? "an " : "a ") + kind
                + sources.cite(description.references(""))
                + (description.titleDetail().isEmpty() ? "" : ", " + description.titleDetail())
                + (data.hasRecurrences()
                        ? ", counting recurrent events as Andersen and Gill do" + sources.cite(Sources.RECURRENCES)
                        : "")
                + (report.hasRiskRatios()
                        ? ", which gives risk ratios"
                                + sources.cite(isRobust() ? List.of(Sources.RISK_RATIOS) : List.of())
                        : "")
                + "."
                + (main.isEmpty() && crossed.isEmpty() ? " It had no covariates." : "")
                + sentence(main.size() == 1 ? "The covariate was" : "The covariates were", main)
                + sentence("The model included the interaction" + (crossed.size() == 1 ? "" : "s"), crossed)
                + sentence(
                        description.strata() == Description.Strata.BASELINES
                                ? "The model was stratified by"
                                : "The sets were defined by",
                        data.strata())
                + sentence(
                        "The model had a fixed effect for each level of",
                        report.model().absorbedFactors().stream()
                                .map(data::label)
                                .toList())
                + sentence(
                        "The model had normally distributed",
                        fit.random().deviations().stream()
                                .map(own -> "random "
                                        + (own.term().equals(Regression.INTERCEPT)
                                                ? "intercepts"
                                                : "slopes of " + data.label(own.term()))
                                        + " by " + data.label(own.group()) + " (" + Wording.count(own.levels(), "level")
                                        + ")")
                                .toList())
                + (fit.details().asMap().get("integration") instanceof String how
                        ? " Its likelihood was computed by " + how + "."
                        : "")
                + sentence("The offset was", data.offsets())
                + sentence(
                        "The coefficients were constrained to", report.asked().constraints());
    }

    private Stream<String> terms(boolean interactions) {
        return report.terms().stream()
                .filter(term -> (term.kind() == TermSummary.Kind.INTERACTION) == interactions)
                .map(term -> data.label(term.term()))
                .distinct();
    }

    private boolean isMixed() {
        return !fit.random().deviations().isEmpty();
    }

    private boolean isRobust() {
        return fit.standardErrors() != StandardErrors.MODEL;
    }

    private String separation() {
        return fit.separation()
                .filter(separation -> !report.diagnosis().isEmpty())
                .map(separation -> "We checked the data for separation"
                        + (report.model().type().response() == ModelType.Response.SURVIVAL
                                ? " (monotone likelihood)"
                                : "")
                        + sources.cite(description.references(Description.SEPARATION)) + ", and "
                        + switch (separation.kind()) {
                            case NONE ->
                                separation.hasFiniteVariances()
                                        ? "found none."
                                        : "found none, but a variance had no finite estimate by maximum likelihood.";
                            case UNDECIDED -> "could neither prove it nor rule it out.";
                            default ->
                                (description.predicts() == Description.Predicts.RATIO
                                                ? "found it"
                                                : "found it to be "
                                                        + separation.kind().label())
                                        + causes(separation) + ".";
                        })
                .orElse("");
    }

    private String causes(Separation separation) {
        List<String> terms = report.terms().stream()
                .filter(term -> term.rows().stream()
                        .flatMap(row -> row.coefficient().stream())
                        .anyMatch(name -> !Set.of(State.FINITE, State.ALIASED)
                                .contains(separation.states().getOrDefault(name, State.FINITE))))
                .map(term -> data.label(term.term()))
                .distinct()
                .toList();
        return terms.isEmpty() ? "" : ", so that maximum likelihood had no finite estimate for " + all(terms);
    }

    private String method() {
        String type = fit.options().getOrDefault("type", "mean");
        // A work on the method for this very model takes the place of the method's further ones.
        List<String> own = type.equals("median") ? List.of() : description.references(fit.method());
        List<String> works = Stream.concat(
                        report.solver().references().stream().limit(own.isEmpty() ? Long.MAX_VALUE : 1), own.stream())
                .toList();
        if (fit.method().equals("newton")) {
            return "The coefficients were estimated by maximum "
                    + (description.isQuasiLikelihood()
                            ? "quasi-"
                            : report.model().type().response() == ModelType.Response.SURVIVAL
                                            && description.predicts() == Description.Predicts.RATIO
                                    ? "partial "
                                    : "")
                    + "likelihood.";
        }
        if (fit.intervals() == Intervals.EXACT) {
            return "Each coefficient was estimated by maximising its exact conditional likelihood, or where that has no maximum by the median-unbiased estimate"
                    + sources.cite(works) + ".";
        }
        if (fit.method().equals("firth")) {
            return "The coefficients were estimated by "
                    + switch (type) {
                        case "median" -> "the median form of Firth's bias reduction";
                        case "jeffreys" -> "Firth's method, as the likelihood penalised by Jeffreys' prior";
                        case "soft" -> "a likelihood with soft penalties on the coefficients and the variances";
                        default -> "Firth's bias reduction";
                    }
                    + (isMixed() && !type.equals("soft")
                            ? ", with a further penalty that keeps the variances finite and above 0"
                            : "")
                    + sources.cite(
                            type.equals("jeffreys") && own.isEmpty() ? List.of(works.get(0), Sources.JEFFREYS) : works)
                    + ".";
        }
        return "The coefficients were estimated by the method " + fit.method()
                + FitView.options(fit, report.solver(), false) + sources.cite(works) + ", in short: "
                + FitView.summary(report.solver()) + ".";
    }

    private String errors() {
        if (!isRobust()) {
            return "";
        }
        FitReport.Asked asked = report.asked();
        boolean survey = asked.surveyStrata() != null || asked.weightType() == WeightType.SAMPLING;
        List<String> own = description.references(Description.SANDWICH);
        boolean clustered = fit.standardErrors() == StandardErrors.CLUSTERED && asked.cluster() != null;
        return "Standard errors are "
                + (clustered
                        ? "clustered by " + data.label(Objects.requireNonNull(asked.cluster())) + ", over "
                                + PaperTables.count(fit.clusters()) + " clusters"
                        : "robust")
                + (asked.surveyStrata() == null
                        ? ""
                        : " within the survey's strata of " + data.label(asked.surveyStrata()))
                + ", by the sandwich formula"
                + sources.cite(
                        survey
                                ? List.of(Sources.SURVEY)
                                : own.isEmpty() ? List.of(clustered ? Sources.CLUSTERS : Sources.ROBUST) : own)
                + ".";
    }

    private String intervals() {
        String level = "The " + Wording.percent(fit.level()) + " confidence intervals ";
        String penalised = Set.of("firth", "flac", "ridge").contains(fit.method()) ? "penalised " : "";
        boolean ownDegrees = fit.imputations() == 0
                && fit.coefficients().stream()
                        .anyMatch(c -> !report.isNoEffect(c.term()) && !Double.isNaN(c.degreesOfFreedom()));
        return switch (fit.intervals()) {
                    case PROFILE ->
                        level + "are from the profile " + penalised + "likelihood" + sources.cite(Sources.PROFILE)
                                + ", and p-values are from two-sided " + penalised + "likelihood-ratio tests.";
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
                        ? " Intervals of the standard deviations are from the profile likelihood."
                        : "")
                + (!ownDegrees
                        ? ""
                        : isMixed()
                                ? " Covariates that vary only between groups were tested by t, with degrees of freedom from the number of groups."
                                : " Where a term needed it, we used the small-sample correction CR2, with Satterthwaite's degrees of freedom"
                                        + sources.cite(Sources.FEW_CLUSTERS) + ".");
    }

    private String pooling() {
        return fit.imputations() == 0
                ? ""
                : "The model was fitted to each of " + fit.imputations()
                        + " imputed data sets, and the estimates were pooled by Rubin's rules"
                        + sources.cite(Sources.RUBIN)
                        + (fit.intervals() == Intervals.PROFILE
                                ? ", with the profiles combined" + sources.cite(Sources.COMBINED_PROFILES)
                                : ", with degrees of freedom for small samples" + sources.cite(Sources.POOLED_DEGREES))
                        + ". The counts are those of one imputed set.";
    }

    /** The checks of the model's assumptions that the fit has made. */
    private String checks() {
        StringBuilder text = new StringBuilder();
        if (fit.details().asMap().containsKey("proportionalHazards")) {
            List<Details> tests = fit.details().rows("proportionalHazards");
            String p = PaperTables.pValue(Math.log10(tests.get(tests.size() - 1).number("pValue")));
            text.append(" We tested proportional hazards by a score test for a trend of the coefficients with time")
                    .append(sources.cite(Sources.HAZARDS))
                    .append(" (global p ")
                    .append(p.startsWith("<") ? "< " + p.substring(1) : "= " + p)
                    .append(").");
        }
        if (fit.details().asMap().containsKey("maxima")) {
            text.append(
                    " The penalised likelihood had several maxima, and the highest that a search found is reported.");
        }
        if (report.model().type().family().equals(Optional.of(Family.POISSON))
                && !isRobust()
                && !isMixed()
                && !report.hasRiskRatios()
                && fit.imputations() == 0
                && report.solver().estimatesWholeModel()
                && fit.status() == Status.CONVERGED) {
            Likelihood likelihood = report.model().problem().likelihood();
            double dispersion = Arrays.stream(report.model().residuals(FittedModel.Residual.PEARSON))
                            .map(r -> r * r)
                            .filter(Double::isFinite)
                            .sum()
                    / (likelihood.sampleSize() - LinearStructure.of(likelihood).rank());
            text.append(
                    dispersion > 0 && Double.isFinite(dispersion)
                            ? " As a check for overdispersion, Pearson's statistic was "
                                    + Wording.rounded(dispersion, 3) + " times its degrees of freedom."
                            : "");
        }
        return text.toString();
    }

    private String further() {
        return (report.crude().isEmpty()
                        ? ""
                        : " Crude estimates are from each covariate alone, on the same rows" + report.kept() + ".")
                + (fit.margins().isEmpty()
                        ? ""
                        : " Marginal effects are standardised over the fitted rows"
                                + (isMixed() ? " and the random effects" : "")
                                + ", with intervals by the delta method.")
                + subgroups();
    }

    private String subgroups() {
        if (report.subgroups().isEmpty()) {
            return "";
        }
        Map<String, List<String>> byTest = new LinkedHashMap<>();
        for (Subgroups own : report.subgroups()) {
            Fit crossed = own.model().result();
            long fewer = data.rows() - own.model().dataSummary().rows();
            byTest.computeIfAbsent(
                            FitView.methodName(crossed)
                                    + (crossed.intervals() == Intervals.PROFILE
                                            ? ", with profile intervals and a likelihood-ratio test"
                                            : ", with Wald intervals and a Wald test"),
                            key -> new ArrayList<>())
                    .add(own.model().dataSummary().label(own.variable())
                            + (fewer == 0 ? "" : " (which " + fewer + " more records lacked)"));
        }
        return " We estimated the effect of "
                + data.label(report.subgroups().get(0).term())
                + " in subgroups by adding each subgroup variable and its interaction to the model."
                + byTest.entrySet().stream()
                        .map(own -> " For " + all(own.getValue()) + " we used " + own.getKey() + " of the interaction.")
                        .collect(Collectors.joining());
    }
}
