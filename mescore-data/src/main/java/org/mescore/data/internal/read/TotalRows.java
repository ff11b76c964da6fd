package org.mescore.data.internal.read;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Wording;

/** Finds the rows that sum up others: those with a total's label, or a blank one, whose numbers are the others' sums. */
public final class TotalRows {
    /** Sums of decimals that were rounded for show agree to this share; whole numbers must agree exactly. */
    private static final double ROUNDED = 2e-3;

    /** Subtotals count only if this share of the rows that might be some are. One alone could be chance. */
    private static final double MOST = 0.8;

    /** A row with a blank label needs two columns that add up, or one that adds up this many numbers; three if it has no other. */
    private static final int ADDENDS = 5;

    /** A table of three factors has this many margins besides its grand total. */
    private static final int MAX_MARGINS = 6;

    private static final Pattern SURE = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?|mean:?|average:?");
    private static final Pattern MEAN = Pattern.compile("(?i).*(mean|average|avg|mittelwert|moyenne).*");

    private final RowLabels labels;
    private final int[] candidates;
    private final int[] columns;
    private final int[] addends;
    private final int[] filled;

    /** A sum of numbers, and how many of them are not zero. */
    private static final class Sum {
        private double value;
        private int terms;
        private int count;
        private boolean whole = true;

        void add(double cell) {
            if (!Double.isNaN(cell)) {
                value += cell;
                terms += cell == 0 ? 0 : 1;
                count++;
                whole &= cell == Math.rint(cell);
            }
        }

        boolean gives(double total, double cell) {
            return count > 0 && Math.abs(total - cell) <= (whole ? 0 : ROUNDED * Math.abs(cell));
        }
    }

    private TotalRows(RowLabels labels) {
        this.labels = labels;
        BitSet all = (BitSet) labels.labelled().clone();
        all.or(labels.blank());
        candidates = all.stream().toArray();
        columns = new int[candidates.length];
        addends = new int[candidates.length];
        filled = new int[candidates.length];
    }

    /** The rows to leave out. The columns' numbers are asked for only if some row has such a label. */
    public static BitSet find(RowLabels labels, List<Supplier<double[]>> numbers, List<String> warnings) {
        TotalRows totals = new TotalRows(labels);
        if (totals.candidates.length > 0) {
            numbers.forEach(column -> totals.examine(column.get()));
        }
        BitSet found = new BitSet();
        for (int k = 0; k < totals.candidates.length; k++) {
            boolean labelled = labels.labelled().get(totals.candidates[k]);
            found.set(
                    totals.candidates[k],
                    totals.columns[k] > (labelled ? 0 : 1)
                            || totals.addends[k] >= (totals.filled[k] == 1 ? 3 : ADDENDS));
        }
        if (!found.isEmpty()) {
            int count = found.cardinality();
            List<String> quoted = labels.texts().entrySet().stream()
                    .filter(label -> found.get(label.getKey()))
                    .map(label -> Wording.quote(label.getValue()))
                    .distinct()
                    .toList();
            warnings.add("Left out "
                    + Wording.rows(found.stream().mapToLong(i -> i + 1L).toArray()) + " ("
                    + (quoted.isEmpty() ? "with a blank label" : Wording.all(quoted)) + "), which "
                    + (count == 1 ? "sums" : "sum") + " up other rows, and " + (count == 1 ? "is" : "are")
                    + " not counted in row numbers; TableReader.withTotalsKept keeps such rows.");
        }
        labels.texts().forEach((row, text) -> {
            if (!found.get(row)
                    && SURE.matcher(text).matches()
                    && labels.texts().values().stream().filter(text::equals).count() == 1) {
                warnings.add(
                        "Row " + (row + 1 - found.get(0, row).cardinality()) + " has the label " + Wording.quote(text)
                                + ", but does not hold the other rows' sums, and was read as data; remove it if it sums them up.");
            }
        });
        return found;
    }

    private void examine(double[] cells) {
        Sum data = new Sum();
        Sum every = new Sum();
        // Run k lies before candidate k, and after the one before. A labelled row's runs pass over blank ones.
        Sum[] runs = Stream.generate(Sum::new).limit(candidates.length + 1L).toArray(Sum[]::new);
        Sum[] longRuns = new Sum[candidates.length + 1];
        Sum longRun = new Sum();
        int next = 0;
        for (int i = 0; i < cells.length; i++) {
            boolean candidate = next < candidates.length && candidates[next] == i;
            every.add(cells[i]);
            if (candidate && labels.labelled().get(i)) {
                longRuns[next] = longRun;
                longRun = new Sum();
            } else {
                data.add(cells[i]);
                longRun.add(cells[i]);
            }
            if (candidate) {
                filled[next++] += Double.isNaN(cells[i]) ? 0 : 1;
            } else {
                runs[next].add(cells[i]);
            }
        }
        longRuns[next] = longRun;
        int[] whole = IntStream.range(0, candidates.length)
                .map(k -> ofWhole(candidates[k], cells[candidates[k]], data, every))
                .toArray();
        markBlock(cells, data, whole);
        for (boolean labelled : List.of(true, false)) {
            Sum[] parts = labelled ? longRuns : runs;
            int[] own = IntStream.range(0, candidates.length)
                    .filter(k -> labels.labelled().get(candidates[k]) == labelled)
                    .toArray();
            int[] terms = new int[own.length];
            int asked = 0;
            int met = 0;
            for (int m = 0; m < own.length; m++) {
                int k = own[m];
                double cell = cells[candidates[k]];
                Sum after = !labelled ? parts[k + 1] : parts[m + 1 < own.length ? own[m + 1] : candidates.length];
                terms[m] = whole[k] > 0
                        ? whole[k]
                        : parts[k].gives(parts[k].value, cell)
                                ? parts[k].terms
                                : after.gives(after.value, cell) ? after.terms : -1;
                asked += Math.abs(cell) > 0 ? 1 : 0;
                met += terms[m] > 0 ? 1 : 0;
            }
            boolean subtotals =
                    met >= Math.max(2, MOST * asked) && Arrays.stream(terms).anyMatch(count -> count > 1);
            for (int m = 0; m < own.length; m++) {
                if (whole[own[m]] > 0 || (subtotals && terms[m] >= 0)) {
                    columns[own[m]]++;
                    addends[own[m]] += terms[m];
                }
            }
        }
    }

    /** The margins of a cross table stand apart from the rows that they sum, and each margin adds up to the whole. */
    private void markBlock(double[] cells, Sum data, int[] whole) {
        int[] block = IntStream.range(0, candidates.length)
                .filter(k -> labels.labelled().get(candidates[k]))
                .toArray();
        Sum sum = new Sum();
        Arrays.stream(block).filter(k -> whole[k] == 0).forEach(k -> sum.add(cells[candidates[k]]));
        double margins = Math.rint(sum.value / data.value);
        if (sum.terms > 1
                && margins >= 1
                && margins <= MAX_MARGINS
                && 2 * sum.terms <= margins * data.terms
                && data.gives(margins * data.value, sum.value)
                && Arrays.stream(block)
                        .allMatch(k ->
                                whole[k] > 0 || !(cells[candidates[k]] > data.value || cells[candidates[k]] < 0))) {
            Arrays.stream(block).forEach(k -> columns[k]++);
        }
    }

    /** How many numbers a cell sums up, if it is the total or the labelled mean of the whole column; else 0. */
    private int ofWhole(int row, double cell, Sum data, Sum every) {
        boolean labelled = labels.labelled().get(row);
        if (MEAN.matcher(labels.texts().getOrDefault(row, "")).matches()
                && data.terms > 1
                && labels.labelled().cardinality() <= ADDENDS) {
            // A mean is shown to a few decimals.
            double shown = 0.5
                    * Math.pow(
                            10,
                            -Math.max(
                                    0,
                                    Double.isFinite(cell)
                                            ? BigDecimal.valueOf(cell)
                                                    .stripTrailingZeros()
                                                    .scale()
                                            : 0));
            return Math.abs(data.value / data.count - cell)
                            <= Math.min(shown, 0.02 * Math.abs(cell)) + 1e-9 * Math.abs(cell)
                    ? data.terms
                    : 0;
        }
        int terms = data.gives(data.value - (labelled ? 0 : cell), cell)
                ? data.terms - (labelled ? 0 : 1)
                : every.gives(every.value - cell, cell) ? every.terms - 1 : 0;
        return terms > 1 && cell != 0 ? terms : 0;
    }
}
