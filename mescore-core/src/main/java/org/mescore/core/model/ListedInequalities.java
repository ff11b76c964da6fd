package org.mescore.core.model;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;

/** Inequalities that are all held in a list. */
final class ListedInequalities implements Inequalities {
    private final List<Inequality> all;

    ListedInequalities(List<Inequality> given) {
        all = given.stream()
                .filter(inequality -> Dense.maxAbs(inequality.a()) > 0)
                .toList();
    }

    @Override
    public Sample sample(int size) {
        if (all.size() <= size) {
            return new Sample(all, true);
        }
        return new Sample(
                IntStream.range(0, size)
                        .mapToObj(k -> all.get((int) ((long) k * all.size() / size)))
                        .toList(),
                false);
    }

    @Override
    public List<Inequality> violators(Face face, int most) {
        return all.stream()
                .filter(face::isContradictedBy)
                .sorted(Comparator.comparingDouble(face::margin))
                .limit(most)
                .toList();
    }

    @Override
    public Owners separated(Face face) {
        List<Inequality> strict = all.stream().filter(face::separates).toList();
        long[] rows = strict.stream().mapToLong(Inequality::row).distinct().toArray();
        return new Owners(rows.length, rows, strict.size() == all.size());
    }
}
