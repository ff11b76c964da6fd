package org.mescore.analysis.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.mescore.analysis.Distribution;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Coefficient;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.Hessian;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.LogLikelihood;
import org.mescore.api.Parameter;
import org.mescore.api.Problem;
import org.mescore.api.Score;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.frame.ModelFrame;

/** A sample's score equations in the parameters that are not known. */
public final class SampleProblem implements Problem {
    private static final String TRIALS = "trials";

    /** Below this many values, a 95% interval by z and the likelihood's sd covers a normal mean less than 93.6% of the time. */
    private static final int FEW = 30;

    private final SampleModel model;
    private final List<Parameter> all;
    /** All parameters: the known ones, and a guess at the others. */
    private final double[] guess;

    private final int[] free;
    private final int observations;
    private final List<String> warnings;
    private final List<String> notes;

    private SampleProblem(
            Column column,
            Distribution distribution,
            Map<String, Double> known,
            List<String> dataWarnings,
            List<String> notes) {
        this.notes = notes;
        double[] cells = column.numbers();
        double trials = known.getOrDefault(TRIALS, 1.0);
        if (trials < 1 || trials != Math.rint(trials) || Double.isInfinite(trials)) {
            throw new InputException(
                    "The number of trials must be a whole number of at least 1, not " + Wording.exact(trials) + ".");
        }
        for (int i = 0; i < cells.length; i++) {
            check(column.name(), i + 1, cells[i], distribution, trials);
        }
        double[] y = Arrays.stream(cells).filter(v -> !Double.isNaN(v)).toArray();
        if (y.length == 0) {
            throw new InputException("Column " + Wording.quote(column.name()) + " has no values.");
        }
        observations = y.length;
        warnings = new ArrayList<>(dataWarnings);
        if (y.length < cells.length) {
            warnings.add(
                    "Dropped " + Wording.count(cells.length - y.length, "missing value") + " of " + cells.length + ".");
        }
        model = model(y, distribution, trials);
        List<Parameter> declared = model.parameters(model.guess(Dense.filled(2, Double.NaN)));
        List<String> names =
                new ArrayList<>(declared.stream().map(Parameter::name).toList());
        free = IntStream.range(0, names.size())
                .filter(j -> !known.containsKey(names.get(j)))
                .toArray();
        guess = model.guess(names.stream()
                .mapToDouble(name -> known.getOrDefault(name, Double.NaN))
                .toArray());
        names.addAll(distribution == Distribution.BINOMIAL ? List.of(TRIALS) : List.of());
        known.forEach((name, value) -> {
            int j = names.indexOf(name);
            if (j < 0) {
                throw new InputException("The " + distribution.label() + " distribution has no parameter "
                        + Wording.quote(name) + "." + Wording.hint(name, names));
            }
            if (j < declared.size() && !declared.get(j).domain().surrounds(value)) {
                throw new InputException("The known " + name + " cannot be " + Wording.exact(value) + ".");
            }
        });
        if (free.length == 0) {
            throw new InputException("Every parameter is known, so there is nothing to estimate.");
        }
        all = model.parameters(guess);
    }

    /** The problem of one column, without its missing values. */
    public static SampleProblem of(Table table, String column, Distribution distribution, Map<String, Double> known) {
        Column values = table.column(column);
        if (distribution != Distribution.BINOMIAL
                || !(values instanceof TextColumn text)
                || text.doubt() != null
                || known.getOrDefault(TRIALS, 1.0) != 1) {
            return new SampleProblem(values, distribution, known, table.warnings(), List.of());
        }
        // Two words are coded as they would be in a regression.
        ModelFrame frame = new ModelFrame(
                table, Formula.parse(Formula.quote(values.name()) + " ~ 1"), ModelType.of(Family.BINOMIAL, Link.LOGIT));
        return new SampleProblem(
                Column.of(
                        values.name(),
                        IntStream.range(0, frame.rows())
                                .mapToDouble(frame::response)
                                .toArray()),
                distribution,
                known,
                frame.warnings().stream()
                        .filter(warning -> !warning.contains("Analysis.withEvent"))
                        .toList(),
                List.of("The probability is that of "
                        + Wording.quote(frame.labels().get(1)) + "."));
    }

    private static void check(String name, int row, double y, Distribution distribution, double trials) {
        boolean count = y >= 0 && y == Math.rint(y);
        String rule = switch (distribution) {
            case NORMAL -> "";
            case POISSON -> count ? "" : "counts";
            case GAMMA -> y > 0 ? "" : "positive numbers";
            case BINOMIAL ->
                count && y <= trials ? "" : "counts of at most " + Wording.exact(trials) + " (the known trials)";
        };
        if (!Double.isNaN(y) && (!rule.isEmpty() || Double.isInfinite(y))) {
            throw new InputException(
                    "Column " + Wording.quote(name) + " must hold " + (rule.isEmpty() ? "finite numbers" : rule)
                            + ", but row " + row + " has " + Wording.exact(y) + ".");
        }
    }

    private static SampleModel model(double[] y, Distribution distribution, double trials) {
        DoubleSummaryStatistics summary = Arrays.stream(y).summaryStatistics();
        double mean = summary.getMin() == summary.getMax() ? y[0] : summary.getAverage();
        return switch (distribution) {
            case NORMAL ->
                new SampleModel.Normal(
                        y.length,
                        mean,
                        Arrays.stream(y).map(v -> (v - mean) * (v - mean)).sum(),
                        summary.getMin(),
                        summary.getMax());
            case POISSON ->
                new SampleModel.Counts(
                        y.length,
                        summary.getSum(),
                        summary.getMax(),
                        -Arrays.stream(y).map(v -> LogGamma.value(v + 1)).sum());
            case GAMMA ->
                new SampleModel.Amounts(
                        y.length,
                        mean,
                        Arrays.stream(y)
                                        .map(v -> (v / mean - 1) - Math.log(v / mean))
                                        .sum()
                                / y.length);
            case BINOMIAL ->
                new SampleModel.Trials(
                        summary.getSum(),
                        trials * y.length - summary.getSum(),
                        Arrays.stream(y)
                                .map(v -> LogGamma.value(trials + 1)
                                        - LogGamma.value(v + 1)
                                        - LogGamma.value(trials - v + 1))
                                .sum());
        };
    }

    /** Whether the likelihood is highest on the edge of the domain, as with a Poisson sample of zeros. */
    public boolean isOnEdge() {
        return Arrays.stream(free).anyMatch(j -> !all.get(j).domain().surrounds(guess[j]));
    }

    /** The estimate on the edge with its profile limits, for counts or trials of one outcome. */
    public Optional<Coefficient> onEdge(double level) {
        double z = Wald.critical(level, Double.POSITIVE_INFINITY);
        return isOnEdge()
                ? model.nearEdge(z * z / 2)
                        .map(range -> Coefficient.of(all.get(0).name(), guess[0], Double.NaN)
                                .withInference(range.lower(), range.upper(), Double.NaN))
                : Optional.empty();
    }

    private double[] full(double[] theta) {
        double[] full = guess.clone();
        for (int k = 0; k < free.length; k++) {
            full[free[k]] = theta[k];
        }
        return full;
    }

    @Override
    public List<Parameter> parameters() {
        return Arrays.stream(free).mapToObj(all::get).toList();
    }

    @Override
    public Score score() {
        return theta -> Dense.select(model.score(full(theta)), free);
    }

    @Override
    public Optional<Hessian> hessian() {
        return Optional.of(theta -> Dense.submatrix(model.hessian(full(theta)), free));
    }

    @Override
    public Optional<LogLikelihood> logLikelihood() {
        return Optional.of(theta -> model.logLikelihood(full(theta)));
    }

    @Override
    public Optional<double[]> start() {
        return isOnEdge() ? Optional.empty() : Optional.of(Dense.select(guess, free));
    }

    /**
     * Zero is no possible value of a scale, a rate or a probability, so it is not tested. Wald's limits move to a scale
     * without ends, by the delta method, so that they stay possible values.
     */
    private Coefficient withinDomain(Coefficient c, Intervals intervals) {
        if (all.stream().noneMatch(p -> p.name().equals(c.term()) && !p.domain().surrounds(0))) {
            return c;
        }
        if (intervals != Intervals.WALD) {
            return c.withInference(c.lower(), c.upper(), Double.NaN);
        }
        double value = c.estimate();
        double half = (c.upper() - c.lower()) / 2;
        if (model instanceof SampleModel.Trials) {
            double logit = Math.log(value / (1 - value));
            double reach = half / (value * (1 - value));
            return c.withInference(Link.LOGIT.mean(logit - reach), Link.LOGIT.mean(logit + reach), Double.NaN);
        }
        return c.withInference(value * Math.exp(-half / value), value * Math.exp(half / value), Double.NaN);
    }

    @Override
    public Fit complete(Fit fit) {
        Fit.Builder result = fit.toBuilder()
                .observations(observations)
                .criteria(Criteria.of(fit.logLikelihood(), free.length, observations));
        warnings.forEach(result::warning);
        notes.forEach(result::note);
        result.coefficients(fit.coefficients().stream()
                .map(c -> withinDomain(c, fit.intervals()))
                .toList());
        if (fit.status() == Status.CONVERGED && fit.intervals() == Intervals.WALD) {
            if (parameters().stream().anyMatch(parameter -> !parameter.domain().surrounds(0))) {
                result.note("Limits are formed on the log scale for a positive parameter, and on the logit scale for a"
                        + " probability.");
            }
        }
        if (fit.status() == Status.CONVERGED
                && fit.intervals() != Intervals.NONE
                && model instanceof SampleModel.Normal
                && free.length == 2
                && observations < FEW) {
            result.warning("With " + Wording.count(observations, "value") + ", large-sample limits are too narrow."
                    + " A gaussian fit with only an intercept gives the mean's exact t interval.");
        }
        return (isOnEdge()
                                && fit.status() == Status.NOT_CONVERGED
                                && fit.method().equals(Methods.LIKELIHOOD)
                        ? result.status(Status.NO_FINITE_ESTIMATE)
                        : result)
                .build();
    }
}
