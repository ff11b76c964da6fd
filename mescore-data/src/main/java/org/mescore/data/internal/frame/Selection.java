package org.mescore.data.internal.frame;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Condition;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.formula.Parser;

/**
 * The rows of a table that a model uses.
 *
 * @param rows their indices
 * @param unmet how many others the condition left out
 * @param missing how many rows lack a value, by column
 */
record Selection(int[] rows, int unmet, int incomplete, Map<String, Integer> missing) {
    /** The rows that meet a condition, if there is one, and have a value in each of some columns. */
    static Selection of(Spelling table, @Nullable Condition where, List<String> names, List<String> warnings) {
        BitSet chosen = new BitSet();
        chosen.set(0, table.rows());
        if (where != null && table.rows() > 0) {
            narrow(chosen, table, where, warnings);
        }
        int candidates = chosen.cardinality();
        BitSet incomplete = new BitSet();
        List<String> gaps = new ArrayList<>();
        Map<String, Integer> missing = new LinkedHashMap<>();
        for (String name : names) {
            Column column = table.column(name);
            int count = 0;
            boolean whole = column instanceof NumberColumn numbers && Dense.isFinite(numbers.values());
            for (int i = 0; !whole && i < table.rows(); i++) {
                if (column.isMissing(i) && chosen.get(i)) {
                    incomplete.set(i);
                    count++;
                }
            }
            if (count > 0) {
                gaps.add(Text.name(name) + " (" + count + ")");
                missing.put(name, count);
            }
        }
        if (incomplete.cardinality() == candidates) {
            throw new InputException(
                    candidates == 0
                            ? "The data has no rows."
                            : "There are no complete rows: all " + candidates + " lack a value, in " + Wording.all(gaps)
                                    + ".");
        }
        if (!incomplete.isEmpty()) {
            warnings.add("Dropped " + Wording.count(incomplete.cardinality(), "incomplete row") + " of " + candidates
                    + ": "
                    + Wording.rows(
                            incomplete.stream().mapToLong(table::rowNumber).toArray()) + ". Values are missing in "
                    + Wording.all(gaps) + ".");
        }
        chosen.andNot(incomplete);
        return new Selection(chosen.stream().toArray(), table.rows() - candidates, incomplete.cardinality(), missing);
    }

    private static void narrow(BitSet chosen, Spelling table, Condition where, List<String> warnings) {
        String named = "the condition " + Wording.quote(where.toString());
        for (String column : where.columns()) {
            try {
                table.column(column);
            } catch (InputException e) {
                throw new InputException(
                        "In " + named + ", a text takes quotes, as in arm == \"b\". " + e.getMessage(), e);
            }
        }
        Evaluator evaluator = new Evaluator(table, null, Learnt.afresh());
        double[] met = evaluator.numbers(Parser.condition(where.toString()));
        int unknown = 0;
        for (int i = 0; i < met.length; i++) {
            if (met[i] != 0 && met[i] != 1 && !Double.isNaN(met[i])) {
                throw new InputException("In row " + table.rowNumber(i) + " " + named + " is " + Wording.brief(met[i])
                        + ", and not TRUE or FALSE; write a comparison, as in age >= 65.");
            }
            unknown += Double.isNaN(met[i]) ? 1 : 0;
            chosen.set(i, met[i] == 1);
        }
        if (chosen.isEmpty()) {
            throw new InputException(
                    ("No row meets " + named + ". " + String.join(" ", evaluator.unmatched())).strip());
        }
        warnings.addAll(evaluator.doubts());
        evaluator.unmatched().forEach(fault -> warnings.add("In " + named + ", " + fault));
        warnings.add("Left out " + Wording.count(met.length - chosen.cardinality(), "row") + " of " + met.length
                + " by " + named + (unknown > 0 ? "; " + unknown + " of them lack a value that it needs." : "."));
    }
}
