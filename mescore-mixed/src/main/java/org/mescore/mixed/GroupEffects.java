package org.mescore.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mescore.api.Details;
import org.mescore.api.InputException;
import org.mescore.api.RandomPart;
import org.mescore.core.kit.Dense;

/** The groups' likeliest effects b = Λu at one point, with their conditional covariances and their derivatives in that point. */
record GroupEffects(Laplace.Modes modes, List<Levels> all) {
    /**
     * Those of one grouping, for its standardised columns.
     *
     * @param values for each level and effect: b, its covariance with the level's effects, and its gradient
     */
    record Levels(Covariance covariance, List<String> labels, double[] values) {
        private int width() {
            return values.length / labels.size() / covariance.size();
        }

        /** For z'b in one level: its value, its conditional variance, and then its gradient. */
        double[] combined(int level, double[] z) {
            int width = width();
            double[] sum = new double[width];
            for (int t = 0; t < z.length; t++) {
                int at = (level * z.length + t) * width;
                for (int k = 0; k < width; k++) {
                    sum[k] += z[t] * values[at + k];
                }
            }
            double[] combined = Arrays.copyOfRange(sum, z.length - 1, width);
            combined[1] = Dense.dot(z, Arrays.copyOfRange(sum, 1, 1 + z.length));
            combined[0] = sum[0];
            return combined;
        }

        Details details() {
            return covariance
                    .details()
                    .with(
                            "levels",
                            labels.stream()
                                    .map(label -> Details.empty().with("level", label))
                                    .toList())
                    .with("effects", values);
        }

        static Levels of(Details saved) {
            return new Levels(
                    Covariance.of(saved),
                    saved.rows("levels").stream()
                            .map(level -> level.text("level"))
                            .toList(),
                    saved.numbers("effects"));
        }
    }

    static GroupEffects of(Laplace laplace, double[] point, double[] start) {
        Laplace.Modes modes = laplace.modes(point, start)
                .orElseThrow(
                        () -> new InputException("The groups' effects have no likeliest values at these estimates."));
        double[][] slopes = modes.slopes();
        return new GroupEffects(
                modes,
                laplace.rows().groupings().stream()
                        .map(grouping -> levels(grouping, laplace.firstUnknown(grouping), point, modes, slopes))
                        .toList());
    }

    private static Levels levels(Grouping grouping, int first, double[] point, Laplace.Modes modes, double[][] slopes) {
        Covariance covariance = grouping.covariance();
        double[][] factor = covariance.factor(point);
        int size = covariance.size();
        int width = 1 + size + point.length;
        double[] values = new double[grouping.levels() * size * width];
        for (int level = 0; level < grouping.levels(); level++) {
            int start = first + level * size;
            double[][] spread = Dense.sandwich(factor, modes.covariance(start, size));
            for (int r = 0; r < size; r++) {
                int at = (level * size + r) * width;
                System.arraycopy(spread[r], 0, values, at + 1, size);
                for (int c = covariance.blocks()[r]; c <= r; c++) {
                    double u = modes.values()[start + c];
                    values[at] += factor[r][c] * u;
                    values[at + 1 + size + covariance.coordinate(r, c)] += u;
                    for (int j = 0; j < point.length; j++) {
                        values[at + 1 + size + j] += factor[r][c] * slopes[j][start + c];
                    }
                }
            }
        }
        return new Levels(covariance, grouping.labels(), values);
    }

    /** The effects as the user reads them. Their errors add those of the point, whose covariance is given (Booth and Hobert 1998). */
    List<RandomPart.Effect> listed(double[][] ofPoint) {
        List<RandomPart.Effect> listed = new ArrayList<>();
        for (Levels levels : all) {
            Covariance covariance = levels.covariance;
            for (int t = 0; t < covariance.size(); t++) {
                for (int level = 0; level < levels.labels.size(); level++) {
                    double[] own = levels.combined(level, covariance.toUser()[t]);
                    double[] gradient = Arrays.copyOfRange(own, 2, own.length);
                    listed.add(new RandomPart.Effect(
                            covariance.group(),
                            levels.labels.get(level),
                            covariance.terms().get(t),
                            own[0],
                            Math.sqrt(own[1] + Dense.dot(gradient, Dense.times(ofPoint, gradient)))));
                }
            }
        }
        return listed;
    }
}
