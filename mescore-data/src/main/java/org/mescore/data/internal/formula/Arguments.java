package org.mescore.data.internal.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Limits;
import org.mescore.data.internal.Text;

/** The settings of a call such as {@code ns(x, df = 3)}: constants, of which one may stand unnamed after the variable. */
public final class Arguments {
    private static final Map<String, List<String>> NAMES = Map.of(
            "ns",
            List.of("df", "knots", "Boundary.knots"),
            "bs",
            List.of("df", "knots", "degree", "Boundary.knots"),
            "poly",
            List.of("degree", "raw"),
            "scale",
            List.of("center", "scale"),
            "factor",
            List.of("levels", "labels"),
            "cut",
            List.of("breaks", "labels", "include.lowest", "right"));

    private final Expression.Call call;
    private final Map<String, Expression> given = new HashMap<>();

    private Arguments(Expression.Call call) {
        this.call = call;
    }

    public static boolean areTakenBy(String function) {
        return NAMES.containsKey(function);
    }

    public static Arguments of(Expression.Call call) {
        Arguments arguments = new Arguments(call);
        List<String> names = NAMES.getOrDefault(call.function(), List.of());
        if (call.parts().get(0) instanceof Expression.Named) {
            throw arguments.refusal("must start with its variable");
        }
        for (int k = 1; k < call.parts().size(); k++) {
            Expression part = call.parts().get(k);
            String name = part instanceof Expression.Named named ? named.name() : k == 1 ? names.get(0) : "";
            if (!names.contains(name)) {
                throw arguments.refusal(
                        name.isEmpty()
                                ? "must name its further settings: " + Wording.either(names)
                                : "has no setting " + Wording.quote(name) + "; it takes " + Wording.all(names));
            }
            if (arguments.given.put(name, part instanceof Expression.Named named ? named.value() : part) != null) {
                throw arguments.refusal("sets " + name + " twice");
            }
            if (part.columns().findAny().isPresent()) {
                throw arguments.refusal("needs a constant for " + name + ", such as 3, TRUE or c(10, 20)");
            }
        }
        return arguments;
    }

    public Expression variable() {
        return call.parts().get(0);
    }

    public boolean has(String name) {
        return given.containsKey(name);
    }

    /** The members of {@code c(...)} or of a range such as {@code 1:3}, or the one value that is neither. */
    public static List<Expression> members(Expression value) {
        if (value instanceof Expression.Chain range
                && range.signs().equals(List.of(":"))
                && range.parts().get(0) instanceof Expression.Constant from
                && range.parts().get(1) instanceof Expression.Constant to
                && Math.abs(to.value() - from.value()) < Limits.LISTED) {
            return IntStream.rangeClosed(0, (int) Math.abs(to.value() - from.value()))
                    .<Expression>mapToObj(
                            k -> new Expression.Constant(from.value() + Math.copySign(k, to.value() - from.value())))
                    .toList();
        }
        return Functions.isCall(value, "c")
                ? value.parts().stream().flatMap(part -> members(part).stream()).toList()
                : List.of(value);
    }

    /** A setting's levels as they are spelt: texts, numbers, TRUE and FALSE. */
    public List<String> levels(String name) {
        return Stream.ofNullable(given.get(name))
                .flatMap(value -> members(value).stream())
                .map(member -> member instanceof Expression.Literal literal
                        ? Text.normal(literal.text())
                        : member instanceof Expression.Word word
                                ? word.label()
                                : Text.number(number(name, member) + 0.0))
                .toList();
    }

    /** A setting's numbers; none if it is not given. */
    public double[] numbers(String name) {
        return Stream.ofNullable(given.get(name))
                .flatMap(value -> members(value).stream())
                .mapToDouble(member -> number(name, member))
                .toArray();
    }

    private double number(String name, Expression value) {
        if (value instanceof Expression.Signed signed && !signed.sign().equals("!")) {
            return (signed.sign().equals("-") ? -1 : 1) * number(name, signed.operand());
        }
        if (value instanceof Expression.Constant constant) {
            return constant.value();
        }
        if (value instanceof Expression.Word word && Double.isInfinite(word.value())) {
            return word.value();
        }
        throw refusal("needs plain numbers for " + name + ", as in c(10, 20)");
    }

    public int whole(String name, int otherwise, int least, int most) {
        double[] values = has(name) ? numbers(name) : new double[] {otherwise};
        if (values.length != 1 || values[0] != Math.rint(values[0]) || values[0] < least || values[0] > most) {
            throw refusal("needs a whole number from " + least + " to " + most + " for " + name);
        }
        return (int) values[0];
    }

    /** Whether a setting is TRUE, FALSE or left out. */
    public boolean isFlag(String name) {
        return !has(name) || (given.get(name) instanceof Expression.Word word && Double.isFinite(word.value()));
    }

    public boolean flag(String name, boolean otherwise) {
        if (!isFlag(name)) {
            throw refusal("needs TRUE or FALSE for " + name);
        }
        return given.get(name) instanceof Expression.Word word ? word.value() == 1 : otherwise;
    }

    public List<String> texts(String name) {
        return Stream.ofNullable(given.get(name))
                .flatMap(value -> members(value).stream())
                .map(member -> {
                    if (member instanceof Expression.Literal literal) {
                        return literal.text();
                    }
                    throw refusal("needs texts in quotes for " + name);
                })
                .toList();
    }

    /** A refusal that continues the call's text. */
    public InputException refusal(String why) {
        return new InputException(Wording.quote(call.label()) + " " + why + ".");
    }
}
