package org.mescore.analysis;

/** A score of predictions against outcomes. Rows count by their weights and trials. */
public enum Measure {
    /** The share labelled rightly at a cut-off of one half, or by the likeliest of several levels. */
    ACCURACY,
    /** The same at the best cut-off for these very predictions, which is optimistic. */
    BEST_ACCURACY,
    /** The mean squared error; for a binomial response, of the probability against each trial, and for several levels summed over them. */
    BRIER,
    /** The mean negative log-probability, with probabilities kept 1e-15 from 0 and 1. For survival and matched sets, what the rows take from the log-likelihood for each event. */
    LOG_LOSS,
    /** The area under the ROC curve; for a Cox model or matched sets, the concordance within strata. */
    AUC,
    /**
     * The mean length of Wilson's interval for one trial. In-sample it is taken over the separated rows, and a method
     * that has one-sided intervals gives those.
     */
    MEAN_INTERVAL_LENGTH
}
