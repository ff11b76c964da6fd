package org.mescore.data.internal.formula;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.data.internal.Text;

/** A parsed piece of a formula. Its {@link #label()} is the text that R would print for it. */
public sealed interface Expression {
    String label();

    default List<Expression> parts() {
        return List.of();
    }

    /** This expression and all inside it, from left to right. */
    default Stream<Expression> walk() {
        return Stream.concat(Stream.of(this), parts().stream().flatMap(Expression::walk));
    }

    /** The columns that it names. */
    default Stream<String> columns() {
        return walk().filter(Name.class::isInstance).map(name -> ((Name) name).column());
    }

    /** A column. */
    record Name(String column) implements Expression {
        @Override
        public String label() {
            return Text.name(column);
        }
    }

    /** The dot, which stands for all other columns. */
    record Dot() implements Expression {
        @Override
        public String label() {
            return ".";
        }
    }

    /** A number. */
    record Constant(double value) implements Expression {
        @Override
        public String label() {
            return Text.number(value);
        }
    }

    /** A text in quotes. */
    record Literal(String text) implements Expression {
        @Override
        public String label() {
            return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        }
    }

    /**
     * A function's call; brackets are a call without a name.
     *
     * @param prefix R's package with its two colons, if the formula names it
     */
    record Call(String prefix, String function, List<Expression> parts) implements Expression {
        public Call(String function, List<Expression> parts) {
            this("", function, parts);
        }

        @Override
        public String label() {
            return parts.stream()
                    .map(Expression::label)
                    .collect(Collectors.joining(", ", prefix + function + "(", ")"));
        }
    }

    /** Columns that stand as one variable under a label, and whose coefficients are named by the columns as they are. */
    record Labelled(String label, List<Expression> parts) implements Expression {}

    /** TRUE, FALSE or Inf, where a setting or a condition needs a constant. */
    record Word(String label, double value) implements Expression {}

    /** An argument that is given by name. */
    record Named(String name, Expression value) implements Expression {
        @Override
        public String label() {
            return name + " = " + value.label();
        }

        @Override
        public List<Expression> parts() {
            return List.of(value);
        }
    }

    /** A leading plus or minus. */
    record Signed(String sign, Expression operand) implements Expression {
        @Override
        public String label() {
            return sign + operand.label();
        }

        @Override
        public List<Expression> parts() {
            return List.of(operand);
        }
    }

    /** Operands joined from the left by signs of one precedence. It is flat, so a long sum needs no deep recursion. */
    record Chain(List<Expression> parts, List<String> signs) implements Expression {
        @Override
        public String label() {
            StringBuilder text = new StringBuilder(parts.get(0).label());
            for (int k = 0; k < signs.size(); k++) {
                String gap = "/:^".contains(signs.get(k)) ? "" : " ";
                text.append(gap)
                        .append(signs.get(k))
                        .append(gap)
                        .append(parts.get(k + 1).label());
            }
            return text.toString();
        }
    }
}
