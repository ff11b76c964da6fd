package org.mescore.data.internal.formula;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** The functions that a formula may call. */
public final class Functions {
    private static final Map<String, DoubleUnaryOperator> NUMERIC = new TreeMap<>(Map.of(
            "log",
            Math::log,
            "log2",
            x -> Math.log(x) / Math.log(2),
            "log10",
            Math::log10,
            "log1p",
            Math::log1p,
            "exp",
            Math::exp,
            "sqrt",
            Math::sqrt,
            "abs",
            Math::abs));

    private static final List<String> SPECIAL = List.of(
            "I",
            "factor",
            "as.factor",
            "relevel",
            "offset",
            "cbind",
            "Surv",
            "strata",
            "term",
            "ns",
            "bs",
            "poly",
            "scale",
            "cut",
            "c",
            "is.na",
            "as.numeric",
            "as.Date");

    private Functions() {}

    static Expression checked(Expression.Call call) {
        String name = call.function();
        if (Arguments.areTakenBy(name)) {
            Arguments.of(call);
            return call;
        }
        if (name.equals("c") || name.equals("strata")) {
            return call;
        }
        if (name.equals("term")) {
            return labelled(call);
        }
        if (name.equals("cluster") || name.equals("C")) {
            throw new InputException("Formulas have no function " + Wording.quote(name)
                    + (name.equals("C") ? "; write factor()." : "; name the column with Analysis.withClusters."));
        }
        if (!NUMERIC.containsKey(name) && !SPECIAL.contains(name)) {
            throw new InputException("Formulas have no function " + Wording.quote(name) + "."
                    + Wording.hint(
                            name,
                            Stream.concat(SPECIAL.stream(), NUMERIC.keySet().stream())
                                    .toList())
                    + " A column's name with brackets in it takes back-quotes.");
        }
        if (name.equals("relevel")) {
            reference(call);
            return call;
        }
        int count = call.parts().size();
        if (name.equals("Surv")) {
            if (count != 2 && count != 3) {
                throw new InputException(
                        Wording.quote(call.label()) + " must be Surv(time, event) or Surv(start, stop, event).");
            }
            return call;
        }
        if (count != (name.equals("cbind") ? 2 : 1) && !(name.equals("log") && count == 2)) {
            throw new InputException(Wording.quote(call.label()) + " must have "
                    + (name.equals("cbind") ? "two arguments: successes and failures." : "one argument."));
        }
        return call;
    }

    private static Expression labelled(Expression.Call call) {
        List<Expression> columns = call.parts().subList(1, call.parts().size());
        if (!(call.parts().get(0) instanceof Expression.Literal label)
                || label.text().isEmpty()
                || columns.isEmpty()
                || !columns.stream().allMatch(Expression.Name.class::isInstance)) {
            throw new InputException(
                    "term takes a label in quotes and then columns, as in term(\"ancestry\", pc1, pc2).");
        }
        return new Expression.Labelled(label.text(), List.copyOf(columns));
    }

    /** The level that a call of relevel makes the reference: a text or a number. */
    public static Expression reference(Expression relevel) {
        Expression last = relevel.parts().get(relevel.parts().size() - 1);
        Expression level = last instanceof Expression.Named named ? named.value() : last;
        if (relevel.parts().size() != 2
                || !(level instanceof Expression.Literal || level instanceof Expression.Constant)) {
            throw new InputException(
                    "relevel takes a column and a level in quotes or its number, as in relevel(x, ref = \"b\").");
        }
        return level;
    }

    /** Whether it is a call of factor that lists its levels. */
    public static boolean listsLevels(Expression expression) {
        return isCall(expression, "factor") && expression.parts().size() > 1;
    }

    /** The expression without the calls around it that only order its levels. */
    public static Expression unordered(Expression expression) {
        return isCall(expression, "relevel")
                        || (listsLevels(expression)
                                && !Arguments.of((Expression.Call) expression).has("labels"))
                ? unordered(expression.parts().get(0))
                : expression;
    }

    public static Optional<DoubleUnaryOperator> numeric(String name) {
        return Optional.ofNullable(NUMERIC.get(name));
    }

    public static boolean isCall(Expression expression, String name) {
        return expression instanceof Expression.Call call && call.function().equals(name);
    }

    /** Whether it gives several columns. */
    public static boolean isBasis(Expression expression) {
        return (expression instanceof Expression.Labelled && expression.parts().size() > 1)
                || isCall(expression, "ns")
                || isCall(expression, "bs")
                || isCall(expression, "poly");
    }

    /** Whether its value is TRUE or FALSE. */
    public static boolean isLogical(Expression expression) {
        return (expression instanceof Expression.Chain chain
                        && !isArithmetic(chain.signs().get(0)))
                || (expression instanceof Expression.Signed signed
                        && signed.sign().equals("!"))
                || isCall(expression, "is.na");
    }

    public static boolean isFactor(Expression expression) {
        return isCall(expression, "factor") || isCall(expression, "as.factor");
    }

    /** What a sign does to two numbers; a comparison gives 1 or 0. */
    public static DoubleBinaryOperator operator(String sign) {
        return switch (sign) {
            case "+" -> Double::sum;
            case "-" -> (a, b) -> a - b;
            case "*" -> (a, b) -> a * b;
            case "/" -> (a, b) -> a / b;
            case "^" -> Math::pow;
            case "<" -> (a, b) -> a < b ? 1 : 0;
            case ">" -> (a, b) -> a > b ? 1 : 0;
            case "<=" -> (a, b) -> a <= b ? 1 : 0;
            case ">=" -> (a, b) -> a >= b ? 1 : 0;
            case "==" -> (a, b) -> a == b ? 1 : 0;
            case "!=" -> (a, b) -> a != b ? 1 : 0;
            case "&" -> (a, b) -> a == 0 || b == 0 ? 0 : Double.isNaN(a + b) ? Double.NaN : 1;
            case "|" -> (a, b) -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : Double.isNaN(a + b) ? Double.NaN : 0;
            default -> throw new InputException("The sign " + sign + " has no meaning inside a function.");
        };
    }

    public static boolean isArithmetic(String sign) {
        return "+-*/^".contains(sign);
    }
}
