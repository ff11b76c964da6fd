package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelType;
import org.mescore.data.Variant;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/** Adds one marker at a time to a model. Each fit is exact. Safe to share between threads. */
public final class Markers {
    static final String TERM = "(marker)";

    private final Specification analysis;
    private final ModelFrame frame;
    private final Execution execution;
    private final ScanFit.Shared shared;
    private final @Nullable WarmMarkers warm;
    private final boolean covariatesSeparate;
    private final List<String> warnings = new ArrayList<>();

    public Markers(Specification analysis, ModelFrame frame, long markers) {
        this.analysis = analysis;
        this.frame = frame;
        execution = analysis.execution.withExpectedFits(markers);

        LikelihoodProblem base = analysis.problem(frame.data(), execution);
        Solver solver = analysis.methods().solver(analysis.method, base);
        // This fit also refuses a bad option before any marker is touched.
        Fit fit = solver.fit(
                base,
                Methods.settings(analysis.method, analysis.solverSettings().withOnlyTest(TERM)));
        warm = base instanceof Regression regression
                ? new WarmMarkers(
                        regression,
                        new Methods.Attempt(solver, fit),
                        execution.kernels(frame.rows(), base.likelihood().size() + 1))
                : null;
        covariatesSeparate = Separations.of(base).isSeparated();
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

    /** What was skipped, assumed or dropped for all markers. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /** Fits a marker that has one value for each row of the table; NaN is a missing call. */
    public ScanFit test(String name, double[] values) {
        if (values.length != analysis.table.rows()) {
            throw new InputException("Marker " + Wording.quote(name) + " has " + values.length
                    + " values, but the table has " + analysis.table.rows() + " rows.");
        }
        return test(name, values, null);
    }

    ScanFit test(String name, double[] values, @Nullable Variant variant) {

        int present = 0;
        for (int i = 0; i < frame.rows(); i++) {
            present += Double.isNaN(values[(int) frame.rowNumber(i) - 1]) ? 0 : 1;
        }
        try {
            Studies.require(present > 0, "Every call is missing.");
            double[] calls = warm == null ? values : warm.calls(values);
            LikelihoodProblem problem = warm == null ? afresh(values) : warm.with(calls, present, () -> afresh(values));
            Method method = analysis.method;
            if (warm != null
                    && Methods.isAuto(method)
                    && problem.terms().contains(TERM)
                    && ((covariatesSeparate && present == frame.rows()) || warm.separatesAlone(calls))) {
                method = new Method(Methods.REMEDY, method.options());
            }
            return ScanFit.of(
                    name,
                    shared,
                    method,
                    problem,
                    new ScanFit.Response(
                            frame.labels(),
                            frame.responseWarnings(),
                            () -> events(analysis, frame, i -> !Double.isNaN(values[(int) frame.rowNumber(i) - 1]))),
                    variant);
        } catch (InputException e) {
            return ScanFit.refused(name, shared, present, e, frame.labels(), variant);
        }
    }

    /** The events among some of a frame's rows; NaN where the response has none. */
    static double events(Specification analysis, ModelFrame frame, IntPredicate used) {
        return analysis.type().response() == ModelType.Response.NUMBER
                        || !frame.levels().isEmpty()
                ? Double.NaN
                : IntStream.range(0, frame.rows())
                        .filter(used)
                        .mapToDouble(i -> frame.weight(i) * frame.response(i))
                        .sum();
    }

    private LikelihoodProblem afresh(double[] values) {
        int[] present = IntStream.range(0, frame.rows())
                .filter(i -> !Double.isNaN(values[(int) frame.rowNumber(i) - 1]))
                .toArray();
        double[] column = Arrays.stream(present)
                .mapToDouble(i -> values[(int) frame.rowNumber(i) - 1])
                .toArray();
        return analysis.problem(frame.data(present).withColumn(TERM, column), execution.withThreads(1));
    }
}
