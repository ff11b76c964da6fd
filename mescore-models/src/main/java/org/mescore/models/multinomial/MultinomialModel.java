package org.mescore.models.multinomial;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.internal.Categories;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.MappedCoordinates;

/** A response of several levels, with log(pₖ/p₀) = x'βₖ. The leading level is the baseline, and terms are named level:term. */
public final class MultinomialModel implements ModelType {
    /** Each pair of levels costs a Gram matrix, and the information is dense. */
    private static final int MAX_COEFFICIENTS = 5000;

    @Override
    public String id() {
        return "multinomial";
    }

    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle("multinomial logistic regression", "")
                .withReferences(
                        Description.SEPARATION,
                        ModelType.of(Family.BINOMIAL, Link.LOGIT)
                                .description()
                                .references(Description.SEPARATION)
                                .toArray(String[]::new))
                .withReferences(
                        "firth",
                        "Bull SB, Mak C, Greenwood CMT (2002). A modified score function estimator for multinomial logistic regression in small samples. Computational Statistics and Data Analysis 39, 57-74.");
    }

    @Override
    public Response response() {
        return Response.LEVELS;
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Relative risk ratio");
    }

    @Override
    public String separationMeans() {
        return "rules out some level for each";
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        if (data.offset().isPresent()) {
            throw new InputException(
                    "An offset has no meaning in a multinomial model, which has a linear predictor for each level.");
        }
        Categories categories = Categories.of(data);
        if ((categories.levels().size() - 1L) * (data.columns().size() + 1) > MAX_COEFFICIENTS) {
            throw new InputException("With " + categories.levels().size() + " levels the model has more than "
                    + MAX_COEFFICIENTS + " coefficients, the limit.");
        }
        ModelData.Layout layout = data.layOut(categories.codes());
        return new Multinomial(
                layout.rows(), coordinates(layout.coordinates(), categories.levels()), categories, false);
    }

    /** One copy of the design's coordinates for each level but the baseline. A term is tested over all levels together. */
    private static Coordinates coordinates(Coordinates design, List<String> levels) {
        int p = design.size();
        int copies = levels.size() - 1;
        double[][] t = new double[copies * p][copies * p];
        BitSet intercepts = new BitSet();
        for (int j = 0; j < t.length; j++) {
            System.arraycopy(design.functions()[j % p], 0, t[j], j / p * p, p);
            intercepts.set(j, design.isIntercept(j % p));
        }
        String[] owners = design.owners().toArray(String[]::new);
        Map<String, int[]> groups = new LinkedHashMap<>();
        IntStream.range(0, p)
                .filter(j -> !design.isIntercept(j))
                .forEach(j -> groups.computeIfAbsent(
                        owners[j],
                        term -> IntStream.range(0, t.length)
                                .filter(k -> owners[k % p].equals(term))
                                .toArray()));
        groups.values().removeIf(members -> members.length < 2);
        return new MappedCoordinates(
                named(levels, design.allTerms()),
                named(levels, design.terms()),
                t,
                intercepts,
                groups,
                IntStream.range(0, t.length).mapToObj(k -> owners[k % p]).toList(),
                () -> Collections.nCopies(copies, design.columns()).stream()
                        .flatMap(List::stream)
                        .toList(),
                design.precision(),
                design.aliases());
    }

    private static List<String> named(List<String> levels, List<String> columns) {
        return levels.stream()
                .skip(1)
                .flatMap(level -> columns.stream().map(column -> level + ":" + column))
                .toList();
    }

    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        return fit.toBuilder()
                .note("Each level of the response is compared with "
                        + Wording.quote(
                                ((Multinomial) likelihood).categories().levels().get(0)) + ".")
                .build();
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return ((Multinomial) likelihood).categories().state();
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return named(Categories.levels(state), columns);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        List<String> levels = Categories.levels(state);
        double[] beta = Checks.coefficients(fit);
        return Categories.predictor(levels, (x, offset) -> {
            double[] eta = new double[levels.size()];
            Arrays.setAll(
                    eta, k -> k == 0 ? 0 : Dense.dot(x, Arrays.copyOfRange(beta, (k - 1) * x.length, k * x.length)));
            double top = Arrays.stream(eta).max().orElseThrow();
            double[] weights =
                    Arrays.stream(eta).map(value -> Math.exp(value - top)).toArray();
            return Dense.scaled(weights, 1 / Dense.sum(weights, weights.length));
        });
    }
}
