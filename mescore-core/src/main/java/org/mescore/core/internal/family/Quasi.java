package org.mescore.core.internal.family;

import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.Scratch;

/** A family's score for any response in its range, with Pearson's dispersion (Wedderburn 1974). */
public record Quasi(FamilyRows plain) implements FamilyRows {
    @Override
    public double evaluate(Block block, Scratch scratch) {
        return plain.evaluate(block, scratch);
    }

    @Override
    public double shape(Block block, Scratch scratch) {
        return plain.shape(block, scratch);
    }

    @Override
    public int recession(double y) {
        return plain.recession(y);
    }

    @Override
    public double saturated(double y) {
        return plain.saturated(y);
    }

    @Override
    public double constant(double y, double trials) {
        return 0;
    }

    @Override
    public double logLikelihood(double value, double constant, double rows) {
        return Double.NaN;
    }

    /** Amounts have any unit, so half a count is added only where it must be. */
    @Override
    public double safeMean(double mean, double weight) {
        return recession(mean) == 0 ? mean : plain.safeMean(mean, weight);
    }

    @Override
    public Family family() {
        return plain.family();
    }

    @Override
    public Link link() {
        return plain.link();
    }

    @Override
    public boolean hasDispersion() {
        return true;
    }

    @Override
    public boolean isQuasi() {
        return true;
    }
}
