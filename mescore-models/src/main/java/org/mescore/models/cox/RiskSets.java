package org.mescore.models.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.StandardErrors;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.MergePlan;
import org.mescore.models.internal.sets.RadixSort;
import org.mescore.models.internal.sets.SetStructure;

/**
 * Builds each event time's risk set, for members that stand latest exit first, and at one time the events last.
 *
 * <p>Without late entry each set is the last one with more rows. With it, the event times are halved again and again. A row
 * belongs to the earliest middle that it spans, and on each side of a middle such rows form nested sets again. So a row is
 * merged twice, and nothing is ever subtracted.
 *
 * <p>In Fine and Gray's model a row with a competing outcome at s stays at risk at t with the weight G(t−)/G(s−). Such rows form
 * nested pools too, from the earliest on, with the weights 1/G(s−); a time's pool is scaled by G(t−) as it joins the set.
 *
 * @param efron whether tied events leave their set gradually
 * @param whole whether the weights are whole, so that each copy of a tied event is a step of its own
 */
record RiskSets(
        Times times, boolean efron, boolean whole, @Nullable CompetingRisks risks) implements SetStructure {
    private static final int RISK = 2;
    private static final int TIED = 3;
    private static final int SET = 4;

    private static final int OTHERS = 5;

    /** Under late entry, and in Fine and Gray's model, the slots from here on hold each event time's pool. */
    private static final int TIMES = 6;

    @Override
    public List<Supplier<MergePlan>> sets(Members members) {
        List<Supplier<MergePlan>> pieces = new ArrayList<>();
        for (int from = 0; from < members.size(); ) {
            MergePlan pools = new MergePlan(from);
            while (from < members.size() && pools.size() < PIECE) {
                int to = members.end(from);
                pools.extend(to);
                new Stratum(members, pools, from, to).build();
                from = to;
            }
            pieces.add(() -> pools);
        }
        return pieces;
    }

    @Override
    public List<Supplier<MergePlan>> rivals(Members members) {
        return new RiskSets(times, false, whole, risks).sets(members);
    }

    @Override
    public boolean choosesOne() {
        return true;
    }

    @Override
    public boolean areTied(Members members, int event, int rival) {
        return members.events()[rival] > 0 && exit(members, event) == exit(members, rival);
    }

    boolean isSubdistribution() {
        return risks != null && risks.uncensored() != null;
    }

    /** Whether a fit takes its rows as independent, and their weights as frequencies. */
    boolean areIndependent(Fit fit) {
        return fit.standardErrors() == StandardErrors.MODEL || (fit.standardErrors() == StandardErrors.ROBUST && whole);
    }

    int exit(Members members, int i) {
        return times.exit()[members.source()[i]];
    }

    private final class Stratum {
        private final Members members;
        private final MergePlan pools;
        private final int from;
        private final int to;

        /** Where each run of tied events starts, and where it ends; the latest time leads. */
        private final int[] starts;

        private final int[] ends;
        private int count;

        Stratum(Members members, MergePlan pools, int from, int to) {
            this.members = members;
            this.pools = pools;
            this.from = from;
            this.to = to;
            starts = new int[to - from];
            ends = new int[to - from];
            for (int i = from; i < to; i++) {
                if (members.events()[i] > 0) {
                    if (count == 0 || exit(members, starts[count - 1]) != exit(members, i)) {
                        starts[count++] = i;
                    }
                    ends[count - 1] = i + 1;
                }
            }
        }

        private int time(int t) {
            return exit(members, starts[t]);
        }

        void build() {
            if (count == 0) {
                return;
            }
            boolean late = false;
            for (int i = from; i < to; i++) {
                late |= times.entry()[members.source()[i]] >= time(count - 1);
            }
            if (late) {
                withLateEntry();
                return;
            }
            if (risks != null && risks.uncensored() != null) {
                withCompeting(risks, risks.uncensored());
                return;
            }
            pools.reserve(pools.size() + to - from);
            int pool = MergePlan.EMPTY;
            for (int t = 0, next = from; t < count; next = ends[t++]) {
                for (int i = next; i < starts[t]; i++) {
                    pool = add(RISK, pool, i);
                }
                close(t, pool, RISK);
                pool = RISK;
            }
        }

        private int add(int target, int pool, int i) {
            pools.merge(target, pool, MergePlan.UNIT, i, members.copies()[i]);
            return target;
        }

        /** Makes the sets of one time from the pool of those who outlast it, and leaves the whole risk set in a slot. */
        private void close(int t, int others, int target) {
            double total = 0;
            for (int i = starts[t]; i < ends[t]; i++) {
                total += members.events()[i];
            }
            int steps = !efron ? 1 : whole ? (int) total : ends[t] - starts[t];
            int pool = steps == 1 ? others : MergePlan.EMPTY;
            for (int i = starts[t]; i < ends[t]; i++) {
                pool = add(steps == 1 ? target : TIED, pool, i);
            }
            int first = steps == 1 ? pools.size() - 1 : pools.size();
            for (int step = 0; step < steps; step++) {
                pools.count(
                        steps == 1 ? first : pools.merge(SET, others, TIED, MergePlan.NONE, 1 - (double) step / steps),
                        total / steps);
            }
            for (int i = starts[t]; i < ends[t]; i++) {
                pools.choose(i, first, first + steps - 1);
            }
            if (steps > 1 && target == RISK) {
                pools.merge(RISK, others, TIED, MergePlan.NONE, 1);
            }
        }

        private void withCompeting(CompetingRisks outcomes, double[] uncensored) {
            pools.reserve(pools.size() + 2 * (to - from) + count);
            int[] held = new int[count];
            int pool = MergePlan.EMPTY;
            for (int t = count - 1, i = to - 1; t >= 0; held[t--] = pool) {
                for (; exit(members, i) < time(t); i--) {
                    int row = members.source()[i];
                    if (outcomes.competes(row)) {
                        pools.merge(TIMES + t, pool, MergePlan.UNIT, i, members.copies()[i] / uncensored[row]);
                        pool = TIMES + t;
                    }
                }
            }
            pool = MergePlan.EMPTY;
            for (int t = 0, next = from; t < count; next = starts[t++]) {
                for (int i = next; i < starts[t]; i++) {
                    pool = add(RISK, pool, i);
                }
                pools.merge(OTHERS, pool, held[t], MergePlan.NONE, uncensored[members.source()[starts[t]]]);
                close(t, OTHERS, SET);
            }
        }

        private void withLateEntry() {
            int[] negated = IntStream.range(0, count).map(t -> -time(t)).toArray();
            // A row outlasts the event times from first to last; its own event is not among them.
            int[] first = new int[to - from];
            int[] last = new int[to - from];
            for (int i = from; i < to; i++) {
                int exit = Arrays.binarySearch(negated, -exit(members, i));
                int entry = Arrays.binarySearch(negated, -times.entry()[members.source()[i]]);
                first[i - from] = exit < 0 ? -exit - 1 : exit + (members.events()[i] > 0 ? 1 : 0);
                last[i - from] = (entry < 0 ? -entry - 1 : entry) - 1;
            }
            int[] held = new int[count];
            halve(
                    0,
                    count - 1,
                    IntStream.range(0, to - from)
                            .filter(i -> first[i] <= last[i])
                            .toArray(),
                    first,
                    last,
                    held);
            for (int t = 0; t < count; t++) {
                close(t, held[t], SET);
            }
        }

        private void halve(int low, int high, int[] rows, int[] first, int[] last, int[] held) {
            if (rows.length == 0) {
                return;
            }
            int middle = (low + high) >>> 1;
            int[] spanning = Arrays.stream(rows)
                    .filter(i -> first[i] <= middle && last[i] >= middle)
                    .toArray();
            sweep(spanning, first, low, middle, 1, held);
            int[] byLast = RadixSort.select(
                    spanning,
                    RadixSort.of(
                            Arrays.stream(spanning).mapToDouble(i -> -last[i]).toArray()));
            sweep(byLast, last, high, middle + 1, -1, held);
            halve(
                    low,
                    middle - 1,
                    Arrays.stream(rows).filter(i -> last[i] < middle).toArray(),
                    first,
                    last,
                    held);
            halve(
                    middle + 1,
                    high,
                    Arrays.stream(rows).filter(i -> first[i] > middle).toArray(),
                    first,
                    last,
                    held);
        }

        /** Walks from one end towards the middle, taking in each row where it begins, and adds the pool to each time's. */
        private void sweep(int[] rows, int[] begins, int outer, int inner, int way, int[] held) {
            int pool = MergePlan.EMPTY;
            int next = 0;
            for (int t = outer; way * t <= way * inner; t += way) {
                while (next < rows.length && way * begins[rows[next]] <= way * t) {
                    pool = add(RISK, pool, from + rows[next++]);
                }
                if (pool != MergePlan.EMPTY) {
                    pools.merge(TIMES + t, held[t], pool, MergePlan.NONE, 1);
                    held[t] = TIMES + t;
                }
            }
        }
    }
}
