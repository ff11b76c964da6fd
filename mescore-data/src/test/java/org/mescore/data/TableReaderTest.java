package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.data.internal.frame.ModelFrame;

class TableReaderTest {
    private static final String CLEAN = "y,dose,café name\n0,1234.5,a\n1,-0.25,b\n1,NA,a\n";

    private static Table read(byte[] bytes) {
        return TableReader.automatic().read(new ByteArrayInputStream(bytes), "test");
    }

    private static Table read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private static void assertClean(Table table) {
        assertThat(table.names()).containsExactly("y", "dose", "café name");
        assertThat(table.column("y").numbers()).containsExactly(0, 1, 1);
        assertThat(table.column("dose").numbers()).containsExactly(1234.5, -0.25, Double.NaN);
        assertThat(IntStream.range(0, 3)
                        .mapToObj(i -> table.column("café name").text(i).orElseThrow()))
                .containsExactly("a", "b", "a");
    }

    static Stream<String> forms() {
        return Stream.concat(
                Stream.of("", "N/A", "NaN", "NULL", ".", "?", "#N/A").map(word -> CLEAN.replace("NA", word)),
                Stream.of(
                        CLEAN.replace(',', ';'),
                        CLEAN.replace(',', '\t'),
                        CLEAN.replace(',', '|'),
                        CLEAN.replace("café name", "\"café name\"").replace(",", "   "),
                        CLEAN.replace(',', ';').replace('.', ','),
                        CLEAN.replace(',', ';').replace("1234.5", "1.234,5").replace("0.25", "0,25"),
                        CLEAN.replace("1234.5", "\"1,234.5\""),
                        CLEAN.replace("1234.5", "1\u202f234.5").replace("-", "\u2212"),
                        CLEAN.replace("1234.5", "1.2345E+03"),
                        "sep=;\r\n" + CLEAN.replace(',', ';'),
                        "\uFEFF" + CLEAN,
                        CLEAN.replace("\n", "\r\n"),
                        CLEAN.replace('\n', '\r'),
                        CLEAN.strip(),
                        "Trial results\n\n" + CLEAN,
                        "Trial results,,\n,,\n" + CLEAN,
                        CLEAN.replace("\n", "\n\n") + ",,\n",
                        CLEAN.replace("\n", ",\n"),
                        CLEAN.replace(",", " ,\u00a0"),
                        CLEAN.replace("é", "e\u0301"),
                        "\"\",y,dose,café name\n\"1\",0,1234.5,a\n\"2\",1,-0.25,b\n\"3\",1,NA,a\n",
                        "y dose \"café name\"\n\"1\" 0 1234.5 a\n\"2\" 1 -0.25 b\n\"3\" 1 NA a\n"));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void anOrdinaryFormReadsAsTheCleanOne(String text) {
        assertClean(read(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
    void anEncodingIsRecognised(String encoding) {
        assertClean(read(CLEAN.getBytes(Charset.forName(encoding))));
    }

    private static byte[] gzip(String text, int copies) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            for (int k = 0; k < copies; k++) {
                out.write(text.getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void gzipIsReadWholeOrRefused() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.write(gzip(CLEAN.substring(0, 20), 1));
        members.write(gzip(CLEAN.substring(20), 1));
        assertClean(read(members.toByteArray()));
        assertThatThrownBy(() -> read(Arrays.copyOf(gzip(CLEAN, 1), 40))).hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(gzip("y\n" + (" ".repeat(9999) + "\n").repeat(100), 80)))
                .hasMessageContaining("expands to more than");
    }

    @Test
    void aWorkbookWithTwoTablesNeedsItsSheetNamed() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            Worksheet other = book.newWorksheet("Other");
            other.value(0, 0, "z");
            other.value(1, 0, 1.234);
            other.value(2, 0, 987);
            Worksheet data = book.newWorksheet("Data");
            data.value(0, 0, "A title");
            List<String[]> lines = CLEAN.lines().map(line -> line.split(",")).toList();
            for (int cell = 0; cell < 12; cell++) {
                String text = lines.get(cell / 3)[cell % 3];
                if (text.matches("[-\\d.]+")) {
                    data.value(2 + cell / 3, cell % 3, Double.parseDouble(text));
                } else {
                    data.value(2 + cell / 3, cell % 3, text);
                }
            }
        }
        assertThatThrownBy(() -> read(bytes.toByteArray())).hasMessageContaining("TableReader.withSheet");
        assertClean(
                TableReader.automatic().withSheet("Data").read(new ByteArrayInputStream(bytes.toByteArray()), "book"));
        assertThat(TableReader.automatic()
                        .withSheet("1")
                        .read(new ByteArrayInputStream(bytes.toByteArray()), "book")
                        .column("z")
                        .numbers())
                .containsExactly(1.234, 987);
    }

    @Test
    void aQueryBecomesATable() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
                ResultSet result = connection
                        .createStatement()
                        .executeQuery(
                                "select * from values (0, 1234.5, 'a'), (1, -0.25, 'b'), (1, null, 'a') t(\"y\", \"dose\", \"café name\")")) {
            assertClean(Table.of(result));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "y;x/0;1.234/1;987 # TableReader.withDecimalMark",
                "y,x/0,\"1,234\"/1,5 # TableReader.withDecimalMark",
                "y;x/0;1.5/1;2,5 # one decimal mark",
                "y,x/0,1/1,2/0,oops # row 3 has 'oops'",
                "y,x/0,12%/1,15% # plain numbers",
                "y,x/0,Red/1,red/1,blue # withLetterCase",
                "y,x,x/0,1,2 # Two columns",
                "y,x/0,1/1/0,3 # Line 3",
                "y,x/0,1/1,2,5/0,3 # Line 3",
                "y,x/0,\"1/1,2 # quote",
                "0,1/1,2 # no header",
                "y,x/ # no data rows",
                "/ # is empty",
                "y,x/0,NA/,1 # no complete rows",
                "y,id/0,7/1,8/1,9 # looks like an id",
                "y,x/0,1/1,Inf # not a finite number",
                "y,x,/0,1,7/1,2,8 # no name"
            })
    void whatIsUnclearIsRefusedWithItsCause(String text, String message) {
        assertThatThrownBy(() -> FormulaTest.frame(read(text.replace('/', '\n')), "y ~ ."))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aLateCellSettlesEarlierOnesOrSpoilsTheColumn() {
        String start = IntStream.range(0, 60_000)
                .mapToObj(i -> "0;" + (1 + i / 1000) + "."
                        + String.valueOf(1000 + i % 1000).substring(1) + "\n")
                .collect(Collectors.joining("", "y;x\n", ""));
        assertThat(read(start + "1;0,5\n").column("x").numbers())
                .startsWith(1000, 1001)
                .endsWith(60_999, 0.5);
        assertThat(read(start + "1;0.5\n").column("x").numbers())
                .startsWith(1, 1.001)
                .endsWith(60.999, 0.5);
        assertThatThrownBy(() -> read(start + "1;n.d.\n").column("x").numbers())
                .hasMessageContaining("row 60001 has 'n.d.'");
    }

    @Test
    void everyDoubleIsReadExactly() {
        Random random = new Random(1);
        List<String> cells = IntStream.range(0, 50_000)
                .mapToObj(i -> i % 2 == 0
                        ? Double.toString(Math.scalb(random.nextGaussian(), random.nextInt(200) - 100))
                        : BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), 4 + random.nextInt(12))
                                .toPlainString())
                .toList();
        assertThat(read("x\n" + String.join("\n", cells)).column("x").numbers())
                .isEqualTo(cells.stream().mapToDouble(Double::parseDouble).toArray());
    }

    @ParameterizedTest
    @CsvSource({"TRUE false True, TRUE", "Yes no Yes, Yes", "yes No YES, YES", "sick healthy sick, sick", "2 1 2, 2"})
    void anyTwoLabelsAreAResponse(String cells, String event) {
        ModelFrame frame = FormulaTest.frame(read("y\n" + cells.replace(' ', '\n')), "y ~ 1");
        assertThat(frame.labels().get(1)).isEqualTo(event);
        assertThat(IntStream.range(0, 3).mapToDouble(frame::response)).containsExactly(1.0, 0.0, 1.0);
    }

    @Test
    void aNameInAnotherCaseIsUsedOnlyIfItIsTheOnlyOne() {
        ModelFrame frame = FormulaTest.frame(read("Y,AGE,age\n0,1,5\n1,2,7\n"), "y ~ .");
        assertThat(frame.coding().names()).containsExactly("(Intercept)", "AGE", "age");
        assertThat(frame.warnings()).containsExactly("Column 'Y' was used for 'y'.");
        assertThatThrownBy(() -> FormulaTest.frame(read("y,AGE,age\n0,1,5\n1,2,7\n"), "y ~ Age"))
                .hasMessageContaining("no column 'Age'");
    }

    @Test
    void cellsAndColumnsHaveLimits() {
        assertThatThrownBy(() -> read("y,x\n0," + "a".repeat(100_001) + "\n"))
                .hasMessageContaining("100000 characters");
        assertThatThrownBy(() -> read("a,".repeat(200_001) + "\n")).hasMessageContaining("200000 columns");
    }

    @Test
    void randomBytesAreReadOrRefusedCleanly() {
        Random random = new Random(2);
        byte[] alphabet = "01.,;\t \"\n\n\rae-".getBytes(StandardCharsets.UTF_8);
        int accepted = 0;
        for (int trial = 0; trial < 3000; trial++) {
            byte[] bytes = CLEAN.getBytes(StandardCharsets.UTF_8);
            for (int k = 0; k <= trial % 9; k++) {
                bytes[random.nextInt(bytes.length)] =
                        trial % 7 == 0 ? (byte) random.nextInt() : alphabet[random.nextInt(alphabet.length)];
            }
            try {
                accepted += read(bytes).rows() > 0 ? 1 : 0;
            } catch (InputException e) {
                assertThat(e.getMessage()).contains("test");
            }
        }
        assertThat(accepted).isGreaterThan(300);
    }
}
