package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;

/** Workbooks and zip archives, written out part by part. */
class WorkbookTest {
    private static final String HEAD = "<row>" + text("y") + text("x") + "</row>";

    private static String text(String value) {
        return "<c t='inlineStr'><is><t>" + value + "</t></is></c>";
    }

    private static String row(String second) {
        return "<row><c><v>1</v></c>" + second + "</row>";
    }

    private static byte[] zip(Map<String, String> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    /** The parts of a workbook of one sheet; style 1 has this number format, and without one there are no styles. */
    private static Map<String, String> parts(String rows, String after, String format) {
        Map<String, String> parts = new TreeMap<>(Map.of(
                "xl/workbook.xml",
                        "<workbook xmlns:r='r'><sheets><sheet name='Data' r:id='a'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>",
                "xl/_rels/workbook.xml.rels",
                        "<R><R Id='a' Type='x/worksheet' Target='/xl/s.xml'/><R Id='b' Type='x/sharedStrings' Target='t.xml'/><R Id='c' Type='x/styles' Target='f.xml'/></R>",
                "xl/t.xml",
                        "<sst><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si><si><t>東京</t></si></sst>",
                "xl/s.xml", "<w><sheetData>" + HEAD + rows + "</sheetData>" + after + "</w>"));
        if (!format.isEmpty()) {
            parts.put(
                    "xl/f.xml",
                    "<s><numFmts><numFmt numFmtId='164' formatCode='" + format
                            + "'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></s>");
        }
        return parts;
    }

    private static Table read(TableReader reader, byte[] bytes) {
        return reader.read(new ByteArrayInputStream(bytes), "test");
    }

    private static Table read(String rows, String after, String format) throws IOException {
        return read(TableReader.automatic(), zip(parts(rows, after, format)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "<c s='1'><v>43861</v></c> | #,##0.00\\ _D_M | 43861",
                "<c s='1'><v>43861</v></c> | 0.0 days;[Red]* 0 | 43861",
                "<c s='1'><v>43861</v></c> | `` | 43861",
                "<c s='1'><v>43861</v></c> | [$-409]d-mmm-yy;@ | 2020-01-31",
                "<c s='1'><v>43861.5</v></c> | yyyy-mm-dd hh:mm:ss.00 | 2020-01-31T12:00",
                "<c t='d'><v>2020-01-31T00:00:00</v></c> | `` | 2020-01-31",
                "<c t='s'><v>0</v></c> | `` | 東京",
                "<c t='str'><f>A1</f><v>b</v></c> | `` | b",
                "<c><f>A1</f><v>1.234</v></c> | `` | 1.234",
                "<c t='e'><v>#REF!</v></c> | `` | -"
            })
    void aCellReadsAsItShows(String cell, String format, String shown) throws IOException {
        assertThat(read(row(cell), "", format).column("x").text(0).orElse("-")).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<c><f>A2*2</f><v/></c>", "<c><f>A2*2</f></c>", "<c><f>A2*2</f><v>0</v></c>"})
    void aFormulaWithoutItsValueIsNamed(String cell) {
        assertThatThrownBy(() -> read(row(cell) + row(cell), "", "").column("x").numbers())
                .hasMessageContaining("saved without their values");
    }

    @Test
    void cellsMergedDownwardsFillTheirRows() throws IOException {
        Table table = read(
                row(text("a")) + row("") + row("") + row(text("b")) + row(""),
                "<mergeCells><mergeCell ref='B2:B4'/></mergeCells>",
                "");
        assertThat(IntStream.range(0, 5).mapToObj(i -> table.column("x").text(i).orElse("-")))
                .containsExactly("a", "a", "a", "b", "-");
    }

    @Test
    void notesAroundASheetsTableAreQuoted() throws IOException {
        String number = row("<c><v>2</v></c>");
        Table table = read(
                number + row("<c><v>3</v></c>" + text("checked")) + number + "<row r='7'>" + text("Source: register")
                        + "</row>",
                "",
                "");
        assertThat(table.column("x").numbers()).containsExactly(2, 3, 2);
        assertThat(String.join(" ", table.warnings())).contains("'checked'", "'Source: register'");
    }

    @Test
    void anArchiveGivesItsOneTableOrTheNamedOne() throws IOException {
        assertThat(read(
                                TableReader.automatic(),
                                zip(Map.of("d/t.csv", "y\n1\n", "__MACOSX/d/._t.csv", "?", "README.txt", "hello")))
                        .names())
                .containsExactly("y");
        byte[] two = zip(Map.of("a.csv", "a\n1\n", "d/b.csv", "b\n1\n"));
        assertThatThrownBy(() -> read(TableReader.automatic(), two)).hasMessageContaining("'a.csv' and 'd/b.csv'");
        assertThat(read(TableReader.automatic().withSheet("b.csv"), two).names())
                .containsExactly("b");
    }

    @Test
    void aHugeCellIsRefused() {
        assertThatThrownBy(() -> read(row(text("a".repeat(3_000_000))), "", ""))
                .hasMessageContaining("100000 characters");
    }

    @Test
    void damageIsReadOrRefusedCleanly() throws IOException {
        Random random = new Random(1);
        String alphabet = "<>/'=&#; 019-AZcrstv";
        int refused = 0;
        for (int trial = 0; trial < Integer.getInteger("fuzz", 1500); trial++) {
            Map<String, String> parts = parts(
                    row("<c r='B2' t='s'><v>0</v></c>") + row("<c s='1'><v>43861</v></c>") + row(""),
                    "<mergeCell ref='B3:B4'/>",
                    "d-m");
            String name =
                    trial % 2 == 0 ? "xl/s.xml" : List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            char[] chars = parts.get(name).toCharArray();
            chars[random.nextInt(chars.length)] = alphabet.charAt(random.nextInt(alphabet.length()));
            parts.put(name, new String(chars));
            byte[] bytes = zip(parts);
            bytes[random.nextInt(bytes.length)] ^= (byte) (trial % 3 == 0 ? random.nextInt() : 0);
            try {
                read(TableReader.automatic(), bytes);
            } catch (InputException e) {
                assertThat(e.getMessage()).contains("test");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(300);
    }
}
