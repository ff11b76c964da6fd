package org.mescore.core.internal.absorb;

import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;

/** The easy part of separation: levels whose rows all have one sign. Taking them out may leave more such levels.
 *
 * @param round for each row, when it was taken out, counting from 1; 0 if it was not
 * @param owner the coordinate of the level that took it out
 * @param pure for each level, the one sign of all its rows, or 0
 */
record OneSidedLevels(int[] round, int[] owner, int rounds, byte[] pure) {
    /** What a longer chain leaves is found by iteration. */
    private static final int MAX_ROUNDS = 100;

    private static final int RISING = 1;
    private static final int FALLING = 2;

    static OneSidedLevels of(GroupedRows grouped, byte[] signs) {
        int[] round = new int[grouped.rows];
        int[] owner = new int[grouped.rows];
        byte[] pure = new byte[grouped.effects()];
        int rounds = 0;
        for (boolean changed = true; changed && rounds < MAX_ROUNDS; rounds += changed ? 1 : 0) {
            int[] seen = new int[grouped.effects()];
            for (int factor = 0; factor <= grouped.codes.length; factor++) {
                for (int i = 0; i < grouped.rows; i++) {
                    seen[grouped.coordinate(factor, i)] |=
                            round[i] > 0 ? 0 : (signs[i] >= 0 ? RISING : 0) | (signs[i] <= 0 ? FALLING : 0);
                }
            }
            for (int k = 0; k < pure.length && rounds == 0; k++) {
                pure[k] = (byte) (seen[k] == RISING ? 1 : seen[k] == FALLING ? -1 : 0);
            }
            changed = false;
            for (int factor = 0; factor <= grouped.codes.length; factor++) {
                for (int i = 0; i < grouped.rows; i++) {
                    if (round[i] == 0 && seen[grouped.coordinate(factor, i)] != (RISING | FALLING)) {
                        round[i] = rounds + 1;
                        owner[i] = grouped.coordinate(factor, i);
                        changed = true;
                    }
                }
            }
        }
        return new OneSidedLevels(round, owner, rounds, pure);
    }

    int[] left() {
        return IntStream.range(0, round.length).filter(i -> round[i] == 0).toArray();
    }

    /** Moves the levels that were taken out, the latest first, until a direction separates all their rows too. No other row changes. */
    double[] extend(GroupedRows grouped, byte[] signs, double[] direction) {
        double[] extended = direction.clone();
        for (int k = rounds; k > 0; k--) {
            double[] moves = grouped.times(extended);
            double[] needed = new double[grouped.effects()];
            for (int i = 0; i < grouped.rows; i++) {
                if (round[i] == k && 1 - signs[i] * moves[i] > Math.abs(needed[owner[i]])) {
                    needed[owner[i]] = signs[i] - moves[i];
                }
            }
            Dense.add(extended, 1, needed, 0, needed.length);
        }
        return extended;
    }
}
