package org.mescore.core.internal.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.TermTest;
import org.mescore.api.internal.Names;
import org.mescore.core.internal.glm.Evaluation;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Workers;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Objective;
import org.mescore.core.internal.solve.Optimum;

/** Profile limits and likelihood-ratio tests for a whole table, one coefficient or term to a thread. */
public final class Profiles {
    private final Glm glm;
    private final Objective<?> objective;
    private final Optimum<?> top;
    private final double dispersion;
    private final boolean unbounded;
    private final double[] origin;

    private Profiles(Glm glm, Objective<?> objective, Optimum<?> top, double dispersion, boolean unbounded) {
        this.glm = glm;
        this.objective = objective;
        this.top = top;
        this.dispersion = dispersion;
        this.unbounded = unbounded;
        this.origin = glm.origin();
    }

    /** The profiles around a finite maximum. */
    public static Profiles of(Glm glm, Objective<?> objective, Optimum<?> top, double dispersion) {
        return new Profiles(glm, objective, top, dispersion, false);
    }

    /** The profiles of a likelihood whose supremum, which {@code top} has come close to, lies at infinity. */
    public static Profiles ofSupremum(Glm glm, Objective<?> objective, Optimum<?> top) {
        return new Profiles(glm, objective, top, 1, true);
    }

    private record Row(Coefficient coefficient, boolean foundHigher) {}

    /** Fills in the limits and tests of a table that has its estimates and standard errors. */
    public void report(Fit.Builder fit, double level) {
        List<Coefficient> table = fit.build().coefficients();
        if (glm.focus() >= 0) {
            List<Coefficient> tested = new ArrayList<>(table);
            Coefficient c = table.get(glm.focus());
            tested.set(
                    glm.focus(),
                    c.withInference(
                            Double.NaN,
                            Double.NaN,
                            test(c.term(), new int[] {glm.focus()}).log10P()));
            fit.coefficients(tested).intervals(Intervals.PROFILE);
            return;
        }
        double critical = Tails.critical(level, glm.degreesOfFreedom());
        int threads = glm.rows().threads();
        List<Row> rows = Workers.map(table.size(), threads, j -> row(j, table.get(j), critical));
        List<Map.Entry<String, int[]>> joint =
                List.copyOf(glm.design().jointTerms().entrySet());
        List<TermTest> tests = Workers.map(
                joint.size(),
                threads,
                k -> test(joint.get(k).getKey(), joint.get(k).getValue()));
        List<Coefficient> profiled = rows.stream().map(Row::coefficient).toList();
        fit.coefficients(profiled).termTests(tests).intervals(Intervals.PROFILE);
        List<String> failed = Stream.concat(
                        profiled.stream()
                                .filter(c ->
                                        Double.isNaN(c.lower()) || Double.isNaN(c.upper()) || Double.isNaN(c.log10P()))
                                .map(Coefficient::term),
                        tests.stream()
                                .filter(test -> Double.isNaN(test.statistic()))
                                .map(TermTest::term))
                .toList();
        if (!failed.isEmpty()) {
            fit.warning("A profile limit or test did not converge, and is left empty, for " + Names.all(failed) + ".");
        }
        if (rows.stream().anyMatch(Row::foundHigher)) {
            fit.warning(
                    "Profiling met a higher value of the objective: the estimate is one of several maxima, and not the highest.");
        }
    }

    private Row row(int j, Coefficient c, double critical) {
        Slicer slicer = slicer(new int[] {j});
        double scale = c.state() == State.FINITE
                ? c.stdError()
                : Dense.norm(glm.basis().t()[j]);
        Profile profile = new Profile(slicer, start(slicer, c), dispersion, c.state(), scale);
        double lower = profile.limit(-1, critical);
        double upper = profile.limit(1, critical);
        return new Row(
                c.withInference(lower, upper, Tails.log10P(profile.statistic(), 1, glm.degreesOfFreedom())),
                profile.foundHigher());
    }

    private Slice start(Slicer slicer, Coefficient c) {
        Slice slice = slicer.through(top.point(), top.local(), top.curved());
        return new Slice(
                new double[] {c.estimate()}, slice.point(), slice.local(), slice.value(), true, slice.curved());
    }

    /** The likelihood-ratio test that these parameters are all zero. */
    private TermTest test(String term, int[] members) {
        Slicer slicer = slicer(members);
        Slice zero = slicer.checked(
                slicer.at(new double[members.length], slicer.through(top.point(), top.local(), top.curved())));
        double statistic =
                zero.converged() ? Math.max(0, 2 * (top.local().value() - zero.value()) / dispersion) : Double.NaN;
        return new TermTest(
                term, members.length, statistic, Tails.log10P(statistic, members.length, glm.degreesOfFreedom()));
    }

    private Slicer slicer(int[] members) {
        double[][] c = Dense.select(glm.basis().t(), members);
        return new Slicer(
                unbounded ? gamma -> stiffened(gamma, c) : objective,
                c,
                origin,
                glm.seed().isPresent(),
                unbounded);
    }

    /** Far out, the fixed directions may have lost all curvature. Adding some there changes no step along the slice. */
    private Local stiffened(double[] gamma, double[][] c) {
        Evaluation e = glm.evaluate(gamma);
        double[][] metric = e.symmetricInformation();
        double size = IntStream.range(0, metric.length)
                .mapToDouble(j -> metric[j][j])
                .max()
                .orElseThrow();
        for (double[] row : c) {
            double[] unit = Dense.unit(row);
            IntStream.range(0, unit.length).forEach(j -> Dense.add(metric[j], size * unit[j], unit, 0, unit.length));
        }
        return new Likelihood.Point(e, e.value(), e.score(), Cholesky.of(metric), glm.isCanonical(), 1);
    }
}
