package org.mescore.analysis.internal.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Once;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.infer.WaldErrors;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;

/** Adds one marker at a time to a model. Each fit is exact. Safe to share between threads. */
public final class Markers {
    static final String TERM = "(marker)";

    private static final String SEX = "(sex)";

    /** The marker, where only its products are tested. */
    private static final String MAIN = "(main effect)";

    /**
     * What a scan adds to the formula's model. Arrays are by the table's rows.
     *
     * @param rows those that are fitted
     * @param sexes a covariate, unless the model spans it
     * @param interaction the column that the marker is also multiplied by
     */
    record Additions(
            IntPredicate rows,
            double @Nullable [] sexes,
            double @Nullable [] offset,
            Map<String, double[]> columns,
            @Nullable String interaction) {}

    private final Specification analysis;
    private final ModelFrame frame;
    /** The frame's rows that are used, and their indices in the table. */
    private final int[] used;

    private final int[] places;
    private final AlleleCounter counter;
    private final Additions additions;

    /** The columns that the marker is multiplied by, over the frame's rows, by their names. */
    private final Map<String, double[]> modifiers;
    /** A further covariate, by the table's rows. */
    private final double @Nullable [] sex;

    private final Execution execution;
    private final ScanFit.Shared shared;
    private final @Nullable WarmMarkers warm;

    /** The same about Firth's fit without a marker, which is closer to Firth's fits with one. */
    private final Supplier<Optional<WarmMarkers>> reduced;

    private final Collinearity collinearity;
    private final boolean covariatesSeparate;
    private final boolean plain;
    private final List<String> warnings = new ArrayList<>();

    public Markers(Specification analysis, ModelFrame frame, long markers) {
        this(analysis, frame, markers, new Additions(row -> true, null, null, Map.of(), null));
    }

    Markers(Specification analysis, ModelFrame frame, long markers, Additions additions) {
        this.additions = additions;
        modifiers = additions.interaction == null ? Map.of() : modifiers(analysis, frame, additions.interaction);
        double[] sexes = additions.sexes;
        this.analysis = analysis;
        this.frame = frame;
        used = IntStream.range(0, frame.rows())
                .filter(i -> additions.rows.test(frame.place(i)))
                .toArray();
        Studies.require(
                used.length > 0,
                "No sample is left: none is of the sex that this chromosome needs, or has all that the scan adds.");
        places = Arrays.stream(used).map(i -> frame.place(i)).toArray();
        counter = new AlleleCounter(
                places,
                frame.labels().isEmpty()
                        ? new double[0]
                        : Arrays.stream(used)
                                .mapToDouble(i -> frame.response(i) > 0 ? 1 : 0)
                                .toArray());
        execution = analysis.execution.withExpectedFits(markers);
        sex = sexes != null
                        && analysis.problem(data(used, sexes), execution)
                                .terms()
                                .contains(SEX)
                ? sexes
                : null;
        LikelihoodProblem base = analysis.problem(data(used, sex), execution);
        collinearity = new Collinearity(data(used, sex), places);
        Solver solver = analysis.methods().solver(analysis.method, base, analysis.solverSettings());
        // This fit also refuses a bad option before any marker is touched.
        Fit fit = solver.fit(
                base,
                Methods.settings(analysis.method, analysis.solverSettings().withOnlyTest(TERM)));
        Function<Methods.Attempt, WarmMarkers> about = attempt -> new WarmMarkers(
                (Regression) base,
                attempt,
                execution.kernels(used.length, base.likelihood().size() + 1),
                number -> frame.place(frame.index(number)));
        warm = base instanceof Regression && modifiers.isEmpty() ? about.apply(new Methods.Attempt(solver, fit)) : null;
        reduced = new Once<>(() -> Optional.of(analysis.registry.solver(Methods.REMEDY))
                .filter(firth ->
                        !firth.id().equals(solver.id()) && firth.refusal(base).isEmpty())
                .map(firth -> about.apply(new Methods.Attempt(
                        firth, firth.fit(base, Settings.defaults().withIntervals(Intervals.NONE))))));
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
            warnings.add("Before any marker is added: " + new Findings(analysis, frame, base).sentences());
        }
        shared = new ScanFit.Shared(
                analysis,
                (attempt, problem) -> analysis.withErrors(attempt, problem, frame, List.of()),
                TERM,
                List.copyOf(warnings));
    }

    private static Map<String, double[]> modifiers(Specification analysis, ModelFrame frame, String column) {
        List<TermSummary> terms = frame.summaries(analysis.type()).stream()
                .filter(term -> term.columns().size() == 1 && term.kind() != TermSummary.Kind.INTERACTION)
                .toList();
        Set<String> own = terms.stream()
                .filter(term -> term.columns().get(0).equalsIgnoreCase(column))
                .map(TermSummary::term)
                .collect(Collectors.toSet());
        Studies.require(
                !own.isEmpty(),
                "An interaction with " + Wording.quote(column) + " needs that column as a term of the formula."
                        + Wording.hint(
                                column,
                                terms.stream()
                                        .map(term -> term.columns().get(0))
                                        .distinct()
                                        .toList()));
        Map<String, double[]> columns = new LinkedHashMap<>();
        frame.data(own)
                .columns()
                .forEach(each -> columns.put(each.name(), each.values().get()));
        return columns;
    }

    private double[] select(double[] values, int[] rows) {
        return Arrays.stream(rows).mapToDouble(i -> values[frame.place(i)]).toArray();
    }

    private ModelData data(int[] rows, double @Nullable [] sexes) {
        ModelData data = rows.length == frame.rows() ? frame.data() : frame.data(rows);
        for (Map.Entry<String, double[]> column : additions.columns.entrySet()) {
            data = data.withColumn("(" + column.getKey() + ")", select(column.getValue(), rows));
        }
        if (additions.offset != null) {
            data = data.withOffset(Dense.plus(
                    select(additions.offset, rows), 1, data.offset().orElseGet(() -> new double[rows.length])));
        }
        return sexes == null ? data : data.withColumn(SEX, select(sexes, rows));
    }

    /** The marker's column under a name, and its products, over some rows. Those that are tested form one term. */
    private List<ModelData.Column> columns(int[] rows, double[] marker, String name) {
        double[] own = select(marker, rows);
        return Stream.concat(
                        Stream.of(new ModelData.Column(name, name, () -> own)),
                        modifiers.entrySet().stream()
                                .map(by -> new ModelData.Column(
                                        TERM + ":" + by.getKey(),
                                        TERM,
                                        () -> Dense.elementwise(own, Dense.select(by.getValue(), rows)))))
                .toList();
    }

    private LikelihoodProblem problem(int[] rows, double[] marker, String name) {
        return analysis.problem(data(rows, sex).withColumns(columns(rows, marker, name)), execution.withThreads(1));
    }

    /** What was skipped, assumed or dropped for all markers. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    AlleleCounter counter() {
        return counter;
    }

    /** Fits a marker that has one value for each row of the table; NaN is a missing call. */
    public ScanFit test(String name, double[] values) {
        if (values.length != analysis.table.rows()) {
            throw new InputException("Marker " + Wording.quote(name) + " has " + values.length
                    + " values, but the table has " + analysis.table.rows() + " rows.");
        }
        Alleles alleles = counter.of(values, 2, false);
        return fit(name, values, alleles != null).of(new ScanFit.Subject(null, alleles, "", 0));
    }

    /** {@code copies} says whether the values are those of an allele. */
    ScanFit fit(String name, double[] values, boolean copies) {
        ScanFit row = fitted(name, values);
        return row.warned(Stream.concat(
                        collinearity.warning(values).stream(),
                        copies
                                ? FaintDosages.warning(
                                        values,
                                        places,
                                        row,
                                        analysis.type()
                                                        .description()
                                                        .ratioName()
                                                        .isPresent()
                                                && modifiers.isEmpty())
                                        .stream()
                                : Stream.empty())
                .toList());
    }

    /** Adds the test of the products alone, by the same method and the same kind of test. */
    private ScanFit withInteraction(ScanFit row, LikelihoodProblem problem, ScanFit.Response response) {
        if (row.fit().status() != Status.CONVERGED) {
            return row;
        }
        Specification same = analysis.copy();
        same.settings = same.settings.withIntervals(row.fit().intervals());
        Method method = Methods.isAuto(analysis.method) && !row.fit().method().equals(Methods.LIKELIHOOD)
                ? new Method(row.fit().method(), row.fit().options())
                : analysis.method;
        return row.withInteraction(ScanFit.of(
                        row.name(),
                        new ScanFit.Shared(same, shared.errors(), TERM, shared.warnings()),
                        method,
                        problem,
                        response)
                .test());
    }

    private ScanFit fitted(String name, double[] values) {
        WarmMarkers.Marker seen = warm == null ? null : warm.marker(values);
        boolean separates = seen != null && seen.separatesAlone();
        boolean scarce = seen != null && shared.choosesTest() && seen.isScarce();
        WarmMarkers.Marker calls = seen != null && plain && Methods.isAuto(analysis.method) && (separates || scarce)
                ? reduced.get().map(other -> other.marker(seen)).orElse(seen)
                : seen;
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
                    term -> calls != null
                            ? calls.reach()
                            : WaldAccuracy.reach(columns(used, values, TERM).stream()
                                    .filter(own -> term.endsWith(own.name()))
                                    .findFirst()
                                    .orElseThrow()
                                    .values()
                                    .get()),
                    terms -> calls != null && plain ? calls.starts(terms) : List.of());
            Supplier<LikelihoodProblem> afresh = () -> problem(called.get(), values, TERM);
            if (calls == null) {
                ScanFit row = ScanFit.of(name, shared, analysis.method, afresh.get(), response);
                return modifiers.isEmpty() ? row : withInteraction(row, problem(called.get(), values, MAIN), response);
            }

            boolean remedy = Methods.isAuto(analysis.method)
                    && ((covariatesSeparate && present == used.length) || separates || scarce);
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

    /** The events among some of a frame's rows; NaN where the response has none. */
    static double events(Specification analysis, ModelFrame frame, IntStream rows) {
        return analysis.type().response() == ModelType.Response.NUMBER
                        || !frame.levels().isEmpty()
                ? Double.NaN
                : rows.mapToDouble(i -> frame.weight(i) * frame.response(i)).sum();
    }
}
