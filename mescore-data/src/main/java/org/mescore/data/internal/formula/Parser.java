package org.mescore.data.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
            Set.of("|"),
            Set.of("&"),
            Set.of("<", ">", "<=", ">=", "==", "!="),
            Set.of("+", "-"),
            Set.of("*", "/"),
            Set.of(":"));

    private final List<Token> tokens;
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
        List<Expression> parts = new ArrayList<>(List.of(chain(level + 1)));
        List<String> signs = new ArrayList<>();
        while (peek().kind() == Token.Kind.SIGN && LEVELS.get(level).contains(peek().text())) {
            signs.add(tokens.get(next++).text());
            parts.add(chain(level + 1));
        }
        return signs.isEmpty() ? parts.get(0) : new Expression.Chain(parts, signs);
    }

    private Expression signed() {
        if (depth++ > Limits.NESTING) {
            throw new InputException("The formula nests more than " + Limits.NESTING + " deep, the limit.");
        }
        Expression result;
        if (peek().is("-") || peek().is("+")) {
            result = new Expression.Signed(tokens.get(next++).text(), signed());
        } else {
            result = operand();
            if (peek().is("^")) {
                next++;
                result = new Expression.Chain(List.of(result, signed()), List.of("^"));
            }
        }
        depth--;
        return result;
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
            case NAME ->
                peek().is("(")
                        ? call(token.text())
                        : token.text().equals(".") ? new Expression.Dot() : new Expression.Name(token.text());
            default -> new Expression.Name(token.text());
        };
    }

    private Expression call(String function) {
        List<Expression> arguments = new ArrayList<>();
        do {
            next++;
            if (peek().kind() == Token.Kind.NAME && tokens.get(next + 1).is("=")) {
                String name = peek().text();
                if (!function.equals("relevel") || !name.equals("ref") || arguments.size() != 1) {
                    throw Token.malformed(
                            peek().position(),
                            "only relevel takes an argument by name, as in relevel(x, ref = \"b\") for a reference level");
                }
                next += 2;
                arguments.add(new Expression.Named(name, chain(0)));
            } else {
                arguments.add(chain(0));
            }
        } while (peek().is(","));
        expect(")");
        return Functions.checked(new Expression.Call(function, arguments));
    }
}
