package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as people and survey tools leave them. In the cases, / ends a line. */
class UntidyTableTest {
    private static final String ROWS = "a,1,5,18/b,2,0,23/c,3,4,19/d,4,9,14/";
    private static final String CLEAN = "site,dose,dead,alive/" + ROWS;
    private static final double NA = Double.NaN;

    private static Table read(TableReader reader, String text) {
        return reader.read(
                new ByteArrayInputStream(
                        text.replace('/', '\n').replace('÷', '/').getBytes(StandardCharsets.UTF_8)),
                "test");
    }

    private static Table read(String text) {
        return read(TableReader.automatic(), text);
    }

    private static void assertClean(Table table, String warning) {
        assertThat(table.column("dose").numbers()).containsExactly(1, 2, 3, 4);
        assertThat(table.column("dead").numbers()).containsExactly(5, 0, 4, 9);
        assertThat(String.join(" ", table.warnings())).contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN + "Total,10,18,74",
                CLEAN + "GRAND TOTAL (n = 4),,18,74",
                CLEAN + "All,2.5,18,74/Mean,2.5,4.5,18.5",
                CLEAN + "/Summe,10,18,74//Source: our lab",
                CLEAN + ",10,18,74",
                "site,dose,dead,alive/Overall,10,18,74/" + ROWS,
                "site,dose,dead,alive/a,1,5,18/b,2,0,23/North total,3,5,41/c,3,4,19/d,4,9,14/South total,7,13,33/Total,10,18,74",
                "site,dose,dead,alive/a,1,5,18/b,2,0,23/,3,5,41/c,3,4,19/d,4,9,14/,7,13,33",
                "dose,dead,alive/1,5,18/2,0,23/3,4,19/4,9,14/Total,18,74",
                "dose,dead,alive/1,5,18/2,0,23/3,4,19/4,9,14/,18,74",
                ",dose,dead/0,1,5/1,2,0/2,3,4/3,4,9/All,10,18"
            })
    void aRowOfSumsIsLeftOut(String text) {
        assertClean(read(text), "TableReader.withTotalsKept");
        assertClean(
                read(TableReader.automatic().withColumns(List.of("dose", "dead"), List.of()), text),
                "TableReader.withTotalsKept");
        assertThat(read(TableReader.automatic().withTotalsKept(true), text).rows())
                .isGreaterThan(4);
    }

    @Test
    void aTotalIsFoundInTheBulkOfALargeFile() {
        String half =
                IntStream.range(0, 40_000).mapToObj(i -> i + "," + i % 3 + "/").collect(Collectors.joining());
        Table table = read("id,count/" + half + "Total,79998/" + half);
        assertThat(table.column("id").numbers()).hasSize(80_000).endsWith(39_999);
        assertThat(table.warnings()).singleElement().asString().contains("row 40001");
    }

    @ParameterizedTest
    @ValueSource(strings = {CLEAN + "All,5,3,20", CLEAN + ",5,3,20", CLEAN + "Total cholesterol,5,3,20"})
    void suchALabelAloneIsData(String text) {
        assertThat(read(text).rows()).isEqualTo(5);
        assertThat(read(text).warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/Source: register",
                "Source: Smith, 2020",
                "Source: register,,,",
                "* register only/(4 rows)",
                "/register/n,4",
                "Taken from the register",
                "Note: register, b, c, d, e"
            })
    void notesUnderATableAreSkippedAndQuoted(String notes) {
        assertClean(read(CLEAN + notes), notes.contains("Smith") ? "Smith" : "register");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "e,5,1",
                "e,5",
                "e",
                "e,5//Source: register",
                "Source: register/e,5,1,2",
                "e,5,1,2,7",
                "e,5,1,2,a remark"
            })
    void aLineThatMayBeDataIsStillRefused(String end) {
        assertThatThrownBy(() -> read(CLEAN + end)).hasMessageContaining("Line 6");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "site,dose,dead,alive,,/a,1,5,18,,/b,2,0,23,,ask the lab/c,3,4,19,,/d,4,9,14,,",
                "site,dose,dead,alive,,ask the lab/a,1,5,18,,/b,2,0,23,,/c,3,4,19,,/d,4,9,14,,",
                "site,dose,dead,alive/a,1,5,18/b,2,0,23,,ask the lab/c,3,4,19/d,4,9,14"
            })
    void notesBesideATableAreSkippedAndQuoted(String text) {
        assertClean(read(text), "'ask the lab'");
        assertThat(read(text).names()).hasSize(4);
    }

    @Test
    void rowsOfLabelsAreRefusedUntilTheyAreCounted() {
        String text = "site,dose,dead,alive/Where?,\"Dose,/in all\",Deaths,Survivors/,mg,n,n/" + ROWS;
        assertThatThrownBy(() -> read(text)).hasMessageContaining("TableReader.withSkippedRowsBelow");
        assertClean(read(TableReader.automatic().withSkippedRowsBelow(2), text), "");
        assertThatThrownBy(() -> read("site,dose,dead,alive/,mg,,/" + ROWS)
                        .column("dose")
                        .numbers())
                .hasMessageContaining("TableReader.withSkippedRowsBelow");
    }

    @Test
    void twoRowsOfNamesAreOneHeader() {
        assertClean(read("site,dose,Outcome,/,,dead,alive/" + ROWS), "one header");
        assertClean(read("Design,,Outcome,/site,dose,dead,alive/" + ROWS), "line 2");
        assertThat(read("site,Before,,After,/,dead,alive,dead,alive/a,1,2,3,4/b,5,6,7,8")
                        .names())
                .containsExactly("site", "Before dead", "Before alive", "After dead", "After alive");
    }

    @Test
    void aMissingCodeIsMatchedByValueAndByColumn() {
        Table table = read(
                TableReader.automatic()
                        .withMissing(List.of("-99", "888"))
                        .withMissingIn("AGE", List.of("0"))
                        .withNotMissing(List.of("null")),
                "y,age,crp,gene/0,0,-99.0,null/1,30,-9.9E1,-99.00/1,0.0,2.5,AA");
        assertThat(table.column("y").numbers()).containsExactly(0, 1, 1);
        assertThat(table.column("age").numbers()).containsExactly(NA, 30, NA);
        assertThat(table.column("crp").numbers()).containsExactly(NA, NA, 2.5);
        assertThat(IntStream.range(0, 3)
                        .mapToObj(i -> table.column("gene").text(i).orElse("-")))
                .containsExactly("null", "-", "AA");
        assertThat(table.warnings()).singleElement().asString().contains("'888' matches no cell");
        assertThatThrownBy(() -> read(TableReader.automatic().withMissingIn("agee", List.of("0")), "y,age/0,1"))
                .hasMessageContaining("Did you mean 'age'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"#REF!", "#NULL!", "#DIV÷0!", "#NAME?", "#WERT!", "#¡VALOR!", "Err:502", "#####"})
    void anErrorCellIsMissing(String error) {
        Table table = read("x,g/1,a/" + error + "," + error + "/3,b");
        assertThat(table.column("x").numbers()).containsExactly(1, NA, 3);
        assertThat(table.column("g").isMissing(1)).isTrue();
        assertThat(table.warnings()).hasSize(2).allMatch(warning -> warning.contains(error.replace('÷', '/')));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y,x/0,30/1,45/0,999/1,62 | y ~ x | has 999 in 1 row",
                "y,x/0,30/1,998/0,999/1,62 | y ~ log(x) | 998 and 999",
                "y,x/0,3000/1,45/0,-99.0/1,620 | y ~ x | TableReader.withMissingIn for 'x=-99'",
                "y,x/0,1/1,2/0,9/1,3 | y ~ x | has 9 in",
                "y,x/0,30/1,99/0,85/1,62 | y ~ x |",
                "y,x/0,-1/1,0/0,1/1,1 | y ~ x |",
                "y,x/0,250.0/1,250.00/0,25.1 | y ~ factor(x) | TableReader.withTextColumns for",
                "y,x/0,250.0/1,250.00/0,25.1 | y ~ x |",
                "y/case/control | y ~ 1 | Analysis.withEvent",
                "y/Ja/Nein | y ~ 1 | Analysis.withEvent",
                "y/Checked/Unchecked | y ~ 1 | Analysis.withEvent",
                "y/alive/dead | y ~ 1 |",
                "y/Non/Oui | y ~ 1 |",
                "y,x/1,1/,2/1,3 | y ~ x | blank in 1"
            })
    void whatMayBeMeantOtherwiseIsPointedOut(String text, String formula, String warning) {
        List<String> warnings = FormulaTest.frame(read(text), formula).warnings();
        assertThat(warnings)
                .matches(all -> warning == null ? all.isEmpty() : all.stream().anyMatch(one -> one.contains(warning)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y,x/x,1/,2/x,3 | blank in 1",
                "y,x/0,1.2/1,<0.5/1,3.1/0,2 | would bias",
                "y,x/0,1.2/1,< LOD/1,3.1/0,2 | would bias"
            })
    void aRefusalNamesTheCause(String text, String cause) {
        assertThatThrownBy(() -> FormulaTest.frame(read(text), "y ~ x"))
                .hasMessageContaining(cause)
                .hasMessageNotContaining("TableReader.withMissing");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "HEADER RECORD*******LIBRARY HEADER | SAS",
                "[{\"y\": 1}] | JSON",
                "{\"y\": [1]}/{\"y\": [2]} | JSON",
                "A/3/262658/197888/5/UTF-8 | RDS",
                "<stata_dta><header> | mescore-formats"
            })
    void aFormatThatIsNotReadIsNamed(String start, String name) {
        assertThatThrownBy(() -> read(start)).hasMessageContaining(name);
    }

    @Test
    void aDatabaseThatLetsAnyCellHoldTextIsReadByItsValues() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:");
                Statement statement = connection.createStatement()) {
            statement.execute("create table t(id integer, dose real, odd real)");
            statement.execute(
                    "insert into t values (9007199254740993, '', 1), (9007199254740992, 'NA', 'n.d.'), (1, 2.5, 3)");
            Table table = Table.of(
                    statement.executeQuery(
                            "select *, id % 2 as y, case when id > 1 and odd = 1 then null else 'arm ' || (id % 2) end as arm, nullif(odd = 1, 1) * 1.5 as half from t"));
            assertThat(table.column("dose").numbers()).containsExactly(NA, NA, 2.5);
            assertThat(table.column("arm").text(2)).contains("arm 1");
            assertThat(table.column("half").numbers()).containsExactly(NA, 0, 0);
            assertThatThrownBy(() -> table.column("odd").numbers()).hasMessageContaining("row 2 has 'n.d.'");
            assertThat(table.column("id").text(0)).contains("9007199254740993");
            assertThat(FormulaTest.frame(table, "y ~ factor(id)").coding().names())
                    .hasSize(3)
                    .contains("factor(id)9007199254740993");
        }
    }
}
