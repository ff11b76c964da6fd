package org.mescore.data.internal.read;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/** Which of one column's cells are missing, and what that met. One thread uses it at a time. */
public final class MissingCodes {
    private static final Set<String> USUAL = Set.of("", "na", "n/a", "nan", "null", ".", "?", "#n/a", "<na>", "\\n");

    /** The error values of Excel in any language, such as #REF! and #¡VALOR!, of LibreOffice, and of a narrow column. */
    private static final Pattern ERROR =
            Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}/0_. ]*[!?]|#NV|#N/[BD]|#Н/Д|#GETTING_DATA|#{3,}|Err:\\d{3}");

    private final Set<String> declared;
    private final Set<String> exempt;
    private final String[] numeric;
    private final double[] values;
    private final boolean needsText;
    private final boolean typed;
    private final Set<String> matched = new HashSet<>();
    private final Set<String> errors = new TreeSet<>();
    private final Set<String> lookalikes = new TreeSet<>();

    /** Takes the texts that mean missing besides the usual ones, and the usual ones that do not. A {@code typed} column has no usual ones. */
    public MissingCodes(Set<String> declared, Set<String> exempt, boolean typed) {
        this.typed = typed;
        this.declared = declared;
        this.exempt = exempt;
        // 9,999 is read by the column's decimal mark, so such a code is matched as text before that is known.
        Predicate<String> open =
                code -> Objects.requireNonNull(Numeral.of(code)).isAmbiguous();
        needsText = declared.stream().filter(NumberCells::isNumber).anyMatch(open);
        numeric = declared.stream()
                .filter(NumberCells::isNumber)
                .filter(open.negate())
                .toArray(String[]::new);
        values = Arrays.stream(numeric)
                .mapToDouble(code -> Objects.requireNonNull(Numeral.of(code)).value())
                .toArray();
    }

    /** Whether normalised text means a missing value without being declared. Na is sodium. */
    public static boolean isUsual(String text) {
        return text.length() <= 4 && USUAL.contains(Text.fold(text)) && !text.equals("Na");
    }

    public static boolean isError(String text) {
        return (text.startsWith("#") || text.startsWith("Err:"))
                && text.length() < 30
                && ERROR.matcher(text).matches();
    }

    /** Whether a numeral must be seen as text to tell if it is missing. */
    boolean needsText() {
        return needsText;
    }

    /** Whether normalised text is missing as it is spelt. */
    public boolean isMissing(String text) {
        if (declared.contains(text) || exempt.contains(text)) {
            matched.add(text);
            return declared.contains(text);
        }
        if (typed && !text.isEmpty()) {
            if (isUsual(text) || isError(text)) {
                lookalikes.add(text);
            }
            return false;
        }
        if (isError(text)) {
            errors.add(errors.size() < 5 ? text : errors.iterator().next());
            return true;
        }
        return isUsual(text);
    }

    /** Whether a value is a declared code, however it was spelt and also if it was stored in single precision. */
    public boolean isCode(double value) {
        for (int k = 0; k < values.length; k++) {
            if (value == values[k] || value == (float) values[k]) {
                matched.add(numeric[k]);
                return true;
            }
        }
        return false;
    }

    /** Replaces the declared codes by NaN. */
    public void blank(double[] cells) {
        for (int i = 0; values.length > 0 && i < cells.length; i++) {
            cells[i] = isCode(cells[i]) ? Double.NaN : cells[i];
        }
    }

    /** Whether a declared or an exempt text, or another spelling of its value, has been met. */
    public boolean hasMet(String text) {
        return matched.contains(text)
                || IntStream.range(0, values.length)
                        .anyMatch(k -> numeric[k].equals(text)
                                && IntStream.range(0, values.length)
                                        .anyMatch(j -> values[j] == values[k] && matched.contains(numeric[j])));
    }

    /** A warning if the column has error cells, or values that read as missing ones. */
    public Optional<String> warning(String column) {
        if (!lookalikes.isEmpty()) {
            return Optional.of("Column " + Wording.quote(column) + " has "
                    + Wording.all(lookalikes.stream().map(Wording::quote).toList())
                    + ", which the file does not mark as missing, and which was kept as a level. If it means unknown, use TableReader.withMissingIn for "
                    + Wording.quote(column + "=" + lookalikes.iterator().next()) + ".");
        }
        return errors.isEmpty()
                ? Optional.empty()
                : Optional.of("Column " + Wording.quote(column) + " has cells with a spreadsheet's error, "
                        + Wording.either(List.copyOf(errors)) + ", which were read as missing.");
    }
}
