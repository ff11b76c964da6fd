package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mescore.api.Constraint;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.data.internal.Text;

/** Reads linear constraints on a model's terms, such as {@code a <= b} or {@code a + 2*b = 1}. */
public final class LinearConstraints {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern RELATION = Pattern.compile("<=|>=|==?");

    private final String original;
    /** Terms may hold any sign, so they are matched as text, with all spaces taken out of both. */
    private final String text;

    private final List<String> terms;
    private final List<String> aliased;
    /** The factor of each term, and then the constant. */
    private final double[] factors;

    private int at;

    private LinearConstraints(String original, List<String> terms, List<String> aliased) {
        this.original = original;
        this.text = squeeze(original);
        this.terms = terms;
        this.aliased = aliased;
        factors = new double[terms.size() + 1];
    }

    /** The constraint on a model's parameters that a text states. */
    public static Constraint parse(String text, Coordinates coordinates) {
        List<String> terms = coordinates.terms();
        return new LinearConstraints(
                        text.strip(),
                        terms,
                        coordinates.allTerms().stream()
                                .filter(term -> !terms.contains(term))
                                .toList())
                .parse();
    }

    private static String squeeze(String text) {
        return Text.normal(text).replace(" ", "");
    }

    private Constraint parse() {
        side(1);
        Matcher relation = RELATION.matcher(text).region(at, text.length());
        if (!relation.lookingAt()) {
            throw refusal("needs one of <=, >= and = between two sums of terms.");
        }
        at = relation.end();
        side(-1);
        if (at < text.length()) {
            throw refusal("must be linear and have one relation, but goes on with " + Wording.quote(text.substring(at))
                    + ".");
        }
        double[] signed = Dense.scaled(factors, relation.group().equals(">=") ? -1 : 1);
        double[] a = Arrays.copyOf(signed, terms.size());
        if (Dense.maxAbs(a) == 0 || !Dense.isFinite(signed)) {
            throw refusal("must restrict some term, with finite numbers.");
        }
        return relation.group().startsWith("=")
                ? Constraint.linearEquality(original, a, -signed[a.length])
                : Constraint.linearAtMost(original, a, -signed[a.length]);
    }

    private void side(double sign) {
        do {
            double factor = sign;
            while (text.startsWith("+", at) || text.startsWith("-", at)) {
                factor *= text.charAt(at++) == '-' ? -1 : 1;
            }
            product(factor);
        } while (text.startsWith("+", at) || text.startsWith("-", at));
    }

    private void product(double sign) {
        double factor = sign;
        int term = terms.size();
        char operator = '*';
        while (true) {
            int found = term();
            Matcher number = NUMBER.matcher(text).region(at, text.length());
            if (found >= 0 && (term < terms.size() || operator == '/')) {
                throw refusal("must be linear; from Java, Constraint takes any function.");
            } else if (found >= 0) {
                term = found;
            } else if (number.lookingAt()) {
                factor *= Math.pow(Double.parseDouble(number.group()), operator == '/' ? -1 : 1);
                at = number.end();
            } else {
                String word = text.substring(at).split("[-+*/<>=]", 2)[0];
                throw refusal(
                        word.isEmpty()
                                ? "lacks a term or a number."
                                : aliased.stream()
                                                .map(LinearConstraints::squeeze)
                                                .anyMatch(word::equals)
                                        ? "names " + word + ", which is aliased."
                                        : "names " + Wording.quote(word) + ", which is no term."
                                                + Wording.hint(word, terms));
            }
            if (!text.startsWith("*", at) && !text.startsWith("/", at)) {
                factors[term] += factor;
                return;
            }
            operator = text.charAt(at++);
        }
    }

    /** Takes the longest term that stands here, bare or in back-quotes, and ends before a sign; −1 if none does. */
    private int term() {
        int best = -1;
        int end = at;
        for (int j = 0; j < terms.size(); j++) {
            for (String spelling : List.of(squeeze(terms.get(j)), "`" + squeeze(terms.get(j)) + "`")) {
                int after = at + spelling.length();
                if (after > end
                        && text.startsWith(spelling, at)
                        && (after == text.length() || "+-*/<>=".indexOf(text.charAt(after)) >= 0)) {
                    best = j;
                    end = after;
                }
            }
        }
        at = end;
        return best;
    }

    private InputException refusal(String why) {
        return new InputException("The constraint " + Wording.quote(original) + " " + why);
    }
}
