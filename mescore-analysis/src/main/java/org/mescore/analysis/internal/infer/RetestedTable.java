package org.mescore.analysis.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelData;

/** Puts other errors into a fit's coefficients, contrasts and joint tests, and says which terms they changed and why. */
final class RetestedTable {
    /** An error below this share of the model's is more often an accident of a few clusters than a fact. */
    private static final double COLLAPSED = 1.0 / 3;

    private final Fit fit;
    private final Errors errors;
    private final @Nullable Sandwich sandwich;
    private final String unit;
    private final String factor;
    private final double degrees;
    private final Map<Errors.Reason, List<String>> raised = new EnumMap<>(Errors.Reason.class);
    private final List<String> few = new ArrayList<>();
    private final List<String> single = new ArrayList<>();
    private final List<String> collapsed = new ArrayList<>();
    private final List<String> untested = new ArrayList<>();

    /** {@code unit} is what a cluster is called, and {@code factor} names the one with small levels, if there is one. */
    RetestedTable(Fit fit, WaldErrors.Chosen chosen, String unit, String factor) {
        this.fit = fit;
        errors = chosen.errors();
        sandwich = chosen.sandwich();
        this.unit = unit;
        this.factor = factor;
        degrees = sandwich == null ? fit.degreesOfFreedom() : sandwich.degrees();
    }

    /** The finite coefficients other than the intercept and a factor's levels. */
    static List<String> otherTerms(Fit fit, ModelData.Factor factor) {
        Set<String> levels =
                factor.labels().stream().map(label -> factor.name() + label).collect(Collectors.toSet());
        return fit.coefficients().stream()
                .filter(c -> c.state() == State.FINITE)
                .map(Coefficient::term)
                .filter(term -> !levels.contains(term) && !term.equals(Regression.INTERCEPT))
                .toList();
    }

    static Fit withProfileWarning(Fit fit, ModelData.Factor factor) {
        List<String> terms = otherTerms(fit, factor);
        return terms.isEmpty()
                ? fit
                : fit.toBuilder()
                        .warning(
                                "With so few rows to a level of " + factor.name() + ", the likelihood-ratio tests of "
                                        + Wording.all(terms)
                                        + " reject too often, and their profile limits are too narrow. Wald intervals allow for that.")
                        .build();
    }

    /** An estimate with the fit's kind of Wald inference. {@code usual} are the degrees of freedom that need no mention. */
    static Coefficient row(String term, double estimate, Errors.Uncertainty error, Fit fit, double usual) {
        Coefficient c = Wald.coefficient(term, estimate, error.tested(), fit.level(), error.degrees());
        if (c.state() != State.FINITE || fit.intervals() == Intervals.NONE) {
            return c.state() == State.FINITE ? Coefficient.of(term, estimate, error.stdError()) : c;
        }
        return new Coefficient(
                term,
                State.FINITE,
                estimate,
                error.stdError(),
                c.lower(),
                c.upper(),
                c.log10P(),
                error.degrees() < usual ? error.degrees() : Double.NaN);
    }

    private Coefficient row(Coefficient c, double[] function) {
        // A constraint holds a function whose error is 0.
        if (c.state() != State.FINITE || c.stdError() == 0) {
            return c;
        }
        Errors.Uncertainty error = errors.of(function);
        if (sandwich == null && error.reason().isEmpty()) {
            return c;
        }
        error.reason()
                .ifPresent(why ->
                        raised.computeIfAbsent(why, key -> new ArrayList<>()).add(c.term()));
        if (Double.isNaN(error.stdError())) {
            single.add(c.term());
        } else if (sandwich != null && error.stdError() < COLLAPSED * sandwich.modelError(function)) {
            collapsed.add(c.term());
        }
        if (sandwich != null
                && error.reason().orElse(Errors.Reason.SMALL_BY_CHANCE) == Errors.Reason.SMALL_BY_CHANCE
                && error.degrees() < degrees) {
            few.add(c.term());
        }
        return row(c.term(), c.estimate(), error, fit, degrees);
    }

    Fit.Builder of(Coordinates coordinates, List<Contrast> contrasts) {
        int[] kept = coordinates.kept();
        double[][] functions = coordinates.functions();
        List<Coefficient> table = new ArrayList<>(fit.coefficients());
        IntStream.range(0, kept.length).forEach(j -> table.set(kept[j], row(table.get(kept[j]), functions[j])));
        List<Coefficient> combinations = IntStream.range(0, fit.contrasts().size())
                .mapToObj(k -> row(fit.contrasts().get(k), coordinates.function(contrasts.get(k))))
                .toList();
        if (sandwich == null && raised.isEmpty()) {
            return fit.toBuilder();
        }
        double[] beta = Dense.select(fit.estimates(), kept);
        List<TermTest> tests = new ArrayList<>();
        for (TermTest before : fit.termTests()) {
            int[] members = Objects.requireNonNull(coordinates.groups().get(before.term()));
            TermTest test = errors.test(before.term(), Dense.select(beta, members), Dense.select(functions, members));
            if (Double.isNaN(test.statistic()) || Double.isNaN(before.statistic())) {
                untested.add(test.term());
            } else {
                tests.add(test);
            }
        }
        return explained(fit.toBuilder()
                .coefficients(table)
                .contrasts(combinations)
                .covariance(covariance(table, kept, functions))
                .termTests(tests)
                .degreesOfFreedom(degrees));
    }

    private double[][] covariance(List<Coefficient> table, int[] kept, double[][] functions) {
        int[] known = IntStream.range(0, kept.length)
                .filter(j -> Double.isFinite(table.get(kept[j]).stdError()))
                .toArray();
        double[][] own = errors.covariance(Dense.select(functions, known));
        double[][] wide = new double[table.size()][];
        Arrays.setAll(wide, j -> Dense.filled(wide.length, Double.NaN));
        for (int j = 0; j < known.length; j++) {
            for (int k = 0; k < known.length; k++) {
                wide[kept[known[j]]][kept[known[k]]] = own[j][k];
            }
        }
        return wide;
    }

    private Fit.Builder explained(Fit.Builder result) {
        if (sandwich != null && !sandwich.knowsLeverages()) {
            result.warning(
                    "This model does not say how much each " + unit
                            + " informs a term, so they are taken as alike. A term that few of them inform has too small an error.");
        } else if (sandwich != null && sandwich.reportsReduced()) {
            result.note(
                    "Some terms rest on few " + unit
                            + "s, so the errors have a small-sample correction (CR2), and each test is on Satterthwaite's degrees of freedom.");
        } else if (!few.isEmpty() && fit.intervals() != Intervals.NONE) {
            result.note(
                    "The limits and tests of " + Wording.all(few) + " rest on few " + unit
                            + "s, and so have a small-sample correction (CR2, on Satterthwaite's degrees of freedom). The standard errors are the uncorrected ones.");
        }
        raised.forEach((reason, terms) -> {
            String names = Wording.all(terms);
            switch (reason) {
                case SEPARATING ->
                    result.warning(
                            "The model's own standard error is given for " + names
                                    + ": the robust one is smaller, but collapses where the maximum-likelihood estimate is not finite.");
                case SMALL_BY_CHANCE ->
                    result.note(
                            "The limits and tests of " + names
                                    + " are widened to what the model implies: with rare events or a skewed response, a robust error is often too small by chance.");
                case SEPARATED_ROWS ->
                    result.note(
                            "The limits and tests of " + names
                                    + " take the errors of the fit without the separated rows, since Firth's would be too small.");
                default ->
                    result.note("The limits and tests of " + names + " take errors that are clustered over "
                            + (unit.equals("cluster") ? "the given clusters" : "the levels of " + factor)
                            + ": with so few rows to a level, the usual errors are too small.");
            }
        });
        if (!single.isEmpty()) {
            result.warning("There is no robust error or test for " + Wording.all(single) + ": "
                    + (single.size() == 1 ? "it" : "each") + " rests on a single " + unit
                    + ", which cannot show how much " + unit + "s vary.");
        }
        if (!collapsed.isEmpty()) {
            result.warning("The robust error is less than a third of the model's for " + Wording.all(collapsed)
                    + ". Unless the outcome varies far less than the model says, the " + unit
                    + "s agree by chance, and the limits are too narrow.");
        }
        if (!untested.isEmpty()) {
            result.warning("Too few " + unit + "s inform " + Wording.all(untested) + " for a joint test.");
        }
        return result;
    }
}
