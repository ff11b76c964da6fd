package org.mescore.data.internal.frame;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Interval;
import org.mescore.api.Wording;
import org.mescore.core.internal.Aliases;
import org.mescore.data.Column;
import org.mescore.data.internal.column.NumberColumn;

/**
 * What a model's training rows covered, which says where it can predict.
 *
 * @param aliases combinations of the design's columns that were zero in every training row
 * @param rounded whether they were zero only to the precision of 32-bit columns
 * @param ranges of each numeric variable, by its label in the formula
 */
public record Coverage(List<double[]> aliases, boolean rounded, Map<String, Interval> ranges) {
    /** A value is far outside its training range if it lies beyond it by more than this share of the range's length. */
    private static final double FAR = 0.5;

    /** Whether the training rows determine this design row's linear predictor. */
    public boolean determines(double[] x) {
        return aliases.stream().allMatch(alias -> Aliases.obeys(alias, x, rounded));
    }

    /** Why a variable's value is an extrapolation, if it is one. */
    Optional<String> extrapolation(String label, double value) {
        Interval range = ranges.get(label);
        if (range == null || Math.max(range.lower() - value, value - range.upper()) <= FAR * range.length()) {
            return Optional.empty();
        }
        return Optional.of(label + " is " + Wording.brief(value) + ", far outside its training range of "
                + Wording.brief(range.lower()) + " to " + Wording.brief(range.upper()));
    }

    /** The range of each numeric variable over the rows that have weight, by its label in the formula. */
    static Map<String, Interval> rangesOf(ModelFrame frame) {
        Coding coding = frame.coding();
        Map<Integer, Column> values = frame.values();
        Map<String, Interval> ranges = new LinkedHashMap<>();
        coding.terms().used().stream().forEach(v -> {
            if ((values.get(v) instanceof BasisColumn basis ? basis.source() : values.get(v))
                    instanceof NumberColumn numbers) {
                DoubleSummaryStatistics range = IntStream.range(0, frame.rows())
                        .filter(i -> frame.weight(i) * frame.trials(i) > 0)
                        .mapToDouble(i -> numbers.values()[i])
                        .summaryStatistics();
                ranges.put(
                        values.get(v) instanceof BasisColumn
                                ? numbers.name()
                                : coding.terms().variables().get(v).label(),
                        new Interval(range.getMin(), range.getMax()));
            }
        });
        return ranges;
    }
}
