package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.ModelFrame;

/** Floats, dates and listed levels, from the table to the design. */
class StoredValuesTest {
    private static final ModelType GAUSSIAN = ModelType.of(Family.GAUSSIAN, Link.IDENTITY);

    private static ModelFrame frame(String formula, Column... columns) {
        return new ModelFrame(
                Table.of(columns).with(Column.of("y", new double[columns[0].size()])),
                Formula.parse("y ~ " + formula),
                GAUSSIAN);
    }

    private static double[] last(ModelFrame frame) {
        return IntStream.range(0, frame.rows())
                .mapToObj(frame::row)
                .mapToDouble(row -> row[row.length - 1])
                .toArray();
    }

    @Test
    void aFloatBecomesItsShortestDecimal() {
        Random random = new Random(1);
        for (int k = 0; k < 20_000; k++) {
            float value = k % 2 == 0
                    ? Float.intBitsToFloat(random.nextInt(0x00800000, 0x7f800000))
                    : random.nextInt(-99_999, 99_999) / 1000f;
            double shortest = IntStream.rangeClosed(1, value > 1 << 24 ? 7 : 9)
                    .mapToDouble(digits -> new BigDecimal(value)
                            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                            .doubleValue())
                    .filter(decimal -> (float) decimal == value)
                    .findFirst()
                    .orElse(value);
            assertThat(Column.ofFloats("x", new float[] {value}).numbers()).containsExactly(shortest);
        }
    }

    @Test
    void aRealOfADatabaseIsWidenedAndADoubleIsNot() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
                ResultSet result = connection
                        .createStatement()
                        .executeQuery("select cast(5.7 as real) a, cast(5.69999980926513672 as double) b")) {
            Table table = Table.of(result);
            assertThat(table.column("a").numbers()).containsExactly(5.7);
            assertThat(table.column("b").numbers()).containsExactly((double) 5.7f);
        }
    }

    @Test
    void datesSubtractToDaysAndCompare() {
        Column from = Column.of("from", List.of("2020-02-28", "1969-12-31 18:00:00", "2021-03-01T01:00+01:00"));
        Column to = Column.of("to", List.of("2020-03-01", "1970-01-01", "2021-03-01T12:00:00Z"));
        assertThat(last(frame("I(to - from)", from, to))).containsExactly(2, 0.25, 0.5);
        assertThat(last(frame("I((as.Date(to) - as.Date(from) + 1) / 2)", from, to)))
                .containsExactly(1.5, 1, 0.5);
        assertThat(last(frame("as.numeric(to)", from, to))).containsExactly(18_322, 0, 18_687.5);
        assertThat(last(frame("I(to > from + 1)", from, to))).containsExactly(1, 0, 0);
        assertThat(last(frame("I(as.Date(to) == \"2021-03-01\")", from, to))).containsExactly(0, 0, 1);
        assertThat(frame("I(to - from)", from, to).coding().format()).isEqualTo(3);
        assertThatThrownBy(() -> frame("I(to + from)", from, to)).isInstanceOf(InputException.class);
        assertThatThrownBy(() ->
                        frame("I(to - from)", to, Column.of("from", List.of("2020-01-01", "2021-02-29", "2020-01-01"))))
                .hasMessageContaining("row 2 has '2021-02-29'");
        assertThat(frame("I(b - a)", Column.of("a", 20_191_231, 20_200_101), Column.of("b", 20_200_101, 20_200_103))
                        .warnings())
                .singleElement()
                .asString()
                .contains("look like dates");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2020/02/03|2020/2/13",
                "03.02.2020|13.2.2020",
                "3/2/2020|13/2/2020 0:00",
                "2/3/2020|02/13/2020",
                "3 Feb 2020|13-Feb-2020",
                "03feb2020|February 13, 2020"
            })
    void datesAreReadAsSpreadsheetsWriteThem(String pair) {
        assertThat(last(frame("I(day - \"2020-02-01\")", Column.of("day", List.of(pair.split("\\|"))))))
                .containsExactly(2, 12);
    }

    @Test
    void datesThatLeaveTheDayOpenAreRefused() {
        for (String other : List.of("4/2/2020", "13/2/2020|2/14/2020")) {
            assertThatThrownBy(() ->
                            frame("as.numeric(day)", Column.of("day", List.of(("3/2/2020|" + other).split("\\|")))))
                    .hasMessageContaining("whether the day or the month leads");
        }
    }

    /** The names are those of R's model.matrix. */
    @Test
    void factorListsLevelsAndRelevelCountsThem() {
        Column x = Column.of("x", 0, 1, 2);
        assertThat(frame("factor(x, levels = c(2, 0, 1))", x).coding().names())
                .endsWith("factor(x, levels = c(2, 0, 1))0", "factor(x, levels = c(2, 0, 1))1");
        ModelFrame merged = frame("factor(x, levels = 2:0, labels = c(\"hi\", \"lo\", \"lo\"))", x);
        assertThat(last(merged)).containsExactly(1, 1, 0);
        assertThat(merged.coding().encode(Table.of(Column.of("x", 1, 7))))
                .extracting(row -> row.fault().isEmpty())
                .containsExactly(true, false);
        assertThatThrownBy(() -> frame("factor(x, levels = c(0, 1))", x))
                .hasMessageContaining("lists no level for row 3");
        ModelFrame counted = frame("relevel(factor(x), ref = 2)", x);
        assertThat(counted.coding().baselines()).containsValue("1");
        assertThat(counted.warnings()).singleElement().asString().contains("counts the levels");
        assertThat(frame("relevel(x, ref = 2)", x).coding().baselines()).containsValue("2");
        assertThat(frame("factor(x)", x).coding().format()).isEqualTo(1);
        assertThat(frame("g", Column.ofLevels("g", List.of("a", "b", "c"), List.of("c", "d", "a", "b")))
                        .coding()
                        .names())
                .endsWith("ga", "gb");
    }

    @Test
    void levelsThatWereSavedWithTheNoiseOfFloatsStillMatch() {
        Coding saved = new Coding(
                Formula.parse("y ~ factor(x)"),
                List.of(),
                Map.of("factor(x)", List.of("0.100000001490116", "0.300000011920929")),
                Set.of(),
                Map.of());
        assertThat(saved.encode(Table.of(Column.ofFloats("x", new float[] {0.3f})))
                        .get(0)
                        .x())
                .containsExactly(1, 1);
    }
}
