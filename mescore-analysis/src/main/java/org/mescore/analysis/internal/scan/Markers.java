package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.infer.WaldErrors;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/** Adds one marker at a time to a model. Each fit is exact. Safe to share between threads. */
public final class Markers {
    static final String TERM = "(marker)";

    private static final String SEX = "(sex)";

    private final Specification analysis;
    private final ModelFrame frame;
    /** The frame's rows that are used, and their indices in the table. */
    private final int[] used;

    private final int[] places;
    private final byte[] cases;
    /** A further covariate, by the table's rows. */
    private final double @Nullable [] sex;

    private final Execution execution;
    private final ScanFit.Shared shared;
    private final @Nullable WarmMarkers warm;
    private final Collinearity collinearity;
    private final boolean covariatesSeparate;
    private final boolean plain;
    private final List<String> warnings = new ArrayList<>();

    public Markers(Specification analysis, ModelFrame frame, long markers) {
        this(analysis, frame, markers, row -> true, null);
    }

    /** The same on those of the table's rows that pass a test, and with sex as a covariate unless the model spans it. */
    Markers(Specification analysis, ModelFrame frame, long markers, IntPredicate rows, double @Nullable [] sexes) {
        this.analysis = analysis;
        this.frame = frame;
        used = IntStream.range(0, frame.rows())
                .filter(i -> rows.test(frame.place(i)))
                .toArray();
        Studies.require(used.length > 0, "No sample is of the sex that this chromosome needs.");
        places = Arrays.stream(used).map(i -> frame.place(i)).toArray();
        cases = new byte[frame.labels().isEmpty() ? 0 : used.length];
        IntStream.range(0, cases.length).forEach(k -> cases[k] = (byte) (frame.response(used[k]) > 0 ? 1 : 0));
        execution = analysis.execution.withExpectedFits(markers);
        sex = sexes != null && problem(used, sexes, null).terms().contains(SEX) ? sexes : null;
        LikelihoodProblem base = problem(used, sex, null);
        collinearity = new Collinearity(data(used, sex), places);
        Solver solver = analysis.methods().solver(analysis.method, base, analysis.solverSettings());
        // This fit also refuses a bad option before any marker is touched.
        Fit fit = solver.fit(
                base,
                Methods.settings(analysis.method, analysis.solverSettings().withOnlyTest(TERM)));
        warm = base instanceof Regression regression
                ? new WarmMarkers(
                        regression,
                        new Methods.Attempt(solver, fit),
                        execution.kernels(used.length, base.likelihood().size() + 1))
                : null;
        covariatesSeparate = Separations.of(base).isSeparated();
        plain = !covariatesSeparate
                && !analysis.isRobust()
                && new WaldErrors(new RowResults(frame, analysis.type(), base, new Methods.Attempt(solver, fit)), false)
                        .smallLevels()
                        .isEmpty()
                && analysis.method.options().isEmpty()
                && analysis.settings.options().isEmpty()
                && Set.of(Method.AUTO.id(), Methods.LIKELIHOOD, Methods.REMEDY).contains(analysis.method.id());
        warnings.addAll(frame.warnings());
        warnings.addAll(analysis.withErrors(new Methods.Attempt(solver, fit), base, frame, List.of())
                .warnings());
        if (covariatesSeparate) {
            warnings.add("Before any marker is added: " + new Findings(frame, analysis.type(), base).sentences());
        }
        shared = new ScanFit.Shared(
                analysis,
                (attempt, problem) -> analysis.withErrors(attempt, problem, frame, List.of()),
                TERM,
                List.copyOf(warnings));
    }

    private double[] select(double[] values, int[] rows) {
        return Arrays.stream(rows).mapToDouble(i -> values[frame.place(i)]).toArray();
    }

    private ModelData data(int[] rows, double @Nullable [] sexes) {
        ModelData data = rows.length == frame.rows() ? frame.data() : frame.data(rows);
        return sexes == null ? data : data.withColumn(SEX, select(sexes, rows));
    }

    private LikelihoodProblem problem(int[] rows, double @Nullable [] sexes, double @Nullable [] marker) {
        return marker == null
                ? analysis.problem(data(rows, sexes), execution)
                : analysis.problem(data(rows, sexes).withColumn(TERM, select(marker, rows)), execution.withThreads(1));
    }

    /** What was skipped, assumed or dropped for all markers. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /** The alleles of a marker that has up to so many copies; null if some value is no number of copies. */
    @Nullable
    Alleles alleles(double[] values, int ploidy, boolean imputed) {
        double sum = 0;
        double squares = 0;
        double inCases = 0;
        int called = places.length;
        for (int k = 0; k < places.length; k++) {
            double value = values[places[k]];
            if (value == 0) {
                continue;
            }
            if (value > 0 && value <= ploidy) {
                sum += value;
                squares += value * value;
                inCases += k < cases.length ? cases[k] * value : 0;
            } else if (Double.isNaN(value)) {
                called--;
            } else {
                return null;
            }
        }
        double mean = sum / called;
        return new Alleles(
                sum,
                (double) ploidy * called,
                cases.length == 0 ? Double.NaN : inCases,
                (double) (places.length - called) / places.length,
                imputed ? (squares / called - mean * mean) / (mean * (1 - mean / 2)) : Double.NaN);
    }

    /** Fits a marker that has one value for each row of the table; NaN is a missing call. */
    public ScanFit test(String name, double[] values) {
        if (values.length != analysis.table.rows()) {
            throw new InputException("Marker " + Wording.quote(name) + " has " + values.length
                    + " values, but the table has " + analysis.table.rows() + " rows.");
        }
        return fit(name, values).of(null, alleles(values, 2, false));
    }

    ScanFit fit(String name, double[] values) {
        ScanFit row = fitted(name, values);
        return collinearity
                .warning(values)
                .map(warning ->
                        row.with(shared, row.fit().toBuilder().warning(warning).build()))
                .orElse(row);
    }

    private ScanFit fitted(String name, double[] values) {
        WarmMarkers.Marker calls = warm == null ? null : warm.marker(values);
        int present = calls != null && calls.rows() == places.length
                ? calls.called()
                : (int) Arrays.stream(places)
                        .filter(place -> !Double.isNaN(values[place]))
                        .count();
        try {
            Studies.require(present > 0, "Every call is missing.");
            Supplier<int[]> called = () -> Arrays.stream(used)
                    .filter(i -> !Double.isNaN(values[frame.place(i)]))
                    .toArray();
            ScanFit.Response response = new ScanFit.Response(
                    frame.labels(),
                    frame.responseWarnings(),
                    () -> events(analysis, frame, Arrays.stream(called.get())),
                    () -> calls != null ? calls.reach() : WaldAccuracy.reach(Dense.select(values, places)));
            Supplier<LikelihoodProblem> afresh = () -> problem(called.get(), sex, values);
            if (calls == null) {
                return ScanFit.of(name, shared, analysis.method, afresh.get(), response);
            }

            boolean separates = calls.separatesAlone();
            boolean remedy = Methods.isAuto(analysis.method)
                    && ((covariatesSeparate && present == used.length)
                            || separates
                            || (shared.choosesTest() && calls.isScarce()));
            Method method = remedy ? new Method(Methods.REMEDY, analysis.method.options()) : analysis.method;
            Optional<ScanFit> quick = plain && (!separates || method.id().equals(Methods.REMEDY))
                    ? calls.quickly(name, shared, method, present, response)
                    : Optional.empty();
            if (quick.isPresent()) {
                return quick.get();
            }
            LikelihoodProblem problem = calls.with(present, afresh);
            return ScanFit.of(
                    name, shared, problem.terms().contains(TERM) ? method : analysis.method, problem, response);
        } catch (InputException e) {
            return ScanFit.refused(name, shared, present, e, frame.labels());
        }
    }

    /** The row of a marker that cannot be fitted. */
    ScanFit refused(String name, InputException why) {
        return ScanFit.refused(name, shared, 0, why, frame.labels());
    }

    /** The events among some of a frame's rows; NaN where the response has none. */
    static double events(Specification analysis, ModelFrame frame, IntStream rows) {
        return analysis.type().response() == ModelType.Response.NUMBER
                        || !frame.levels().isEmpty()
                ? Double.NaN
                : rows.mapToDouble(i -> frame.weight(i) * frame.response(i)).sum();
    }
}
