package org.mescore.models.ordinal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.internal.Categories;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.MappedCoordinates;

/** Ordered levels, with P(Y ≤ k) = F(θₖ − x'β). The thresholds are named low|high, and come before the slopes. */
public final class OrdinalModel implements ModelType {
    private static final List<Link> LINKS = List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG);

    private final Link link;

    /** The proportional odds model. */
    public OrdinalModel() {
        this(Link.LOGIT);
    }

    private OrdinalModel(Link link) {
        this.link = link;
    }

    @Override
    public String id() {
        return "ordinal";
    }

    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle(link == Link.LOGIT ? "proportional-odds model" : "cumulative " + link.label() + " model", "")
                .withReferences(
                        "",
                        "McCullagh P (1980). Regression models for ordinal data. Journal of the Royal Statistical Society B 42, 109-142.")
                .withReferences(
                        "firth",
                        "Kosmidis I (2014). Improved estimation in cumulative link models. Journal of the Royal Statistical Society B 76, 169-196.");
    }

    @Override
    public Response response() {
        return Response.ORDERED_LEVELS;
    }

    @Override
    public Optional<Link> link() {
        return Optional.of(link);
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Cumulative odds ratio").filter(name -> link == Link.LOGIT);
    }

    @Override
    public String separationMeans() {
        return "rules out the levels above or below their own";
    }

    @Override
    public ModelType withLink(Link other) {
        if (!LINKS.contains(other)) {
            throw new InputException("The ordinal family does not take the " + other.label() + " link; use "
                    + Wording.either(LINKS.stream().map(Link::label).toList()) + ".");
        }
        return new OrdinalModel(other);
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        List<String> slopes = Checks.slopes(data, "ordinal model");
        Categories categories = Categories.of(data);
        ModelData.Layout layout = data.layOut(
                categories.codes(),
                new double[data.rows()],
                Dense.filled(data.rows(), categories.levels().size() - 1.0));
        return new Ordinal(
                layout.rows(),
                MappedCoordinates.ofSlopes(
                        thresholds(categories.levels()),
                        layout.coordinates(),
                        slopes,
                        layout.coordinates().aliases()),
                categories,
                link);
    }

    private static List<String> thresholds(List<String> levels) {
        return IntStream.range(1, levels.size())
                .mapToObj(k -> levels.get(k - 1) + "|" + levels.get(k))
                .toList();
    }

    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        return fit.toBuilder()
                .note("The levels rise as "
                        + String.join(" < ", ((Ordinal) likelihood).categories().levels())
                        + ", and a positive slope favours the higher ones.")
                .build();
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return ((Ordinal) likelihood).categories().state();
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return Stream.concat(thresholds(Categories.levels(state)).stream(), Checks.withoutIntercept(columns).stream())
                .toList();
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        List<String> levels = Categories.levels(state);
        int cuts = levels.size() - 1;
        double[] all = Checks.coefficients(fit);
        double[] beta = Dense.join(new double[1], Arrays.copyOfRange(all, cuts, all.length));
        return Categories.predictor(levels, (x, offset) -> {
            LevelProbabilities row = new LevelProbabilities(link, Arrays.copyOf(all, cuts));
            double eta = offset + Dense.dot(x, beta);
            row.at(eta, Math.exp(eta), 0, cuts);
            return row.probability;
        });
    }
}
