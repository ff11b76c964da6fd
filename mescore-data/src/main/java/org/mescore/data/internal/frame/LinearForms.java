package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Constraint;
import org.mescore.api.Contrast;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.data.internal.Text;

/** Reads contrasts of, and linear constraints on, a model's terms, such as {@code a <= b} or {@code a + 2*b = 1}. */
public final class LinearForms {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern RELATION = Pattern.compile("<=|>=|==?");

    private final String noun;
    private final String original;
    /** Terms may hold any sign, so they are matched as text, with all spaces taken out of both. */
    private final String text;

    private final List<String> terms;
    private final List<String> aliased;
    /** The factor of each term, and then the constant. */
    private final double[] factors;

    private int at;

    private LinearForms(String noun, String original, List<String> terms, Coordinates coordinates) {
        this.noun = noun;
        this.original = original;
        this.text = squeeze(original);
        this.terms = terms;
        aliased = coordinates.allTerms().stream()
                .filter(term -> !terms.contains(term))
                .toList();
        factors = new double[terms.size() + 1];
    }

    /** The constraint on a model's parameters that a text states. */
    public static Constraint parse(String text, Coordinates coordinates) {
        return new LinearForms("constraint", text.strip(), coordinates.terms(), coordinates).parse();
    }

    /** The contrast that a text states. It may name reference levels, whose coefficients are 0. */
    public static Contrast contrast(String text, Coordinates coordinates, List<String> references) {
        List<String> terms = coordinates.terms();
        LinearForms reader = new LinearForms(
                "contrast",
                text.strip(),
                Stream.concat(terms.stream(), references.stream()).toList(),
                coordinates);
        reader.side(1);
        double[] weights = Arrays.copyOf(reader.factors, terms.size());
        if (reader.at < reader.text.length()
                || reader.factors[reader.terms.size()] != 0
                || Dense.maxAbs(weights) == 0
                || !Dense.isFinite(weights)) {
            throw reader.refusal(
                    "must be a sum of estimated terms with their factors, such as a - b or 0.5*a + 0.5*b.");
        }
        return new Contrast(
                reader.original,
                IntStream.range(0, weights.length)
                        .filter(j -> weights[j] != 0)
                        .boxed()
                        .collect(Collectors.toMap(terms::get, j -> weights[j])));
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
                throw refusal("must be linear"
                        + (noun.equals("constraint") ? "; from Java, Constraint takes any function." : "."));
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
                                : aliased.stream().map(LinearForms::squeeze).anyMatch(word::equals)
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
        return new InputException("The " + noun + " " + Wording.quote(original) + " " + why);
    }
}
