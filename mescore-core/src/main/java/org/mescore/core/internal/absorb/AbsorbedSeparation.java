package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Newton;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;

/**
 * Finds the separated rows without listing inequalities. Newton's method on Σ log σ(sᵢxᵢ'b) either gives positive weights whose
 * combination of the rows is zero, which proves overlap, or shows rows that keep rising. Those are separated only if the others are
 * proved to overlap, and a direction that changes none of the others is checked to raise them all.
 *
 * @param rest the rows that overlap
 * @param start a point that fits them fairly, if one was met
 */
record AbsorbedSeparation(
        OneSidedLevels oneSided, BitSet separated, double[] direction, RowSubset rest, Optional<double[]> start) {
    /** On columns within [−1, 1] and a direction of a size near 1, a row that moves less than this does not move. */
    static final double TIE = 1e-9;

    /** A row with a smaller share of its weight as its score no longer steers a step, and so proves nothing. */
    private static final double FAR = 1e-9;
    /** A step that takes less than this share of every score leaves them their signs, with a margin for rounding. */
    private static final double KEPT = 0.5;

    private static final double RISING = 0.3;
    private static final double AT_REST = 1e-3;
    /** The least margin of a separated row must be this many times what any other row moves. */
    private static final double CLEAR = 1e6;

    private static final int QUICK_STEPS = 10;
    private static final int MAX_STEPS = 80;
    private static final int MAX_ROUNDS = 12;

    /** Where a probe ended, and the rows that it did not prove to overlap, by their indices in its subset. */
    private record Probe(double[] point, double[] step, BitSet doubtful) {}

    /** The model's own likelihood. It is tried before the logistic one, since its steps also serve the fit. */
    record Own(RowModel model, Function<RowSubset, double[]> origin) {}

    /** The verdict, or empty if neither overlap nor a direction could be verified. */
    static Optional<AbsorbedSeparation> of(RowSubset all, byte[] given, @Nullable Own own) {
        GroupedRows grouped = all.grouped();
        OneSidedLevels oneSided = OneSidedLevels.of(grouped, given);
        int[] live = oneSided.left();
        RowSubset alive = live.length == grouped.rows ? all : RowSubset.of(grouped.select(live));
        Optional<double[]> start = Optional.ofNullable(own)
                .map(model ->
                        probe(alive, model.model, select(given, live), model.origin.apply(alive), QUICK_STEPS, false))
                .filter(probe -> probe.doubtful.isEmpty())
                .map(probe -> Dense.plus(probe.point, 1, probe.step));
        if (start.isPresent()) {
            return finish(all, given, oneSided, live, alive, new double[grouped.size()], start);
        }
        byte[] signs = given.clone();
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Probe first = logisticProbe(alive, select(signs, live), round > 0);
            int[] rest = live;
            RowSubset part = alive;
            for (Probe probe = first;
                    !probe.doubtful.isEmpty();
                    probe = logisticProbe(part, select(signs, rest), true)) {
                BitSet doubtful = probe.doubtful;
                rest = GroupedRows.select(
                        rest,
                        IntStream.range(0, rest.length)
                                .filter(k -> !doubtful.get(k))
                                .toArray());
                part = RowSubset.of(grouped.select(rest));
            }
            if (rest.length < live.length) {
                // A row that the overlapping ones span overlaps too.
                double[] moves = grouped.times(part.nullDirections(1)[0]);
                int[] spanned = Arrays.stream(live)
                        .filter(i -> Math.abs(moves[i]) <= TIE)
                        .toArray();
                part = spanned.length == rest.length ? part : RowSubset.of(grouped.select(spanned));
                rest = spanned;
            }
            for (double[] direction : rest.length == live.length
                    ? new double[1][grouped.size()]
                    : part.nullDirections(first.point, first.step)) {
                Optional<AbsorbedSeparation> verdict = finish(
                        all,
                        given,
                        oneSided,
                        rest,
                        part,
                        Dense.scaled(direction, 1 / Math.max(Double.MIN_NORMAL, Dense.maxAbs(direction))),
                        Optional.empty());
                if (verdict.isPresent()) {
                    return verdict;
                }
            }
            // Every direction of recession leaves those rows alone, so as equalities they change no answer, and they no
            // longer drift.
            if (round > 0 && Arrays.stream(rest).allMatch(i -> signs[i] == 0)) {
                break;
            }
            Arrays.stream(rest).forEach(i -> signs[i] = 0);
        }
        return Optional.empty();
    }

    private static byte[] select(byte[] signs, int[] rows) {
        byte[] chosen = new byte[rows.length];
        for (int k = 0; k < rows.length; k++) {
            chosen[k] = signs[rows[k]];
        }
        return chosen;
    }

    /** Checks a direction against every row. */
    private static Optional<AbsorbedSeparation> finish(
            RowSubset all,
            byte[] signs,
            OneSidedLevels oneSided,
            int[] rest,
            RowSubset part,
            double[] found,
            Optional<double[]> start) {
        BitSet separated = new BitSet();
        separated.set(0, signs.length);
        Arrays.stream(rest).forEach(separated::clear);
        double[] direction = oneSided.extend(all.grouped(), signs, found);
        double[] moves =
                separated.isEmpty() ? new double[signs.length] : all.grouped().times(direction);
        double stray =
                Arrays.stream(rest).mapToDouble(i -> Math.abs(moves[i])).max().orElse(0);
        return Optional.of(new AbsorbedSeparation(oneSided, separated, direction, part, start))
                .filter(verdict ->
                        separated.stream().allMatch(i -> signs[i] * moves[i] > Math.max(TIE, CLEAR * stray)));
    }

    /** Probes rows as logistic ones of weight 1, with a response of ½ where they have no sign. */
    private static Probe logisticProbe(RowSubset part, byte[] signs, boolean patient) {
        return probe(
                new RowSubset(part.grouped().withBlocks(blocks(signs)), part.redundancy(), part.direct()),
                RowModel.of(Family.BINOMIAL, Link.LOGIT),
                signs,
                new double[part.grouped().size()],
                MAX_STEPS,
                patient);
    }

    static List<Block> blocks(byte[] signs) {
        return IntStream.iterate(0, from -> from < signs.length, from -> from + Block.ROWS)
                .mapToObj(from -> {
                    double[] y = IntStream.range(from, Math.min(signs.length, from + Block.ROWS))
                            .mapToDouble(i -> (1 + signs[i]) / 2.0)
                            .toArray();
                    double[] ones = Dense.filled(y.length, 1);
                    return Block.of(new double[0][], y, ones, ones, new double[y.length], new long[y.length]);
                })
                .toList();
    }

    /** A {@code patient} probe goes on until the rising rows are far out, since a thin overlap can mimic separation for a while. */
    private static Probe probe(
            RowSubset part, RowModel model, byte[] signs, double[] origin, int steps, boolean patient) {
        BitSet signed = new BitSet();
        IntStream.range(0, signs.length).filter(i -> signs[i] != 0).forEach(signed::set);
        Probe[] latest = {new Probe(origin, new double[origin.length], signed)};
        if (signed.isEmpty()) {
            return latest[0];
        }
        double[] priors = part.grouped().flat(Block::weight);
        Newton.maximize(
                point -> new AbsorbedExpansion(part, model, point, null),
                origin,
                (iteration, point, local, step, distance) -> {
                    double[] changes = part.grouped().times(step);
                    BitSet doubtful = new BitSet();
                    boolean kept = local.metric().isRegular();
                    boolean settled = true;
                    for (int i = 0; i < signs.length; i++) {
                        if (signs[i] != 0) {
                            boolean far = !(signs[i] * local.scores[i] > FAR * priors[i]);
                            boolean rising = signs[i] * changes[i] > RISING;
                            kept &= far || local.weights[i] * changes[i] / local.scores[i] < KEPT;
                            settled &= far || (rising && !patient) || Math.abs(changes[i]) < AT_REST;
                            if (far || rising) {
                                doubtful.set(i);
                            }
                        }
                    }
                    if (kept) {
                        doubtful.stream()
                                .filter(i -> signs[i] * local.scores[i] > FAR * priors[i])
                                .boxed()
                                .toList()
                                .forEach(doubtful::clear);
                    }
                    latest[0] = new Probe(point, step, kept || !doubtful.isEmpty() ? doubtful : signed);
                    return (kept && doubtful.isEmpty()) || (settled && !doubtful.isEmpty()) || iteration == steps;
                });
        return latest[0];
    }
}
