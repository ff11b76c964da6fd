package org.mescore.core.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.internal.wiring.Wiring;

/**
 * A kind of model, as formulas, saved files and output know it. Implementations hold no state, and register in
 * {@code META-INF/services/org.mescore.core.model.ModelType}.
 */
public interface ModelType {
    /**
     * A generalised linear model. A binomial response may have a second column, of trials.
     *
     * @throws InputException if the family does not take the link
     */
    static ModelType of(Family family, Link link) {
        return Wiring.type(family, link, false);
    }

    /**
     * The quasi-likelihood of a family: its score for any amounts or any fractions, with Pearson's dispersion.
     *
     * @throws InputException unless the family is binomial or Poisson
     */
    static ModelType quasi(Family family) {
        return Wiring.type(family, family.links().get(0), true);
    }

    /**
     * The family of this name with its canonical link, or else the registered type.
     *
     * @throws InputException if there is neither
     */
    static ModelType named(String id, Registry registry) {
        List<ModelType> types = new ArrayList<>();
        for (Family family : Family.values()) {
            types.add(of(family, family.links().get(0)));
        }
        types.add(quasi(Family.POISSON));
        types.add(quasi(Family.BINOMIAL));
        List<String> faults = new ArrayList<>();
        if (types.stream().noneMatch(type -> type.id().equalsIgnoreCase(id))) {
            types.addAll(registry.providers(ModelType.class, "family", ModelType::id, faults::add));
        }
        try {
            return Wording.choose("family", id, types, ModelType::id);
        } catch (InputException e) {
            throw faults.isEmpty() ? e : new InputException(e.getMessage() + " " + String.join(" ", faults), e);
        }
    }

    /** The name that selects it, as in {@code --family}, and that saved files hold. */
    String id();

    /** What the layers above know of it. By default that follows from the other methods here. */
    default Description description() {
        return Description.of(this);
    }

    /** What a formula's response may be, and how it reaches {@link ModelData#response()}. */
    default Response response() {
        return Response.NUMBER;
    }

    /**
     * The same kind of model under another link.
     *
     * @throws InputException if it does not take that one
     */
    default ModelType withLink(Link other) {
        if (!link().equals(Optional.of(other))) {
            throw new InputException("The " + id() + " family has no choice of link.");
        }
        return this;
    }

    /**
     * The same kind of model with one of its own settings changed, such as the Cox model's {@code ties}.
     *
     * @throws InputException if it has no such setting, or the value is bad
     */
    default ModelType with(String setting, String value) {
        throw new InputException("The " + id() + " family has no setting for " + setting + ".");
    }

    /** The settings that a saved model needs to be the same kind again, as {@link #with} takes them. */
    default Map<String, String> settings() {
        return Map.of();
    }

    /** Whether a formula may have {@code strata()}. */
    default boolean takesStrata() {
        return false;
    }

    /** Whether a formula may have factors after a bar. The likelihood of such data must be built on {@link org.mescore.core.rows.LinearRows#of}, and predict by the {@link #link()}. */
    default boolean absorbsFactors() {
        return false;
    }

    /** Adds notes, and checks of the model's assumptions, to a fit that a person will read. Scans and comparisons skip it, to save time. */
    default Fit review(Likelihood likelihood, Fit fit) {
        return fit;
    }

    /** What separation does to some rows, to follow "separates 5 rows of 60, and". */
    default String separationMeans() {
        return "predicts their outcomes perfectly";
    }

    /**
     * The model of some data.
     *
     * @throws InputException naming the row and the value, if the response is not one that it takes
     */
    Likelihood likelihood(ModelData data);

    /** What predictions need besides the fit, such as a baseline. It is saved with the model. */
    default Details state(Likelihood likelihood, Fit fit) {
        return Details.empty();
    }

    /** The same for a model whose predictions need further fits, such as those of competing outcomes. They are by the fit's own method. */
    default Details state(Likelihood likelihood, Fit fit, Function<Likelihood, Fit> fitter) {
        return state(likelihood, fit);
    }

    /** Pictures of a converged fit's residuals, for the report. */
    default List<ResidualPlot> residualPlots(Likelihood likelihood, Fit fit) {
        return List.of();
    }

    /** How a converged fit predicts, from rows over the data's columns with the intercept's 1. */
    Predictor predictor(Fit fit, Details state);

    /** The names of a fit's coefficients for data with these columns, by which a saved model is checked. */
    default List<String> terms(List<String> columns, Details state) {
        return columns;
    }

    /** What the exponential of a coefficient is, such as "Hazard ratio"; empty where it means nothing. */
    default Optional<String> ratioName() {
        return Optional.empty();
    }

    /** The family, if this is one of the four and its problems are {@link org.mescore.core.Regression}s. */
    default Optional<Family> family() {
        return Optional.empty();
    }

    /** The link, if the model has one. */
    default Optional<Link> link() {
        return Optional.empty();
    }

    /** The forms of a response. More may be added. */
    enum Response {
        /** One column of numbers. */
        NUMBER,
        /** One column of numbers, made whole where they are so but for rounding. */
        COUNT,
        /** Two labels as 0 and 1, or else numbers; or successes and then trials, from {@code cbind} or from shares and weights. */
        SHARE,
        /** The arguments of {@code Surv(time, event)} or {@code Surv(start, stop, event)}, with the event as 0 or 1. */
        SURVIVAL,
        /** Indices into {@link ModelData#levels()}, which are sorted unless the user lists them. */
        LEVELS,
        /** The same, where the order means something, so that texts must be listed. */
        ORDERED_LEVELS
    }
}
