package org.mescore.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Status;
import org.mescore.core.Predictor;
import org.mescore.core.Regression;

/** A fitted {@link MescoreRegression}. It is saved with its parameters, one of which is mescore's own model format. */
public final class MescoreModel extends org.apache.spark.ml.Model<MescoreModel>
        implements MescoreParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** For Spark's reader, which then sets the parameters. */
    public MescoreModel(String uid) {
        this.uid = uid;
    }

    MescoreModel(String uid, String response, Regression regression, Fit fit) {
        this(uid);
        set(json(), SavedModel.ofColumns(response, regression, fit).fields().line());
    }

    public static MLReader<MescoreModel> read() {
        return new DefaultParamsReader<>();
    }

    public static MescoreModel load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    public Param<String> json() {
        return new Param<>(this, "json", "the fitted model, in mescore's saved format");
    }

    public MescoreModel setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    public MescoreModel setPredictedClassCol(String value) {
        set(predictedClassCol(), value);
        return this;
    }

    public MescoreModel setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    public MescoreModel setOffsetCol(String value) {
        set(offsetCol(), value);
        return this;
    }

    public MescoreModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /** The status, the diagnosis, the coefficients and their inference. */
    public Fit result() {
        return SavedModel.parse(getOrDefault(json()), uid, Registry.installed()).fit();
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Columns.withPrediction(schema, this);
    }

    /**
     * Adds the predicted mean, and for a binomial model its label. Each is null for a row with a null, with a feature that is not finite, or that the training rows cannot estimate.
     *
     * @throws InputException if the fit has no answer, or a column is missing
     */
    @Override
    public Dataset<org.apache.spark.sql.Row> transform(Dataset<?> data) {
        transformSchema(data.schema());
        Status status = result().status();
        if (status != Status.CONVERGED) {
            throw new InputException(
                    "A fit with the status " + status.label() + " has no answer, so it cannot predict.");
        }

        Dataset<?> scored = Columns.raw(data.schema(), this)
                .<Dataset<?>>map(name -> {
                    org.apache.spark.sql.Column eta = functions
                            .udf(new Mean(getOrDefault(json()), uid, true), DataTypes.DoubleType)
                            .apply(
                                    Columns.named(getOrDefault(featuresCol())),
                                    Columns.numeric(data, getOrDefault(offsetCol()), 0));
                    return data.withColumn(
                            name,
                            functions.when(
                                    eta.isNotNull(),
                                    org.apache.spark.ml.functions.array_to_vector(
                                            functions.array(functions.negate(eta), eta))));
                })
                .orElse(data);
        Dataset<org.apache.spark.sql.Row> means = scored.withColumn(
                getOrDefault(predictionCol()),
                functions
                        .udf(new Mean(getOrDefault(json()), uid, false), DataTypes.DoubleType)
                        .apply(
                                Columns.named(getOrDefault(featuresCol())),
                                Columns.numeric(data, getOrDefault(offsetCol()), 0)));
        return Columns.predictedClass(data.schema(), this)
                .map(name -> means.withColumn(
                        name,
                        Columns.named(getOrDefault(predictionCol()))
                                .geq(0.5 - Predictor.TIE)
                                .cast(DataTypes.DoubleType)))
                .orElse(means);
    }

    @Override
    public MescoreModel copy(ParamMap extra) {
        return this.<MescoreModel>defaultCopy(extra).setParent(parent());
    }
}
