package org.mescore.data.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/** One word or sign of a formula, and the position of its first character. */
record Token(Kind kind, String text, int position) {
    enum Kind {
        NAME,
        QUOTED_NAME,
        NUMBER,
        STRING,
        SIGN,
        END
    }

    private static final List<String> SIGNS = List.of(
            "%in%",
            "::", "&&", "||", "<=", ">=", "==", "!=", "**", "!", "~", "+", "-", "*", "/", ":", "^", "(", ")", ",", "<",
            ">", "=", "&", "|");
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    boolean is(String sign) {
        return kind == Kind.SIGN && text.equals(sign);
    }

    static List<Token> split(String text) {
        List<Token> tokens = new ArrayList<>();
        Matcher number = NUMBER.matcher(text);
        int at = 0;
        while (at < text.length()) {
            int start = at;
            char c = text.charAt(at);
            if (Text.isBlank(c)) {
                at++;
            } else if (c == '`' || c == '"' || c == '\'') {
                at = quoted(text, at, tokens);
            } else if (number.region(at, text.length()).lookingAt()) {
                at = number.end();
                tokens.add(new Token(Kind.NUMBER, number.group(), start));
            } else if (Text.isNamePart(text.codePointAt(at))) {
                while (at < text.length() && Text.isNamePart(text.codePointAt(at))) {
                    at += Character.charCount(text.codePointAt(at));
                }
                tokens.add(new Token(Kind.NAME, Text.normal(text.substring(start, at)), start));
            } else {
                String sign = SIGNS.stream()
                        .filter(s -> text.startsWith(s, start))
                        .findFirst()
                        .orElseThrow(() -> malformed(
                                start,
                                "the sign " + Wording.quote(Character.toString(text.codePointAt(start)))
                                        + " has no meaning; put back-quotes around a name that holds it"));
                at += sign.length();
                tokens.add(new Token(Kind.SIGN, Map.of("**", "^", "&&", "&").getOrDefault(sign, sign), start));
            }
        }
        tokens.add(new Token(Kind.END, "", text.length()));
        return tokens;
    }

    private static int quoted(String text, int start, List<Token> tokens) {
        char quote = text.charAt(start);
        StringBuilder content = new StringBuilder();
        for (int at = start + 1; at < text.length(); at++) {
            if (text.charAt(at) == quote) {
                tokens.add(new Token(
                        quote == '`' ? Kind.QUOTED_NAME : Kind.STRING, Text.normal(content.toString()), start));
                return at + 1;
            }
            at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
            content.append(text.charAt(at));
        }
        throw malformed(start, "this quote is never closed");
    }

    static InputException malformed(int position, String why) {
        return new InputException("The formula is malformed at character " + (position + 1) + ": " + why + ".");
    }
}
