package org.mescore.data.internal.read;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Notes the rows that have a total's label, or a blank one, as they pass. */
public final class RowLabels {
    /** A label counts if one of its first words is among these, as "Grand total" and "Total (n = 60)" have. */
    private static final String WORDS =
            "total totals subtotal subtotals sum sums all overall combined pooled both persons mean average avg σ "
                    + "gesamt gesamtergebnis ergebnis insgesamt summe zwischensumme gesamtsumme alle mittelwert somme tous ensemble moyenne "
                    + "totale totali totales totaal totalt suma soma todos razem ogółem celkem yhteensä toplam összesen итого всего итог "
                    + "合計 合计 总计 總計 総計 小計 小计 합계";

    private static final long[] HASHES = Arrays.stream(WORDS.split(" ", -1))
            .mapToLong(word -> hash(word.toCharArray(), 0, word.length()))
            .sorted()
            .toArray();

    /** So many columns of text are looked at, besides the first column. */
    private static final int COLUMNS = 3;

    private static final int MAX_WORDS = 4;
    private static final int QUOTED = 20;

    private final int[] columns;
    private final BitSet labelled = new BitSet();
    private final BitSet blank = new BitSet();
    private final Map<Integer, String> texts = new TreeMap<>();
    private int row;
    private boolean stopped;

    /** Looks at the cells of these ascending columns. */
    public RowLabels(IntStream textColumns) {
        columns = IntStream.concat(IntStream.of(0), textColumns.limit(COLUMNS))
                .distinct()
                .toArray();
    }

    /** The indices of the columns to pass to {@link #cell}. */
    public int[] columns() {
        return columns;
    }

    public void cell(char[] chars, int start, int end) {
        if (stopped) {
            return;
        }
        if (start == end) {
            blank.set(row);
        } else if ((chars[start] > '9' || chars[end - 1] > '9') && isLabel(chars, start, end)) {
            labelled.set(row);
            if (texts.size() < QUOTED) {
                texts.putIfAbsent(row, new String(chars, start, end - start));
            }
        }
    }

    public void endRow() {
        row += stopped ? 0 : 1;
    }

    /** Forgets all rows and notes no more, for a table that is handed over in parts. */
    public void stop() {
        stopped = true;
        labelled.clear();
        blank.clear();
        texts.clear();
    }

    private static boolean isLabel(char[] chars, int start, int end) {
        int at = start;
        for (int word = 0; word < MAX_WORDS && at < end; word++) {
            int first = at;
            while (at < end && Character.isLetter(chars[at])) {
                at++;
            }
            if (Arrays.binarySearch(HASHES, hash(chars, first, at)) >= 0) {
                return true;
            }
            while (at < end && !Character.isLetter(chars[at])) {
                at++;
            }
        }
        return false;
    }

    private static long hash(char[] chars, int start, int end) {
        long hash = 0;
        for (int i = start; i < end; i++) {
            hash = (hash + Character.toLowerCase(chars[i])) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }

    BitSet labelled() {
        return labelled;
    }

    BitSet blank() {
        return blank;
    }

    /** The labels of the first rows that have one. */
    Map<Integer, String> texts() {
        return texts;
    }
}
