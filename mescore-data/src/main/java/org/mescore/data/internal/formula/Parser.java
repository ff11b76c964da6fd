package org.mescore.data.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Limits;

/** Parses formulas and constraints by recursive descent, with R's precedence. */
public final class Parser {
    /** The likely cause of a gap in a formula, where a name should stand. */
    public static final String SHELL_HINT =
            "A shell drops back-quoted names inside double quotes; use single quotes there.";

    /** The signs that join operands, from the loosest to the tightest. A leading sign and ^ bind tighter still. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("|", "||"),
            Set.of("&"),
            Set.of("<", ">", "<=", ">=", "==", "!=", "%in%"),
            Set.of("+", "-"),
            Set.of("*", "/"),
            Set.of(":"));

    /** The level at which a leading ! binds. */
    private static final int NEGATION = 2;

    private static final Map<String, Double> WORDS = Map.of("TRUE", 1.0, "FALSE", 0.0, "Inf", Double.POSITIVE_INFINITY);
    private static final Set<String> PREFIXED =
            Set.of("splines::ns", "splines::bs", "stats::poly", "survival::Surv", "survival::strata");

    private final List<Token> tokens;

    /** Whether TRUE, FALSE and Inf are constants here. Among a formula's terms they are names. */
    private boolean words;

    /** Whether || is another spelling of |, as it is everywhere but among a formula's terms. */
    private boolean logical;

    private int next;
    private int depth;

    private Parser(String text) {
        if (text.length() > Limits.FORMULA) {
            throw new InputException("The formula is longer than " + Limits.FORMULA + " characters, the limit.");
        }
        tokens = Token.split(text);
    }

    /** The response and the right-hand side. */
    public static Sides formula(String text) {
        Parser parser = new Parser(text);
        if (parser.tokens.stream().noneMatch(token -> token.is("~"))
                || parser.peek().is("~")) {
            throw new InputException("A formula is a response, a ~ and the terms, such as \"y ~ a + b\"; got "
                    + Wording.quote(text) + "."
                    + (text.startsWith(" ~") ? " " + SHELL_HINT : ""));
        }
        Expression left = parser.chain(0);
        parser.expect("~");
        Expression right = parser.chain(0);
        if (parser.peek().kind() != Token.Kind.END) {
            throw parser.unexpected("+ or the end");
        }
        return new Sides(left, right);
    }

    /** A condition on rows. */
    public static Expression condition(String text) {
        Parser parser = new Parser(text);
        parser.words = true;
        parser.logical = true;
        Expression condition = parser.chain(0);
        if (parser.peek().kind() != Token.Kind.END) {
            throw parser.unexpected(parser.peek().is("=") ? "== to compare" : "& or | or the end");
        }
        return condition;
    }

    private Token peek() {
        return tokens.get(next);
    }

    private void expect(String sign) {
        if (!peek().is(sign)) {
            throw unexpected(sign);
        }
        next++;
    }

    private InputException unexpected(String wanted) {
        Token token = peek();
        boolean word = next > 0
                && tokens.get(next - 1).kind() != Token.Kind.SIGN
                && token.kind() != Token.Kind.SIGN
                && token.kind() != Token.Kind.END;
        return Token.malformed(
                token.position(),
                "expected " + wanted + ", but "
                        + (token.kind() == Token.Kind.END ? "it ends" : "found " + Wording.quote(token.text()))
                        + (word
                                ? "; put back-quotes around a name with spaces or a leading digit, and in a shell single quotes around the formula"
                                : ""));
    }

    private Expression chain(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        if (level == NEGATION && peek().is("!")) {
            next++;
            return nested(() -> new Expression.Signed("!", chain(NEGATION)));
        }
        List<Expression> parts = new ArrayList<>(List.of(chain(level + 1)));
        List<String> signs = new ArrayList<>();
        while (peek().kind() == Token.Kind.SIGN && LEVELS.get(level).contains(peek().text())) {
            String sign = tokens.get(next++).text();
            signs.add(sign.equals("||") && (logical || depth == 0) ? "|" : sign);
            parts.add(chain(level + 1));
        }
        return signs.isEmpty() ? parts.get(0) : new Expression.Chain(parts, signs);
    }

    private Expression nested(Supplier<Expression> inner) {
        if (depth++ > Limits.NESTING) {
            throw new InputException("The formula nests more than " + Limits.NESTING + " deep, the limit.");
        }
        Expression result = inner.get();
        depth--;
        return result;
    }

    private Expression signed() {
        return nested(() -> {
            if (peek().is("-") || peek().is("+")) {
                return new Expression.Signed(tokens.get(next++).text(), signed());
            }
            Expression base = operand();
            if (!peek().is("^")) {
                return base;
            }
            next++;
            return new Expression.Chain(List.of(base, signed()), List.of("^"));
        });
    }

    private Expression operand() {
        Token token = peek();
        if (token.is("(")) {
            next++;
            Expression inner = chain(0);
            expect(")");
            return new Expression.Call("", List.of(inner));
        }
        if (token.kind() == Token.Kind.SIGN || token.kind() == Token.Kind.END) {
            throw unexpected("a term");
        }
        next++;
        return switch (token.kind()) {
            case NUMBER -> new Expression.Constant(Double.parseDouble(token.text()));
            case STRING -> new Expression.Literal(token.text());
            case NAME -> named(token);
            default -> new Expression.Name(token.text());
        };
    }

    private Expression named(Token token) {
        if (peek().is("::")) {
            String function = tokens.get(next + 1).text();
            if (!PREFIXED.contains(token.text() + "::" + function)
                    || !tokens.get(next + 2).is("(")) {
                throw Token.malformed(
                        token.position(),
                        "the functions that take a package's name are "
                                + Wording.all(PREFIXED.stream().sorted().toList()));
            }
            next += 2;
            return call(token.text() + "::", function);
        }
        if (peek().is("(")) {
            return call("", token.text());
        }
        Double word = words ? WORDS.get(token.text()) : null;
        return word != null
                ? new Expression.Word(token.text(), word)
                : token.text().equals(".") ? new Expression.Dot() : new Expression.Name(token.text());
    }

    private Expression call(String prefix, String function) {
        List<Expression> arguments = new ArrayList<>();
        boolean outer = words;
        boolean wasLogical = logical;
        logical = true;
        do {
            next++;
            words = outer || function.equals("c") || (Arguments.areTakenBy(function) && !arguments.isEmpty());
            if (peek().kind() == Token.Kind.NAME && tokens.get(next + 1).is("=")) {
                String name = peek().text();
                if (!Arguments.areTakenBy(function)
                        && (!function.equals("relevel") || !name.equals("ref") || arguments.size() != 1)) {
                    throw Token.malformed(
                            peek().position(),
                            function
                                    + " takes no argument by that name; for a reference level write relevel(x, ref = \"b\")");
                }
                next += 2;
                arguments.add(new Expression.Named(name, chain(0)));
            } else {
                arguments.add(chain(0));
            }
        } while (peek().is(","));
        words = outer;
        logical = wasLogical;
        expect(")");
        return Functions.checked(new Expression.Call(prefix, function, arguments));
    }
}
