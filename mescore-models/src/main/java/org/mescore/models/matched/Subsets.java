package org.mescore.models.matched;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.MergePlan;
import org.mescore.models.internal.sets.SetStructure;

/**
 * Builds, for each stratum, the pool of all ways to choose as many rows as it has cases. The ways to choose k of j rows are
 * those of k from j − 1, merged with those of k − 1 and row j (Gail, Lubin and Rubinstein 1981).
 *
 * @param multiples how many times the stratum of each row of the data counts; its copies and events include that factor
 */
record Subsets(double[] multiples) implements SetStructure {
    /** One stratum may take so many merges: its cases times its controls. */
    static final double MAX_MERGES = 1e6;

    /** Programs of more merges than this in all are not kept. */
    private static final double KEPT = 1e6;

    private interface Builder {
        void add(Members members, MergePlan pools, int from, int to);
    }

    private int count(double[] amounts, Members members, int i) {
        return (int) Math.rint(amounts[i] / multiples[members.source()[i]]);
    }

    private int total(double[] amounts, Members members, int from, int to) {
        return IntStream.range(from, to).map(i -> count(amounts, members, i)).sum();
    }

    private List<Supplier<MergePlan>> pieces(Members members, Builder builder, boolean bySubsets) {
        List<Supplier<MergePlan>> pieces = new ArrayList<>();
        double all = 0;
        for (int from = 0, to = 0; from < members.size(); from = to) {
            double merges = 0;
            while (to < members.size() && merges < PIECE) {
                int end = members.end(to);
                double cases = total(members.events(), members, to, end);
                merges += end - to + (bySubsets ? cases * (total(members.copies(), members, to, end) - cases + 1) : 0);
                to = end;
            }
            all += merges;
            int start = from;
            int stop = to;
            int room = (int) merges;
            pieces.add(() -> {
                MergePlan pools = new MergePlan(start);
                pools.extend(stop);
                pools.reserve(room);
                IntStream.iterate(start, own -> own < stop, members::end)
                        .forEach(own -> builder.add(members, pools, own, members.end(own)));
                return pools;
            });
        }
        return all > KEPT
                ? pieces
                : pieces.stream()
                        .map(Supplier::get)
                        .<Supplier<MergePlan>>map(pools -> () -> pools)
                        .toList();
    }

    @Override
    public List<Supplier<MergePlan>> sets(Members members) {
        return pieces(members, this::addSubsets, true);
    }

    private void addSubsets(Members members, MergePlan pools, int from, int to) {
        int cases = total(members.events(), members, from, to);
        int rows = total(members.copies(), members, from, to);
        int taken = 0;
        for (int i = from; i < to; i++) {
            for (int copy = count(members.copies(), members, i); copy > 0; copy--) {
                taken++;
                // The slot UNIT + k holds the ways to choose k. Those that the rows left cannot complete are not
                // needed.
                for (int k = Math.min(taken, cases); k >= Math.max(1, cases - (rows - taken)); k--) {
                    pools.merge(
                            MergePlan.UNIT + k,
                            k == taken ? MergePlan.EMPTY : MergePlan.UNIT + k,
                            MergePlan.UNIT + k - 1,
                            i,
                            1);
                }
            }
        }
        if (cases > 0) {
            pools.count(pools.size() - 1, multiples[members.source()[from]]);
        }
    }

    /** A case's rivals are the controls of its set. */
    @Override
    public List<Supplier<MergePlan>> rivals(Members all) {
        return pieces(
                all,
                (members, pools, from, to) -> {
                    int slot = MergePlan.UNIT + 1;
                    int last = pools.merge(slot, MergePlan.EMPTY, MergePlan.EMPTY, MergePlan.NONE, 1);
                    for (int i = from; i < to; i++) {
                        last = members.events()[i] < members.copies()[i]
                                ? pools.merge(slot, slot, MergePlan.UNIT, i, 1)
                                : last;
                    }
                    for (int i = from; i < to; i++) {
                        pools.choose(i, last, last);
                    }
                },
                false);
    }

    @Override
    public boolean choosesOne() {
        return false;
    }

    @Override
    public boolean areTied(Members members, int event, int rival) {
        return members.events()[rival] > 0 && members.events()[event] < members.copies()[event];
    }
}
