package org.mescore.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.Scan;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** Executors in their own JVMs have only this module's class path, which lacks mescore-formats. */
class ClusterScanTest {
    private static final int SAMPLES = 120;
    private static final int VARIANTS = 8;

    /** BGEN 1.3, with eight bits to a probability. Variants 0 to 3 are on chromosome 1, and the others on 2. */
    private static byte[] bgen(SplittableRandom random) {
        ByteBuffer out = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        Consumer<String> text = own -> out.putShort((short) own.length()).put(own.getBytes(StandardCharsets.UTF_8));
        out.putInt(0)
                .putInt(20)
                .putInt(VARIANTS)
                .putInt(SAMPLES)
                .putInt(0)
                .putInt(1 << 31 | 2 << 2 | 2)
                .putInt(0)
                .putInt(SAMPLES);
        IntStream.range(0, SAMPLES).forEach(i -> text.accept("s" + i));
        out.putInt(0, out.position() - 4);
        for (int k = 0; k < VARIANTS; k++) {
            Stream.of("", "v" + k, k < 4 ? "1" : "2").forEach(text);
            out.putInt(100 + k)
                    .putShort((short) 2)
                    .putInt(1)
                    .put((byte) 'A')
                    .putInt(1)
                    .put((byte) 'G');
            ByteBuffer block = ByteBuffer.allocate(10 + 3 * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
            block.putInt(SAMPLES).putShort((short) 2);
            IntStream.range(0, 2 + SAMPLES).forEach(i -> block.put((byte) 2));
            block.put((byte) 0).put((byte) 8);
            random.ints(SAMPLES, 0, 6)
                    .forEach(draw -> block.put((byte) (draw == 0 ? 15 : 254)).put((byte) (draw == 0 ? 240 : 1)));
            byte[] packed = Zstd.compress(block.array());
            out.putInt(packed.length + 4).putInt(block.capacity()).put(packed);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    private static String line(String head, Stream<?> cells) {
        return head + cells.map(cell -> " " + cell).collect(Collectors.joining()) + "\n";
    }

    @Test
    void everyOptionOfAScanOfBgen13GivesTheLocalRows(@TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        String file = Files.write(folder.resolve("g.bgen"), bgen(random)).toString();
        String loco = Files.writeString(
                        folder.resolve("y.loco"),
                        line("FID_IID", IntStream.range(0, SAMPLES).mapToObj(i -> "0_s" + i))
                                + line("1", random.doubles(SAMPLES).boxed())
                                + line("2", random.doubles(SAMPLES).boxed()))
                .toString();
        String removed =
                Files.writeString(folder.resolve("withdrawn.txt"), "s3\ns4\n").toString();
        Table table = Table.of(
                Column.of(
                        "IID",
                        IntStream.range(0, SAMPLES).mapToObj(i -> "s" + i).toList()),
                Column.of("age", random.doubles(SAMPLES).toArray()),
                Column.of("y", random.ints(SAMPLES, 0, 2).asDoubleStream().toArray()),
                Column.of("y2", random.ints(SAMPLES, 0, 2).asDoubleStream().toArray()));
        SparkFits.Setup setup = own -> Analysis.of(own, "y ~ age");
        List<SparkFits.Source> sources = List.of(
                () -> Scan.ofBgen(Path.of(file))
                        .withLoco(Path.of(loco))
                        .withCondition("v1")
                        .withRemovedSamples(Path.of(removed))
                        .withoutNames(List.of("v1")),
                () -> Scan.ofBgen(Path.of(file))
                        .withOutcomes("y*")
                        .withInteraction("age")
                        .withMinInfo(0.3),
                () -> Scan.ofBgen(Path.of(file))
                        .withSets(
                                Map.of("A", List.of("v0", "v5"), "B", List.of("v1", "v2"), "C", List.of("v6", "v7"))));
        SparkSession spark = Frames.cluster();
        try {
            for (SparkFits.Source source : sources) {
                List<List<Object>> local = new ArrayList<>();
                setup.analysis(table)
                        .scan(source.scan())
                        .run(row -> local.add(
                                Arrays.asList(row.name(), row.outcome().orElse(null), (float)
                                        row.coefficient().log10P())));
                assertThat(SparkFits.scan(spark, table, setup, source, 2).collectAsList())
                        .hasSizeGreaterThan(2)
                        .extracting(row -> Arrays.<Object>asList(
                                row.<String>getAs("marker"),
                                row.<String>getAs("outcome"),
                                row.<Double>getAs("log10P").floatValue()))
                        .isEqualTo(local);
            }
        } finally {
            spark.stop();
        }
    }
}
