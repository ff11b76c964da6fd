package org.mescore.analysis.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Predictor;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;

/** What scores, folds and observed curves may see of a model's rows. Indices count among the complete rows, from 0. */
public final class Observed {
    private final ModelFrame frame;

    private final ModelType type;
    private final List<double[]> times;

    /** In a bootstrap sample, each row's weight, response and trials; else null. */
    private final double @Nullable [][] drawn;

    public Observed(ModelFrame frame, ModelType type) {
        this(frame, type, null);
    }

    private Observed(ModelFrame frame, ModelType type, double @Nullable [][] drawn) {
        this.drawn = drawn;
        this.frame = frame;
        this.type = type;
        // In Fine and Gray's model a row with a competing outcome outlasts every event (Wolbers et al. 2009).
        times = type.description().competing() != Description.Competing.SUBDISTRIBUTION
                ? frame.times()
                : List.of(IntStream.range(0, frame.rows())
                        .mapToDouble(i -> frame.competes(i)
                                ? Double.POSITIVE_INFINITY
                                : frame.times().get(0)[i])
                        .toArray());
    }

    public int rows() {
        return frame.rows();
    }

    public long rowNumber(int i) {
        return frame.rowNumber(i);
    }

    public double[] row(int i) {
        return frame.row(i);
    }

    public double response(int i) {
        return drawn == null ? frame.response(i) : drawn[1][i];
    }

    public double trials(int i) {
        return drawn == null ? frame.trials(i) : drawn[2][i];
    }

    public double weight(int i) {
        return drawn == null ? frame.weight(i) : drawn[0][i];
    }

    /** The weight of one of a row's observations: 1 unless the weights are no frequencies. */
    public double weightOfOne(int i) {
        return frame.weightsAreCopies() ? 1 : frame.weight(i);
    }

    /** Whether rows form matched sets or the groups of random effects, each of which is one unit. */
    public boolean keepsSets() {
        return type.description().strata() == Description.Strata.UNITS
                || !frame.groups().isEmpty();
    }

    /** The number of a row's stratum, within which it is ranked. */
    public int baseline(int i) {
        return frame.stratum(i);
    }

    /** The response and the strata of some rows, without columns or offset. */
    public ModelData outcomes(int[] rows) {
        ModelData data =
                frame.data(rows).withOnly(column -> false).withIntercept(true).withRandom(List.of());
        return data.offset().isEmpty() ? data : data.withOffset(new double[rows.length]);
    }

    /** All the rows, as a model takes them. */
    public ModelData data() {
        if (drawn == null) {
            return frame.data();
        }
        ModelData data = frame.data().withWeights(drawn[0]);
        return frame.isGrouped() ? data.withResponse(data.responseName(), List.of(drawn[1], drawn[2])) : data;
    }

    /** The number of observations that a bootstrap sample draws; a row with a weight that is not a whole number of copies is one. */
    public double units(int i) {
        return frame.count(i) == Math.rint(frame.count(i)) ? frame.count(i) : 1;
    }

    /** A bootstrap sample of the observations, each trial of a grouped row and each copy among them, as other weights and counts of the same rows. */
    public Observed resampled(Random random) {
        double[] ends = new double[rows()];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = (i == 0 ? 0 : ends[i - 1]) + units(i);
        }
        double[] times = new double[rows()];
        double[] events = new double[rows()];
        int total = (int) ends[rows() - 1];
        for (int k = 0; k < total; k++) {
            double place = random.nextInt(total) + 0.5;
            int i = -Arrays.binarySearch(ends, place) - 1;
            times[i]++;
            events[i] += (ends[i] - place) / units(i) < response(i) / trials(i) ? 1 : 0;
        }
        double[][] sample = new double[3][rows()];
        for (int i = 0; i < rows(); i++) {
            boolean counted = frame.isGrouped() && times[i] > 0 && units(i) > 1;
            sample[0][i] =
                    times[i] == 0 ? 0 : counted ? weight(i) * trials(i) / units(i) : weight(i) * times[i] / units(i);
            sample[1][i] = counted ? events[i] : response(i);
            sample[2][i] = counted ? times[i] : trials(i);
        }
        return new Observed(frame, type, sample);
    }

    public double offset(int i) {
        return frame.offset(i);
    }

    /** The group of the random effects that folds keep whole: that of the fewest levels, in which any nested ones lie. */
    public Optional<ModelData.Factor> outermostGroup() {
        return frame.groups().stream()
                .min(Comparator.comparingInt(group -> group.labels().size()));
    }

    /** The number of a row's stratum, or of its level in the outermost group. */
    public int stratum(int i) {
        return frame.groups().isEmpty()
                ? frame.stratum(i)
                : outermostGroup().orElseThrow().codes()[i];
    }

    /** Any start times, and the stop times. */
    public List<double[]> followUp() {
        return frame.times();
    }

    public boolean competes(int i) {
        return frame.competes(i);
    }

    /** How many observations a row stands for. */
    public double count(int i) {
        return frame.count(i);
    }

    /** The row's index in the table. */
    public int place(int i) {
        return frame.place(i);
    }

    /** Whether the observations are independent, and any weights their frequencies. */
    public boolean areIndependent() {
        return !frame.isClustered() && frame.survey().isEmpty() && frame.weightsAreCopies();
    }

    public List<ModelData.Factor> factors() {
        return frame.factors();
    }

    public List<String> warnings() {
        return frame.warnings();
    }

    /** The times by which rows are ranked. */
    public List<double[]> times() {
        return times;
    }

    public List<String> columns() {
        return frame.coding().names();
    }

    public List<String> levels() {
        return frame.levels();
    }

    public List<String> labels() {
        return frame.labels();
    }

    /** A fit's means of some of its own rows, in the limit where its estimate is at infinity. */
    public double[] fitted(
            LikelihoodProblem problem, Methods.Attempt attempt, Supplier<Predictor> predictor, int[] rows) {
        return new RowResults(frame, type, problem, attempt).means(predictor, rows);
    }

    /** Some rows without one event of one of them and one other trial of another. The rest of a grouped or copied row stays. */
    public ModelData withoutPair(int[] sample, int event, int other) {
        if (frame.count(event) <= 1 && frame.count(other) <= 1) {
            return frame.data(
                    Arrays.stream(sample).filter(i -> i != event && i != other).toArray());
        }
        // A grouped row becomes its events and its other trials.
        int parts = frame.isGrouped() ? 2 : 1;
        int[] rows = IntStream.range(0, parts * sample.length)
                .map(k -> sample[k / parts])
                .toArray();
        double[] weights = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            int i = rows[k];
            double trials = parts == 1 ? 1 : k % 2 == 0 ? response(i) : trials(i) - response(i);
            boolean left = (i == event && k % parts == 0) || (i == other && k % parts == parts - 1);
            weights[k] = Math.max(0, weight(i) * (trials - (left ? trials(i) / Math.max(1, frame.count(i)) : 0)));
        }
        ModelData data = frame.data(rows).withWeights(weights);
        return parts == 1
                ? data
                : data.withResponse(
                        data.responseName(),
                        IntStream.range(0, rows.length)
                                .mapToDouble(k -> 1 - k % 2)
                                .toArray());
    }
}
