package org.mescore.data.internal.basis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Arguments;

/** R's {@code cut}. Breaks are learnt only where the formula gives their number. */
final class Bands {
    private static final int MAX_BANDS = 1000;

    /** R's labels have three significant digits, or up to this many where that does not tell the breaks apart. */
    private static final int MAX_DIGITS = 12;

    private Bands() {}

    static double[] learn(Arguments arguments, double[] x) {
        if (!arguments.has("breaks")) {
            throw arguments.refusal("needs breaks, as in cut(age, c(0, 40, 65, Inf))");
        }
        if (arguments.numbers("breaks").length > 1) {
            return new double[0];
        }
        DoubleSummaryStatistics range = Arrays.stream(x).summaryStatistics();
        double length = range.getMax() - range.getMin();
        int count = arguments.whole("breaks", 0, 2, MAX_BANDS);
        double[] breaks = new double[count + 1];
        Arrays.setAll(breaks, k -> range.getMin() + k * (length / count));
        // The ends move out by a thousandth, so that the extremes lie inside.
        breaks[0] -= length / 1000;
        breaks[count] = range.getMax() + length / 1000;
        return breaks;
    }

    /** Each value's band, or −1 outside them all. */
    static TextColumn column(String name, Arguments arguments, double[] learnt, double[] x) {
        double[] breaks = learnt.length > 0
                ? learnt
                : Arrays.stream(arguments.numbers("breaks"))
                        .map(value -> value + 0.0)
                        .sorted()
                        .toArray();
        if (breaks.length < 2 || Arrays.stream(breaks).distinct().count() < breaks.length) {
            throw arguments.refusal("needs breaks that all differ");
        }
        boolean right = arguments.flag("right", true);
        boolean closed = arguments.flag("include.lowest", false);
        List<String> labels = arguments.has("labels") ? arguments.texts("labels") : labels(breaks, right, closed);
        if (Set.copyOf(labels).size() != labels.size() || labels.size() != breaks.length - 1) {
            throw arguments.refusal("needs a different label for each of its " + (breaks.length - 1) + " bands");
        }
        int[] codes = Arrays.stream(x)
                .mapToInt(value -> {
                    int at = Arrays.binarySearch(breaks, value + 0.0);
                    int band = at < 0 ? -at - 2 : right ? at - 1 : at;
                    band = at >= 0 && closed ? Math.max(0, Math.min(labels.size() - 1, band)) : band;
                    return band < labels.size() ? band : -1;
                })
                .toArray();
        return new TextColumn(name, codes, labels, null);
    }

    private static List<String> labels(double[] breaks, boolean right, boolean closed) {
        List<String> ends = IntStream.rangeClosed(3, MAX_DIGITS)
                .mapToObj(digits -> Arrays.stream(breaks)
                        .mapToObj(value -> general(value, digits))
                        .toList())
                .filter(texts -> Set.copyOf(texts).size() == breaks.length)
                .findFirst()
                .orElseGet(() -> Arrays.stream(breaks).mapToObj(Wording::exact).toList());
        int last = breaks.length - 2;
        return IntStream.rangeClosed(0, last)
                .mapToObj(k -> (!right || (closed && k == 0) ? "[" : "(") + ends.get(k) + "," + ends.get(k + 1)
                        + (right || (closed && k == last) ? "]" : ")"))
                .toList();
    }

    /** C's %g, with R's spelling of the infinities. */
    private static String general(double value, int digits) {
        if (Double.isInfinite(value)) {
            return value > 0 ? " Inf" : "-Inf";
        }
        BigDecimal decimal = new BigDecimal(value)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return exponent < -4 || exponent >= digits ? Text.scientific(decimal) : decimal.toPlainString();
    }
}
