package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.frame.Roles;

/** Names and columns are those of R's model.matrix. */
class DerivedTermsTest {
    private static final Table TABLE = Table.of(
            Column.of("y", 0, 1, 0, 1, 1, 0),
            Column.of("x", 1, 2, 4, 7, 11, 16),
            Column.of("z", 3, Double.NaN, 0, 5, Double.NaN, 999),
            Column.of("g", Arrays.asList("a", "b", "c", "a", null, "b")));

    private static ModelFrame frame(
            Table table, String formula, Family family, @Nullable String weights, @Nullable String where) {
        return new ModelFrame(
                table,
                Formula.parse(formula),
                ModelType.of(family, family.links().get(0)),
                new Roles(
                        weights,
                        false,
                        false,
                        null,
                        null,
                        List.of(),
                        Map.of(),
                        null,
                        null,
                        where == null ? null : Condition.parse(where),
                        name -> false,
                        List.of(),
                        Map.of()));
    }

    private static ModelFrame frame(String term) {
        return frame(TABLE, "y ~ " + term, Family.BINOMIAL, null, null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "ns(x, 1) # ns(x, 1) # 0.160356745147",
                "ns(x, 2) # ns(x, 2)2 # 0.342222557613 -0.185621112321",
                "splines::ns(x, df = 4) # splines::ns(x, df = 4)4 # 0.333333333333 -0.164518907483 0.482982551133 -0.307352532539",
                "ns(x, knots = 8, Boundary.knots = c(5, 12)) # ns(x, knots = 8, Boundary.knots = c(5, 12))2 # -0.23259054292 0.148012163676",
                "bs(x, 4) # bs(x, 4)4 # 0.678518518519 0.257777777778 0.0266666666667 0",
                "bs(x, knots = 9, degree = 2, Boundary.knots = c(5, 20)) # bs(x, knots = 9, degree = 2, Boundary.knots = c(5, 20))3 # -0.579166666667 0.0166666666667 0",
                "poly(x, 3) # poly(x, 3)3 # -0.219359403989 -0.205445350903 0.527750413651",
                "poly(x, 2, raw = TRUE) # poly(x, 2, raw = TRUE)2 # 4 16",
                "scale(x) # scale(x) # -0.490502538824",
                "scale(x, center = FALSE) # scale(x, center = FALSE) # 0.423049544647",
                "cut(x, 3) # cut(x, 3)(11,16] # 0 0",
                "cut(x, c(-Inf, 4, 1000, Inf)) # cut(x, c(-Inf, 4, 1000, Inf))(4,1e+03] # 0",
                "cut(x, c(1, 4, 16), right = FALSE, include.lowest = TRUE) # cut(x, c(1, 4, 16), right = FALSE, include.lowest = TRUE)[4,16] # 1"
            })
    void aBasisHasRsColumns(String term, String lastName, String thirdRow) {
        ModelFrame frame = frame(term);
        assertThat(frame.coding().names()).last().isEqualTo(lastName);
        assertThat(frame.row(2))
                .containsExactly(
                        Arrays.stream(("1 " + thirdRow).split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-10));
        assertThat(frame.coding().encode(Table.of(Column.of("x", 4))).get(0).x())
                .containsExactly(frame.row(2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "ns(x, 0) # whole number from 1",
                "ns(x, z) # needs a constant",
                "ns(x, dof = 3) # no setting 'dof'",
                "ns(x, 3, knots = 4) # not both",
                "bs(x, knots = 99) # strictly between",
                "poly(y, 2) # more different values",
                "poly(x, 2, TRUE) # must name",
                "cut(x, c(1, 8, 16)) # no band for row 1",
                "cut(x) # needs breaks",
                "cut(x, c(0, 5, 5)) # all differ",
                "scale(x * 0) # varies",
                "log(ns(x, 2)) # where a number is needed",
                "mgcv::s(x) # splines::ns",
                "!x # inside I()"
            })
    void aBadTermIsRefusedWithItsCause(String term, String cause) {
        assertThatThrownBy(() -> frame(term)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '@',
            value = {
                "x >= 4 & x < 16 # 3 4 5",
                "g == 'a' | x > 10 # 1 4 5 6",
                "g != 'a' # 2 3 6",
                "!(g %in% c('a', 'c')) # 2 6",
                "!is.na(z) && z != 999 # 1 3 4",
                "x %in% c(2, 7) # 2 4",
                "y == TRUE # 2 4 5"
            })
    void aConditionSelectsRowsAndTheyKeepTheirNumbers(String where, String rows) {
        ModelFrame frame = frame(TABLE, "y ~ x", Family.BINOMIAL, null, where);
        assertThat(IntStream.range(0, frame.rows()).mapToObj(i -> String.valueOf(frame.rowNumber(i))))
                .containsExactly(rows.split(" "));
        assertThat(frame.warnings())
                .anyMatch(warning -> warning.startsWith("Left out " + (6 - frame.rows()) + " rows of 6"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '@',
            value = {
                "g = 'a' # == to compare",
                "g == a # takes quotes",
                "g == 'A' # Did you mean 'a'",
                "x # not TRUE or FALSE",
                "x > 99 # No row meets"
            })
    void aBadConditionIsRefusedWithItsCause(String where, String cause) {
        assertThatThrownBy(() -> frame(TABLE, "y ~ x", Family.BINOMIAL, null, where))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sharesWithTheirTrialsAreCountsOnlyIfTheyAreWhole() {
        Table table = Table.of(
                Column.of("p", 0.333, 0, 0.857, 1), Column.of("q", 0.3, 0, 0.8, 1), Column.of("n", 3, 5, 14, 2));
        ModelFrame frame = frame(table, "p ~ 1", Family.BINOMIAL, "n", null);
        assertThat(frame.data().response()).containsExactly(new double[] {1, 0, 12, 2}, new double[] {3, 5, 14, 2});
        assertThat(frame.data().weights()).isEmpty();
        assertThat(frame.warnings()).anyMatch(warning -> warning.contains("by at most 0.0020"));
        assertThatThrownBy(() -> frame(table, "q ~ 1", Family.BINOMIAL, "n", null))
                .hasMessageContaining("quasibinomial");
    }

    @Test
    void countsAreRoundedButSmallAmountsAreNot() {
        Table table = Table.of(Column.of("count", 2.9999999999999996, 0, 7.0002), Column.of("rate", 0.0002, 0, 0.0007));
        assertThat(frame(table, "count ~ 1", Family.POISSON, null, null)
                        .data()
                        .response()
                        .get(0))
                .containsExactly(3, 0, 7);
        assertThat(frame(table, "rate ~ 1", Family.POISSON, null, null)
                        .data()
                        .response()
                        .get(0))
                .containsExactly(0.0002, 0, 0.0007);
    }
}
