package org.mescore.core.model;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mescore.api.Fit;
import org.mescore.api.Kernels;
import org.mescore.api.Solver;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.rows.LinearRows;

/** The optional sides of a model that does not declare them. It may override their methods where {@link Likelihood} has them. */
@SuppressWarnings("deprecation")
record Forwarded(Likelihood model) implements Workload, JeffreysSearch, Nuisance, LinearStructure {
    @Override
    public Coordinates coordinates() {
        return model.coordinates();
    }

    @Override
    public Expansion at(double[] point) {
        return model.at(point);
    }

    @Override
    public long observations() {
        return model.observations();
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return model.inequalities();
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] coordinates) {
        return model.restrict(face, coordinates);
    }

    @Override
    public int threads() {
        return model.threads();
    }

    @Override
    public Kernels kernels() {
        return model.kernels();
    }

    @Override
    public double operations() {
        return model.operations();
    }

    @Override
    public long mostListed() {
        return model.mostListed();
    }

    @Override
    public boolean hasFittedOrigin() {
        return model.hasFittedOrigin();
    }

    @Override
    public Optional<Objective<Expansion>> without(Set<Long> rows) {
        return model.without(rows);
    }

    @Override
    public Optional<Objective<Expansion>> only(Set<Long> rows) {
        return model.only(rows);
    }

    @Override
    public Optional<Optimum<?>> approachJeffreys(Monitor<Approximation> trace) {
        return model.approachJeffreys(trace);
    }

    @Override
    public Objective<Expansion> forOneClimb() {
        return model.forOneClimb();
    }

    @Override
    public Likelihood under(Solver.Adjustment adjustment) {
        return model.under(adjustment);
    }

    @Override
    public void addNuisance(Fit.Builder fit, Supplier<double[]> point) {
        model.addNuisance(fit, point);
    }

    @Override
    public Optional<LinearRows> linearRows() {
        return model.linearRows();
    }

    @Override
    public boolean absorbsFactors() {
        return model.absorbsFactors();
    }

    @Override
    public int rank() {
        return model.rank();
    }

    @Override
    public Optional<Recession> recession() {
        return model.recession();
    }

    @Override
    public double deviance(double value) {
        return model.deviance(value);
    }
}
