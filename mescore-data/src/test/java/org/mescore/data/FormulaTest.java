package org.mescore.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.api.Constraint;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.LinearForms;
import org.mescore.data.internal.frame.ModelFrame;

class FormulaTest {
    private static final Table TABLE = Table.of(
            Column.of("y", IntStream.range(0, 12).mapToDouble(i -> i % 2).toArray()),
            Column.of(
                    "a",
                    IntStream.range(0, 12)
                            .mapToObj(i -> "rqp".substring(i % 3, i % 3 + 1))
                            .toList()),
            Column.of(
                    "b",
                    IntStream.range(0, 12)
                            .mapToObj(i -> i / 3 % 2 == 0 ? "u" : "v")
                            .toList()),
            Column.of(
                    "k", IntStream.range(0, 12).mapToDouble(i -> i < 6 ? 10 : 2).toArray()),
            Column.of(
                    "x",
                    IntStream.rangeClosed(1, 12)
                            .mapToDouble(i -> Math.pow(i, 1.3))
                            .toArray()),
            Column.of(
                    "my z", IntStream.rangeClosed(1, 12).mapToDouble(Math::sin).toArray()));

    static ModelFrame frame(Table table, String formula) {
        return new ModelFrame(table, Formula.parse(formula), ModelType.of(Family.BINOMIAL, Link.LOGIT));
    }

    /** The names are those of R's model.matrix. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a*b | (Intercept);aq;ar;bv;aq:bv;ar:bv",
                "0+a*b | ap;aq;ar;bv;aq:bv;ar:bv",
                "a:b | (Intercept);ap:bu;aq:bu;ar:bu;ap:bv;aq:bv;ar:bv",
                "x+a:x | (Intercept);x;x:aq;x:ar",
                "0+x+b+a | x;bu;bv;aq;ar",
                "(a+b+x)^2-a:b | (Intercept);aq;ar;bv;x;aq:x;ar:x;bv:x",
                "b/x | (Intercept);bv;bu:x;bv:x",
                "x:a+b:a | (Intercept);x:ap;x:aq;x:ar;ap:bv;aq:bv;ar:bv",
                "I(x^2)+log(x+1)+I(x/2*3) | (Intercept);I(x^2);log(x + 1);I(x/2 * 3)",
                "`my z`*b | (Intercept);`my z`;bv;`my z`:bv",
                "factor(k)+I(x>5) | (Intercept);factor(k)10;I(x > 5)TRUE",
                "-1+x:a | x:ap;x:aq;x:ar",
                "b:a+a | (Intercept);aq;ar;bv:ap;bv:aq;bv:ar",
                ". - a + offset(log(x)) | (Intercept);bv;k;x;`my z`"
            })
    void columnsHaveRsNamesAndOrder(String right, String names) {
        assertThat(String.join(";", frame(TABLE, "y ~ " + right).coding().names()))
                .isEqualTo(names);
    }

    @Test
    void arithmeticHasRsPrecedence() {
        ModelFrame frame = frame(TABLE, "y ~ I(-k^2 + 2^-1^2 * k / 5) + a:k + I(a == 'r') + offset(sqrt(k + 6))");
        assertThat(frame.row(0)).containsExactly(1, -99, 1, 0, 0, 10);
        assertThat(frame.offset(0)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '"',
            value = {
                "y ~ xx # Did you mean 'x'",
                "y ~ x + # character 8",
                "y ~ (x # expected )",
                "y x # a ~",
                "y ~ my z # back-quotes",
                "y ~ lg(x) # Did you mean 'log'",
                "y ~ log(a) # row 1 has 'r'",
                "y ~ log(k - 2) # row 7, where k is 2",
                "x ~ a # must be binary",
                "y ~ y # cannot also be a term",
                "y ~ 2 * x # inside I()",
                "y ~ (1 | 1) # A random term has",
                "y ~ x:offset(k) # interaction",
                "y ~ `x # never closed",
                "y ~ x^0.5 # I(x^2)"
            })
    void aBadFormulaNamesItsCause(String formula, String message) {
        assertThatThrownBy(() -> frame(TABLE, formula))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void relevelChoosesTheReferenceAndNewDataNeedNotHoldIt() {
        Coding coding = frame(TABLE, "y ~ relevel(a, ref='q')").coding();
        assertThat(coding.names())
                .containsExactly("(Intercept)", "relevel(a, ref = \"q\")p", "relevel(a, ref = \"q\")r");
        assertThat(coding.encode(Table.of(Column.of("a", List.of("p")))).get(0).x())
                .containsExactly(1, 1, 0);
        assertThat(frame(TABLE, "y ~ relevel(k, '10')").row(11)).containsExactly(1, 1);
    }

    @Test
    void aPlusThatLostItsTermIsFlagged() {
        assertThat(frame(TABLE, "y ~  + x").warnings())
                .singleElement()
                .asString()
                .contains("single quotes");
    }

    @Test
    void incompleteRowsGoFirstAndThenUnusedLevels() {
        ModelFrame frame = frame(
                Table.of(Column.of("y", Double.NaN, 0, 1, 1), Column.of("g", Arrays.asList("a", "b", "c", null))),
                "y ~ g");
        assertThat(frame.coding().names()).containsExactly("(Intercept)", "gc");
        assertThat(frame.rowNumber(0)).isEqualTo(2);
        assertThat(frame.warnings()).singleElement().asString().contains("2 incomplete rows", "rows 1 and 4");
    }

    @Test
    void nestingAndExpansionHaveLimitsAndLongSumsDoNot() {
        Table wide = Table.of(IntStream.range(0, 3000)
                .mapToObj(j -> Column.of(j == 0 ? "y" : "v" + j, 0, 1))
                .toList());
        assertThat(frame(wide, "y ~ " + String.join(" + ", wide.names().subList(1, 3000)))
                        .coding()
                        .names())
                .hasSize(3000);
        assertThatThrownBy(() -> frame(wide, "y ~ .^20")).hasMessageContaining("more than 5000 terms");
        assertThatThrownBy(() -> Formula.parse("y ~ " + "(".repeat(9999) + "x")).hasMessageContaining("nests");
    }

    @Test
    void randomFormulasWorkOrAreRefusedCleanly() {
        String[] words =
                "a b x k y . 0 1 2 1e400 + + + - * : ^ / ( ) ( ) , ~ log( I( relevel( ref factor( offset( cbind( ` `my_z` 'p' == > & | = \\ \u00e9 \ud83d"
                        .split(" ");
        Random random = new Random(1);
        int accepted = 0;
        for (int trial = 0; trial < 30_000; trial++) {
            String formula = (trial % 9 == 0 ? "" : "y ~ ")
                    + random.ints(1 + random.nextInt(7), 0, words.length)
                            .mapToObj(k -> words[k])
                            .collect(Collectors.joining(" "));
            try {
                ModelType.of(Family.BINOMIAL, Link.LOGIT)
                        .likelihood(frame(TABLE, formula).data());
                accepted++;
            } catch (InputException e) {
                assertThat(e.getMessage()).as(formula).isNotBlank().doesNotContain("\n", "null");
            }
        }
        assertThat(accepted).isGreaterThan(500);
    }

    @ParameterizedTest
    @CsvSource({
        "x <= log(x + 1), false, -1",
        "x + 2*log(x+1) = 1, true, 7",
        "-x/2 >= 1 - (Intercept), false, 1",
        "`my z` * 3 == x, true, 10"
    })
    void constraintsAreReadOnTermNames(String text, boolean equality, double value) {
        Constraint constraint = LinearForms.parse(
                text,
                Coordinates.of(
                        frame(TABLE, "y ~ x + log(x + 1) + `my z`").coding().names()));
        assertThat(constraint.isEquality()).isEqualTo(equality);
        assertThat(constraint.value(new double[] {1, 2, 3, 4})).isEqualTo(value);
    }
}
