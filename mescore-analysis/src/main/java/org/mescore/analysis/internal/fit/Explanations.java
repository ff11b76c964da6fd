package org.mescore.analysis.internal.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelType;

/**
 * A diagnosis, and what it means for a fit, in plain words.
 *
 * @param owner gives a coefficient's term, in words
 * @param name gives the coefficient itself
 */
public record Explanations(
        Separation separation, ModelType type, UnaryOperator<String> owner, UnaryOperator<String> name) {
    /** Of more coefficients than this that are not finite, only the number is given. */
    private static final int NAMED = 3;

    /** With the coefficients' own names, where the rows are not at hand. */
    public static Explanations of(Separation separation, ModelType type) {
        return new Explanations(separation, type, name -> name, name -> name);
    }

    /** {@code tied} says that all that can be compared is separated, and yet the likelihood stays below 1. */
    public String diagnosis(long observations, List<String> absorbed, boolean tied) {
        return ofCoefficients(observations, absorbed, tied) + ofVariances(separation);
    }

    /** A sentence for each reason that a variance is not finite. */
    private static String ofVariances(Separation separation) {
        Map<String, List<Separation.Variance>> byReason = separation.variances().stream()
                .filter(variance -> variance.state() != State.FINITE)
                .collect(Collectors.groupingBy(Separation.Variance::reason, LinkedHashMap::new, Collectors.toList()));
        StringBuilder text = new StringBuilder();
        byReason.forEach((reason, all) -> text.append(" The variance" + (all.size() == 1 ? "" : "s") + " of "
                + Wording.all(all.stream()
                        .map(own -> (own.term().equals(Regression.INTERCEPT)
                                        ? "the intercepts"
                                        : "the slopes of " + own.term())
                                + " by " + own.group())
                        .toList())
                + " cannot be bounded, because " + reason
                + (all.get(0).state() == State.PLUS_INFINITY
                        ? ": the maximum-likelihood estimate is +infinity."
                        : ".")));
        return text.toString();
    }

    private String ofCoefficients(long observations, List<String> absorbed, boolean tied) {
        if (!separation.isSeparated()) {
            return separation.kind() == Separation.Kind.NONE
                    ? "The data are not separated"
                            + (separation.hasFiniteVariances() ? ": every maximum-likelihood estimate is finite." : ".")
                    : "It is undecided whether the data are separated: they lie so close to it that neither separation nor overlap could be proved.";
        }
        List<String> causes = Stream.concat(
                        separation.states().keySet().stream()
                                .filter(term -> !term.endsWith(Regression.INTERCEPT)
                                        && !Set.of(State.FINITE, State.ALIASED)
                                                .contains(separation.states().get(term)))
                                .map(owner)
                                .distinct(),
                        absorbed.isEmpty()
                                ? Stream.empty()
                                : Stream.of("what is absorbed (" + String.join(", ", absorbed) + ")"))
                .toList();
        String subject = causes.size() == 1
                ? causes.get(0)
                : causes.isEmpty() ? "the intercept" : "a combination of " + Wording.all(causes);

        boolean complete = separation.kind() == Separation.Kind.COMPLETE;
        boolean all = complete && (type.family().isPresent() || separation.rowCount() == observations);
        String effect = type.family().isEmpty()
                ? type.description().separationMeans()
                : complete
                        ? "predicts every outcome perfectly"
                        : "predicts " + (separation.rowCount() == 1 ? "its outcome" : "their outcomes") + " perfectly";
        StringBuilder text = new StringBuilder("The data are "
                + (tied ? "" : complete ? "completely " : "quasi-completely ") + "separated: " + subject + " separates "
                + (all
                        ? "all " + separation.rowCount() + " rows"
                        : Wording.count(separation.rowCount(), "row") + " of " + observations)
                + ", and " + effect + "."
                + (tied ? " Rows that are tied in every predictor keep the likelihood below 1." : ""));
        List<State> states = List.of(State.PLUS_INFINITY, State.MINUS_INFINITY, State.UNDETERMINED);
        long count =
                separation.states().values().stream().filter(states::contains).count();
        if (count > NAMED) {
            return text + " So " + count + " coefficients have no finite maximum-likelihood estimate.";
        }
        for (State state : states) {
            List<String> terms = separation.terms(state).stream().map(name).toList();
            String meaning = state == State.UNDETERMINED ? "undetermined, even in sign" : state.label() + "inity";
            if (!terms.isEmpty()) {
                text.append(" The maximum-likelihood estimate" + (terms.size() == 1 ? "" : "s") + " of "
                        + Wording.all(terms) + (terms.size() == 1 ? " is " : " are ") + meaning + ".");
            }
        }
        return text.toString();
    }

    /** The fit with the diagnosis, and the reason for an automatic choice. */
    static Fit annotate(
            Fit fit, Separation separation, boolean automatic, Likelihood likelihood, boolean onModelScale) {
        Fit.Builder annotated = fit.toBuilder().separation(separation);

        if (automatic) {
            annotated.note(
                    fit.method().equals(Methods.LIKELIHOOD)
                            ? whyLikelihood(separation, likelihood)
                            : whyFirth(separation, likelihood));
        }
        if (separation.kind() == Separation.Kind.UNDECIDED) {
            annotated.warning("Separation could be neither proved nor ruled out; treat large estimates with care.");
        }
        List<String> opposed = fit.coefficients().stream()
                .filter(c -> {
                    State direction = separation.states().get(c.term());
                    // An estimate within rounding of zero has no sign.
                    boolean signed = !(Math.abs(c.estimate()) < 1e-6 * c.stdError());
                    return signed
                            && ((direction == State.PLUS_INFINITY && c.estimate() < 0)
                                    || (direction == State.MINUS_INFINITY && c.estimate() > 0));
                })
                .map(Coefficient::term)
                .toList();
        if (!opposed.isEmpty() && onModelScale) {
            annotated.warning("The sign of the estimate opposes the direction of separation for " + Wording.all(opposed)
                    + ": the method outweighs the few rows that inform it. Go by the limits, and not by the estimate.");
        }
        return annotated.build();
    }

    private static String whyLikelihood(Separation separation, Likelihood likelihood) {
        String why = Double.isFinite(likelihood.degreesOfFreedom())
                ? "a quasi-likelihood has no bias reduction"
                : "only absorbed levels are infinite, and Firth's Wald errors would be too small";
        return !separation.isSeparated()
                ? "Maximum likelihood was chosen because its estimates exist."
                : "The limiting model was chosen, because " + why
                        + ": the separated rows are fitted exactly, and the others give the finite estimates.";
    }

    private static String whyFirth(Separation separation, Likelihood likelihood) {
        String why = switch (separation.kind()) {
            case NONE ->
                !separation.hasFiniteVariances()
                        ? "cannot bound every variance."
                        : "did not converge: its estimates exist, but "
                                + (likelihood.likelyCauseOfFailure().isPresent()
                                        ? "the offset leaves some rows next to no weight."
                                        : "the data all but separate.");
            case UNDECIDED -> "may have no finite answer here.";
            default ->
                onlyLevelsAreInfinite(separation, likelihood)
                        ? "has no finite answer for some absorbed levels. Its limit, in which the listed terms are finite and the separated rows drop out, is given by Analysis.withMethod newton."
                        : "has no finite answer here.";
        };
        return "Firth's bias reduction was chosen because maximum likelihood " + why;
    }

    static boolean onlyLevelsAreInfinite(Separation separation, Likelihood likelihood) {
        return LinearStructure.of(likelihood).absorbsFactors()
                && separation.kind() == Separation.Kind.QUASI_COMPLETE
                && Set.of(State.FINITE, State.ALIASED)
                        .containsAll(separation.states().values());
    }
}
