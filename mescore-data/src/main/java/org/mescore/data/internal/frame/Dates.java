package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;

/** Arithmetic on dates and times, which columns hold as text. Their differences are in days. */
final class Dates {
    private static final double DAY = 86_400;

    private final Spelling table;
    private final Evaluator evaluator;

    Dates(Spelling table, Evaluator evaluator) {
        this.table = table;
        this.evaluator = evaluator;
    }

    /** Whether at least half of a column's texts have the form of dates. One without any text may be of dates too. */
    static boolean areDates(Column column) {
        return column instanceof TextColumn text
                && 2
                                * text.levels().stream()
                                        .limit(100)
                                        .filter(DateText::hasForm)
                                        .count()
                        >= Math.min(100, text.levels().size());
    }

    boolean isDate(Expression expression) {
        return count(expression) == 1;
    }

    /** The dates that an expression adds, less those that it subtracts: 1 for a date, and 0 for a number. */
    private int count(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return areDates(table.column(name.column())) ? 1 : 0;
        }
        if (expression instanceof Expression.Literal literal) {
            return Double.isNaN(DateText.seconds(literal.text(), Optional.empty())) ? 0 : 1;
        }
        if (expression instanceof Expression.Chain chain && isSum(chain)) {
            return IntStream.range(0, chain.parts().size())
                    .map(k -> sign(chain, k) * count(chain.parts().get(k)))
                    .sum();
        }
        return isWrapper(expression) ? count(expression.parts().get(0)) : 0;
    }

    private static boolean isSum(Expression.Chain chain) {
        return Set.of("+", "-").contains(chain.signs().get(0));
    }

    private static int sign(Expression.Chain sum, int part) {
        return part > 0 && sum.signs().get(part - 1).equals("-") ? -1 : 1;
    }

    private static boolean isWrapper(Expression expression) {
        return expression instanceof Expression.Call call
                && Set.of("", "I", "as.Date").contains(call.function());
    }

    /** The values of a difference or a comparison of dates; empty for any other chain. */
    Optional<double[]> numbers(Expression.Chain chain) {
        if (isSum(chain) && count(chain) == 0 && chain.parts().stream().anyMatch(part -> count(part) != 0)) {
            return Optional.of(days(chain));
        }
        return chain.parts().size() == 2
                        && Functions.isLogical(chain)
                        && chain.parts().stream().allMatch(this::isDate)
                ? Optional.of(Evaluator.combine(
                        seconds(chain.parts().get(0)),
                        Functions.operator(chain.signs().get(0)),
                        seconds(chain.parts().get(1))))
                : Optional.empty();
    }

    /** A date as days since the start of 1970. Sums are taken in seconds, so that equal spans are equal numbers. */
    double[] days(Expression expression) {
        return Arrays.stream(seconds(expression)).map(seconds -> seconds / DAY).toArray();
    }

    private double[] seconds(Expression expression) {
        if (expression instanceof Expression.Chain chain && isSum(chain)) {
            double[] sum = new double[evaluator.size()];
            IntStream.range(0, chain.parts().size())
                    .forEach(k ->
                            Dense.add(sum, sign(chain, k), seconds(chain.parts().get(k)), 0, sum.length));
            return sum;
        }
        if (!isDate(expression)) {
            return Dense.scaled(evaluator.numbers(expression), DAY);
        }
        if (expression instanceof Expression.Name name) {
            return seconds((TextColumn) evaluator.column(name.column()));
        }
        if (expression instanceof Expression.Literal literal) {
            return Dense.filled(evaluator.size(), DateText.seconds(literal.text(), Optional.empty()));
        }
        double[] inner = seconds(expression.parts().get(0));
        return Functions.isCall(expression, "as.Date")
                ? Arrays.stream(inner)
                        .map(seconds -> DAY * Math.floor(seconds / DAY))
                        .toArray()
                : inner;
    }

    private double[] seconds(TextColumn column) {
        Optional<Boolean> dayFirst = DateText.dayFirst(column);
        double[] known = column.levels().stream()
                .mapToDouble(text -> DateText.seconds(text, dayFirst))
                .toArray();
        double[] cells = new double[column.size()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = column.isMissing(i) ? Double.NaN : known[column.codes()[i]];
            if (Double.isNaN(cells[i]) && !column.isMissing(i)) {
                throw new InputException(
                        "Column " + Wording.quote(column.name()) + " holds dates, but row " + evaluator.rowNumber(i)
                                + " has " + Wording.quote(column.text(i).orElse(""))
                                + ", which is none. Correct it, or pass it to TableReader.withMissing.");
            }
        }
        return cells;
    }

    /** A warning about a difference of two columns of numbers such as 20170109, which is no number of days. */
    static Optional<String> packed(Expression.Chain chain, Spelling table) {
        return Optional.of(
                        Wording.plain(chain.label())
                                + " subtracts numbers that look like dates without their hyphens, which gives no number of days. Write them as 2017-01-09.")
                .filter(sentence -> chain.signs().equals(List.of("-"))
                        && chain.parts().stream()
                                .allMatch(part -> part instanceof Expression.Name name
                                        && table.column(name.column()) instanceof NumberColumn numbers
                                        && Arrays.stream(numbers.values()).allMatch(Dates::mayBePacked)));
    }

    private static boolean mayBePacked(double value) {
        return Double.isNaN(value)
                || (value > 18e6
                        && value < 22e6
                        && value == Math.rint(value)
                        && value % 100 <= 31
                        && value % 10_000 < 1300);
    }
}
