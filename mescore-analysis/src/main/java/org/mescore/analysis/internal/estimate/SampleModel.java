package org.mescore.analysis.internal.estimate;

import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;
import org.mescore.api.Interval;
import org.mescore.api.Parameter;

/** A distribution's log-likelihood on one sample, through its sufficient statistics, over all its parameters. */
sealed interface SampleModel {
    /** The parameters, with the spans of Calcagnì et al. (2019), widened where they would miss the root. */
    List<Parameter> parameters(double[] guess);

    /** The maximum-likelihood estimate or a point near it, given the parameters that are not NaN. */
    double[] guess(double[] known);

    double logLikelihood(double[] theta);

    double[] score(double[] theta);

    double[][] hessian(double[] theta);

    /** For a sample of one outcome, the values at which the log-likelihood is within a drop of its supremum. */
    default Optional<Interval> nearEdge(double drop) {
        return Optional.empty();
    }

    private static Parameter positive(String name, double top, double root) {
        return Parameter.named(name)
                .withDomain(Interval.POSITIVE)
                .withSpan(0, Double.isFinite(root) && root > 0.9 * top ? 2 * root : top);
    }

    /** {@code squares} is the sum of squared deviations from the mean. */
    record Normal(double n, double mean, double squares, double min, double max) implements SampleModel {
        @Override
        public List<Parameter> parameters(double[] guess) {
            double spread = max > min ? max - min : guess[1] > 0 ? guess[1] : 1;
            double margin = max > min ? 0 : spread;
            return List.of(
                    Parameter.named("mean").withSpan(min - margin, max + margin), positive("sd", spread, guess[1]));
        }

        private double around(double centre) {
            return squares + n * (mean - centre) * (mean - centre);
        }

        @Override
        public double[] guess(double[] known) {
            double centre = Double.isNaN(known[0]) ? mean : known[0];
            return new double[] {centre, Double.isNaN(known[1]) ? Math.sqrt(around(centre) / n) : known[1]};
        }

        @Override
        public double logLikelihood(double[] t) {
            return -n * Math.log(t[1] * Math.sqrt(2 * Math.PI)) - around(t[0]) / (2 * t[1] * t[1]);
        }

        @Override
        public double[] score(double[] t) {
            return new double[] {n * (mean - t[0]) / (t[1] * t[1]), (around(t[0]) / (t[1] * t[1]) - n) / t[1]};
        }

        @Override
        public double[][] hessian(double[] t) {
            double variance = t[1] * t[1];
            double cross = -2 * n * (mean - t[0]) / (variance * t[1]);
            return new double[][] {{-n / variance, cross}, {cross, (n - 3 * around(t[0]) / variance) / variance}};
        }
    }

    /** {@code constant} is −Σ log y!. */
    record Counts(double n, double sum, double max, double constant) implements SampleModel {
        @Override
        public List<Parameter> parameters(double[] guess) {
            return List.of(positive("rate", Math.max(1, max), guess[0]));
        }

        @Override
        public double[] guess(double[] known) {
            return new double[] {sum / n};
        }

        @Override
        public Optional<Interval> nearEdge(double drop) {
            return Optional.of(new Interval(0, drop / n));
        }

        @Override
        public double logLikelihood(double[] t) {
            return sum * Math.log(t[0]) - n * t[0] + constant;
        }

        @Override
        public double[] score(double[] t) {
            return new double[] {sum / t[0] - n};
        }

        @Override
        public double[][] hessian(double[] t) {
            return new double[][] {{-sum / t[0] / t[0]}};
        }
    }

    /** {@code constant} is the sum of the logarithms of the binomial coefficients. */
    record Trials(double successes, double failures, double constant) implements SampleModel {
        @Override
        public List<Parameter> parameters(double[] guess) {
            return List.of(Parameter.named("probability")
                    .withDomain(new Interval(0, 1))
                    .withSpan(0, 1));
        }

        @Override
        public double[] guess(double[] known) {
            return new double[] {successes / (successes + failures)};
        }

        @Override
        public Optional<Interval> nearEdge(double drop) {
            return Optional.of(
                    successes == 0
                            ? new Interval(0, -Math.expm1(-drop / failures))
                            : new Interval(Math.exp(-drop / successes), 1));
        }

        @Override
        public double logLikelihood(double[] t) {
            return successes * Math.log(t[0]) + failures * Math.log1p(-t[0]) + constant;
        }

        @Override
        public double[] score(double[] t) {
            return new double[] {successes / t[0] - failures / (1 - t[0])};
        }

        @Override
        public double[][] hessian(double[] t) {
            return new double[][] {{-successes / t[0] / t[0] - failures / (1 - t[0]) / (1 - t[0])}};
        }
    }

    /** {@code gap} is the logarithm of the mean less the mean of the logarithms, which is 0 for a constant sample. */
    record Amounts(double n, double mean, double gap) implements SampleModel {
        /** What the paper adds to each rough estimate for the top of its support. */
        private static final double MARGIN = 3;

        @Override
        public List<Parameter> parameters(double[] guess) {
            double shape = gap > 0 ? 1 / (2 * gap) : n;
            double rate = shape / mean;
            return List.of(
                    positive("shape", shape + MARGIN, guess[0]),
                    positive("rate", rate + Math.min(MARGIN, 10 * rate), guess[1]));
        }

        @Override
        public double[] guess(double[] known) {
            // Both approximations are Minka's (2002), good to a few percent.
            double digamma = Math.log(mean * known[1]) - gap;
            double shape = !Double.isNaN(known[0])
                    ? known[0]
                    : !Double.isNaN(known[1])
                            ? (digamma >= -2.22 ? Math.exp(digamma) + 0.5 : -1 / (digamma - Digamma.value(1)))
                            : (3 - gap + Math.sqrt((gap - 3) * (gap - 3) + 24 * gap)) / (12 * gap);
            return new double[] {shape, Double.isNaN(known[1]) ? shape / mean : known[1]};
        }

        @Override
        public double logLikelihood(double[] t) {
            return n
                    * (t[0] * Math.log(t[1])
                            - LogGamma.value(t[0])
                            + (t[0] - 1) * (Math.log(mean) - gap)
                            - t[1] * mean);
        }

        @Override
        public double[] score(double[] t) {
            return new double[] {n * (Math.log(t[1] * mean) - gap - Digamma.value(t[0])), n * (t[0] / t[1] - mean)};
        }

        @Override
        public double[][] hessian(double[] t) {
            return new double[][] {{-n * Trigamma.value(t[0]), n / t[1]}, {n / t[1], -n * t[0] / t[1] / t[1]}};
        }
    }
}
