package org.mescore.data.internal.read;

import java.util.regex.Pattern;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;

/** Words the refusal of a column that is meant as numbers but has a text in it. */
public final class Strays {
    /** How a workbook's formula that was saved without its value ends, as a cell's text. */
    public static final String UNCALCULATED = " (not calculated)";

    private static final String DATE = "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}([ T].*)?|\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?";
    private static final String BOUND =
            "([<>]=?|[≤≥]) ?[-+]?[\\d.,]+.{0,12}|(?i:[<>] ?[lu]?lo[dq]|bdl|blq|blo[dq]|below .*|above .*|undetect.*|not detect.*)";

    /** A number with a unit, a sign of currency or a bound, or a date: text that is surely not meant as a factor. */
    private static final Pattern QUANTITY = Pattern.compile(
            "[-+(]?\\p{Sc} ?[-+]?[\\d.,' ]+\\)?|[-+]?[\\d.,' ]+ ?[%\\p{Sc}]|\\([\\d.,]+\\)|[\\d.,]+-|" + DATE);

    /** Rows of labels or units under a header are seldom more than this. */
    static final int LABEL_ROWS = 3;

    private Strays() {}

    public static boolean isQuantity(String text) {
        return text.length() < 40 && QUANTITY.matcher(text).matches();
    }

    /** Whether a cell says only that its value lies beyond a limit, such as that of detection. */
    public static boolean isBound(String text) {
        return text.length() < 40 && text.matches(BOUND);
    }

    /** The refusal; {@code factor} if the column could be read as levels. */
    public static String explain(String name, long row, String text, boolean factor) {
        String column = "Column " + Wording.quote(name);
        String cell = "row " + row + " has " + Wording.quote(text) + ".";
        if (text.endsWith(UNCALCULATED)) {
            return column + " has formulas that were saved without their values: row " + row + " has "
                    + Wording.quote(text.replace(UNCALCULATED, ""))
                    + ". Open the workbook in a spreadsheet program, recalculate it and save it again.";
        }
        if (text.matches(DATE)) {
            return column + " holds dates or times: " + cell
                    + (text.matches(".*\\d{4}.*")
                            ? " Leave it out, or subtract a date for a number of days, as in I(" + Text.name(name)
                                    + " - \"2020-01-01\")."
                            : " Leave it out, or write its dates as 2020-01-31, which can be subtracted to give days.");
        }
        String advice = isBound(text)
                ? "That is a value beyond a limit, and leaving such rows out would bias the fit. Put a number in its place, such as half the limit of detection, or cut the column into levels"
                : isQuantity(text) ? "Save it as plain numbers" : "Correct it, or pass it to TableReader.withMissing";
        return column + " looks numeric, but " + cell + " " + advice
                + (factor ? "; for a factor, write factor(" + Text.name(name) + ")." : ".")
                + (isBound(text) || isQuantity(text) ? "" : labelRows(row));
    }

    /** Advice, with a leading space, for an odd cell so near the top that it may be a label. */
    public static String labelRows(long row) {
        return row > LABEL_ROWS
                ? ""
                : " If rows of labels or units stand under the header, pass their number to TableReader.withSkippedRowsBelow.";
    }
}
