package org.mescore.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that a {@link Fit} and its builder share. Only the lists of sentences change in place. */
final class FitParts implements Cloneable {
    String method = "";
    Map<String, String> options = Map.of();
    Status status = Status.NOT_CONVERGED;
    long observations;
    int iterations;
    double logLikelihood = Double.NaN;
    double deviance = Double.NaN;
    Criteria criteria = Criteria.NONE;
    double dispersion = 1;
    double degreesOfFreedom = Double.POSITIVE_INFINITY;
    List<Coefficient> coefficients = List.of();
    double @Nullable [][] covariance;
    double @Nullable [] lastIterate;
    double @Nullable [] workingPoint;
    double @Nullable [][] workingCovariance;
    RandomPart random = RandomPart.NONE;
    Intervals intervals = Intervals.NONE;
    double level = Settings.defaults().level();
    List<TermTest> termTests = List.of();
    Map<String, List<ProfilePoint>> profiles = Map.of();
    List<Coefficient> contrasts = List.of();
    List<Margin> margins = List.of();
    StandardErrors standardErrors = StandardErrors.MODEL;
    double clusters;
    int imputations;

    @Nullable
    Separation separation;

    Details details = Details.empty();
    List<String> notes = new ArrayList<>();
    List<String> warnings = new ArrayList<>();

    FitParts copy() {
        try {
            FitParts copy = (FitParts) clone();
            copy.notes = new ArrayList<>(notes);
            copy.warnings = new ArrayList<>(warnings);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
