package org.mescore.data.internal.frame;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.basis.Learnt;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Expression;

/**
 * The strata in which a survey drew its units. Those are counted in the whole table, since a unit whose rows are all left out was
 * drawn too, and adds a total of 0.
 *
 * @param codes the stratum of each of the frame's rows
 * @param units how many each stratum has
 */
public record SurveyStrata(String name, int[] codes, int[] units) {
    /** The variables whose combinations are the units: clusters are numbered within a stratum. */
    static List<Expression> unitVariables(Roles roles) {
        return Stream.of(roles.surveyStrata(), roles.cluster())
                .flatMap(Stream::ofNullable)
                .<Expression>map(Expression.Name::new)
                .toList();
    }

    /** Those of a table, of which the frame has the rows in some places. */
    static SurveyStrata of(String column, Roles roles, Spelling table, int[] places) {
        Evaluator whole = new Evaluator(table, null, Learnt.afresh());
        TextColumn strata = whole.factor(new Expression.Name(column));
        int[] unit = roles.cluster() == null
                ? IntStream.range(0, table.rows()).toArray()
                : Groups.of(unitVariables(roles), ":", whole).codes();
        int[] units = new int[strata.levels().size()];
        BitSet seen = new BitSet();
        for (int i = 0; i < unit.length; i++) {
            if (unit[i] >= 0 && !strata.isMissing(i) && !seen.get(unit[i])) {
                seen.set(unit[i]);
                units[strata.codes()[i]]++;
            }
        }
        int[] codes = Arrays.stream(places).map(i -> strata.codes()[i]).toArray();
        List<String> lonely = Arrays.stream(codes)
                .distinct()
                .sorted()
                .filter(stratum -> units[stratum] < 2)
                .mapToObj(stratum -> Wording.quote(strata.levels().get(stratum)))
                .toList();
        if (!lonely.isEmpty()) {
            throw new InputException(
                    "A survey stratum needs 2 units to show its variance, but " + Text.name(column) + " has only one "
                            + (roles.cluster() == null ? "row" : "level of " + Text.name(roles.cluster())) + " in "
                            + Wording.all(lonely)
                            + ". Merge each such stratum with a similar one.");
        }
        return new SurveyStrata(column, codes, units);
    }
}
