package org.mescore.analysis.internal.pool;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.infer.Ancillary;
import org.mescore.api.Coefficient;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ModelType;
import org.mescore.separation.Separations;

/** Fits every imputation by one method, and pools the fits. */
public final class Pooling {
    /** One imputation's analysis, by the method that all share, with its problem and its fit. */
    public record Member(Specification spec, LikelihoodProblem problem, Specification.Result result) {
        Fit fit() {
            return result.fit();
        }
    }

    private final List<Member> members;
    private final Fit pooled;
    private final int shown;

    /** Fits the model of each set's rows that a function makes. */
    public Pooling(List<Specification> specs, Function<Specification, LikelihoodProblem> model) {
        int threads = specs.get(0).execution.threads();
        List<LikelihoodProblem> problems = Execution.map(specs.size(), threads, k -> model.apply(specs.get(k)));
        Function<Method, List<Member>> fitAll = method -> Execution.map(specs.size(), threads, k -> {
            Specification own = specs.get(k).copy();
            own.method = method;
            own.settings = plain(own.settings);
            return new Member(own, problems.get(k), own.fit(own.keptFrame(), problems.get(k)));
        });
        Method asked = specs.get(0).method;
        List<Member> fitted = fitAll.apply(asked);
        List<String> notes = new ArrayList<>();
        if (differ(fitted, Fit::method)) {
            notes.add("Maximum likelihood has no answer in some imputations, so all were fitted by Firth's method.");
            fitted = fitAll.apply(new Method(Methods.REMEDY, asked.options()));
        }
        if (differ(fitted, fit -> String.valueOf(fit.options().get("type")))) {
            notes.add("Some imputations needed Jeffreys' penalty (type=jeffreys), so all were fitted with it.");
            Map<String, String> options = new LinkedHashMap<>(asked.options());
            options.put("type", "jeffreys");
            fitted = fitAll.apply(new Method(Methods.REMEDY, options));
        }
        members = fitted;
        shown = shown(problems);
        Fit.Builder fit = table(threads).imputations(members.size());
        members.get(shown).fit().separation().ifPresent(fit::separation);
        notes.forEach(fit::note);
        pooled = fit.build();
    }

    /** The place of the set whose diagnosis stands for all: the earliest that is separated, if any is. */
    public static int shown(List<LikelihoodProblem> problems) {
        return IntStream.range(0, problems.size())
                .filter(k -> Separations.of(problems.get(k)).isSeparated()
                        || !Separations.of(problems.get(k)).hasFiniteVariances())
                .findFirst()
                .orElse(0);
    }

    /** The settings without a trace or curves, which belong to one fit. */
    private static Settings plain(Settings given) {
        Settings settings = Methods.settings(
                new Method(Methods.REMEDY, given.options()), Settings.defaults().withLevel(given.level()));
        settings = given.intervals().map(settings::withIntervals).orElse(settings);
        for (Contrast contrast : given.contrasts()) {
            settings = settings.withContrast(contrast);
        }
        return settings;
    }

    private static boolean differ(List<Member> all, Function<Fit, String> property) {
        return all.stream().map(Member::fit).map(property).distinct().count() > 1;
    }

    /** The scale on which a model's means are pooled, which keeps their limits possible values. */
    public static Link scale(ModelType type) {
        return switch (type.description().predicts()) {
            case LEVELS -> Link.LOGIT;
            case RATIO -> Link.LOG;
            default -> type.link().orElse(Link.IDENTITY);
        };
    }

    private Fit.Builder table(int threads) {
        Member first = members.get(0);
        for (Member member : members) {
            Fit own = member.fit();
            if (own.status() != Status.CONVERGED) {
                return Fit.withoutAnswer(
                                own.status(),
                                own.coefficients().stream()
                                        .map(Coefficient::term)
                                        .toList())
                        .method(own.method())
                        .options(own.options())
                        .observations(own.observations())
                        .warning("Imputation " + member.spec.imputation
                                + " has no answer by this method, so nothing can be pooled.");
            }
        }
        Likelihood likelihood = first.problem.likelihood();
        Map<String, ModelParameter> parameters = first.spec.parameters(first.spec.keptFrame(), first.problem);
        Fit.Builder fit = new PooledTable(
                        members.stream().map(Member::fit).toList(),
                        Math.max(
                                1,
                                likelihood.sampleSize()
                                        - LinearStructure.of(likelihood).rank()),
                        likelihood.coordinates(),
                        first.spec.type())
                .table(
                        values -> Execution.map(members.size(), threads, k -> {
                            Specification own = members.get(k).spec;
                            return own.solve(own.keptFrame(), members.get(k).problem, values);
                        }),
                        Ancillary.nullValues(parameters));
        return fit.coefficients(Ancillary.table(fit.build(), parameters));
    }

    /** The pooled fit, with what the members' fits say once they are reviewed. Sentences that differ only in their numbers are given once. */
    public Fit explained(List<Fit> sets) {
        Fit.Builder fit = pooled.toBuilder();
        fit.note("These are the pooled results of " + sets.size() + " imputations, by Rubin's rules"
                + (pooled.intervals() == Intervals.PROFILE ? " and their combined profiles" : "")
                + ". The diagnosis and any counts are those of imputation " + members.get(shown).spec.imputation + ".");
        sets.get(shown).notes().forEach(fit::note);
        Set<String> said = new HashSet<>();
        UnaryOperator<String> kind = warning -> warning.replaceAll("\\b\\d[\\d.]*(e-\\d+)?", "");
        for (int k = 0; k < sets.size(); k++) {
            for (String warning : sets.get(k).warnings()) {
                if (said.add(kind.apply(warning))) {
                    boolean shared =
                            sets.stream().allMatch(own -> own.warnings().contains(warning));
                    long count = sets.stream()
                            .filter(own -> own.warnings().stream().map(kind).anyMatch(kind.apply(warning)::equals))
                            .count();
                    fit.warning(
                            shared
                                    ? warning
                                    : "In "
                                            + (count > 1
                                                    ? count + " of " + sets.size() + " imputations, as in number "
                                                    : "imputation ")
                                            + members.get(k).spec.imputation + ": " + warning);
                }
            }
        }
        List<String> narrow = IntStream.range(0, pooled.coefficients().size())
                .filter(j -> pooled.intervals() == Intervals.PROFILE
                        && CombinedProfile.needsMoreSets(members.stream()
                                .map(member -> member.fit().coefficients().get(j))
                                .toList()))
                .mapToObj(j -> pooled.coefficients().get(j).term())
                .toList();
        if (!narrow.isEmpty()) {
            fit.warning("With only " + sets.size()
                    + " imputations, the combined profiles give too narrow limits and too small p-values for "
                    + Wording.all(narrow) + ". Impute at least 40 times.");
        }
        List<String> lacking = pooled.coefficients().stream()
                .filter(c -> pooled.intervals() != Intervals.NONE
                        && c.state() == State.FINITE
                        && Double.isNaN(c.lower() + c.upper()))
                .map(Coefficient::term)
                .toList();
        return lacking.isEmpty()
                ? fit.build()
                : fit.warning("There are no pooled limits for " + Wording.all(lacking)
                                + ", since some imputation lacks them.")
                        .build();
    }

    public List<Member> members() {
        return members;
    }

    /** The place of the member whose diagnosis stands for all. */
    public int shown() {
        return shown;
    }
}
