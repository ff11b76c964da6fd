package org.mescore.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Kernels;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.Layout;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.glm.GlmProblem;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.Block;
import scala.Tuple2;

/** A DataFrame's rows as a cached working design. Closing it frees the cache. */
final class SparkDesign implements AutoCloseable {
    private record Chunk(@Nullable Packed block, Survey survey) implements Serializable {}

    private final List<JavaRDD<?>> cached = new ArrayList<>();

    /** Builds the design of rows that hold a label, a weight, an offset and a vector of features. */
    Regression build(
            Dataset<org.apache.spark.sql.Row> data,
            ModelType type,
            boolean intercept,
            IntFunction<List<String>> naming) {
        Family family = type.family().orElseThrow();
        JavaRDD<Chunk> raw = cache(data.javaRDD()
                .zipWithIndex()
                .mapPartitions(rows -> Stream.generate(() -> take(rows))
                        .takeWhile(some -> !some.isEmpty())
                        .map(some -> chunk(some, family))
                        .iterator()));
        Survey survey = raw.map(Chunk::survey).treeAggregate(new Survey(), Survey::plus, Survey::plus);
        if (survey.fault != null || survey.weighted == 0) {
            throw new InputException(
                    survey.fault != null ? survey.fault : "The DataFrame has no row with a positive weight.");
        }
        List<String> names = naming.apply(survey.width());
        List<Scaling> own = IntStream.range(0, names.size())
                .mapToObj(j -> survey.scaling(j, names.get(j), intercept))
                .toList();
        JavaRDD<Block> unpacked = raw.flatMap(chunk -> Stream.ofNullable(chunk.block)
                .map(block -> scale(block.unpack(), own, intercept))
                .iterator());
        // Sparse data stays as it is in the cache, and each pass unpacks and scales one block at a time.
        boolean sparse = 2 * survey.cells < survey.weighted * survey.width();
        JavaRDD<Block> scaled = sparse ? unpacked : cache(unpacked);
        List<Scaling> scalings = Stream.concat(intercept ? Stream.of(Scaling.NONE) : Stream.empty(), own.stream())
                .toList();
        Kernels kernels = Execution.automatic()
                .kernels(
                        survey.weighted
                                / Math.max(1, data.sparkSession().sparkContext().defaultParallelism()),
                        scalings.size());
        Design design = Design.of(
                Layout.of(intercept, names, names),
                scalings,
                new SparkRows(scaled, scalings.size(), kernels),
                survey.rows);
        if (!sparse) {
            // The scaled blocks are in the cache by now, so the raw ones can go.
            cached.remove(0).unpersist(false);
        }
        return new GlmProblem(design, family, type.link().orElseThrow());
    }

    private <T> JavaRDD<T> cache(JavaRDD<T> rdd) {
        JavaRDD<Parcel<T>> stored = rdd.map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK());
        cached.add(stored);
        return stored.map(Parcel::content);
    }

    private static <T> List<T> take(Iterator<T> items) {
        List<T> some = new ArrayList<>();
        while (some.size() < Block.ROWS && items.hasNext()) {
            some.add(items.next());
        }
        return some;
    }

    /** A fault travels in the survey, so that the caller gets one message and no failed job. */
    private static Chunk chunk(List<Tuple2<org.apache.spark.sql.Row, Long>> rows, Family family) {
        long[] numbers = rows.stream().mapToLong(row -> row._2() + 1).toArray();
        double[][] leading = new double[3][rows.size()];
        double[][] x = new double[rows.size()][];
        try {
            for (int i = 0; i < x.length; i++) {
                org.apache.spark.sql.Row row = rows.get(i)._1();
                x[i] = row.anyNull()
                        ? new double[] {Double.NaN}
                        : row.<Vector>getAs(3).toArray();
                if (!Dense.isFinite(x[i]) || x[i].length != x[0].length) {
                    throw new InputException(
                            "Row " + numbers[i]
                                    + " has a null, a feature that is not finite, or a vector of another size; drop such rows first.");
                }
                for (int k = 0; k < leading.length; k++) {
                    leading[k][i] = row.getDouble(k);
                }
            }
            Outcomes.checked(
                    family,
                    ModelData.of("column", leading[0])
                            .withWeights(leading[1])
                            .withOffset(leading[2])
                            .withRowNumbers(numbers));
        } catch (InputException e) {
            return new Chunk(null, Survey.failed(String.valueOf(e.getMessage())));
        }
        Block block = Block.of(Dense.transpose(x), leading[0], leading[1], leading[1], leading[2], numbers)
                .filter(i -> leading[1][i] > 0);
        Packed packed = Packed.of(block);
        return new Chunk(block.rows() == 0 ? null : packed, Survey.of(block, rows.size(), packed.cells()));
    }

    private static Block scale(Block block, List<Scaling> scalings, boolean intercept) {
        Stream<double[]> columns = IntStream.range(0, scalings.size())
                .mapToObj(j -> scalings.get(j).apply(block.x()[j], 0, block.rows()));
        return block.withColumns((intercept
                        ? Stream.concat(Stream.of(Dense.filled(block.rows(), 1)), columns)
                        : columns)
                .toArray(double[][]::new));
    }

    @Override
    public void close() {
        cached.forEach(rdd -> rdd.unpersist(false));
    }
}
