package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Terms;

/** Points out numbers that are likely to be codes: for a missing value, or for levels that their spelling tells apart. */
final class Codes {
    /** What surveys use for unknown, refused and not applicable. */
    private static final Pattern CODE = Pattern.compile("-?(9+|9+[5-8]|88+|77+|666+|9+\\.9+)|-[1-8]");

    /** A column has at most so many different codes at one end. */
    private static final int MOST = 5;

    private Codes() {}

    /** A warning about a numeric column that a model uses as numbers. */
    private static Optional<String> undeclared(NumberColumn column) {
        double[] values = column.values();
        double[] range = range(values, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Set<Double> found = new TreeSet<>();
        Set<Double> peeled = new TreeSet<>();
        double[] rest = range;
        // Codes are taken off both ends, until what is left lies far from all of them.
        for (int k = 0; k < MOST && range[0] < range[1] && (isCode(range[0]) || isCode(range[1])); k++) {
            double[] ends = range;
            boolean low = isCode(ends[0]) && ends[0] < 0;
            boolean high = isCode(ends[1]) && ends[1] > 0;
            if (!low && !high) {
                break;
            }
            range = range(values, low ? ends[0] : Math.nextDown(ends[0]), high ? ends[1] : Math.nextUp(ends[1]));
            peeled.addAll(low && high ? List.of(ends[0], ends[1]) : List.of(low ? ends[0] : ends[1]));
            double[] left = range;
            List<Double> far = peeled.stream().filter(code -> isFar(code, left)).toList();
            rest = found.addAll(far) ? left : rest;
        }
        if (found.isEmpty()) {
            return Optional.empty();
        }
        long count = Arrays.stream(values).filter(found::contains).count();

        return Optional.of("Column " + Wording.quote(column.name()) + " has "
                + Wording.all(found.stream().map(Wording::exact).toList()) + " in " + Wording.count(count, "row")
                + ", far from its other values of about " + Wording.brief(rest[0]) + " to " + Wording.brief(rest[1])
                + ", and " + (count == 1 ? "it was" : "they were")
                + " taken as data. If that means unknown, use "
                + Wording.all(found.stream()
                        .map(code -> "TableReader.withMissingIn for "
                                + Wording.quote(column.name() + "=" + Text.number(code)))
                        .toList())
                + ".");
    }

    private static boolean isCode(double value) {
        return Math.abs(value) < 1e12
                && CODE.matcher(
                                value == (float) value && value != Math.rint(value)
                                        ? Float.toString((float) value)
                                        : Wording.exact(value))
                        .matches();
    }

    /** A code is far if the gap to the rest is as long as their range; a negative one also if the rest is well above 0. */
    private static boolean isFar(double code, double[] rest) {
        double length = rest[1] - rest[0];
        double gap = Math.max(rest[0] - code, code - rest[1]);
        return length > 0
                && ((gap >= length && code != -1 && code != -2)
                        || (code < 0 && rest[0] >= 0 && (code <= -7 || rest[0] >= 5)));
    }

    /** The least and the greatest value strictly between two bounds. */
    private static double[] range(double[] values, double above, double below) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (value < min && value > above && value < below) {
                min = value;
            }
            if (value > max && value > above && value < below) {
                max = value;
            }
        }
        return new double[] {min, max};
    }

    /** A warning about a numeric column that a model uses as a factor. */
    private static Optional<String> merged(NumberColumn column) {
        return Optional.ofNullable(column.merger())
                .map(clause -> "In column " + Wording.quote(column.name()) + ", " + clause
                        + ", and so one level. To keep every spelling apart, use TableReader.withTextColumns for "
                        + Wording.quote(column.name())
                        + ".");
    }

    /** The warnings about columns that group the rows. */
    static Stream<String> ofGroups(Stream<String> names, Spelling table) {
        return names.distinct()
                .flatMap(name ->
                        table.column(name) instanceof NumberColumn numbers ? merged(numbers).stream() : Stream.empty());
    }

    /** The warnings about the columns that a formula or a condition uses, in some rows. */
    static Stream<String> check(Expression response, Terms terms, Set<String> conditioned, Spelling table, int[] rows) {
        List<Expression> variables = Stream.of(
                        Stream.of(response),
                        terms.used().stream().mapToObj(terms.variables()::get),
                        terms.offsets().stream())
                .flatMap(part -> part)
                .toList();
        Set<String> factors = variables.stream()
                .flatMap(Expression::walk)
                .filter(part -> (Functions.isFactor(part) || Functions.isCall(part, "relevel"))
                        && part.parts().get(0) instanceof Expression.Name)
                .flatMap(part -> part.parts().get(0).columns())
                .collect(Collectors.toSet());
        return Stream.concat(variables.stream().flatMap(Expression::columns), conditioned.stream())
                .distinct()
                .flatMap(name -> table.column(name) instanceof NumberColumn numbers
                        ? (factors.contains(name)
                                        ? merged(numbers)
                                        : undeclared(
                                                rows.length == table.rows()
                                                        ? numbers
                                                        : new NumberColumn(
                                                                numbers.name(), Dense.select(numbers.values(), rows))))
                                .stream()
                        : Stream.empty());
    }
}
