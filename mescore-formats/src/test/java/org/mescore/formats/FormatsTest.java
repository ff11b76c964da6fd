package org.mescore.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import org.mescore.data.internal.frame.ModelFrame;

/** The files hold one synthetic table, as R's haven 2.5, pandas and pyarrow write it. */
class FormatsTest {
    private static final double NA = Double.NaN;

    private static byte[] bytes(String file) throws IOException {
        try (InputStream in = FormatsTest.class.getResourceAsStream("/" + file)) {
            return in.readAllBytes();
        }
    }

    private static Table read(TableReader reader, byte[] bytes) {
        return reader.read(new ByteArrayInputStream(bytes), "test");
    }

    private static Table read(byte[] bytes) {
        return read(TableReader.automatic(), bytes);
    }

    private static List<String> texts(Table table, String column) {
        return IntStream.range(0, table.rows())
                .mapToObj(i -> table.column(column).text(i).orElse("-"))
                .toList();
    }

    static Stream<String> files() {
        return Stream.of(
                        "none.sav",
                        "byte.sav",
                        "zsav.sav",
                        "114-big.dta",
                        "117.dta",
                        "118.dta",
                        "119-big.dta",
                        "none.parquet",
                        "snappy.parquet",
                        "zstd.parquet",
                        "gzip.parquet",
                        "lz4.parquet")
                .map(end -> "table-" + end);
    }

    @ParameterizedTest
    @MethodSource("files")
    void everyWriterGivesTheSameTable(String file) throws IOException {
        Table table = read(bytes(file));
        assertThat(table.names()).containsExactly("y", "dose_in_milligrams", "name", "seen", "age", "sex");
        assertThat(texts(table, "y")).containsExactly("control", "case", "case", "control", "case");
        assertThat(table.column("dose_in_milligrams").numbers()).containsExactly(1.5, -0.25, NA, 1e6, 250);
        assertThat(texts(table, "name"))
                .containsExactly(
                        "café",
                        "b",
                        "-",
                        "long text ".repeat(file.contains("114") ? 1 : 30).strip(),
                        "b");
        assertThat(texts(table, "seen")).containsExactly("2020-01-31", "1959-12-31", "-", "2020-01-31", "2000-02-29");
        assertThat(table.column("age").numbers()).containsExactly(30, NA, NA, 0, 45);
        assertThat(texts(table, "sex")).containsExactly("male", "female", "-", "female", "male");
        assertThatThrownBy(() -> table.column("seen").numbers()).hasMessageContaining("holds dates");
    }

    @ParameterizedTest
    @ValueSource(strings = {"table-byte.sav", "table-118.dta"})
    void theLabelOfOneIsTheEventAndCodesCanBeRead(String file) throws IOException {
        Table table = read(bytes(file));
        assertThat(new ModelFrame(table, Formula.parse("y ~ 1"), ModelType.of(Family.BINOMIAL, Link.LOGIT)).labels())
                .containsExactly("control", "case");
        assertThat(table.warnings()).singleElement().asString().contains("'age' was read as numbers", "newborn");
        assertThat(read(TableReader.automatic().withCodeColumns(List.of("y")), bytes(file))
                        .column("y")
                        .numbers())
                .containsExactly(0, 1, 1, 0, 1);
        assertThat(texts(read(TableReader.automatic().withMissingIn("y", List.of("0")), bytes(file)), "y"))
                .containsExactly("-", "case", "case", "-", "case");
    }

    @Test
    void parquetsOtherTypesKeepTheirMeaning() throws IOException {
        Table table = read(TableReader.automatic().withTextColumns(List.of("id")), bytes("types.parquet"));
        assertThat(texts(table, "id")).containsExactly("9007199254740993", "9007199254740992");
        assertThat(table.column("price").numbers()).containsExactly(12.5, NA);
        assertThat(texts(table, "flag")).containsExactly("TRUE", "FALSE");
        assertThat(table.column("count").numbers()).containsExactly(4e9, 1);
        assertThat(texts(table, "code")).containsExactly("250.0", "250.00");
        assertThatThrownBy(() -> table.column("tags").numbers()).hasMessageContaining("lists");
    }

    private static byte[] packed(String kind, byte[] content, int copies) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
            for (int k = 0; k < copies; k++) {
                out.write(content);
            }
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bzip2", "xz", "zstd", "gz"})
    void aPackedFileIsReadWholeOrRefused(String kind) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(packed(kind, "y,x\n0,1\n".getBytes(StandardCharsets.UTF_8), 1));
        joined.write(packed(kind, "1,2\n".getBytes(StandardCharsets.UTF_8), 1));
        assertThat(read(joined.toByteArray()).column("x").numbers()).containsExactly(1, 2);
        assertThat(read(packed(kind, bytes("table-118.dta"), 1)).rows()).isEqualTo(5);
        assertThatThrownBy(() -> read(Arrays.copyOf(joined.toByteArray(), joined.size() - 5)))
                .isInstanceOf(InputException.class);
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        bomb.write(packed(kind, "y,x\n0,1\n".getBytes(StandardCharsets.UTF_8), 1));
        byte[] blank = packed(kind, (" ".repeat(9999) + "\n").getBytes(StandardCharsets.UTF_8), 400);
        for (int k = 0; k < 20; k++) {
            bomb.write(blank);
        }
        assertThatThrownBy(() -> read(bomb.toByteArray())).hasMessageContaining("expands to more than");
    }

    @ParameterizedTest
    @MethodSource("files")
    void aCutFileIsNeverAShorterTable(String file) throws IOException {
        byte[] whole = bytes(file);
        int refused = 0;
        for (int length = 4; length < whole.length; length += 23) {
            try {
                assertThat(read(Arrays.copyOf(whole, length)).rows())
                        .as("%d bytes", length)
                        .isEqualTo(5);
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(whole.length / 23 - 5);
    }

    @ParameterizedTest
    @MethodSource("files")
    @ValueSource(strings = {"foreign-6.dta", "foreign-7.dta", "spark-lz4.parquet", "categories-arrow.parquet"})
    void damageIsReadOrRefusedCleanly(String file) throws IOException {
        Random random = new Random(file.hashCode());
        int[] extremes = {0, 1, 0x7f, 0x80, 0xff};
        int refused = 0;
        for (int trial = 0; trial < Integer.getInteger("fuzz", 400); trial++) {
            byte[] bytes = bytes(file);
            for (int k = 0; k <= trial % 6; k++) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : extremes[random.nextInt(extremes.length)]);
            }
            try {
                read(bytes);
            } catch (InputException e) {
                assertThat(e.getMessage()).containsAnyOf("test", "Parquet");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(20);
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 7, 8})
    void theOldStataFormatsThatForeignWritesAreRead(int version) throws IOException {
        Table table = read(bytes("foreign-" + version + ".dta"));
        assertThat(table.column("y").numbers()).containsExactly(0, 1, NA);
        assertThat(table.column("x").numbers()).containsExactly(1.5, NA, -2);
        assertThat(table.column("ok").numbers()).containsExactly(1, 0, NA);
        assertThat(texts(table, "g")).containsExactly("lo", "hi", "-");
        assertThat(texts(table, "s")).containsExactly("ab", "c", "d");
        assertThat(table.label("g")).contains("Grade");
        assertThat(table.label("x")).isEmpty();
    }

    @Test
    void spssKeepsItsVariablesLabels() throws IOException {
        assertThat(read(bytes("described.sav")).label("habit")).contains("Smoking habit");
    }

    /** Spark 4 wrote id % 7 / 10 as floats. */
    @Test
    void hadoopsLz4IsRead() throws IOException {
        assertThat(read(bytes("spark-lz4.parquet")).column("x").numbers())
                .containsExactly(
                        IntStream.range(0, 400).mapToDouble(i -> i % 7 / 10.0).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"categories-arrow.parquet", "categories-pandas.parquet"})
    void categoriesHaveAnOrderAndPlainTextHasNone(String file) throws IOException {
        Table table = read(TableReader.automatic().withLevelOrder(TableReader.LevelOrder.FILE), bytes(file));
        assertThat(table.column("x").numbers()).containsExactly(0.1, 0.2, 5.7, 1e-30, 3, NA);
        assertThat(new ModelFrame(
                                table,
                                Formula.parse("x ~ grade + kind + plain"),
                                ModelType.of(Family.GAUSSIAN, Link.IDENTITY))
                        .coding()
                        .levels())
                .containsEntry("grade", List.of("low", "mid", "high"))
                .containsEntry("kind", List.of("mid", "low", "high"))
                .containsEntry("plain", List.of("high", "low", "mid"));
    }

    private static void put(Path folder, String place, String file) throws IOException {
        Files.createDirectories(folder.resolve(place).getParent());
        Files.write(folder.resolve(place), bytes(file));
    }

    @Test
    void aFolderIsOneTableWithItsKeysAsColumns(@TempDir Path folder) throws IOException {
        put(folder, "site=a%2Fb/year=2019/part-0.parquet", "categories-arrow.parquet");
        put(folder, "site=__HIVE_DEFAULT_PARTITION__/year=2020/part-0.parquet", "categories-pandas.parquet");
        put(folder, "site=a%2Fb/_metadata", "categories-arrow.parquet");
        Files.createFile(folder.resolve("_SUCCESS"));
        Table table = Table.read(folder);
        assertThat(texts(table, "site")).hasSize(12).startsWith("-").endsWith("a/b");
        assertThat(table.column("year").numbers()).startsWith(2020).endsWith(2019);
        assertThat(table.column("x").numbers()).startsWith(0.1, 0.2, 5.7, 1e-30, 3, NA, 0.1);
        assertThat(table.warnings()).isEmpty();

        put(folder, "site=c/year=2021/part-0.parquet", "spark-lz4.parquet");
        Table wider = Table.read(folder);
        assertThat(wider.column("x").numbers()).hasSize(412).endsWith(0.5, 0.6, 0);
        assertThat(wider.column("y").numbers()).startsWith(NA).endsWith(0, 1);
        assertThat(wider.warnings()).singleElement().asString().contains("Not all", "'grade'", "'y'");

        put(folder, "site=d/year=2021/part-0.parquet", "table-none.parquet");
        assertThatThrownBy(() -> Table.read(folder)).hasMessageContaining("'y' has another type");
        Files.createDirectory(folder.resolve("_delta_log"));
        assertThatThrownBy(() -> Table.read(folder)).hasMessageContaining("rows that were deleted");
    }
}
