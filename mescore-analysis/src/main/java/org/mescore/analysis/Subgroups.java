package org.mescore.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.pool.ImputedSets;
import org.mescore.api.Coefficient;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelType;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;

/**
 * A term's effect in each subgroup. All come from one model, in which the subgroups share the other terms' coefficients.
 *
 * @param variable that makes the subgroups, as that model's formula has it
 * @param interaction tests that the effect is the same in all; its p-value is NaN unless two subgroups have an effect
 */
public record Subgroups(String variable, String term, List<Effect> effects, TermTest interaction, FittedModel model) {
    /**
     * The effect of one level, or of a number, in one subgroup. It is undetermined where the subgroup lacks either level, or any events.
     *
     * @param outcome in a model with coefficients for each level of the response, that level; else empty
     * @param level empty for a number, as is {@code reference}
     * @param counts at the level, or for a number in the whole subgroup
     */
    public record Effect(
            String subgroup,
            String outcome,
            String level,
            String reference,
            Coefficient coefficient,
            DataSummary.Counts counts,
            DataSummary.Counts referenceCounts) {}

    static Subgroups of(Specification given, String by, String term, Function<Specification, FittedModel> fitter) {
        Studies.require(given.constraints.isEmpty(), "Subgroups take no constraints.");
        given.methods().requireWholeModel(given.method, "subgroups");
        Specification spec = given.copy();
        spec.contrasts = List.of();
        spec.margins = List.of();
        spec.method = new Method(
                given.method.id(),
                Methods.settings(given.method, given.settings).options());
        spec.settings = Settings.defaults().withLevel(given.settings.level());
        spec.settings =
                given.settings.intervals().map(spec.settings::withIntervals).orElse(spec.settings);
        var asked = findings(spec).summary().modifier(by, term.isEmpty() ? null : term);
        spec.formula = asked.formula();
        Findings crossed = findings(spec);
        for (Wanted own : wanted(crossed, asked.variable(), asked.term())) {
            if (!own.weights.isEmpty()) {
                spec.settings = spec.settings.withContrast(new Contrast(own.effect.coefficient.term(), own.weights));
            }
        }
        FittedModel model = fitter.apply(spec.copy());
        // Of imputations, the counts are those of the set that the model shows.
        List<Effect> effects = wanted(model.findings(), asked.variable(), asked.term()).stream()
                .map(own -> own.in(model.result()))
                .toList();
        String interaction =
                crossed.summary().modifier(asked.variable(), asked.term()).interaction();
        boolean comparable = effects.stream()
                        .filter(effect -> effect.coefficient().state() != State.UNDETERMINED)
                        .map(Effect::subgroup)
                        .distinct()
                        .count()
                > 1;
        return new Subgroups(
                asked.variable(),
                asked.term(),
                effects,
                comparable ? test(model, interaction) : new TermTest(interaction, 0, Double.NaN, Double.NaN),
                model);
    }

    private static Findings findings(Specification all) {
        Specification spec = all.imputations == null
                ? all.copy()
                : ImputedSets.of(all, all.imputations).get(0);
        return new Findings(spec, spec.keptFrame(), spec.problem(spec.keptFrame(), spec.execution));
    }

    /** An effect that has no estimate yet, and its contrast's weights; it has none if the rows cannot estimate it. */
    private record Wanted(Effect effect, Map<String, Double> weights) {
        Effect in(Fit fit) {
            return fit.contrasts().stream()
                    .filter(c -> !weights.isEmpty() && c.term().equals(effect.coefficient.term()))
                    .findFirst()
                    .map(c -> new Effect(
                            effect.subgroup,
                            effect.outcome,
                            effect.level,
                            effect.reference,
                            c,
                            effect.counts,
                            effect.referenceCounts))
                    .orElse(effect);
        }
    }

    private static List<Wanted> wanted(Findings findings, String by, String term) {
        Coordinates coordinates = findings.problem().likelihood().coordinates();
        List<String> columns = findings.frame().coding().names();
        ModelType type = findings.spec().type();
        var modifier = findings.summary().modifier(by, term);
        List<Wanted> wanted = new ArrayList<>();
        for (String outcome : findings.frame().summaries(type).stream()
                .map(TermSummary::outcome)
                .distinct()
                .toList()) {
            for (var sum : modifier.sums(outcome)) {
                String prefix = outcome.isEmpty() ? "" : outcome + ":";
                String name = prefix + term + sum.level() + " where " + by + " = " + sum.subgroup();
                Map<String, Double> weights = IntStream.range(0, columns.size())
                        .filter(j ->
                                sum.weights()[j] != 0 && coordinates.terms().contains(prefix + columns.get(j)))
                        .boxed()
                        .collect(Collectors.toMap(j -> prefix + columns.get(j), j -> sum.weights()[j]));
                double events = sum.own().events() + sum.reference().events();
                // A penalty would give a subgroup without events an effect that none of its rows supports.
                boolean informed = events != 0
                        && (type.response() != ModelType.Response.SHARE
                                || events
                                        < sum.own().observations()
                                                + sum.reference().observations());
                boolean estimable = informed
                        && findings.frame().coverage(coordinates.aliases()).determines(sum.weights());
                wanted.add(new Wanted(
                        new Effect(
                                sum.subgroup(),
                                outcome,
                                sum.level(),
                                sum.referenceLevel(),
                                Coefficient.without(name, State.UNDETERMINED),
                                sum.own(),
                                sum.reference()),
                        estimable ? weights : Map.of()));
            }
        }
        return wanted;
    }

    private static TermTest test(FittedModel model, String interaction) {
        Fit fit = model.result();
        List<Coefficient> own = model.terms().stream()
                .filter(term -> term.term().equals(interaction))
                .flatMap(term -> term.rows().stream())
                .flatMap(row -> row.coefficient().stream())
                .map(fit::coefficient)
                .filter(c -> c.state() != State.ALIASED)
                .toList();
        return fit.termTests().stream()
                .filter(test -> test.term().equals(interaction))
                .findFirst()
                .orElse(new TermTest(
                        interaction,
                        own.size(),
                        Double.NaN,
                        own.size() == 1 ? own.get(0).log10P() : Double.NaN));
    }
}
