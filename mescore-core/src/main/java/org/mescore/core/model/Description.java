package org.mescore.core.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.core.Regression;

/**
 * All that tables, reports, predictions and comparisons know of a kind of model. Immutable. A model starts from the one that {@link
 * ModelType#description} gives by default, and says what differs.
 */
public final class Description {
    /** In place of a method's id, the key of the works on when this model's estimates exist. */
    public static final String SEPARATION = "(separation)";

    /** The key of the works on its sandwich errors. */
    public static final String SANDWICH = "(sandwich)";

    /** What {@link org.mescore.core.Predictor#predict} gives. */
    public enum Predicts {
        MEAN,
        /** That of the event, which then comes with a label. */
        PROBABILITY,
        /** A ratio against another row, since the model conditions on strata and has no mean. */
        RATIO,
        /** Nothing, beside {@link org.mescore.core.Predictor#probabilities}. */
        LEVELS
    }

    /** How predictions are scored. */
    public enum Scoring {
        SQUARED_ERROR,
        /** By accuracy, the Brier score, log loss and the AUC. */
        PROBABILITY,
        /** By the same but the AUC, over all levels. */
        LEVELS,
        /** By what rows take from the log-likelihood. */
        LIKELIHOOD,
        /** By that and by concordance, where a higher x'β brings the event sooner or makes it likelier. */
        RISK,
        /** The same, where a higher x'β delays the event. */
        TIME
    }

    /** What {@code strata()} means. */
    public enum Strata {
        NONE,
        /** Each has a baseline of its own, and its rows may be held out or clustered apart. */
        BASELINES,
        /** Each is one unit, such as a matched set or a group with a random effect. */
        UNITS
    }

    /** How a survival model takes outcomes that compete with its event. If it does, it predicts the event's incidence. */
    public enum Competing {
        NONE,
        /** Their rows leave the risk set. */
        CAUSE,
        /** Their rows stay at risk with estimated weights, so that maximum likelihood has sandwich errors. */
        SUBDISTRIBUTION
    }

    // These change only in a copy that no one else has seen yet.
    private String title = "";
    private String detail = "";
    private Map<String, List<String>> references = Map.of();
    private Optional<String> ratioName = Optional.empty();
    private String separationMeans = "";
    private boolean quasi;
    private Strata strata = Strata.NONE;
    private Competing competing = Competing.NONE;
    private Predicts predicts = Predicts.MEAN;
    private Scoring scoring = Scoring.SQUARED_ERROR;
    private Map<String, ModelParameter> parameters = Map.of();
    private Map<String, String> quantities = Map.of();
    private Map<String, Residual> residuals = Map.of();

    private Description() {}

    /** What follows from a type's other methods. Where those leave a meaning open, it claims none. */
    static Description of(ModelType type) {
        Description own = new Description();
        boolean survival = type.response() == ModelType.Response.SURVIVAL;
        own.title = type.id() + " family"
                + type.link().map(link -> ", " + link.label() + " link").orElse("");
        own.ratioName = type.ratioName();
        own.separationMeans = type.separationMeans();
        own.strata = !type.takesStrata() ? Strata.NONE : survival ? Strata.BASELINES : Strata.UNITS;
        String ratio = own.ratioName.orElse("").toLowerCase(Locale.ROOT);
        if (type.response() == ModelType.Response.LEVELS || type.response() == ModelType.Response.ORDERED_LEVELS) {
            own.predicts = Predicts.LEVELS;
            own.scoring = Scoring.LEVELS;
        } else if (survival || type.takesStrata()) {
            own.scoring = ratio.equals(survival ? "hazard ratio" : "odds ratio")
                    ? Scoring.RISK
                    : survival && ratio.equals("time ratio") ? Scoring.TIME : Scoring.LIKELIHOOD;
        } else {
            boolean share = type.response() == ModelType.Response.SHARE;
            own.predicts = share ? Predicts.PROBABILITY : Predicts.MEAN;
            own.scoring = share ? Scoring.PROBABILITY : Scoring.SQUARED_ERROR;
            own.residuals = Map.of("response", (fit, y, times, mean, weight) -> y - mean);
        }
        return own;
    }

    private Description with(Consumer<Description> change) {
        Description copy = new Description();
        copy.title = title;
        copy.detail = detail;
        copy.references = references;
        copy.ratioName = ratioName;
        copy.separationMeans = separationMeans;
        copy.quasi = quasi;
        copy.strata = strata;
        copy.competing = competing;
        copy.predicts = predicts;
        copy.scoring = scoring;
        copy.parameters = parameters;
        copy.quantities = quantities;
        copy.residuals = residuals;
        change.accept(copy);
        return copy;
    }

    private static <T> Map<String, T> plus(Map<String, T> known, Map<String, T> more) {
        Map<String, T> all = new LinkedHashMap<>(known);
        all.putAll(more);
        return Collections.unmodifiableMap(all);
    }

    /** Sets the title, such as "Cox model", and what a paper's methods add to it, such as "with Efron's method for ties". */
    public Description withTitle(String name, String addition) {
        return with(copy -> {
            copy.title = name;
            copy.detail = addition;
        });
    }

    /** Sets the works to cite for the model fitted by a method, or with an empty id for the model itself. */
    public Description withReferences(String method, String... works) {
        return with(copy -> copy.references = plus(references, Map.of(method, List.of(works))));
    }

    /** Says that it has a score, but no likelihood. */
    public Description withQuasiLikelihood() {
        return with(copy -> copy.quasi = true);
    }

    public Description withPredictions(Predicts kind) {
        return with(copy -> copy.predicts = kind);
    }

    public Description withCompeting(Competing kind) {
        return with(copy -> copy.competing = kind);
    }

    public Description withScoring(Scoring rule) {
        return with(copy -> copy.scoring = rule);
    }

    /** Says what the coefficient of this name is. Intercepts, thresholds and the columns' coefficients need no mention. */
    public Description withParameter(String term, ModelParameter parameter) {
        return with(copy -> copy.parameters = plus(parameters, Map.of(term, parameter)));
    }

    /** Adds one of {@link org.mescore.core.Predictor#quantities}, by its field's name and its heading in text. */
    public Description withQuantity(String name, String heading) {
        return with(copy -> copy.quantities = plus(quantities, Map.of(name, heading)));
    }

    public Description withResiduals(Map<String, Residual> named) {
        return with(copy -> copy.residuals = plus(residuals, new TreeMap<>(named)));
    }

    public String title() {
        return title;
    }

    public String titleDetail() {
        return detail;
    }

    public List<String> references(String method) {
        return references.getOrDefault(method, List.of());
    }

    /** See {@link ModelType#ratioName}. */
    public Optional<String> ratioName() {
        return ratioName;
    }

    /** See {@link ModelType#separationMeans}. */
    public String separationMeans() {
        return separationMeans;
    }

    public boolean isQuasiLikelihood() {
        return quasi;
    }

    public Strata strata() {
        return strata;
    }

    public Competing competing() {
        return competing;
    }

    public Predicts predicts() {
        return predicts;
    }

    public Scoring scoring() {
        return scoring;
    }

    public Map<String, String> quantities() {
        return quantities;
    }

    public Map<String, Residual> residuals() {
        return residuals;
    }

    /** What each of a model's coefficients is, given its design's columns. One that is neither declared nor named for a column is ancillary. */
    public Map<String, ModelParameter> parameters(Coordinates coordinates, List<String> columns) {
        Set<String> plain = Set.copyOf(columns);
        Set<String> free = IntStream.range(0, coordinates.terms().size())
                .filter(coordinates::isIntercept)
                .mapToObj(coordinates.terms()::get)
                .collect(Collectors.toSet());
        Map<String, ModelParameter> all = new LinkedHashMap<>();
        for (String term : coordinates.allTerms()) {
            ModelParameter.Role role = term.contains(Regression.INTERCEPT)
                    ? ModelParameter.Role.INTERCEPT
                    : free.contains(term)
                            ? ModelParameter.Role.THRESHOLD
                            : plain.contains(term) || columns.stream().anyMatch(column -> holdsWord(term, column))
                                    ? ModelParameter.Role.COEFFICIENT
                                    : ModelParameter.Role.ANCILLARY;
            all.put(term, parameters.getOrDefault(term, ModelParameter.of(term, role)));
        }
        return Collections.unmodifiableMap(all);
    }

    private static boolean holdsWord(String term, String word) {
        return term.contains(word)
                && Pattern.compile("(?<!\\p{L})" + Pattern.quote(word) + "(?!\\p{L})")
                        .matcher(term)
                        .find();
    }
}
