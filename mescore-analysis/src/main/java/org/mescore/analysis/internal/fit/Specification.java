package org.mescore.analysis.internal.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.infer.Ancillary;
import org.mescore.analysis.internal.infer.LimitPredictor;
import org.mescore.analysis.internal.infer.Margins;
import org.mescore.analysis.internal.infer.WaldErrors;
import org.mescore.api.Contrast;
import org.mescore.api.Criteria;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.RandomEffects;
import org.mescore.data.Condition;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.LinearForms;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.frame.Roles;
import org.mescore.separation.Separations;

/** All that an analysis has been told. Its fields change only in a copy that no one else has seen yet. */
public final class Specification implements Cloneable {
    public Table table;
    public Formula formula;
    public @Nullable ModelType model;
    public @Nullable String ties;
    public @Nullable Integer quadrature;
    public List<String> levels = List.of();
    public Map<String, String> references = Map.of();
    public @Nullable Link link;
    public @Nullable String weights;
    public boolean sampling;
    public boolean precision;
    public boolean robust;
    public @Nullable String cluster;
    public @Nullable String surveyStrata;
    public @Nullable String imputations;
    public @Nullable String subject;
    public Map<String, String> labels = Map.of();

    /** Of the analysis of one imputation, its number. */
    public int imputation;

    public Predicate<String> reserved = name -> false;
    public Map<String, double[]> constants = Map.of();
    public @Nullable String event;
    public @Nullable String censored;
    public @Nullable String hazard;
    public @Nullable Condition where;
    public Method method = Method.AUTO;
    public Settings settings = Settings.defaults();
    public List<String> constraints = List.of();
    public List<String> contrasts = List.of();
    public List<String> margins = List.of();
    public Execution execution = Execution.automatic();
    public Registry registry = Registry.installed();

    private volatile @Nullable ModelType resolved;
    private volatile @Nullable ModelFrame framed;

    public Specification(Table table, Formula formula) {
        this.table = table;
        this.formula = formula;
    }

    public Specification copy() {
        return copy(table);
    }

    /** The same of another table. */
    public Specification copy(Table other) {
        try {
            Specification copy = (Specification) clone();
            copy.table = other;
            copy.resolved = null;
            copy.framed = null;
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** The kind of model, under its link and settings. A formula with Surv() or strata() may choose it. */
    public ModelType type() {
        ModelType type = resolved;
        if (type == null) {
            ModelType logistic = ModelType.of(Family.BINOMIAL, Link.LOGIT);
            type = model != null ? model : logistic;
            String implied = ModelFrame.impliedModel(formula).orElse("");
            boolean cox = model == null && implied.equals("cox");
            type = cox ? ModelType.named(implied, registry) : type;
            type = link == null ? type : type.withLink(link);
            if (implied.equals("matched")
                    && type.id().equals(logistic.id())
                    && type.link().equals(logistic.link())) {
                type = ModelType.named(implied, registry);
            }
            type = ties == null ? type : type.with("ties", ties);
            if (censored != null || hazard != null) {
                Studies.require(
                        implied.equals("cox"), "Competing risks need a response of the form Surv(time, outcome).");
                Studies.require(
                        censored != null,
                        "Competing risks need the outcome that means censoring; name it with Analysis.withCensored.");
                type = type.with("hazard", hazard == null ? "cause" : hazard);
            }
            if (ModelFrame.isMixed(formula)) {
                type = RandomEffects.addedTo(type, registry);
                Studies.require(
                        !isRobust(),
                        "Random effects allow for the groups already, and their likelihood has no robust or clustered errors, nor sampling weights. Use either, and not both.");
            } else {
                Studies.require(
                        quadrature == null,
                        "Quadrature is for a formula with a random intercept, such as y ~ x + (1 | g).");
            }
            type = quadrature == null ? type : type.with("quadrature", quadrature.toString());
            resolved = type;
        }
        return type;
    }

    public Methods methods() {
        return new Methods(registry);
    }

    public ModelFrame frame() {
        return frame(table, formula, reserved, List.of());
    }

    /** The same, made once for a specification that is used many times. */
    public ModelFrame keptFrame() {
        ModelFrame frame = framed;
        if (frame == null) {
            frame = frame();
            framed = frame;
        }
        return frame;
    }

    public ModelFrame frame(Table data, Formula terms, Predicate<String> reserved, List<String> required) {

        return new ModelFrame(
                data, terms, type(), roles(reserved.or(name -> name.equalsIgnoreCase(subject)), required));
    }

    Roles roles(Predicate<String> reserved, List<String> required) {
        return new Roles(
                weights,
                sampling,
                precision,
                event,
                censored,
                levels,
                references,
                cluster,
                surveyStrata,
                where,
                reserved,
                required,
                constants);
    }

    /** The frame of a response that stands in for many, so that the event applies to none of its levels. */
    public ModelFrame frameWithoutEvent(Table data, Formula terms, Predicate<String> reserved) {
        Specification plain = copy();
        plain.event = null;
        plain.levels = List.of();
        return plain.frame(data, terms, reserved, List.of());
    }

    /** Whether a column holds the weights, the clusters or the survey's strata. */
    public boolean hasRole(String column) {
        return Stream.of(weights, cluster, surveyStrata)
                .filter(Objects::nonNull)
                .anyMatch(name -> table.column(name).name().equals(column));
    }

    /** The model of some rows, with the constraints. */
    public LikelihoodProblem problem(ModelData data, Execution threads) {
        LikelihoodProblem problem = LikelihoodProblem.of(type(), data.withExecution(threads));
        if (precision && Double.isInfinite(problem.likelihood().degreesOfFreedom())) {
            throw new InputException("Precision weights need a model whose dispersion is estimated, which that of the "
                    + type().description().title() + " is not.");
        }
        return constraints.isEmpty()
                ? problem
                : problem.withConstraints(constraints.stream()
                        .map(text ->
                                LinearForms.parse(text, problem.likelihood().coordinates()))
                        .toList());
    }

    /** The model of a whole frame. A factor of many levels is absorbed by itself, wherever that changes no answer. */
    public LikelihoodProblem problem(ModelFrame frame, Execution threads) {
        boolean able = type().absorbsFactors()
                && constraints.isEmpty()
                && (Methods.isAuto(method) || registry.solver(method.id()).takesAbsorbedFactors())
                && !"median".equals(Methods.settings(method, settings).options().get("type"));
        return (able ? frame.listed() : Optional.<ModelData>empty())
                .map(data -> problem(data, threads))
                // Of aliased columns the later ones are dropped, and infinite estimates have one-sided profiles; both
                // need the columns.
                .filter(problem ->
                        problem.terms().size() == frame.coding().names().size()
                                && !(settings.intervals().equals(Optional.of(Intervals.PROFILE))
                                        && Separations.of(problem).isSeparated()
                                        && methods()
                                                .solver(method, problem, settings)
                                                .id()
                                                .equals(Methods.LIKELIHOOD)))
                .orElseGet(() -> problem(frame.data(), threads));
    }

    /** Refuses what only a single fit can give. */
    public void requirePlain(String job) {
        Studies.require(
                imputations == null, job + " takes no imputations; choose one set of them by a condition on the rows.");
        Studies.require(contrasts.isEmpty() && margins.isEmpty(), job + " takes no contrasts or margins.");
    }

    /** Refuses what a scan cannot do for each of its many fits. */
    public void requireScannable() {
        requirePlain("A scan");
        methods().requireWholeModel(method, "scans");
        Studies.require(
                !ModelFrame.isMixed(formula),
                "A scan takes no random effects, whose variances every fit would have to find again; adjust for the groups by factor() or use clustered errors.");
    }

    public boolean isRobust() {
        return robust || sampling || cluster != null || surveyStrata != null;
    }

    /** The settings that a solver gets. Robust errors leave it only Wald's intervals. */
    public Settings solverSettings() {
        Optional<Intervals> asked = settings.intervals();
        Studies.require(
                !isRobust() || !asked.equals(Optional.of(Intervals.PROFILE)),
                "Profile intervals take the rows as independent and the weights as frequencies; robust errors have only Wald intervals.");
        Settings own = isRobust() ? settings.withIntervals(asked.orElse(Intervals.WALD)) : settings;
        return sampling ? own.withSamplingWeights() : own;
    }

    /** A fit of some of a frame's rows, with the errors that were asked for or that its tests need. */
    public Fit withErrors(Methods.Attempt attempt, LikelihoodProblem problem, ModelFrame frame, List<Contrast> wanted) {
        return new WaldErrors(new RowResults(frame, type(), problem, attempt), isRobust()).apply(wanted);
    }

    /** What a fit's predictions need. Any further model that they rest on is fitted by the same method. */
    public Details state(LikelihoodProblem problem, Methods.Attempt attempt) {
        Settings plain = Settings.defaults().withIntervals(Intervals.NONE);
        Method own = new Method(method.id(), Methods.settings(method, settings).options());
        Function<Likelihood, Fit> fitter = other -> methods()
                .attempt(
                        own,
                        LikelihoodProblem.of(other),
                        sampling ? plain.withSamplingWeights() : plain,
                        () -> "a further model")
                .fit();
        return LimitPredictor.state(
                type(), problem, attempt, type().state(problem.likelihood(), attempt.fit(), fitter));
    }

    /** The solver's own table, with its tests against some null values. */
    public Fit solve(ModelFrame frame, LikelihoodProblem problem, Map<String, Double> nullValues) {
        return method.fit(problem, settings(frame, problem).withNullValues(nullValues), registry);
    }

    private Settings settings(ModelFrame frame, LikelihoodProblem problem) {
        Settings all = solverSettings();
        List<String> baselines = frame.coding().baselines().entrySet().stream()
                .map(factor -> factor.getKey() + factor.getValue())
                .toList();
        for (String text : contrasts) {
            all = all.withContrast(
                    LinearForms.contrast(text, problem.likelihood().coordinates(), baselines));
        }
        return all;
    }

    /** Fits a frame's problem, with all that was asked of it. */
    public Result fit(ModelFrame frame, LikelihoodProblem problem) {
        Map<String, ModelParameter> parameters = parameters(frame, problem);
        Settings all = settings(frame, problem).withNullValues(Ancillary.nullValues(parameters));
        // A bad variable is refused before the fit.
        margins.forEach(variable -> frame.scenarios(variable, 1));
        Fit plain = method.fit(problem, all, registry);
        plain = LinearStructure.of(problem.likelihood()).absorbsFactors()
                ? FewEvents.checked(plain, type(), () -> frame.summaries(type()))
                : plain;
        Solver solver = registry.solver(plain.method());
        Methods.Attempt attempt = new Methods.Attempt(solver, plain);
        Fit.Builder fit = withErrors(attempt, problem, frame, all.contrasts()).toBuilder();
        fit.coefficients(Ancillary.table(fit.build(), parameters));
        Margins effects =
                new Margins(new RowResults(frame, type(), problem, attempt), isRobust(), Methods.isAuto(method));
        if (!margins.isEmpty()) {
            effects.addTo(fit, margins);
        }
        if (!solver.id().equals(Methods.LIKELIHOOD)) {
            frame.penaltyWarning().ifPresent(fit::warning);
        }
        if (sampling) {
            fit.criteria(Criteria.NONE)
                    .note(
                            "The sampling weights were rescaled to a mean of 1. The likelihood is a weighted one, and compares no models.");
        }
        if (sampling || surveyStrata != null) {
            describeDesign(fit);
        }
        if (precision) {
            fit.note(
                    "The precision weights were rescaled to a mean of 1; the dispersion, deviance and likelihood are for those.");
        }
        return new Result(solver, fit.build(), effects);
    }

    private void describeDesign(Fit.Builder fit) {
        fit.note("The survey design was taken to be " + (cluster == null ? "single rows" : "clusters of " + cluster)
                + ", drawn with replacement "
                + (surveyStrata == null ? "and without strata" : "within the strata of " + surveyStrata)
                + (weights == null ? ", all with the same chance." : "."));
        if (weights != null && !sampling && !precision) {
            fit.warning(
                    "The weights were taken as frequencies. For a survey's, use Analysis.withWeightType(SAMPLING).");
        }
    }

    public Map<String, ModelParameter> parameters(ModelFrame frame, LikelihoodProblem problem) {
        return type().description()
                .parameters(problem.likelihood().coordinates(), frame.coding().names());
    }

    /** A finished fit, and the source of its marginal effects. */
    public record Result(Solver solver, Fit fit, Margins margins) {}

    /** The analysis of one term on its own, by a fit's method and kind of interval. */
    public Specification alone(LikelihoodProblem problem, Fit adjusted) {
        Specification alone = copy();
        alone.constraints = List.of();
        alone.contrasts = List.of();
        alone.margins = List.of();
        // An option for one term goes only to that term's model.
        Map<String, String> options =
                new LinkedHashMap<>(Methods.settings(method, settings).options());
        options.keySet()
                .removeIf(key -> key.contains(".") && !problem.terms().contains(key.substring(key.indexOf('.') + 1)));
        options.remove("terms");
        alone.method = new Method(adjusted.method(), options);
        alone.settings = Settings.defaults().withLevel(adjusted.level()).withIntervals(adjusted.intervals());
        return alone;
    }

    /** The model of one term of a frame, without the constraints. */
    public LikelihoodProblem problem(ModelFrame frame, String term) {
        return LikelihoodProblem.of(type(), frame.data(List.of(term)).withExecution(execution));
    }
}
