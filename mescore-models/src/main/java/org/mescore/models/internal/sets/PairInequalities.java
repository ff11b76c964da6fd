package org.mescore.models.internal.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Inequalities;

/**
 * The inequalities (xᵢ − xⱼ)'b ≥ 0 for each event i and each of its rivals j. They are never listed: one sweep of running
 * maxima finds each event's strongest rival.
 */
final class PairInequalities implements Inequalities {
    /** The most sweeps that a sample is drawn from. */
    private static final int MAX_SWEEPS = 16;

    /** Two values this close, as a share of their rows' lengths, differ by rounding alone. */
    private static final double ROUNDING = 1e-14;

    private final Members members;
    private final SetStructure scheme;
    private final List<Supplier<MergePlan>> programs;

    PairInequalities(Members members, SetStructure scheme) {
        this.members = members;
        this.scheme = scheme;
        programs = scheme.rivals(members);
    }

    private Inequality of(int event, int rival) {
        return new Inequality(
                members.number()[event],
                Dense.plus(members.row(event), -1, members.row(rival)),
                scheme.areTied(members, event, rival));
    }

    /** Each event that has a rival, with the one that wins. */
    private Stream<int[]> winners(IntBinaryOperator better) {
        return programs.stream().map(Supplier::get).flatMap(pools -> {
            int[] winners = pools.winners(better);
            return IntStream.range(pools.from, pools.to)
                    .filter(i -> members.events()[i] > 0
                            && winners[pools.firstSet(i)] != MergePlan.NONE
                            && winners[pools.firstSet(i)] != i)
                    .mapToObj(i -> new int[] {i, winners[pools.firstSet(i)]});
        });
    }

    /** Seeded tosses choose the rivals, so most are near their events in time: the pairs that imply the others. */
    @Override
    public Sample sample(int size) {
        long events = Arrays.stream(members.events()).filter(count -> count > 0).count();
        long stride = Math.max(1, events / size);
        SplittableRandom random = new SplittableRandom(1);
        Set<List<Integer>> pairs = new LinkedHashSet<>();
        for (int sweep = 0; sweep < MAX_SWEEPS && pairs.size() < size / 2; sweep++) {
            int odds = 2 + sweep;
            winners((a, b) -> random.nextInt(odds) == 0 ? b : a)
                    .filter(pair -> random.nextLong(stride) == 0)
                    .forEach(pair -> pairs.add(List.of(pair[0], pair[1])));
        }
        return new Sample(
                pairs.stream()
                        .map(pair -> of(pair.get(0), pair.get(1)))
                        .filter(inequality -> Dense.maxAbs(inequality.a()) > 0)
                        .toList(),
                false);
    }

    private double[] values(Face face, double[] direction) {
        return members.times(face.scale(direction), 0, members.size());
    }

    private double[] lengths(Face face) {
        return IntStream.range(0, members.size())
                .mapToDouble(i -> Dense.norm(face.scale(members.row(i))))
                .toArray();
    }

    /**
     * A rival above its event breaks the direction. One level with it contradicts the cone if it differs elsewhere in the
     * span, which a blend of the span's axes shows in one of its two senses.
     */
    @Override
    public List<Inequality> violators(Face face, int most) {
        double[] values = values(face, face.direction());
        double[] lengths = lengths(face);
        double[] blend = values(
                face,
                Dense.combine(
                        face.span(),
                        new SplittableRandom(2)
                                .doubles(face.span().length, 1, 2)
                                .toArray(),
                        members.width()));
        List<Inequality> found = new ArrayList<>();
        for (int sense : face.span().length == 0 ? new int[] {0} : new int[] {0, 1, -1}) {
            winners((a, b) -> {
                        boolean level = sense != 0
                                && Math.abs(values[a] - values[b]) <= face.tie() * (lengths[a] + lengths[b]) / 2;
                        return (level ? sense * (blend[b] - blend[a]) : values[b] - values[a]) > 0 ? b : a;
                    })
                    .filter(pair ->
                            values[pair[0]] - values[pair[1]] <= face.tie() * (lengths[pair[0]] + lengths[pair[1]]))
                    .map(pair -> of(pair[0], pair[1]))
                    .filter(face::isContradictedBy)
                    .forEach(violator -> {
                        found.add(violator);
                        if (found.size() > 8 * most) {
                            List<Inequality> worst = Inequalities.of(found).violators(face, most);
                            found.clear();
                            found.addAll(worst);
                        }
                    });
        }
        return Inequalities.of(found).violators(face, most);
    }

    @Override
    public Owners separated(Face face) {
        double[] values = values(face, face.direction());
        long[] rows = winners((a, b) -> values[b] < values[a] ? b : a)
                .filter(pair -> face.separates(of(pair[0], pair[1])))
                .mapToLong(pair -> members.number()[pair[0]])
                .toArray();
        // An inequality that no direction makes strict is zero on the whole cone, which then lacks a dimension.
        return new Owners(rows.length, rows, face.span().length == members.width());
    }

    /** Numbers the groups of members that share a stratum and that a face's direction moves alike. */
    int[] tiers(Face face) {
        double[] values = values(face, face.direction());
        double[] lengths = lengths(face);
        int[] order = RadixSort.by(
                RadixSort.of(values),
                members.stratum(),
                Arrays.stream(members.stratum()).max().orElse(0) + 1);
        int[] tiers = new int[order.length];
        for (int k = 1; k < order.length; k++) {
            int here = order[k];
            int last = order[k - 1];
            boolean apart = members.stratum()[here] != members.stratum()[last]
                    || (values[here] - values[last] > ROUNDING * (lengths[here] + lengths[last])
                            && face.separates(
                                    new Inequality(0, Dense.plus(members.row(here), -1, members.row(last)), false)));
            tiers[here] = tiers[last] + (apart ? 1 : 0);
        }
        return tiers;
    }
}
