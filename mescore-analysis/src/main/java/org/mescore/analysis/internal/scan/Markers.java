package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Explanations;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.read.PlinkFiles;
import org.mescore.separation.Separations;

/** Adds one marker at a time to a model. Each fit is exact, and starts from the model's own. Safe to share between threads. */
public final class Markers {
    static final String TERM = "(marker)";

    private final Specification analysis;
    private final ModelFrame frame;
    private final Execution execution;
    private final ScanFit.Shared shared;
    private final Extender extender;
    /** The table's index of each row that has weight, and the way in which that row can be separated. */
    private final int[] rows;

    private final int[] signs;
    private final boolean covariatesSeparate;
    private final List<String> warnings = new ArrayList<>();

    public Markers(Specification analysis, ModelFrame frame, long markers) {
        this.analysis = analysis;
        this.frame = frame;
        execution = analysis.execution.withExpectedFits(markers);

        Regression base = analysis.regression(frame.data(), execution);
        RowLikelihood likelihood = base.likelihood();
        Solver solver = analysis.methods().solver(analysis.method, base);
        // This fit also refuses a bad option before any marker is touched.
        Fit fit = solver.fit(
                base,
                Methods.settings(analysis.method, analysis.solverSettings().withOnlyTest(TERM)));
        double[] beta = Dense.select(fit.estimates(), likelihood.coordinates().kept());
        boolean usable =
                fit.status() == Status.CONVERGED && Dense.isFinite(beta) && Methods.isOnModelScale(solver, fit);
        extender = new Extender(
                base,
                usable ? likelihood.coordinates().toWorking(beta) : likelihood.origin(),
                execution.kernels(frame.rows(), likelihood.size() + 1));
        rows = Arrays.stream(extender.rowNumbers())
                .mapToInt(number -> (int) number - 1)
                .toArray();
        signs = IntStream.range(0, frame.rows())
                .filter(i -> frame.weight(i) * frame.trials(i) > 0)
                .map(i -> likelihood.model().recession(frame.response(i) / frame.trials(i)))
                .toArray();
        covariatesSeparate = Separations.of(base).isSeparated();
        warnings.addAll(frame.warnings());
        warnings.addAll(analysis.withErrors(new Methods.Attempt(solver, fit), base, frame, List.of())
                .warnings());
        if (covariatesSeparate) {
            warnings.add(
                    "Before any marker is added: " + Explanations.diagnosis(Separations.of(base), base.observations()));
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

    ScanFit test(String name, double[] values, PlinkFiles.@Nullable Variant variant) {
        double[] calls = rows.length == values.length ? values : Dense.select(values, rows);
        int present = 0;
        for (int i = 0; i < frame.rows(); i++) {
            present += Double.isNaN(values[(int) frame.rowNumber(i) - 1]) ? 0 : 1;
        }
        try {
            Studies.require(present > 0, "Every call is missing.");
            Regression regression =
                    extender.with(TERM, calls, present, () -> afresh(values)).orElseGet(() -> afresh(values));
            Method method = analysis.method;
            if (Methods.isAuto(method)
                    && regression.terms().contains(TERM)
                    && ((covariatesSeparate && present == frame.rows()) || separatesAlone(calls))) {
                method = new Method(Methods.REMEDY, method.options());
            }
            return ScanFit.of(name, shared, method, regression, frame.labels(), frame.responseWarnings(), variant);
        } catch (InputException e) {
            return ScanFit.refused(name, shared, present, e, frame.labels(), variant);
        }
    }

    private Regression afresh(double[] values) {
        int[] present = IntStream.range(0, frame.rows())
                .filter(i -> !Double.isNaN(values[(int) frame.rowNumber(i) - 1]))
                .toArray();
        double[] column = Arrays.stream(present)
                .mapToDouble(i -> values[(int) frame.rowNumber(i) - 1])
                .toArray();
        return analysis.regression(frame.data(present).withColumn(TERM, column), execution.withThreads(1));
    }

    /** The usual way for a rare marker to separate: all who differ from 0, or from 2, have the same outcome. */
    private boolean separatesAlone(double[] calls) {
        for (double usual : frame.coding().hasIntercept() ? new double[] {0, 2} : new double[] {0}) {
            double way = 0;
            int i = 0;
            for (; i < calls.length; i++) {
                if (calls[i] != usual && !Double.isNaN(calls[i])) {
                    double own = signs[i] * Math.signum(calls[i] - usual);
                    if (own == 0 || own == -way) {
                        break;
                    }
                    way = own;
                }
            }
            if (i == calls.length && way != 0) {
                return true;
            }
        }
        return false;
    }
}
