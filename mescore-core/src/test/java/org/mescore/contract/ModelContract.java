package org.mescore.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mescore.contract.ModelProbes.MARKED;
import static org.mescore.contract.ModelProbes.allows;
import static org.mescore.contract.ModelProbes.assertClose;
import static org.mescore.contract.ModelProbes.assertFallsInTheEnd;
import static org.mescore.contract.ModelProbes.assertLimit;
import static org.mescore.contract.ModelProbes.assertNeverFalls;
import static org.mescore.contract.ModelProbes.assertSameFit;
import static org.mescore.contract.ModelProbes.directions;
import static org.mescore.contract.ModelProbes.estimates;
import static org.mescore.contract.ModelProbes.fit;
import static org.mescore.contract.ModelProbes.markedFace;
import static org.mescore.contract.ModelProbes.near;
import static org.mescore.contract.ModelProbes.outside;
import static org.mescore.contract.ModelProbes.slopes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Description;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.Nuisance;
import org.mescore.core.model.Recession;

/**
 * What every kind of model owes the solvers, the diagnosis and the output. Extend it and return your type. The data are
 * made for its form of response; override {@link #response} or {@link #grouped} where it needs others.
 */
public abstract class ModelContract {
    private static final int GROUPS = 4;

    /**
     * One row of the seeded data.
     *
     * @param marked 0 or 1; in the separated data every marked row has the outcome 0
     * @param outcome a count that varies more than Poisson's, from which the response is made
     * @param time whole and positive, with ties
     */
    protected record Row(double dose, double age, double marked, int group, int outcome, double time) {}

    protected abstract ModelType type();

    /** A row's value in each column of the response. */
    protected double[] response(Row row) {
        return switch (type().response()) {
            case NUMBER -> new double[] {row.outcome + row.time / 4};
            case COUNT -> new double[] {row.outcome};
            case SHARE -> new double[] {row.outcome > 1 ? 1 : 0};
            case SURVIVAL -> new double[] {row.time, row.outcome > 0 ? 1 : 0};
            case LEVELS, ORDERED_LEVELS -> new double[] {Math.min(2, (row.outcome + 1) / 2)};
        };
    }

    /** Gives the data their groups: as strata if the type takes those, and otherwise not at all. */
    protected ModelData grouped(ModelData data, ModelData.Factor groups) {
        return type().takesStrata() ? data.withStrata(groups.codes(), groups.labels()) : data;
    }

    /** Whether a column that marks only rows with the outcome 0 has an infinite estimate. */
    protected boolean promisesSeparation() {
        return type().response() != ModelType.Response.NUMBER;
    }

    @Test
    void theScoreIsTheSlopeOfTheValue() {
        Likelihood model = model(rows(false));
        double[] point = near(model);
        assertClose(model.at(point).gradient(), slopes(at -> model.at(at).value(), point));
    }

    @Test
    void anExactInformationIsMinusTheSlopeOfTheScore() {
        Likelihood model = model(rows(false));
        double[] point = near(model);
        Expansion here = model.isCanonical() ? model.at(point) : model.at(point).observed();
        assumeTrue(model.isCanonical() || here.isExact(), "It has only the expected information.");
        double[][] axes = Dense.identity(point.length);
        for (double[] axis : axes) {
            assertClose(
                    here.times(axis), slopes(at -> -Dense.dot(axis, model.at(at).gradient()), point));
        }
    }

    @Test
    void jeffreysSlopeIsThatOfHalfTheLogDeterminant() {
        Likelihood model = Nuisance.of(model(rows(false))).under(Solver.Adjustment.JEFFREYS);
        double[] point = near(model);
        Optional<Expansion.Penalty> penalty = model.at(point).jeffreys();
        assumeTrue(penalty.isPresent(), "It leaves the slope to differences.");
        assertClose(
                penalty.orElseThrow().gradient(),
                slopes(at -> model.at(at).metric().logDeterminant() / 2, point));
    }

    @Test
    void aDirectionLowersTheLikelihoodIfAndOnlyIfItBreaksAnInequality() {
        Likelihood model = model(rows(true));
        double[] start = near(model);
        Optional<Recession> own = LinearStructure.of(model).recession();
        if (own.isPresent()) {
            assertThat(own.get().kind() != Separation.Kind.NONE).isEqualTo(promisesSeparation());
            if (promisesSeparation()) {
                assertNeverFalls(model, start, Dense.unit(own.get().direction()));
                assertFallsInTheEnd(
                        model, start, Dense.scaled(Dense.unit(own.get().direction()), -1));
            }
            return;
        }
        int allowed = 0;
        for (double[] direction : directions(model.coordinates())) {
            if (allows(model, direction)) {
                assertNeverFalls(model, start, direction);
                allowed++;
            } else {
                assertFallsInTheEnd(model, start, direction);
            }
        }
        assertThat(allowed > 0).as("some direction is allowed").isEqualTo(promisesSeparation());
    }

    @Test
    void theLimitingModelHasTheValueThatTheFaceLeadsTo() {
        assumeTrue(promisesSeparation(), "Its estimates are always finite.");
        Likelihood model = model(rows(true));
        Optional<Recession> own = LinearStructure.of(model).recession();
        if (own.isPresent()) {
            double[] point = near(model);
            assertLimit(
                    model,
                    point,
                    Dense.unit(own.get().direction()),
                    own.get().limit().at(point).value());
            return;
        }
        Inequalities.Face face = markedFace(model);
        assertThat(model.inequalities().orElseThrow().violators(face, 1)).isEmpty();
        assertThat(model.inequalities().orElseThrow().separated(face).count()).isPositive();
        int[] kept = outside(face.span());
        Likelihood limit = model.restrict(face, kept);
        assertThat(limit.size()).isEqualTo(kept.length);
        double[] point = near(limit);
        double[] whole = new double[model.size()];
        IntStream.range(0, kept.length).forEach(j -> whole[kept[j]] = point[j]);
        assertLimit(model, whole, face.direction(), limit.at(point).value());
    }

    @Test
    void frequencyWeightsEqualRepeatedRows() {
        List<Row> rows = rows(false);
        double[] weights =
                new Random(2).ints(rows.size(), 0, 4).asDoubleStream().toArray();
        List<Row> repeated = IntStream.range(0, rows.size())
                .boxed()
                .flatMap(i -> Collections.nCopies((int) weights[i], rows.get(i)).stream())
                .toList();
        assertSameFit(type().likelihood(data(rows).withWeights(weights)), model(repeated));
    }

    @Test
    void rowOrderChangesNothing() {
        List<Row> shuffled = new ArrayList<>(rows(false));
        Collections.shuffle(shuffled, new Random(3));
        assertSameFit(model(shuffled), model(rows(false)));
    }

    @Test
    void theTermsThatFollowFromTheStateAreThoseOfTheCoordinates() {
        ModelData data = data(rows(false));
        Likelihood model = type().likelihood(data);
        Coordinates coordinates = model.coordinates();
        Fit fit = fit(model, near(model));
        assertThat(type().terms(columns(data), type().state(model, fit)))
                .isEqualTo(coordinates.allTerms())
                .doesNotHaveDuplicates();
        double[] beta = Dense.select(fit.estimates(), coordinates.kept());
        assertClose(coordinates.toUser(coordinates.toWorking(beta)), beta);
    }

    /** Levels must have the probabilities that make the value. Other predictions, as offsets, must replace the coefficients. */
    @Test
    void thePredictionsGiveTheLikelihoodBack() {
        List<Row> rows = rows(false);
        ModelData data = data(rows);
        Likelihood model = type().likelihood(data);
        double[] point = near(model);
        Fit fit = fit(model, point);
        Predictor predictor = type().predictor(fit, type().state(model, fit));
        Description.Predicts kind = type().description().predicts();
        if (kind == Description.Predicts.LEVELS) {
            assertThat(predictor.levels()).isEqualTo(data.levels());
            double value = 0;
            for (Row row : rows) {
                double[] probabilities = predictor.probabilities(x(data, row), 0);
                assertClose(Dense.sum(probabilities, probabilities.length), 1);
                value += Math.log(probabilities[(int) response(row)[0]]);
            }
            assertClose(value, model.at(point).value());
            return;
        }
        Optional<Link> link = kind == Description.Predicts.RATIO ? Optional.of(Link.LOG) : type().link();
        assumeTrue(link.isPresent(), "No link ties its predictions to a linear predictor.");
        double[] offset = rows.stream()
                .mapToDouble(row ->
                        link.get().predictor(predictor.predict(x(data, row), 0).mean()))
                .toArray();
        Likelihood shifted = type().likelihood(data.withOffset(offset));
        if (!data.absorbed().isEmpty()) {
            // The levels' effects are no part of the predictor, so an offset can only shift the estimates.
            assertClose(estimates(shifted), Dense.plus(estimates(model), -1, fit.estimates()));
            return;
        }
        Map<String, ModelParameter> roles = type().description().parameters(model.coordinates(), columns(data));
        double[] others = model.coordinates().terms().stream()
                .mapToDouble(term -> roles.get(term).role() == ModelParameter.Role.ANCILLARY
                        ? fit.coefficient(term).estimate()
                        : 0)
                .toArray();
        assertClose(
                shifted.at(shifted.coordinates().toWorking(others)).value(),
                model.at(point).value());
    }

    @Test
    void theDescriptionHasATitleAndARoleForEveryCoefficient() {
        ModelData data = data(rows(false));
        Coordinates coordinates = type().likelihood(data).coordinates();
        Description description = type().description();
        assertThat(description.title()).isNotBlank();
        assertThat(description.strata() != Description.Strata.NONE).isEqualTo(type().takesStrata());
        Map<String, ModelParameter> parameters = description.parameters(coordinates, columns(data));
        assertThat(parameters.keySet()).containsExactlyElementsOf(coordinates.allTerms());
        for (int j = 0; j < coordinates.terms().size(); j++) {
            String term = coordinates.terms().get(j);
            ModelParameter own = parameters.get(term);
            assertThat(own.nullValue() < own.bounds().lower()
                            || own.nullValue() > own.bounds().upper())
                    .as("the null value of %s is out of bounds", term)
                    .isFalse();
            if (coordinates.isIntercept(j)) {
                assertThat(own.role()).as(term).isNotEqualTo(ModelParameter.Role.COEFFICIENT);
            }
        }
        assertThat(parameters.values()).anyMatch(own -> own.role() == ModelParameter.Role.COEFFICIENT);
    }

    @Test
    void whatIsDeclaredIsPredicted() {
        List<Row> rows = rows(false);
        ModelData data = data(rows);
        Likelihood model = type().likelihood(data);
        Fit fit = fit(model, near(model));
        Predictor predictor = type().predictor(fit, type().state(model, fit));
        Description description = type().description();
        double[] x = x(data, rows.get(0));
        assertThat(predictor.quantities(x, 0).keySet())
                .isEqualTo(description.quantities().keySet());
        predictor
                .quantities(x, 0)
                .forEach((name, own) -> assertThat(own.mean()).as(name).isFinite());
        assertThat(predictor.levels().isEmpty()).isEqualTo(description.predicts() != Description.Predicts.LEVELS);
        double mean = predictor.predict(x, 0).mean();
        switch (description.predicts()) {
            case MEAN -> assertThat(mean).isFinite();
            case PROBABILITY -> assertThat(mean).isStrictlyBetween(0.0, 1.0);
            case RATIO -> assertThat(mean).isFinite().isPositive();
            case LEVELS -> assertThat(predictor.probabilities(x, 0)).hasSameSizeAs(predictor.levels());
        }
    }

    private static List<Row> rows(boolean separated) {
        Random random = new Random(1);
        return IntStream.range(0, 48)
                .mapToObj(i -> {
                    int outcome = (int) (-3 * Math.log(random.nextDouble()));
                    boolean marked = i % 5 == 0;
                    return new Row(
                            random.nextGaussian(),
                            50 + 8 * random.nextGaussian(),
                            marked ? 1 : 0,
                            i % GROUPS,
                            separated && marked ? 0 : outcome,
                            1 + random.nextInt(9));
                })
                .toList();
    }

    private ModelData data(List<Row> rows) {
        double[][] y = Dense.transpose(rows.stream().map(this::response).toArray(double[][]::new));
        ModelData data = ModelData.of("y", y[0], Arrays.copyOfRange(y, 1, y.length))
                .withColumn("dose", rows.stream().mapToDouble(Row::dose).toArray())
                .withColumn("age", rows.stream().mapToDouble(Row::age).toArray())
                .withColumn(MARKED, rows.stream().mapToDouble(Row::marked).toArray());
        boolean levels = type().response() == ModelType.Response.LEVELS
                || type().response() == ModelType.Response.ORDERED_LEVELS;
        return grouped(
                levels ? data.withLevels(List.of("low", "middle", "high")) : data,
                new ModelData.Factor(
                        "group",
                        rows.stream().mapToInt(Row::group).toArray(),
                        IntStream.range(0, GROUPS).mapToObj(k -> "g" + k).toList()));
    }

    private Likelihood model(List<Row> rows) {
        return type().likelihood(data(rows));
    }

    private static List<String> columns(ModelData data) {
        return Stream.concat(
                        Stream.of(Regression.INTERCEPT)
                                .filter(name -> data.absorbed().isEmpty()),
                        data.columns().stream().map(ModelData.Column::name))
                .toList();
    }

    private static double[] x(ModelData data, Row row) {
        return Dense.join(Dense.filled(data.absorbed().isEmpty() ? 1 : 0, 1), row.dose, row.age, row.marked);
    }
}
