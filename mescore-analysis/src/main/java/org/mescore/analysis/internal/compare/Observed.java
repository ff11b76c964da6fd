package org.mescore.analysis.internal.compare;

import org.mescore.core.model.Description;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.core.Predictor;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;

/** What scoring and folding may see of a model's rows. Indices count among the complete rows, from 0. */
final class Observed {
    private final ModelFrame frame;

    private final ModelType type;
private final List<double[]> times;

    Observed(ModelFrame frame, ModelType type) {
        this.frame = frame;
        this.type = type;
        // In Fine and Gray's model a row with a competing outcome outlasts every event (Wolbers et al. 2009).
        times = type.description().competing() != Description.Competing.SUBDISTRIBUTION
                ? frame.times()
                : List.of(IntStream.range(0, frame.rows())
                        .mapToDouble(i -> frame.competes(i) ? Double.POSITIVE_INFINITY : frame.times().get(0)[i])
                        .toArray());
    }

    int rows() {
        return frame.rows();
    }

    long rowNumber(int i) {
        return frame.rowNumber(i);
    }

    double[] row(int i) {
        return frame.row(i);
    }

    double response(int i) {
        return frame.response(i);
    }

    double trials(int i) {
        return frame.trials(i);
    }

    double weight(int i) {
        return frame.weight(i);
    }

    double offset(int i) {
        return frame.offset(i);
    }

    /** The group of the random effects that folds keep whole: that of the fewest levels, in which any nested ones lie. */
    Optional<ModelData.Factor> outermostGroup() {
        return frame.groups().stream()
                .min(Comparator.comparingInt(group -> group.labels().size()));
    }

    /** The number of a row's stratum, or of its level in the outermost group. */
    int stratum(int i) {
        return frame.groups().isEmpty()
                ? frame.stratum(i)
                : outermostGroup().orElseThrow().codes()[i];
    }

    List<double[]> times() {
        return times;
}

    List<String> columns() {
        return frame.coding().names();
    }

    List<String> levels() {
        return frame.levels();
    }

    List<String> labels() {
        return frame.labels();
    }

    /** A fit's means of some of its own rows, in the limit where its estimate is at infinity. */
    double[] fitted(LikelihoodProblem problem, Methods.Attempt attempt, Supplier<Predictor> predictor, int[] rows) {
        return new RowResults(frame, type, problem, attempt).means(predictor, rows);
    }

    /** Some rows without one event of one of them and one other trial of another. The rest of a grouped or copied row stays. */
    ModelData withoutPair(int[] sample, int event, int other) {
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
