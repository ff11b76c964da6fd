package org.mescore.data.internal.formula;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/**
 * Puts the parts of a formula into words, as a paper's table has them.
 *
 * @param labels of columns, or of whole terms as the formula writes them
 */
public record TermWords(Function<String, Optional<String>> labels) {
    /** These only choose how a variable is coded. */
    private static final Set<String> CODINGS =
            Set.of("", "I", "factor", "as.factor", "relevel", "cut", "as.numeric", "as.Date");

    private static final Map<String, String> REMARKS = Map.of(
            "log",
            "natural log",
            "log2",
            "per doubling",
            "log10",
            "per tenfold rise",
            "log1p",
            "log of 1 more",
            "sqrt",
            "square root",
            "exp",
            "exponential",
            "abs",
            "absolute value",
            "ns",
            "spline",
            "bs",
            "spline",
            "poly",
            "polynomial");
    private static final Map<String, String> SIGNS = Map.of(
            "==", "=", "!=", "≠", "<=", "≤", ">=", "≥", "&", "and", "|", "or", "%in%", "is", "*", "×", ":", "×", "-",
            "−");
    /** A label that ends in its unit, as "Weight (kg)" does. */
    private static final Pattern UNIT = Pattern.compile("(.+) \\(([^()]+)\\)");

    private static final Pattern BAND = Pattern.compile("([(\\[])([^,]+),([^,]+)([)\\]])");

    /** The words for a text that may be a column's name, or a piece of a formula. */
    public String of(String text) {
        return labels.apply(text).or(() -> parsed(text).map(this::of)).orElse(text);
    }

    /** The expression that a text holds, unless it is just a name, or calls what only R knows. */
    public static Optional<Expression> parsed(String text) {
        try {
            return Optional.of(Parser.condition(text.replaceFirst("^(?:rms::)?rcs\\(([^,()]+)[^()]*\\)$", "ns($1, 3)")
                    .replaceFirst("^(as\\.)?ordered\\(", "factor(")));
        } catch (InputException noFormula) {
            return Optional.empty();
        }
    }

    public String of(Expression part) {
        return labels.apply(part instanceof Expression.Name name ? name.column() : part.label())
                .orElseGet(() -> unlabelled(part));
    }

    private String unlabelled(Expression part) {
        if (part instanceof Expression.Name name) {
            return name.column();
        } else if (part instanceof Expression.Labelled) {
            return of(part.label());
        } else if (part instanceof Expression.Literal literal) {
            return literal.text();
        } else if (part instanceof Expression.Signed signed) {
            return (signed.sign().equals("!") ? "not " : signed.sign()) + operand(signed.operand());
        } else if (part instanceof Expression.Chain chain) {
            return chain(chain);
        }
        return part instanceof Expression.Call call && !call.parts().isEmpty() ? call(call) : part.label();
    }

    private String call(Expression.Call call) {
        String name = call.function();
        String first = of(call.parts().get(0));
        if (CODINGS.contains(name)) {
            return first;
        }
        return switch (name) {
            case "c" -> Wording.either(call.parts().stream().map(this::of).toList());
            case "is.na" -> first + " missing";
            case "scale" ->
                call.parts().size() == 1
                        ? UNIT.matcher(first).replaceFirst("$1") + " (per SD)"
                        : remark(first, "rescaled");
            default ->
                remark(
                        first,
                        name.equals("log") && call.parts().size() > 1
                                ? "log to base " + call.parts().get(1).label().replace("base = ", "")
                                : REMARKS.getOrDefault(name, name));
        };
    }

    private String chain(Expression.Chain chain) {
        List<Expression> parts = chain.parts();
        if (parts.size() == 2
                && parts.get(1) instanceof Expression.Constant number
                && parts.get(0).columns().distinct().count() == 1) {
            String first = of(parts.get(0));
            String sign = chain.signs().get(0);
            if (sign.equals("/") || sign.equals("*")) {
                String step = Text.number(Double.parseDouble(Wording.rounded(
                        sign.equals("/") ? number.value() : 1 / Math.max(number.value(), Double.MIN_NORMAL), 6)));
                Matcher unit = UNIT.matcher(first);
                if (parts.get(0) instanceof Expression.Name
                        && unit.matches()
                        && !unit.group(2).contains(" ")) {
                    return unit.group(1) + " (per " + step + " " + unit.group(2) + ")";
                }
                return remark(first, "per " + step);
            } else if (sign.equals("^") && (number.value() == 2 || number.value() == 3)) {
                return remark(first, number.value() == 2 ? "squared" : "cubed");
            } else if (sign.equals("-")) {
                return remark(first, "centred at " + number.label());
            }
        }
        StringBuilder text = new StringBuilder(operand(parts.get(0)));
        for (int k = 0; k < chain.signs().size(); k++) {
            String sign = chain.signs().get(k);
            text.append(' ').append(SIGNS.getOrDefault(sign, sign)).append(' ').append(operand(parts.get(k + 1)));
        }
        return text.toString();
    }

    /** Within a longer expression, brackets have a meaning. */
    private String operand(Expression part) {
        return Functions.isCall(part, "") ? "(" + of(part) + ")" : of(part);
    }

    private static String remark(String words, String remark) {
        return UNIT.matcher(words).matches()
                ? words.substring(0, words.length() - 1) + ", " + remark + ")"
                : words + " (" + remark + ")";
    }

    /** A level in words: yes and no for R's logical values, and a band of {@code cut} without its brackets. */
    public static String level(String level) {
        Matcher band = BAND.matcher(level);
        if (!band.matches()) {
            return level.equals("TRUE") ? "Yes" : level.equals("FALSE") ? "No" : level;
        }
        String low = band.group(2).strip();
        String high = band.group(3).strip();
        boolean openLow = band.group(1).equals("(");
        boolean openHigh = band.group(4).equals(")");
        if (low.equals("-Inf") || high.equals("Inf")) {
            return high.equals("Inf") ? (openLow ? ">" : "≥") + low : (openHigh ? "<" : "≤") + high;
        }
        return (openLow ? ">" : "") + low + " to " + (openHigh ? "<" : "") + high;
    }
}
