package org.mescore.core.internal.family;

import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowModel;

/** A family with its link. Its {@link #evaluate} takes the dispersion as 1 and leaves out terms free of η. */
public interface FamilyRows extends RowModel {
    static FamilyRows of(Family family, Link link) {
        return switch (family) {
            case BINOMIAL -> link == Link.LOGIT ? new Logit() : new Binomial(link);
            case POISSON -> new Poisson();
            case GAUSSIAN -> new Gaussian();
            case GAMMA -> new Gamma(link);
        };
    }

    /** What {@link #evaluate} gives for a row of weight 1 whose mean equals its response. */
    default double saturated(double y) {
        return 0;
    }

    /** A row's part of the constant that {@link #logLikelihood} takes. */
    double constant(double y, double trials);

    /** The log-likelihood as R reports it, from {@link #evaluate}'s sum, the constants' sum and the number of rows. */
    default double logLikelihood(double value, double constant, double rows) {
        return value + constant;
    }

    /** Moves a mean response over {@code weight} trials off the edge of its range. */
    default double safeMean(double mean, double weight) {
        return mean;
    }

    Family family();

    Link link();

    @Override
    default boolean isCanonical() {
        return link() == family().links().get(0);
    }

    @Override
    default double centre(Block block, int row) {
        return link().predictor(safeMean(block.y()[row], block.weight()[row]));
    }

    /** Whether the dispersion is estimated. */
    default boolean hasDispersion() {
        return family().hasDispersion();
    }

    /** Whether only the mean and the variance are those of the family, so that there is no likelihood. */
    default boolean isQuasi() {
        return false;
    }

    @Override
    default boolean hasBend() {
        return true;
    }
}
