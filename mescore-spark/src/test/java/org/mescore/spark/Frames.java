package org.mescore.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.mescore.analysis.Method;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.contract.Sample;
import org.mescore.core.kit.Dense;

/** Sessions on the loopback interface, and test data as DataFrames. */
final class Frames {
    private Frames() {}

    static SparkSession.Builder session(String master) {
        return SparkSession.builder()
                .master(master)
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 2);
    }

    /** The columns label, weight, x1, x2, ... */
    static Dataset<Row> of(SparkSession spark, Sample sample, int partitions) {
        List<Row> rows = IntStream.range(0, sample.y().length)
                .mapToObj(i -> RowFactory.create(Arrays.stream(
                                Dense.join(new double[] {sample.y()[i], sample.weights()[i]}, sample.x()[i]))
                        .boxed()
                        .toArray()))
                .toList();
        String schema = "label double, weight double"
                + Arrays.stream(names(sample))
                        .map(name -> ", " + name + " double")
                        .collect(Collectors.joining());
        return spark.createDataFrame(
                JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(new ArrayList<>(rows), partitions),
                StructType.fromDDL(schema));
    }

    private static String[] names(Sample sample) {
        return IntStream.rangeClosed(1, sample.x()[0].length)
                .mapToObj(j -> "x" + j)
                .toArray(String[]::new);
    }

    static VectorAssembler assembler(Sample sample) {
        return new VectorAssembler().setInputCols(names(sample)).setOutputCol("features");
    }

    static void assertSameAsLocal(Fit fit, Sample sample, String method) {
        Fit local = Method.parse(method)
                .fit(sample.logistic(), Settings.defaults().withIntervals(Intervals.WALD), Registry.installed());
        assertThat(fit.method()).isEqualTo(local.method());
        assertThat(fit.status()).isEqualTo(local.status());
        assertThat(fit.observations()).isEqualTo(local.observations());
        assertThat(fit.separation().orElseThrow().rows())
                .isEqualTo(local.separation().orElseThrow().rows());
        assertThat(fit.separation().orElseThrow().states())
                .isEqualTo(local.separation().orElseThrow().states());
        assertThat(fit.estimates()).containsExactly(local.estimates(), within(1e-8));
        assertThat(fit.coefficients().stream()
                        .mapToDouble(Coefficient::stdError)
                        .toArray())
                .containsExactly(
                        local.coefficients().stream()
                                .mapToDouble(Coefficient::stdError)
                                .toArray(),
                        within(1e-8));
    }

    /** A session with two executors, each in a JVM of its own. */
    static SparkSession cluster() throws IOException {
        // Spark starts executors from a distribution's folder; an empty one will do, given the class path.
        Path home = Path.of(System.getenv("SPARK_HOME"));
        Files.createDirectories(home.resolve("jars"));
        Files.writeString(home.resolve("RELEASE"), "");
        return session("local-cluster[2,1,512]")
                .config("spark.executor.memory", "512m")
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .config("spark.scheduler.minRegisteredResourcesRatio", 1)
                .config("spark.cores.max", 2)
                .config("spark.locality.wait", "100ms")
                .getOrCreate();
    }
}
