package org.mescore.cli.output;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.mescore.api.Wording;

/** Text as LaTeX that pdflatex sets without any package. None of it becomes a command. */
final class LatexText {
    /** A longer word may be broken anywhere, as a hash must be. */
    private static final int WORD = 18;

    private static final Map<Integer, String> WRITTEN = new HashMap<>();
    /** The combining accents that TeX's own fonts have. */
    private static final String ACCENTS =
            "\u0300`\u0301'\u0302^\u0303~\u0304=\u0306u\u0307.\u0308\"\u030Ar\u030BH\u030Cv\u0323d\u0326c\u0327c\u0331b";

    static {
        put(
                "$\\%s$",
                "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho ς varsigma σ sigma"
                        + " τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega"
                        + " ∞ infty ≤ leq ≥ geq ⩽ leq ⩾ geq ≠ neq ≈ approx ∼ sim ≡ equiv ± pm × times ÷ div · cdot √ surd → rightarrow ← leftarrow ↑ uparrow ↓ downarrow ↔ leftrightarrow"
                        + " ∑ sum ∂ partial ∈ in ¬ neg • bullet † dagger ‡ ddagger ℓ ell");
        put(
                "%s",
                "Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O ο o Ρ P Τ T Χ X − $-$ – \\textendash{} — \\textemdash{} ‐ - ‘ `{} ’ '{} “ ``{} ” ''{} „ ,, « $\\ll$ » $\\gg$ ° $^\\circ$ ′ $'$"
                        + " ² $^2$ ³ $^3$ ¹ $^1$ ⁰ $^0$ ⁴ $^4$ ⁵ $^5$ ⁶ $^6$ ⁷ $^7$ ⁸ $^8$ ⁹ $^9$ ⁺ $^+$ ⁻ $^-$ ₀ $_0$ ₁ $_1$ ₂ $_2$ ₃ $_3$ ₄ $_4$ ₅ $_5$ ₆ $_6$ ₇ $_7$ ₈ $_8$ ₉ $_9$ ⁄ / € EUR ‰ per~mille"
                        + " đ d Đ D ð d Ð D þ th Þ Th \" \\texttt{\\char34} ` \\texttt{\\char18} $ {\\char36} [ {[} ] {]} * {*}");
        put(
                "\\%s{}",
                "ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i £ pounds § S ¶ P © copyright … ldots ¡ textexclamdown ¿ textquestiondown"
                        + " \\ textbackslash ~ textasciitilde ^ textasciicircum < textless > textgreater | textbar");
        "&%#_{}".chars().forEach(c -> WRITTEN.put(c, "\\" + (char) c));
    }

    private LatexText() {}

    private static void put(String form, String pairs) {
        List<String> words = List.of(pairs.split(" "));
        for (int k = 0; k < words.size(); k += 2) {
            WRITTEN.put(words.get(k).codePointAt(0), form.replace("%s", words.get(k + 1)));
        }
    }

    /** Whether a word may be broken anywhere: a long one, or one in a script that pdflatex spells out. */
    static boolean isBreakable(String word) {
        return word.length() > WORD || word.codePoints().anyMatch(LatexText::isSpelledOut);
    }

    static boolean isSpelledOut(int c) {
        return c > 127 && escape(c).contains("{[}U+");
    }

    static String escape(String text) {
        return Arrays.stream(Normalizer.normalize(Wording.plain(text), Normalizer.Form.NFC)
                        .split(" ", -1))
                .map(word -> word.codePoints()
                        .mapToObj(LatexText::escape)
                        .collect(Collectors.joining(isBreakable(word) ? "\\allowbreak{}" : "")))
                .collect(Collectors.joining(" "))
                .replaceAll("-(?=-)", "-{}");
    }

    private static String escape(int c) {
        if (c < 128 || WRITTEN.containsKey(c)) {
            return WRITTEN.getOrDefault(c, Character.toString(c));
        }
        int[] parts = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKD)
                .codePoints()
                .toArray();
        boolean accented = parts.length > 1
                && Arrays.stream(parts).skip(1).allMatch(mark -> Character.getType(mark) == Character.NON_SPACING_MARK);
        if (accented && parts[0] < 128) {
            String text = parts[0] == 'i' && parts[1] < 0x320 ? "\\i" : escape(parts[0]);
            for (int k = 1; k < parts.length; k++) {
                int at = ACCENTS.indexOf(parts[k]);
                text = at < 0 ? text : "\\" + ACCENTS.charAt(at + 1) + "{" + text + "}";
            }
            return Arrays.stream(parts).skip(1).allMatch(mark -> ACCENTS.indexOf(mark) >= 0)
                    ? text
                    : unicode(c, "{" + text + "}");
        }
        if (Arrays.stream(parts)
                .limit(accented ? 1 : parts.length)
                .allMatch(part -> part < 128 || WRITTEN.containsKey(part))) {
            return Arrays.stream(parts)
                    .limit(accented ? 1 : parts.length)
                    .mapToObj(LatexText::escape)
                    .collect(Collectors.joining());
        }
        return unicode(c, String.format(Locale.ROOT, "{[}U+%04X{]}", c));
    }

    /** The character itself for xelatex and lualatex, and something that shows in its place for pdflatex. */
    private static String unicode(int c, String otherwise) {
        return "{\\ifdefined\\Umathcode " + Character.toString(c) + "\\else" + otherwise + "\\fi}";
    }
}
