package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.MixedLikelihood;

/** Predicts a row by the effects of its groups where those are known, and otherwise by their mean. Limits are Wald's, on the link's scale. */
final class MixedPredictor implements Predictor {
    /** The name of the mean over all effects among a row's quantities. */
    static final String MARGINAL = "marginal";

    private final Link link;
    private final double[] point;
    private final double[][] functions;
    private final double[][] covariance;
    private final List<GroupEffects.Levels> groups;
    private final List<Map<String, Integer>> places = new ArrayList<>();
    private final double critical;

    /** That for a mean over some effects, which allows for few groups. */
    private final double criticalOfMean;

    /** All that predictions need of a model and its fit. */
    static Details state(Mixed model, Fit fit) {
        double[] point = fit.workingPoint().orElseThrow();
        Coordinates coordinates = model.coordinates();
        MixedLikelihood.FewGroups few =
                model.fewGroups(IntStream.range(0, coordinates.terms().size()).toArray());
        return Details.empty()
                .with("point", point)
                .with(
                        "functions",
                        rows(Arrays.stream(Dense.identity(coordinates.allTerms().size()))
                                .map(coordinates::workingRow)))
                .with("covariance", rows(fit.workingCovariance().stream().flatMap(Arrays::stream)))
                .with("criticalOfMean", few.factor() * Wald.critical(fit.level(), few.degrees()))
                .with(
                        "groups",
                        GroupEffects.of(model.laplace(), point, new double[0]).all().stream()
                                .map(GroupEffects.Levels::details)
                                .toList());
    }

    private static List<Details> rows(Stream<double[]> matrix) {
        return matrix.map(row -> Details.empty().with("row", row)).toList();
    }

    MixedPredictor(Link link, Fit fit, Details state) {
        this.link = link;
        point = state.numbers("point");
        functions =
                state.rows("functions").stream().map(row -> row.numbers("row")).toArray(double[][]::new);
        covariance =
                state.rows("covariance").stream().map(row -> row.numbers("row")).toArray(double[][]::new);
        groups = state.rows("groups").stream().map(GroupEffects.Levels::of).toList();
        critical = Wald.critical(fit.level(), Double.POSITIVE_INFINITY);
        criticalOfMean = state.number("criticalOfMean");
        if (functions.length != fit.coefficients().size()
                || (covariance.length != 0 && covariance.length != point.length)
                || Stream.of(functions, covariance).flatMap(Arrays::stream).anyMatch(row -> row.length != point.length)
                || groups.isEmpty()
                || !groups.stream().allMatch(this::isWhole)) {
            throw new InputException("its random effects do not match its coefficients.");
        }
        for (GroupEffects.Levels group : groups) {
            Map<String, Integer> own = new HashMap<>();
            group.labels().forEach(label -> own.put(label, own.size()));
            places.add(own);
        }
    }

    private boolean isWhole(GroupEffects.Levels group) {
        Covariance own = group.covariance();
        return own.size() > 0
                && own.first() >= 0
                && IntStream.range(0, own.size())
                        .allMatch(t ->
                                own.blocks()[t] >= 0 && own.blocks()[t] <= t && own.toUser()[t].length == own.size())
                && own.end() <= point.length
                && group.values().length == group.labels().size() * own.size() * (1 + own.size() + point.length);
    }

    @Override
    public Prediction predict(double[] x, double offset) {
        return predict(x, offset, Map.of());
    }

    @Override
    public Prediction predict(double[] x, double offset, Map<String, String> levels) {
        double[] row = Dense.combine(functions, Arrays.copyOf(x, functions.length), point.length);
        double eta = offset + Dense.dot(row, point);
        double conditional = 0;
        List<Covariance> averaged = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            Covariance own = groups.get(g).covariance();
            Integer level = places.get(g).get(levels.get(own.group()));
            if (level == null) {
                averaged.add(own);
            } else {
                double[] effect = groups.get(g).combined(level, own.columns(x));
                eta += effect[0];
                conditional += effect[1];
                Dense.add(row, 1, Arrays.copyOfRange(effect, 2, effect.length), 0, row.length);
            }
        }
        if (averaged.isEmpty()) {
            return around(eta, critical * Math.sqrt(conditional + variance(row)));
        }
        // The last place stands for the known effects' own errors.
        double[] gradient = new double[row.length + 1];
        double mean = MarginalMean.add(link, averaged, point, x, eta, Dense.join(row, 1), 1, gradient);
        double scaled = link.predictor(mean);
        double error = Math.sqrt(conditional * gradient[row.length] * gradient[row.length]
                + variance(Arrays.copyOf(gradient, row.length)));
        Prediction limits = around(scaled, criticalOfMean * error / link.slope(scaled));
        return new Prediction(mean, limits.lower(), limits.upper());
    }

    private double variance(double[] gradient) {
        return covariance.length == 0 ? Double.NaN : Dense.dot(gradient, Dense.times(covariance, gradient));
    }

    private Prediction around(double eta, double half) {
        return new Prediction(eta, eta - half, eta + half).map(link::mean);
    }

    @Override
    public Map<String, Prediction> quantities(double[] x, double offset) {
        return Map.of(MARGINAL, predict(x, offset));
    }

    @Override
    public Optional<String> caveat() {
        return Optional.of(
                        "Limits take the errors of different groups' effects as independent, which as a rule makes them a little wide.")
                .filter(sentence -> groups.size() > 1);
    }
}
