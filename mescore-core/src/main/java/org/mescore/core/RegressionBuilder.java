package org.mescore.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;

/** Collects a regression's data. Arrays are read by {@link #build()}, and neither changed nor kept. */
public final class RegressionBuilder {
    private final Family family;
    private ModelType type;
    private boolean intercept = true;
    private final List<ModelData.Column> columns = new ArrayList<>();
    private String responseName = "y";
    private double @Nullable [] response;
    private double @Nullable [] trials;
    private double @Nullable [] weights;
    private double @Nullable [] offset;
    private long @Nullable [] rowNumbers;
    private Execution execution = Execution.automatic();

    RegressionBuilder(Family family) {
        this.family = family;
        this.type = ModelType.of(family, family.links().get(0));
    }

    /** Sets the link; by default it is the family's canonical one.
     *
     * @throws InputException if the family does not take it
     */
    public RegressionBuilder link(Link value) {
        type = ModelType.of(family, value);
        return this;
    }

    /** Sets whether an intercept comes before the columns. By default it does. */
    public RegressionBuilder intercept(boolean present) {
        intercept = present;
        return this;
    }

    /** Sets the response: 0 or 1, successes if there are {@link #trials}, counts, or measurements. */
    public RegressionBuilder response(String name, double[] values) {
        responseName = name;
        response = values;
        return this;
    }

    /** Sets each row's number of binomial trials. */
    public RegressionBuilder trials(double[] values) {
        trials = values;
        return this;
    }

    /** Sets frequencies: a row of weight k counts as k copies. */
    public RegressionBuilder weights(double[] values) {
        weights = values;
        return this;
    }

    /** Sets a known part of the linear predictor. */
    public RegressionBuilder offset(double[] values) {
        offset = values;
        return this;
    }

    /** Sets the numbers by which results and messages refer to the rows. By default they count from 1. */
    public RegressionBuilder rowNumbers(long[] numbers) {
        rowNumbers = numbers;
        return this;
    }

    /** Adds a predictor. */
    public RegressionBuilder column(String name, double[] values) {
        return column(name, name, () -> values);
    }

    /**
     * Adds a predictor whose values are made when they are needed, on any thread. Columns of one {@code term}, such as
     * a factor's, are also tested jointly.
     */
    public RegressionBuilder column(String name, String term, Supplier<double[]> values) {
        columns.add(new ModelData.Column(name, term, values));
        return this;
    }

    /**
     * Adds the predictors x1, x2, ... from {@code x[row][column]}.
     *
     * @throws InputException if the rows differ in length
     */
    public RegressionBuilder rows(double[][] x) {
        int width = x.length == 0 ? 0 : x[0].length;
        for (int i = 0; i < x.length; i++) {
            if (x[i].length != width) {
                throw new InputException(
                        "Row " + (i + 1) + " has " + x[i].length + " values, but row 1 has " + width + ".");
            }
        }
        for (int j = 0; j < width; j++) {
            int column = j;
            String name = "x" + (j + 1);
            column(name, name, () -> {
                double[] values = new double[x.length];
                Arrays.setAll(values, i -> x[i][column]);
                return values;
            });
        }
        return this;
    }

    public RegressionBuilder execution(Execution value) {
        execution = value;
        return this;
    }

    /**
     * Checks the data, finds aliased columns, and lays the design out in blocks.
     *
     * @throws InputException naming the column, row and value of bad input
     */
    public Regression build() {
        if (response == null) {
            throw new InputException("The regression has no response.");
        }
        ModelData data = (trials == null
                        ? ModelData.of(responseName, response)
                        : ModelData.of(responseName, response, trials))
                .withColumns(columns)
                .withIntercept(intercept)
                .withExecution(execution);
        data = weights == null ? data : data.withWeights(weights);
        data = offset == null ? data : data.withOffset(offset);
        return (Regression)
                LikelihoodProblem.of(type.likelihood(rowNumbers == null ? data : data.withRowNumbers(rowNumbers)));
    }
}
