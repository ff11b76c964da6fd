package org.mescore.models.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.SetLikelihood;

/** Predicts exp(x'β) in a model without an intercept: against a row of zeros, and against the average row of its data. */
public class Ratios implements Predictor {
    public static final String RELATIVE = "relative";
    private static final String AVERAGE = "averageRow";

    private final Predictor plain;
    private final String noun;

    /** The mean offset and then the columns' means; empty in a model that was saved without them. */
    private final double[] average;

    /** {@code noun} is such as "hazard ratio". */
    public Ratios(Fit fit, Details state, String noun) {
        this.noun = noun;
        plain = Predictor.linear(fit, Link.LOG);
        average = state.asMap().containsKey(AVERAGE) ? state.numbers(AVERAGE) : new double[0];
        if (average.length != 0 && average.length != 1 + fit.coefficients().size()) {
            throw new InputException("its average row does not match its coefficients.");
        }
    }

    /** A state with a model's average row. */
    public static Details state(Details state, SetLikelihood model) {
        Coordinates coordinates = model.coordinates();
        Members members = model.members();
        double[] average = new double[1 + coordinates.allTerms().size()];
        average[0] = Dense.dot(members.offset(), members.copies()) / Dense.sum(members.copies(), members.size());
        int[] kept = coordinates.kept();
        IntStream.range(0, kept.length)
                .forEach(
                        j -> average[1 + kept[j]] = coordinates.columns().get(j).mean());
        return state.with(AVERAGE, average);
    }

    @Override
    public Prediction predict(double[] x, double offset) {
        return plain.predict(Arrays.copyOfRange(x, 1, x.length), offset);
    }

    @Override
    public Map<String, Prediction> quantities(double[] x, double offset) {
        return average.length == 0
                ? Map.of()
                : Map.of(RELATIVE, predict(Dense.plus(x, -1, average), offset - average[0]));
    }

    @Override
    public Optional<String> caveat() {
        String zeros = "against a row whose numbers are 0 and whose factors are at their references.";
        return Optional.of("A prediction is no risk, but the " + noun
                + (average.length == 0
                        ? " " + zeros
                        : " against the average row of the training data. That is the field relative of CSV and JSON, whose mean is "
                                + zeros));
    }
}
