package org.mescore.spark;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.mescore.analysis.Method;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.model.ModelType;
import org.mescore.data.Formula;

/** A {@code spark.ml} estimator that diagnoses separation and fits by auto, or by a method that {@link Solver#runsDistributed() runs distributed}: newton, firth and maxent do. The rows stay on the cluster. */
public final class MescoreRegression extends Estimator<MescoreModel> implements MescoreParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    public MescoreRegression() {
        this(Identifiable$.MODULE$.randomUID("mescore"));
    }

    public MescoreRegression(String uid) {
        this.uid = uid;
        Map.of(
                        featuresCol(),
                        "features",
                        offsetCol(),
                        "",
                        predictionCol(),
                        "prediction",
                        labelCol(),
                        "label",
                        weightCol(),
                        "",
                        method(),
                        "auto",
                        family(),
                        "binomial",
                        link(),
                        "",
                        intervals(),
                        "wald")
                .forEach(this::setDefault);
        setDefault(fitIntercept(), true);
    }

    public static MLReader<MescoreRegression> read() {
        return new DefaultParamsReader<>();
    }

    public static MescoreRegression load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    public MescoreRegression setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    public MescoreRegression setLabelCol(String value) {
        set(labelCol(), value);
        return this;
    }

    public MescoreRegression setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    public MescoreRegression setPredictedClassCol(String value) {
        set(predictedClassCol(), value);
        return this;
    }

    public MescoreRegression setRawPredictionCol(String value) {
        set(rawPredictionCol(), value);
        return this;
    }

    public MescoreRegression setOffsetCol(String value) {
        set(offsetCol(), value);
        return this;
    }

    public MescoreRegression setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    public MescoreRegression setMethod(String value) {
        set(method(), value);
        return this;
    }

    public MescoreRegression setFamily(String value) {
        set(family(), value);
        return this;
    }

    public MescoreRegression setLink(String value) {
        set(link(), value);
        return this;
    }

    public MescoreRegression setIntervals(String value) {
        set(intervals(), value);
        return this;
    }

    public MescoreRegression setFitIntercept(boolean value) {
        set(fitIntercept(), value);
        return this;
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return Columns.withPrediction(schema, this, getOrDefault(labelCol()), getOrDefault(weightCol()));
    }

    /**
     * Fits the model. One without an answer is returned too: it has the status, and refuses to transform.
     *
     * @throws InputException if a parameter, a column or a row is bad
     */
    @Override
    public MescoreModel fit(Dataset<?> data) {
        try {
            return fitted(data);
        } catch (Exception e) {
            // Spark throws this checked exception without declaring it.
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
                Execution.checkInterrupt();
            }
            throw e;
        }
    }

    private MescoreModel fitted(Dataset<?> data) {
        transformSchema(data.schema());
        Method chosen = Method.parse(getOrDefault(method()));
        Wording.choose(
                "method on Spark",
                chosen.id(),
                Stream.concat(
                                Stream.of(Method.AUTO.id()),
                                Registry.installed().solvers().stream()
                                        .filter(Solver::runsDistributed)
                                        .map(Solver::id))
                        .toList(),
                id -> id);
        Family distribution = Family.named(getOrDefault(family()));
        Link function = getOrDefault(link()).isEmpty() ? distribution.links().get(0) : Link.named(getOrDefault(link()));
        ModelType type = ModelType.of(distribution, function);
        Settings settings = Settings.defaults()
                .withIntervals(Wording.choose(
                        "kind of interval", getOrDefault(intervals()), List.of(Intervals.values()), Intervals::label));
        String features = getOrDefault(featuresCol());
        boolean intercept = (Boolean) getOrDefault(fitIntercept());
        try (SparkDesign cache = new SparkDesign()) {
            Regression regression = cache.build(
                    data.select(
                            Columns.numeric(data, getOrDefault(labelCol()), 0),
                            Columns.numeric(data, getOrDefault(weightCol()), 1),
                            Columns.numeric(data, getOrDefault(offsetCol()), 0),
                            Columns.named(features)),
                    type,
                    intercept,
                    width -> names(data.schema().apply(features), width));
            Fit fit = chosen.fit(regression, settings, Registry.installed());
            MescoreModel model = new MescoreModel(uid, getOrDefault(labelCol()), regression, fit);
            return copyValues(model, ParamMap.empty()).setParent(this);
        }
    }

    /** The features' own names, as a VectorAssembler leaves them, or else x1, x2, ... */
    private static List<String> names(StructField features, int width) {
        scala.Option<Attribute[]> attributes =
                AttributeGroup.fromStructField(features).attributes();
        return IntStream.range(0, width)
                .mapToObj(j ->
                        attributes.isDefined() && attributes.get()[j].name().isDefined()
                                ? Formula.quote(attributes.get()[j].name().get())
                                : "x" + (j + 1))
                .toList();
    }

    @Override
    public MescoreRegression copy(ParamMap extra) {
        return defaultCopy(extra);
    }
}
