package org.mescore.spark;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Link;
import org.mescore.core.internal.design.Basis;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.data.internal.read.Input;
import org.mescore.data.internal.store.Json;
import org.mescore.data.internal.store.SavedModel;

/** A fitted {@link MescoreRegression}. It is saved with its parameters, one of which is mescore's own model format. */
public final class MescoreModel extends org.apache.spark.ml.Model<MescoreModel>
        implements MescoreParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** For Spark's reader, which then sets the parameters. */
    public MescoreModel(String uid) {
        this.uid = uid;
    }

    MescoreModel(String uid, SavedModel saved) {
        this(uid);
        set(json(), Json.line(saved.fields()));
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

    public MescoreModel setOffsetCol(String value) {
        set(offsetCol(), value);
        return this;
    }

    public MescoreModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    private SavedModel saved() {
        return SavedModel.read(
                Input.of(new ByteArrayInputStream(getOrDefault(json()).getBytes(StandardCharsets.UTF_8)), uid));
    }

    /** The status, the diagnosis, the coefficients and their inference. */
    public Fit result() {
        return saved().fit();
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Columns.withPrediction(schema, this);
    }

    /** Adds the predicted mean, which is null for a row with a null, with a feature that is not finite, or that the training rows cannot estimate. */
    @Override
    public Dataset<org.apache.spark.sql.Row> transform(Dataset<?> data) {
        transformSchema(data.schema());
        SavedModel saved = saved();
        if (saved.fit().status() != Status.CONVERGED) {
            throw new InputException(
                    "A fit with the status " + saved.fit().status().label() + " has no answer, so it cannot predict.");
        }
        double[] beta = saved.fit().coefficients().stream()
                .mapToDouble(c -> c.state() == State.ALIASED ? 0 : c.estimate())
                .toArray();
        double intercept = saved.coding().hasIntercept() ? beta[0] : 0;
        double[] slopes = Arrays.copyOfRange(beta, saved.coding().hasIntercept() ? 1 : 0, beta.length);
        Link link = saved.link();
        double[][] aliases = saved.coverage() == null
                ? new double[0][]
                : saved.coverage().aliases().toArray(double[][]::new);
        double[] leading = saved.coding().hasIntercept() ? new double[] {1} : new double[0];
        UDF2<Vector, Double, Double> mean = (x, offset) -> {
            Double value = mean(x, offset, intercept, slopes, link);
            return value != null
                            && Arrays.stream(aliases)
                                    .allMatch(alias -> Basis.obeys(alias, Dense.join(leading, x.toArray())))
                    ? value
                    : null;
        };
        return data.withColumn(
                getOrDefault(predictionCol()),
                functions
                        .udf(mean, DataTypes.DoubleType)
                        .apply(
                                Columns.named(getOrDefault(featuresCol())),
                                Columns.numeric(getOrDefault(offsetCol()), 0)));
    }

    private static @Nullable Double mean(
            @Nullable Vector x, @Nullable Double offset, double intercept, double[] slopes, Link link) {
        if (x != null && x.size() != slopes.length) {
            throw new InputException("The model has " + slopes.length + " features, but a row has " + x.size() + ".");
        }
        double eta = x == null || offset == null ? Double.NaN : offset + intercept + Dense.dot(slopes, x.toArray());
        return Double.isFinite(eta) && (link != Link.INVERSE || eta > 0) ? link.mean(eta) : null;
    }

    @Override
    public MescoreModel copy(ParamMap extra) {
        return this.<MescoreModel>defaultCopy(extra).setParent(parent());
    }
}
