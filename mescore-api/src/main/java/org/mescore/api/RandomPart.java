package org.mescore.api;

import java.util.List;
import java.util.Optional;

/**
 * What a fit says of its random effects. All of it is on the scale of the link. A number that does not exist is NaN.
 *
 * @param deviations one for each random term; none in a model without random effects
 * @param effects of every level of every group, term by term
 * @param metaAnalysis present if the model compares two arms within each level of its one group
 */
public record RandomPart(
        List<Deviation> deviations,
        List<Correlation> correlations,
        List<Intraclass> intraclass,
        List<Effect> effects,
        Optional<MetaAnalysis> metaAnalysis) {
    /** That of a model without random effects. */
    public static final RandomPart NONE = new RandomPart(List.of(), List.of(), List.of(), List.of(), Optional.empty());

    public RandomPart {
        deviations = List.copyOf(deviations);
        correlations = List.copyOf(correlations);
        intraclass = List.copyOf(intraclass);
        effects = List.copyOf(effects);
    }

    /**
     * The standard deviation of a term's effects among a group's levels, with its profile limits.
     *
     * @param state of the estimate, which exists only if that is finite
     * @param lower may be 0
     * @param upper may be infinite
     */
    public record Deviation(
            String group, int levels, String term, State state, double sd, double lower, double upper) {}

    /** The correlation of two terms' effects. It does not exist if either has no variance. */
    public record Correlation(String group, String term, String other, double estimate) {}

    /** The correlation of two rows that share a group's level. It has limits where the model has one random intercept. */
    public record Intraclass(String group, double estimate, double lower, double upper) {}

    /** One level's likeliest effect given the data. Its error allows for that of the model's parameters. */
    public record Effect(String group, String level, String term, double estimate, double stdError) {}

    /**
     * One coefficient, study by study.
     *
     * @param studies each study's own estimate, with half an event added to every cell, and Wald's limits
     * @param predictionLower of the effect in a new study; NaN unless that is a random slope with limits, of three studies or more
     */
    public record MetaAnalysis(
            String group, String term, List<Coefficient> studies, double predictionLower, double predictionUpper) {
        public MetaAnalysis {
            studies = List.copyOf(studies);
        }
    }
}
