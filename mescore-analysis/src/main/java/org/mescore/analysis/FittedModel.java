package org.mescore.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Findings;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Observed;
import org.mescore.analysis.internal.fit.Once;
import org.mescore.analysis.internal.fit.RowResults;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.infer.Ancillary;
import org.mescore.analysis.internal.infer.KaplanMeier;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.analysis.internal.infer.Margins;
import org.mescore.analysis.internal.infer.SurvivalCurves;
import org.mescore.analysis.internal.pool.Pooling;
import org.mescore.analysis.internal.pool.Rubin;
import org.mescore.analysis.internal.store.SavedModel;
import org.mescore.analysis.internal.store.Training;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Solver;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.model.Description;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.ResidualPlot;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.frame.ModelFrame;

/** A model together with the rows that it was fitted to. Arrays have one entry for each of {@link #rowNumbers()}. */
public final class FittedModel extends Model {
    /** The kinds of residual, as R defines them. */
    public enum Residual {
        RESPONSE,
        PEARSON,
        DEVIANCE
    }

    private final Specification spec;
    private final ModelFrame frame;
    private final LikelihoodProblem problem;
    private final Margins margins;

    /** The models of the imputations that this one pools; else none. The rows are then those of one of them. */
    private final List<FittedModel> sets;

    private double @Nullable [] means;

    FittedModel(Specification spec, LikelihoodProblem problem, Specification.Result result) {
        this(
                spec,
                problem,
                new Methods.Attempt(
                        result.solver(),
                        new Findings(spec, spec.keptFrame(), problem).reviewed(result.fit(), spec.table)),
                result.margins());
    }

    private FittedModel(Specification spec, LikelihoodProblem problem, Methods.Attempt attempt, Margins margins) {
        this(spec, spec.keptFrame(), problem, attempt, margins, new Once<>(() -> spec.state(problem, attempt)));
    }

    private FittedModel(
            Specification spec,
            ModelFrame frame,
            LikelihoodProblem problem,
            Methods.Attempt attempt,
            Margins margins,
            Supplier<Details> state) {
        super(
                frame.coding(),
                spec.type(),
                frame.labels(),
                attempt.fit(),
                attempt.solver(),
                () -> RowPredictor.predictorOf(
                        spec.type(), attempt.solver(), attempt.fit(), state, () -> (Regression) problem),
                () -> new SavedModel(
                        frame.coding(),
                        spec.type(),
                        frame.labels(),
                        attempt.fit(),
                        state.get(),
                        frame.hash(),
                        needsTrainingData(attempt.solver()) ? Training.of(frame.data()) : null,
                        frame.coverage(problem.likelihood().coordinates().aliases()),
                        frame.absorbed().isEmpty()
                                ? null
                                : new RowResults(frame, spec.type(), problem, attempt).effects(),
                        List.of()),
                () -> Optional.of(
                        frame.coverage(problem.likelihood().coordinates().aliases())));
        this.spec = spec;
        this.frame = frame;
        this.problem = problem;
        this.margins = margins;
        sets = List.of();
    }

    FittedModel(FittedModel shown, Fit pooled, List<FittedModel> sets) {
        super(shown, pooled, sets);
        spec = shown.spec;
        frame = shown.frame;
        problem = shown.problem;
        margins = shown.margins;
        this.sets = sets;
    }

    /** The problem that was solved, for use with any {@link Solver} that accepts it. */
    public LikelihoodProblem problem() {
        return problem;
    }

    /**
     * The problem of a generalised linear model, with a column for every level.
     *
     * @throws InputException for a model of another {@link #type()}, or with a bar in its formula
     */
    public Regression regression() {
        if ((problem instanceof Regression
                                || !LinearStructure.of(problem.likelihood()).absorbsFactors()
                        ? problem
                        : spec.problem(frame.data(), spec.execution))
                instanceof Regression regression) {
            return regression;
        }
        throw noRegression();
    }

    @Override
    LevelEffects effects() {
        return rowResults().effects();
    }

    Findings findings() {
        return new Findings(spec, frame, problem);
    }

    private RowResults rowResults() {
        return new RowResults(frame, spec.type(), problem, new Methods.Attempt(solver(), result()));
    }

    /** The numbers, from 1, of the table's rows that were used. */
    public long[] rowNumbers() {
        return IntStream.range(0, frame.rows()).mapToLong(frame::rowNumber).toArray();
    }

    /**
     * The fitted means. Where the estimate is at infinity they are its limits, so a separated row has its response. They are NaN for a response of levels, and ratios for a Cox model or matched sets.
     *
     * @throws InputException if the fit failed
     */
    public double[] fittedValues() {
        return means().clone();
    }

    private synchronized double[] means() {
        if (means == null && !sets.isEmpty()) {
            List<PredictedRow> rows = predict(spec.table);
            means = IntStream.range(0, frame.rows())
                    .mapToDouble(i -> rows.get(frame.place(i)).mean())
                    .toArray();
        } else if (means == null) {
            means = rowResults()
                    .means(this::predictor, IntStream.range(0, frame.rows()).toArray());
        }
        return means;
    }

    /** The residuals of a kind.
     *
     * @throws InputException if the model has none such, or the fit failed
     */
    public double[] residuals(Residual kind) {
        return residuals(Wording.label(kind));
    }

    /** The residuals that the model's {@link #description()} calls by a name.
     *
     * @throws InputException if it has none such, or the fit failed
     */
    public double[] residuals(String name) {
        var residual = description().residuals().get(name);
        if (residual == null) {
            throw new InputException("The " + description().title() + " has no " + name + " residuals."
                    + Wording.hint(name, description().residuals().keySet()));
        }
        double[] fitted = means();
        double[] y = responses();
        List<double[]> times = frame.times();
        double[] residuals = new double[y.length];
        for (int i = 0; i < y.length; i++) {
            double[] own = new double[times.size()];
            for (int k = 0; k < own.length; k++) {
                own[k] = times.get(k)[i];
            }
            residuals[i] = residual.of(result(), y[i], own, fitted[i], frame.weight(i) * frame.trials(i));
        }
        return residuals;
    }

    /** What each coefficient is, by its name. */
    public Map<String, ModelParameter> parameters() {
        return spec.parameters(frame, problem);
    }

    /** The parameters that are no coefficients, or whose coefficients are their logarithms, on their own scales: a shape, or the negative binomial θ. */
    public List<Coefficient> ancillary() {
        if (sets.isEmpty()) {
            return Ancillary.of(result(), problem.likelihood(), parameters());
        }
        List<List<Coefficient>> all = sets.stream().map(FittedModel::ancillary).toList();
        return IntStream.range(0, all.stream().mapToInt(List::size).min().orElseThrow())
                .mapToObj(
                        k -> Rubin.positive(all.stream().map(own -> own.get(k)).toList(), result().level()))
                .toList();
    }

    /**
     * The diagonal of W^½X(X'WX)⁻¹X'W^½ at the estimate. Where that is at infinity they are the limiting model's, and
     * NaN for separated rows.
     *
     * @throws InputException if the fit failed, its method does not fit through the link, or the rows have no one mean each
     */
    public double[] leverages() {
        if (description().strata() != Description.Strata.NONE
                || !groupColumns().isEmpty()
                || description().predicts() == Description.Predicts.LEVELS) {
            throw noRegression();
        }
        Studies.require(sets.isEmpty(), "Pooled imputations have no leverages.");
        return rowResults().leverages();
    }

    /** Each row's response: a share for grouped binomial rows, and the event for survival times. */
    public double[] responses() {
        return IntStream.range(0, frame.rows())
                .mapToDouble(i -> frame.response(i) / frame.trials(i))
                .toArray();
    }

    /** How many of the table's rows did not meet the condition of {@link Analysis#where}. */
    public int rowsLeftOut() {
        return frame.unmet();
    }

    /** The sum of the used rows' weights as they were given; empty without weights. */
    public OptionalDouble weightSum() {
        return DoubleStream.of(frame.weightSum()).filter(Double::isFinite).findFirst();
    }

    /** The variables in words, and the subjects, events and exclusions.
     *
     * @throws InputException if a row lacks its subject
     */
    public DataSummary dataSummary() {
        return findings().summary();
    }

    /** The terms with their levels, observations and events, as a paper's table lays them out. */
    public List<TermSummary> terms() {
        return frame.summaries(type());
    }

    /**
     * Fits each term that is no interaction on its own, beside any intercept and offset. The rows, the method and the kinds of
     * error and interval are this fit's, and constraints are left out.
     *
     * @throws InputException if the method refuses such a model
     */
    public Map<String, Fit> crude() {
        Map<String, Fit> fits = new LinkedHashMap<>();
        terms().stream()
                .filter(term -> term.kind() != TermSummary.Kind.INTERACTION)
                .forEach(term -> fits.computeIfAbsent(term.term(), this::crude));
        return Collections.unmodifiableMap(fits);
    }

    private Fit crude(String term) {
        LikelihoodProblem own = spec.problem(frame, term);
        if (sets.isEmpty()) {
            return spec.alone(own, result()).fit(frame, own).fit();
        }
        Pooling pooling = new Pooling(
                sets.stream().map(set -> set.spec.alone(own, result())).toList(),
                set -> set.problem(set.frame(), term));
        return pooling.explained(
                pooling.members().stream().map(member -> member.result().fit()).toList());
    }

    /**
     * The mean prediction over the rows, or over 2,000 evenly spaced ones, as one variable takes each of its levels or runs
     * over its range. Limits are by the delta method. Empty if the fit has no marginal effects, or pools imputations.
     *
     * @throws InputException if the model has no such variable, or it has no one effect
     */
    public List<CurvePoint> curve(String variable) {
        return sets.isEmpty() ? margins.curve(variable) : List.of();
    }

    /** The table's columns that separate all the separated rows by themselves, if one or two are found that do; else none. */
    public List<String> separatingColumns() {
        return findings().separatingColumns();
    }

    @Override
    public String diagnosis() {
        return findings().sentences();
    }

    /** The chance of surviving past each of some times, averaged over up to 500 rows, as one variable takes each of its levels or its quartiles. Under competing risks it is the cumulative incidence. A point's value is its time. Empty without an answer, and for pooled imputations.
     *
     * @throws InputException if the model has no survival curves or no such variable, or it has no one effect
     */
    public List<CurvePoint> survival(String variable) {
        return result().status() != Status.CONVERGED || !sets.isEmpty()
                ? List.of()
                : SurvivalCurves.of(
                        predictsIncidence() ? predictor()::incidence : predictor()::survival,
                        frame.scenarios(variable, SurvivalCurves.ROWS),
                        frame.times());
    }

    /** The curves that the rows themselves give, by each factor or 0/1 term of up to 12 levels, or else of all rows. Empty but for survival times, and for pooled imputations. */
    public List<ObservedCurves> observedCurves() {
        return frame.times().isEmpty() || !sets.isEmpty()
                ? List.of()
                : KaplanMeier.of(new Observed(frame, type()), result().level(), predictsIncidence());
    }

    /** The model's pictures of its residuals, such as a Cox model's Schoenfeld plots. Empty without an answer, and for pooled imputations. */
    public List<ResidualPlot> residualPlots() {
        return result().status() != Status.CONVERGED || !sets.isEmpty()
                ? List.of()
                : type().residualPlots(problem.likelihood(), result());
    }

    /** The levels of a response that has several, which {@link #responses()} indexes. */
    public List<String> responseLevels() {
        return frame.levels();
    }
}
