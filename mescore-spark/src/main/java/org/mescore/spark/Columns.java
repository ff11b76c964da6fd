package org.mescore.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Family;

/** The columns that the estimator and the model both read and write. */
final class Columns {
    private Columns() {}

    /** The column with exactly this name, in which a dot is no path into a struct. */
    static org.apache.spark.sql.Column named(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    /** A numeric column as doubles, or a constant if its name is empty. A float becomes the decimal that it prints as. */
    static org.apache.spark.sql.Column numeric(Dataset<?> data, String name, double otherwise) {
        if (name.isEmpty()) {
            return functions.lit(otherwise);
        }
        boolean single = data.schema().apply(name).dataType().equals(DataTypes.FloatType);
        return (single ? named(name).cast(DataTypes.StringType) : named(name)).cast(DataTypes.DoubleType);
    }

    /** A table's column of 32-bit numbers, where null is missing. */
    static org.mescore.data.Column floats(String name, List<? extends @Nullable Float> cells) {
        float[] values = new float[cells.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = Objects.requireNonNullElse(cells.get(i), Float.NaN);
        }
        return org.mescore.data.Column.ofFloats(name, values);
    }

    /** Checks the input columns, and adds the prediction's. */
    static StructType withPrediction(StructType schema, MescoreParams params, String... numeric) {
        String features = params.getOrDefault(params.featuresCol());
        String prediction = params.getOrDefault(params.predictionCol());
        List<String> names = List.of(schema.fieldNames());
        Stream.concat(Stream.of(features, params.getOrDefault(params.offsetCol())), Arrays.stream(numeric))
                .filter(name -> !name.isEmpty())
                .forEach(name -> {
                    if (!names.contains(name)) {
                        throw new InputException(
                                "The DataFrame has no column " + Wording.quote(name) + "." + Wording.hint(name, names));
                    }
                    DataType type = schema.apply(name).dataType();
                    if (name.equals(features)
                            ? !type.equals(SQLDataTypes.VectorType())
                            : !(type instanceof NumericType || type.equals(DataTypes.BooleanType))) {
                        throw new InputException("Column " + Wording.quote(name) + " must hold "
                                + (name.equals(features) ? "vectors" : "numbers") + ", not " + type.simpleString()
                                + ".");
                    }
                });
        if (prediction.isEmpty()) {
            throw new InputException("predictionCol is empty; name the column that receives the mean.");
        }
        // Spark ignores letter case by default, and would overwrite such a column.
        if (names.stream().anyMatch(prediction::equalsIgnoreCase)) {
            throw new InputException(
                    "The DataFrame already has a column " + Wording.quote(prediction) + "; set predictionCol.");
        }
        StructType means = raw(schema, params)
                .map(name -> schema.add(name, SQLDataTypes.VectorType()))
                .orElse(schema)
                .add(prediction, DataTypes.DoubleType);
        return predictedClass(schema, params)
                .map(name -> means.add(name, DataTypes.DoubleType))
                .orElse(means);
    }

    /** The column of a binomial model's raw predictions, which Spark's evaluators read. */
    static Optional<String> raw(StructType schema, MescoreParams params) {
        return ofClassifier(schema, params, params.rawPredictionCol(), "rawPrediction");
    }

    /** The column of its labels, which Spark's evaluators of accuracy read. */
    static Optional<String> predictedClass(StructType schema, MescoreParams params) {
        return ofClassifier(schema, params, params.predictedClassCol(), "predictedClass");
    }

    private static Optional<String> ofClassifier(
            StructType schema, MescoreParams params, Param<String> column, String usual) {
        boolean set = params.isSet(column);
        String name = set ? params.getOrDefault(column) : usual;
        boolean taken = Stream.concat(
                        Arrays.stream(schema.fieldNames()), Stream.of(params.getOrDefault(params.predictionCol())))
                .anyMatch(name::equalsIgnoreCase);
        if (set && taken) {
            throw new InputException(
                    "The DataFrame already has a column " + Wording.quote(name) + "; set " + column.name() + ".");
        }
        return Optional.of(name)
                .filter(own -> !own.isEmpty()
                        && !taken
                        && params.getOrDefault(params.family()).equalsIgnoreCase(Family.BINOMIAL.label()));
    }
}
