package org.mescore.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mescore.api.internal.CoefficientTable;

/** A solver's result. Immutable. A number that does not exist is NaN. */
public final class Fit {
    private final FitParts parts;

    private Fit(FitParts parts) {
        this.parts = parts;
    }

    /** Starts a result. The method, options and level are filled in by {@link Solver#fit}. */
    public static Builder builder(Status status, List<Coefficient> coefficients) {
        return new Builder(new FitParts()).status(status).coefficients(coefficients);
    }

    /** Starts a result that has no estimates. */
    public static Builder withoutAnswer(Status status, List<String> terms) {
        return builder(
                status,
                terms.stream()
                        .map(term -> Coefficient.without(term, State.UNDETERMINED))
                        .toList());
    }

    public Builder toBuilder() {
        return new Builder(parts.copy());
    }

    /** The id of the solver that gave this result. */
    public String method() {
        return parts.method;
    }

    /** The options in force, defaults included. */
    public Map<String, String> options() {
        return parts.options;
    }

    public Status status() {
        return parts.status;
    }

    /** Rows used, whatever their weights; 0 for a problem without rows. */
    public long observations() {
        return parts.observations;
    }

    public int iterations() {
        return parts.iterations;
    }

    /** Unpenalised, with its constants; the supremum where the estimate is at infinity. */
    public double logLikelihood() {
        return parts.logLikelihood;
    }

    public double deviance() {
        return parts.deviance;
    }

    /** AIC, AICc and BIC, from the unpenalised log-likelihood. */
    public Criteria criteria() {
        return parts.criteria;
    }

    /** The estimated dispersion, or 1 where the family fixes it. */
    public double dispersion() {
        return parts.dispersion;
    }

    /** Degrees of freedom of the t distribution behind the tests; infinite where they use the normal. */
    public double degreesOfFreedom() {
        return parts.degreesOfFreedom;
    }

    public List<Coefficient> coefficients() {
        return parts.coefficients;
    }

    /**
     * The coefficient with this name.
     *
     * @throws InputException if there is none
     */
    public Coefficient coefficient(String term) {
        return coefficients().stream()
                .filter(c -> c.term().equals(term))
                .findFirst()
                .orElseThrow(() -> new InputException("The fit has no term '" + term + "'."
                        + Wording.hint(
                                term,
                                coefficients().stream().map(Coefficient::term).toList())));
    }

    /** The estimates in the order of {@link #coefficients()}. */
    public double[] estimates() {
        return coefficients().stream().mapToDouble(Coefficient::estimate).toArray();
    }

    /** The estimates' covariance in the order of {@link #coefficients()}, with NaN for those that are not finite. */
    public Optional<double[][]> covariance() {
        return Optional.ofNullable(parts.covariance).map(Fit::copy);
    }

    /** Where the iteration stopped in a fit without an answer. This is no estimate; studies predict from it. */
    public Optional<double[]> lastIterate() {
        return Optional.ofNullable(parts.lastIterate).map(double[]::clone);
    }

    /** All the model's working coordinates, if it has some that the coefficients do not report, such as absorbed levels. They are not saved. */
    public Optional<double[]> workingPoint() {
        return Optional.ofNullable(parts.workingPoint).map(double[]::clone);
    }

    /** The covariance of {@link #workingPoint()}, if the model needs that for its predictions. It is not saved. */
    public Optional<double[][]> workingCovariance() {
        return Optional.ofNullable(parts.workingCovariance).map(Fit::copy);
    }

    /** The random effects' standard deviations, and each group's effect. */
    public RandomPart random() {
        return parts.random;
    }

    /** The method behind the coefficients' limits and all p-values. */
    public Intervals intervals() {
        return parts.intervals;
    }

    /** The confidence level of all intervals. */
    public double level() {
        return parts.level;
    }

    /** Joint tests of the terms that have several coefficients. */
    public List<TermTest> termTests() {
        return parts.termTests;
    }

    /** The contrasts that were asked for, with the same kind of interval as the coefficients. */
    public List<Coefficient> contrasts() {
        return parts.contrasts;
    }

    /** The marginal effects that were asked for. Their limits and tests are Wald's, by the delta method. */
    public List<Margin> margins() {
        return parts.margins;
    }

    public StandardErrors standardErrors() {
        return parts.standardErrors;
    }

    /** The number of independent units behind robust or clustered errors; otherwise 0. */
    public double clusters() {
        return parts.clusters;
    }

    /** The number of imputations whose fits were pooled, or 0. The observations are then those of one. */
    public int imputations() {
        return parts.imputations;
    }

    /** A coefficient's profile in ascending order, if {@link Settings#withProfileCurves} asked for it; else empty. */
    public List<ProfilePoint> profile(String term) {
        return parts.profiles.getOrDefault(term, List.of());
    }

    /** The diagnosis of the data, if one was made. */
    public Optional<Separation> separation() {
        return Optional.ofNullable(parts.separation);
    }

    public Details details() {
        return parts.details;
    }

    /** Sentences that explain the result. */
    public List<String> notes() {
        return Collections.unmodifiableList(parts.notes);
    }

    /** Sentences on anything that was dropped, replaced or in doubt. */
    public List<String> warnings() {
        return Collections.unmodifiableList(parts.warnings);
    }

    /** The method, status, coefficient table, notes and warnings, for people to read. */
    @Override
    public String toString() {
        return CoefficientTable.summary(this);
    }

    private static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    /** Collects the parts of a {@link Fit}; each method sets what the fit's method of that name returns. */
    public static final class Builder {
        private final FitParts parts;

        private Builder(FitParts parts) {
            this.parts = parts;
        }

        public Builder method(String value) {
            parts.method = value;
            return this;
        }

        public Builder options(Map<String, String> value) {
            parts.options = Collections.unmodifiableMap(new LinkedHashMap<>(value));
            return this;
        }

        public Builder status(Status value) {
            parts.status = value;
            return this;
        }

        public Builder observations(long value) {
            parts.observations = value;
            return this;
        }

        public Builder iterations(int value) {
            parts.iterations = value;
            return this;
        }

        public Builder logLikelihood(double value) {
            parts.logLikelihood = value;
            return this;
        }

        public Builder deviance(double value) {
            parts.deviance = value;
            return this;
        }

        public Builder criteria(Criteria value) {
            parts.criteria = value;
            return this;
        }

        public Builder dispersion(double value) {
            parts.dispersion = value;
            return this;
        }

        public Builder degreesOfFreedom(double value) {
            parts.degreesOfFreedom = value;
            return this;
        }

        public Builder coefficients(List<Coefficient> value) {
            parts.coefficients = List.copyOf(value);
            return this;
        }

        public Builder covariance(double[][] value) {
            parts.covariance = Fit.copy(value);
            return this;
        }

        public Builder lastIterate(double[] value) {
            parts.lastIterate = value.clone();
            return this;
        }

        public Builder workingPoint(double[] value) {
            parts.workingPoint = value.clone();
            return this;
        }

        public Builder workingCovariance(double[][] value) {
            parts.workingCovariance = Fit.copy(value);
            return this;
        }

        public Builder random(RandomPart value) {
            parts.random = value;
            return this;
        }

        public Builder intervals(Intervals value) {
            parts.intervals = value;
            return this;
        }

        public Builder level(double value) {
            parts.level = value;
            return this;
        }

        public Builder termTests(List<TermTest> value) {
            parts.termTests = List.copyOf(value);
            return this;
        }

        public Builder profiles(Map<String, List<ProfilePoint>> value) {
            parts.profiles = value.entrySet().stream()
                    .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, e -> List.copyOf(e.getValue())));
            return this;
        }

        public Builder contrasts(List<Coefficient> value) {
            parts.contrasts = List.copyOf(value);
            return this;
        }

        public Builder margins(List<Margin> value) {
            parts.margins = List.copyOf(value);
            return this;
        }

        public Builder standardErrors(StandardErrors kind, double units) {
            parts.standardErrors = kind;
            parts.clusters = units;
            return this;
        }

        public Builder imputations(int value) {
            parts.imputations = value;
            return this;
        }

        public Builder separation(Separation value) {
            parts.separation = value;
            return this;
        }

        public Builder details(Details value) {
            parts.details = value;
            return this;
        }

        /** Adds a note. */
        public Builder note(String sentence) {
            parts.notes.add(sentence);
            return this;
        }

        /** Adds a warning. */
        public Builder warning(String sentence) {
            parts.warnings.add(sentence);
            return this;
        }

        public Fit build() {
            return new Fit(parts.copy());
        }
    }
}
