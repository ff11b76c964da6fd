package org.mescore.core.internal.rowsum;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * One inequality for each row: sᵢxᵢ'b ≥ 0, where sᵢ is the way in which its linear predictor can go to infinity and gain
 * likelihood, and xᵢ'b = 0 where there is none.
 *
 * @param count the number of rows
 */
public record RowInequalities(Rows rows, RowModel model, long count) implements Inequalities {
    /** A weight keeps its sign, with a margin for rounding, if the step takes less than this share of it. */
    private static final double KEPT = 0.95;

    private record Violator(Inequality inequality, double margin) implements Serializable {}

    private static Inequality of(Block block, int i, int sign) {
        return new Inequality(block.number()[i], sign < 0 ? Dense.scaled(block.row(i), -1) : block.row(i), sign == 0);
    }

    @Override
    public Sample sample(int size) {
        RowModel response = model;
        double[] shares = count <= size ? Dense.filled(3, 1) : shares(rows, model, size);
        return new Sample(
                rows.collect((block, scratch, out) -> {
                    for (int i = 0; i < block.rows(); i++) {
                        int sign = response.recession(block.y()[i]);
                        // Multiples of the golden ratio spread evenly over [0, 1), whatever the data's period.
                        if (((block.number()[i] * 0x9E3779B97F4A7C15L) >>> 11) * 0x1p-53 < shares[sign + 1]) {
                            out.add(of(block, i, sign));
                        }
                    }
                }),
                count <= size);
    }

    /** The share to take of each sign, so that rare events are as well represented as the rest. */
    private static double[] shares(Rows data, RowModel response, double target) {
        double[] counts = data.sum(1, 3, (block, scratch, out) -> {
            for (double y : block.y()) {
                out[0][response.recession(y) + 1]++;
            }
        })[0];
        return Arrays.stream(counts).map(count -> target / 2 / count).toArray();
    }

    @Override
    public List<Inequality> violators(Face face, int most) {
        ConeMargins margins = new ConeMargins(face, model);
        Rows.Merge<List<Violator>> worst = (earlier, later) -> {
            earlier.addAll(later);
            earlier.sort(Comparator.comparingDouble(Violator::margin));
            return new ArrayList<>(earlier.subList(0, Math.min(most, earlier.size())));
        };
        List<Violator> found = rows.fold(
                ArrayList::new,
                (block, scratch, out) -> {
                    double[] margin = margins.of(block, scratch);
                    double[] reach = face.span().length == 0 ? margin : margins.reach(block, scratch);
                    for (int i = 0; i < block.rows(); i++) {
                        if (face.isContradictedBy(margin[i], reach[i])) {
                            out.add(new Violator(of(block, i, margins.model().recession(block.y()[i])), margin[i]));
                        }
                    }
                    if (out.size() > 4 * most) {
                        List<Violator> kept = worst.join(out, List.of());
                        out.clear();
                        out.addAll(kept);
                    }
                },
                worst);
        return worst.join(found, List.of()).stream().map(Violator::inequality).toList();
    }

    /** A count of rows, and the numbers of as many as may be listed. */
    private static final class Listing implements Serializable {
        private static final long serialVersionUID = 1L;

        private final List<long[]> numbers = new ArrayList<>();
        private long count;

        Listing add(List<long[]> more, long moreCount, long most) {
            if (count < most && moreCount > 0) {
                numbers.addAll(more);
            }
            count += moreCount;
            return this;
        }
    }

    @Override
    public Owners separated(Face face) {
        ConeMargins margins = new ConeMargins(face, model);
        long most = rows.mostListed();
        Listing all = rows.fold(
                Listing::new,
                (block, scratch, out) -> {
                    double[] margin = margins.of(block, scratch);
                    long[] own = IntStream.range(0, block.rows())
                            .filter(i -> margin[i] > face.tie())
                            .mapToLong(i -> block.number()[i])
                            .toArray();
                    out.add(List.of(own), own.length, most);
                },
                (earlier, later) -> earlier.add(later.numbers, later.count, most));
        return new Owners(
                all.count, all.numbers.stream().flatMapToLong(Arrays::stream).toArray(), all.count == count);
    }

    /** A scoring step d gives the weights u − W·x'd, whose combination of the rows is zero. It is a proof if none turns. */
    @Override
    public boolean areRuledOutAt(Expansion fit) {
        double[] gamma = fit.point();
        double[] step = fit.metric().solve(fit.gradient());
        RowModel response = model;
        return rows.sum(1, 1, (block, s, turned) -> {
                    s.predict(block, gamma);
                    response.evaluate(block, s);
                    s.multiply(block, step, s.spare);
                    for (int i = 0; i < block.rows(); i++) {
                        if (s.weight[i] * s.spare[i] * s.score[i] > KEPT * s.score[i] * s.score[i]
                                && response.recession(block.y()[i]) != 0) {
                            turned[0][0]++;
                        }
                    }
                })[0][0]
                == 0;
    }
}
