package org.mescore.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.Scan;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.contract.Sample;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.Block;
import org.mescore.data.Column;
import org.mescore.data.Table;

class LocalModeTest {
    private static SparkSession spark;

    @BeforeAll
    static void start() {
        // Kryo is the stricter serializer; the test of a lost executor runs on Java's.
        spark = Frames.session("local[2]")
                .config("spark.serializer", KryoSerializer.class.getName())
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static MescoreModel fit(Sample sample, String method) {
        return new MescoreRegression()
                .setMethod(method)
                .setWeightCol("weight")
                .fit(Frames.assembler(sample).transform(Frames.of(spark, sample, 3)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "newton", "firth", "maxent"})
    void agreesWithTheLocalFitWhereOnlyAFewRowsSeparate(String method) {
        // Five rows in 6,000 are too few for the first sample to hold, so the check must add them.
        Sample base = Sample.random(1, 6000, 3).mapRows(row -> new double[] {row[0], row[1], 0, row[0] - row[1]});
        IntStream.range(0, 6000).filter(i -> base.y()[i] == 0).limit(5).forEach(i -> base.x()[i][2] = 1);
        Arrays.setAll(base.weights(), i -> i == 5999 ? 0 : 1 + i % 2);
        Frames.assertSameAsLocal(fit(base, method).result(), base, method);
    }

    @Test
    void theSearchForMaximaRunsOnTheClusterToo() {
        Sample sample = Sample.random(2, 70, 2).mapRows(row -> new double[] {row[0]});
        sample.x()[0][0] = 100;
        sample.y()[0] = 1;
        Fit fit = fit(sample, "firth").result();
        assertThat(fit.coefficient("x1").estimate()).isGreaterThan(0.5);
        assertThat(fit.details().numbers("decidingRows")).containsExactly(1);
        Frames.assertSameAsLocal(fit, sample, "firth");
    }

    @Test
    void aRowThatTheTrainingRowsCannotEstimateHasNoPrediction() {
        Sample sample = Sample.random(3, 50, 2).mapRows(row -> new double[] {row[0], 2 * row[0]});
        Sample fresh = Sample.of(new double[][] {{1, 2}, {1, 3}}, 0, 0);
        assertThat(fit(sample, "newton")
                        .transform(Frames.assembler(fresh).transform(Frames.of(spark, fresh, 1)))
                        .select("prediction")
                        .collectAsList())
                .extracting(row -> row.isNullAt(0))
                .containsExactly(false, true);
    }

    @Test
    void theAccuracyEvaluatorReadsThePredictedClass() {
        Sample sample = Sample.endometrial();
        Dataset<Row> scored =
                fit(sample, "firth").transform(Frames.assembler(sample).transform(Frames.of(spark, sample, 2)));
        long right = scored.filter("(prediction >= 0.5) = (label = 1)").count();
        assertThat(new MulticlassClassificationEvaluator()
                        .setPredictionCol("predictedClass")
                        .setMetricName("accuracy")
                        .evaluate(scored))
                .isGreaterThan(0.75)
                .isEqualTo(right / 79.0);
    }

    @Test
    void aPipelineIsSavedAndOpenedWithItsPredictions(@TempDir Path folder) throws IOException {
        Sample sample = Sample.endometrial();
        Dataset<Row> data = Frames.of(spark, sample, 2);
        new Pipeline()
                .setStages(
                        new PipelineStage[] {Frames.assembler(sample), new MescoreRegression().setPredictionCol("p")})
                .save(folder + "/plan");
        Pipeline.load(folder + "/plan").fit(data).save(folder + "/model");
        PipelineModel opened = PipelineModel.load(folder + "/model");
        Fit fit = ((MescoreModel) opened.stages()[1]).result();
        assertThat(fit.coefficient("x1").estimate()).isCloseTo(2.929273, within(1e-6));
        assertThat(opened.transform(data).select("p").first().getDouble(0))
                .isCloseTo(
                        Predictor.linear(fit, Link.LOGIT)
                                .predict(Dense.join(new double[] {1}, sample.x()[0]), 0)
                                .mean(),
                        within(1e-14));
    }

    @Test
    void badInputGetsOneMessageAndAFitWithoutAnAnswerDoesNotPredict() {
        Sample sample = Sample.endometrial();
        assertThatThrownBy(() -> fit(sample, "newton")
                        .transform(Frames.assembler(sample).transform(Frames.of(spark, sample, 1))))
                .hasMessageContaining("no-finite-estimate");
        assertThatThrownBy(() -> fit(sample, "frith"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("firth");
        sample.y()[40] = 2;
        assertThatThrownBy(() -> fit(sample, "firth"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("row 41 has 2");
    }

    @Test
    void columnNamesFollowSparksRules() {
        Sample sample = Sample.endometrial();
        Dataset<Row> data =
                Frames.assembler(sample).transform(Frames.of(spark, sample, 1)).withColumnRenamed("label", "is.case");
        MescoreModel model = new MescoreRegression()
                .setLabelCol("is.case")
                .setMethod("firth")
                .fit(data);
        assertThat(model.result().coefficient("x1").estimate()).isCloseTo(2.929273, within(1e-6));
        assertThat(model.getOrDefault(model.method())).isEqualTo("firth");
        assertThatThrownBy(() -> model.setPredictionCol("X1").transform(data))
                .hasMessageContaining("already has a column");
        assertThatThrownBy(() -> SparkFits.byGroup(
                        data.withColumn("g", functions.expr("struct(unhex('ff'))")),
                        "g",
                        table -> Analysis.of(table, "x1 ~ x2")))
                .hasMessageContaining("binary values");
    }

    @Test
    void anInterruptEndsAFitAsItDoesLocally() {
        Sample sample = Sample.endometrial();
        Dataset<Row> data = Frames.assembler(sample).transform(Frames.of(spark, sample, 2));
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> new MescoreRegression().fit(data)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).as("the flag is left set").isTrue();
        }
    }

    @Test
    void eachGroupGetsItsOwnFitOrItsOwnFault() {
        Sample sample = Sample.random(3, 200, 2);
        Dataset<Row> good = Frames.of(spark, sample, 2).withColumn("g", functions.lit("a"));
        List<Row> rows = SparkFits.byGroup(
                        good.union(good.withColumn("g", functions.lit("b")).withColumn("label", functions.col("x1"))),
                        "g",
                        table -> Analysis.of(table, "label ~ x1 + x2"))
                .sort("group", "term")
                .collectAsList();
        assertThat(rows.subList(0, 3).stream()
                        .mapToDouble(row -> row.<Double>getAs("estimate"))
                        .toArray())
                .containsExactly(
                        Analysis.of(sample.x(), sample.y()).fit().result().estimates(), within(1e-8));
        assertThat(rows).hasSize(4);
        assertThat(rows.get(3).<String>getAs("warning")).contains("must be binary");
    }

    @Test
    void theGuidesSnippetsRun(@TempDir Path folder) throws IOException, ReflectiveOperationException {
        String snippets = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/spark.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining())
                .replace("examples/", "../examples/")
                .replace("\"risk-model", "\"" + folder.toUri() + "risk-model");
        Path source = Files.writeString(
                folder.resolve("Guide.java"),
                "package org.mescore.spark;"
                        + Stream.of(
                                        "java.nio.file.*",
                                        "java.util.*",
                                        "org.apache.spark.ml.*",
                                        "org.apache.spark.ml.feature.VectorAssembler",
                                        "org.apache.spark.sql.*",
                                        "org.mescore.analysis.Analysis",
                                        "org.mescore.data.Table")
                                .map(name -> "import " + name + ";")
                                .collect(Collectors.joining())
                        + "class Guide { public static void run(SparkSession spark) throws Exception {" + snippets
                        + "}}");
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();
        // Executors must be able to load the guide's lambdas, as they would from a submitted jar.
        Class<?> guide =
                java.lang.invoke.MethodHandles.lookup().defineClass(Files.readAllBytes(folder.resolve("Guide.class")));
        guide.getMethod("run", SparkSession.class).invoke(null, spark);
        assertThat(folder.resolve("risk-model")).isNotEmptyDirectory();
    }

    @Test
    void aDistributedScanEqualsTheLocalOne() {
        Table table = Table.read(Path.of("../examples/markers.csv"));
        List<ScanRow> local = new ArrayList<>();
        Analysis.of(table, "y ~ age + sex")
                .withMethod("firth")
                .scan(Scan.ofMarkers("rs*"))
                .run(local::add);
        Dataset<Row> markers = spark.createDataFrame(
                local.stream()
                        .map(row -> RowFactory.create(
                                row.name(), table.column(row.name()).numbers()))
                        .toList(),
                StructType.fromDDL("name string, calls array<double>"));
        List<Row> rows = SparkFits.scan(
                        table, samples -> Analysis.of(samples, "y ~ age + sex").withMethod("firth"), markers)
                .collectAsList();
        assertThat(rows.stream()
                        .mapToDouble(row -> Objects.requireNonNullElse(row.<Double>getAs("log10P"), Double.NaN))
                        .toArray())
                .containsExactly(
                        local.stream()
                                .mapToDouble(row -> row.coefficient().log10P())
                                .toArray(),
                        within(1e-8));
    }

    @Test
    void groupsTakeEveryModel() {
        Dataset<Row> data =
                spark.read().option("header", true).option("inferSchema", true).csv("../examples/follow-up.csv");
        Coefficient local = Analysis.of(
                        Table.read(Path.of("../examples/follow-up.csv")), "Surv(months, died) ~ carrier")
                .where("centre == 'east'")
                .fit()
                .result()
                .coefficient("carrier");
        Row east = SparkFits.byGroup(data, "centre", table -> Analysis.of(table, "Surv(months, died) ~ carrier"))
                .where("group = 'east'")
                .first();
        assertThat(east.<Double>getAs("estimate")).isCloseTo(local.estimate(), within(1e-10));
    }

    @Test
    void sparseFeaturesStayPackedAndGiveTheLocalFit() {
        Sample sample = Sample.random(4, 3000, 2).mapRows(row -> {
            double[] wide = new double[30];
            wide[(int) (1e6 * Math.abs(row[0])) % wide.length] = row[0];
            return wide;
        });
        Block block = Block.of(
                Dense.transpose(sample.x()),
                sample.y(),
                sample.weights(),
                sample.weights(),
                sample.y(),
                new long[3000]);
        assertThat(Packed.of(block).cells()).isEqualTo(3000);
        assertThat(Packed.of(block).unpack().x()).isDeepEqualTo(block.x());
        Frames.assertSameAsLocal(fit(sample, "firth").result(), sample, "firth");
    }

    @Test
    void aBadMarkerIsARowGroupsKeepTheirCollationAndEvaluatorsWork() {
        Table samples = Table.read(Path.of("../examples/endometrial.csv"));
        Dataset<Row> markers = spark.sql(
                "select 'short' as name, array(1, 2) as calls union all select 'whole', transform(sequence(1, 79), i -> i % 3)");
        assertThat(SparkFits.scan(samples, table -> Analysis.of(table, "HG ~ EH"), markers)
                        .orderBy("marker")
                        .select("status")
                        .collectAsList())
                .extracting(row -> row.getString(0))
                .containsExactly("not-converged", "converged");
        Dataset<Row> groups = spark.sql(
                "select collate(if(id % 2 = 0, 'a', 'A'), 'UTF8_LCASE') as g, sign(id % 3) as y from range(30)");
        assertThat(SparkFits.byGroup(groups, "g", table -> Analysis.of(table, "y ~ 1"))
                        .select("observations")
                        .collectAsList())
                .extracting(row -> row.getLong(0))
                .containsExactly(30L);
        Sample sample = Sample.of(new double[] {1, 2, 3, 4}, 0, 1, 0, 1);
        assertThat(new BinaryClassificationEvaluator()
                        .evaluate(fit(sample, "firth")
                                .transform(Frames.assembler(sample).transform(Frames.of(spark, sample, 1)))))
                .isEqualTo(0.75);
    }

    @Test
    void aFileOfGenotypesIsScannedInParts(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("g.vcf"), """
   #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c d
   1 5 v1 G A,T . . . GT 0/1 0/0 1/2 1/1
   2 6 v2 G A . . . DS 0.5 0 1 .
   """.replace(' ', '\t'))
                .toString();
        Table samples = Table.of(Column.of("IID", List.of("a", "b", "c", "d")), Column.of("y", 0, 1, 1, 0));
        assertThat(SparkFits.scan(
                                spark,
                                samples,
                                table -> Analysis.of(table, "y ~ 1"),
                                () -> Scan.ofVcf(Path.of(file)),
                                2)
                        .select("alleleFrequency")
                        .collectAsList())
                .extracting(row -> row.getDouble(0))
                .containsExactly(0.5, 0.125, 0.25);
    }

    @Test
    void floatsAreAliasedAtTheirOwnPrecision() {
        Dataset<Row> data = spark.range(200)
                .selectExpr(
                        "0 as g",
                        "cast(id % 3 = 0 as int) as label",
                        "cast(rand(1) + 7 as float) as a",
                        "cast(id % 7 / 10 as float) as b")
                .selectExpr("*", "a + b as total");
        assertThat(new MescoreRegression()
                        .fit(new VectorAssembler()
                                .setInputCols(new String[] {"a", "b", "total"})
                                .setOutputCol("features")
                                .transform(data))
                        .result()
                        .coefficient("total")
                        .state())
                .isEqualTo(State.ALIASED);
        assertThat(SparkFits.byGroup(
                                data,
                                "g",
                                table -> Analysis.of(table, "label ~ a + b + total")
                                        .where("b <= 0.3"))
                        .filter("state = 'aliased'")
                        .select("term", "observations")
                        .collectAsList())
                .containsExactly(RowFactory.create("total", 116L));
    }
}
