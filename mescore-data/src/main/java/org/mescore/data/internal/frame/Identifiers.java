package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** Keeps columns that identify rows out of a model, where they would fit anything. */
final class Identifiers {
    private static final Pattern NAMED_SO =
            Pattern.compile("(?i:[fi]?id|(.*[ ._-])id|id[ ._-].*|unnamed: 0|row[ ._-]?names?)|.*\\p{Ll}I[Dd]");
    private static final Pattern COUNTER = Pattern.compile(
            "(?i)#|row|index|obs|no\\.?|nr\\.?|number|(subject|patient|sample|record|participant|respondent|case)([ ._-]?(id|no\\.?|nr\\.?|number))?");

    /** With fewer rows, a level for each row is as likely to be a small saturated design. */
    private static final int FEW_ROWS = 10;

    private Identifiers() {}

    /** Checks a column that stands in the model by its bare name; {@code swept} if only the dot brought it in. */
    static void check(String name, Column values, boolean swept, List<String> warnings) {
        int n = values.size();
        String way = "; leave it out" + (swept ? " with - " + Text.name(name) : "");
        if (values instanceof TextColumn text) {
            if (n >= FEW_ROWS && text.levels().size() > 0.9 * n) {
                throw new InputException("Column " + Wording.quote(name) + " has "
                        + text.levels().size() + " different texts in " + n + " rows, like an id" + way
                        + ", or write factor(" + Text.name(name) + ") if you mean it.");
            }
        } else if (swept) {
            double[] numbers = ((NumberColumn) values).values();
            if (Arrays.stream(numbers).allMatch(v -> v == Math.rint(v))
                    && (NAMED_SO.matcher(name).matches()
                            || COUNTER.matcher(name).matches())
                    && Arrays.stream(numbers).distinct().count() > Math.max(2, 0.2 * n)
                    && (NAMED_SO.matcher(name).matches()
                            || Arrays.stream(numbers).distinct().count() == n)) {
                throw new InputException("The dot takes in column " + Wording.quote(name) + ", which looks like an id"
                        + way + ", or name it in the formula if you mean it.");
            }
            if (n >= FEW_ROWS && IntStream.range(0, n).allMatch(i -> numbers[i] == numbers[0] + i)) {
                warnings.add("Column " + Wording.quote(name)
                        + " counts the rows, and the dot made it a predictor; if it is an id" + way.replace(';', ',')
                        + ".");
            }
        }
    }
}
