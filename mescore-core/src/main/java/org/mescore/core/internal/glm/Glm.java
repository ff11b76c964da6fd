package org.mescore.core.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Constraint;
import org.mescore.api.Criteria;
import org.mescore.api.Fit;
import org.mescore.api.Hessian;
import org.mescore.api.InputException;
import org.mescore.api.LogLikelihood;
import org.mescore.api.Parameter;
import org.mescore.api.Request;
import org.mescore.api.Score;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Basis;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.solve.Local;
import org.mescore.core.internal.solve.Monitor;

/** The one implementation of {@link Regression}. Solvers work in its working coefficients γ, and report β = Tγ. */
public final class Glm implements Regression {
    /** A default span reaches this far on the scale of η, over one standard deviation of its column. */
    private static final double SPAN = 10;

    private final Family family;
    private final Link link;
    private final Design design;
    private final Response response;
    private final Totals totals;
    private final List<String> terms;
    private final List<Constraint> constraints;
    private final Map<Class<?>, Object> memo;
    private final Extras extras;
    private final UserView view = new UserView(this);

    /**
     * What a study that makes many regressions knows beyond the data.
     *
     * @param columns the columns' summaries, computed once and shared by every response
     * @param parameters stated spans, in place of those that the columns suggest
     * @param seed a start that has been evaluated already
     * @param focus the one parameter to be tested, without limits; −1 for a full table
     */
    record Extras(
            Supplier<List<ColumnSummary>> columns,
            @Nullable List<Parameter> parameters,
            @Nullable Seed seed,
            int focus) {}

    /** A good start in working coefficients, and the regression's evaluation there. */
    public record Seed(double[] gamma, Evaluation evaluation) {}

    Glm(
            Family family,
            Link link,
            Design design,
            List<Constraint> constraints,
            Map<Class<?>, Object> memo,
            Extras extras) {
        this.family = family;
        this.link = link;
        this.design = design;
        this.response = Response.of(family, link);
        this.totals = Totals.of(design.rows(), response);
        List<String> names = new ArrayList<>();
        for (int j : design.basis().kept()) {
            names.add(design.layout().names().get(j));
        }
        this.terms = List.copyOf(names);
        this.constraints = constraints;
        this.memo = memo;
        this.extras = extras;
    }

    public static Glm of(Family family, Link link, Design design) {
        return new Glm(
                family,
                link,
                design,
                List.of(),
                new ConcurrentHashMap<>(),
                new Extras(new Lazy<>(design::summaries), null, null, -1));
    }

    public static Glm of(Regression regression) {
        if (regression instanceof Glm glm) {
            return glm;
        }
        throw new InputException("A regression must come from Regression.builder, not " + regression.getClass() + ".");
    }

    /** The same model with other responses, which a function of the block gives. They are not checked. */
    public Glm withResponses(Rows.Change change) {
        return new Glm(
                family,
                link,
                design.withRows(rows().map(rank(), change)),
                constraints,
                new ConcurrentHashMap<>(),
                new Extras(extras.columns, extras.parameters, null, extras.focus));
    }

    /** The same regression, where every coefficient is known to be plausible within ±half. */
    public Glm withSpan(double half) {
        List<Parameter> parameters = terms.stream()
                .map(term -> Parameter.named(term).withSpan(-half, half))
                .toList();
        return new Glm(
                family,
                link,
                design,
                constraints,
                memo,
                new Extras(extras.columns, parameters, extras.seed, extras.focus));
    }

    /** The same regression, where profiling is only to test one term. */
    public Glm withFocus(String term) {
        return new Glm(
                family,
                link,
                design,
                constraints,
                memo,
                new Extras(extras.columns, extras.parameters, extras.seed, terms.indexOf(term)));
    }

    @Override
    public Regression withConstraints(List<Constraint> replacement) {
        return new Glm(family, link, design, List.copyOf(replacement), memo, extras);
    }

    /** The one parameter that profiling is to test, or −1 for all limits and tests. */
    public int focus() {
        return extras.focus;
    }

    public Optional<Seed> seed() {
        return Optional.ofNullable(extras.seed);
    }

    /** A result that depends on the data alone, such as its separation, computed once for all solvers. */
    public <T> T memoised(Class<T> type, Function<Glm, T> compute) {
        Object known = memo.get(type);
        if (known == null) {
            known = compute.apply(this);
            memo.put(type, known);
        }
        return type.cast(known);
    }

    public Design design() {
        return design;
    }

    public Rows rows() {
        return design.rows();
    }

    public Basis basis() {
        return design.basis();
    }

    public int rank() {
        return terms.size();
    }

    public Response response() {
        return response;
    }

    public Totals totals() {
        return totals;
    }

    public boolean isCanonical() {
        return link == family.links().get(0);
    }

    public Evaluation evaluate(double[] gamma) {
        Seed seed = extras.seed;
        if (seed != null && Arrays.equals(seed.gamma, gamma)) {
            return seed.evaluation;
        }
        boolean constant = hasIntercept()
                && !totals.hasOffset()
                && IntStream.range(1, gamma.length).allMatch(j -> gamma[j] == 0);
        return constant
                ? Evaluation.ofConstant(design, response, gamma, family.hasDispersion())
                : Evaluation.of(rows(), response, gamma, family.hasDispersion());
    }

    /** Hands over an evaluation at users' coefficients, so that the score and Hessian there need no further pass. */
    public void remember(double[] beta, Evaluation evaluation) {
        view.remember(beta, evaluation);
    }

    /** The degrees of freedom of an estimated dispersion; infinite where it is fixed. */
    public double degreesOfFreedom() {
        return family.hasDispersion() ? totals.copies() - rank() : Double.POSITIVE_INFINITY;
    }

    /** The size of a Pearson residual whose mean is off by its whole self: the scale of their rounding errors. */
    public double residualScale() {
        return family == Family.GAUSSIAN ? totals.largestResponse() : 1;
    }

    /** A start that exists for any data: every row as near to the overall mean as the columns allow. */
    public double[] origin() {
        if (extras.seed != null) {
            return extras.seed.gamma.clone();
        }
        return memoised(Origin.class, Origin::of).gamma().clone();
    }

    /** The request's warm start in working coefficients, if it has one that covers every term. */
    public Optional<double[]> warmStart(Request request) {
        return request.warmStart(terms).map(basis()::toWorking);
    }

    /** Whether all responses lie at the same end of their range, which sends an intercept to infinity. */
    public boolean isOneSided() {
        return response.sign(totals.meanResponse()) != 0;
    }

    /** A sentence that says at which end all responses lie, if they do. */
    public Optional<String> oneSidedness() {
        return Optional.of(
                        totals.meanResponse() == 0
                                ? "The response has no events."
                                : "The response has no non-events: every trial is an event.")
                .filter(sentence -> isOneSided());
    }

    /** What every fit of this design is warned of, whatever its response. */
    public List<String> designWarnings() {
        return view.warnings();
    }

    /** Reports iterations in users' coefficients. */
    public <L extends Local> Monitor<L> monitor(Request request) {
        return Monitor.tracing(request, basis()::toUser);
    }

    /** Sets the log-likelihood and the deviance from the row model's value. */
    public Fit.Builder describe(Fit.Builder fit, double value) {
        double logLikelihood = response.logLikelihood(value, totals.constant(), totals.copies());
        return fit.logLikelihood(logLikelihood)
                .criteria(Criteria.of(logLikelihood, rank() + (family.hasDispersion() ? 1 : 0), totals.copies()))
                .deviance(Math.max(0, 2 * (totals.saturated() - value)));
    }

    @Override
    public Family family() {
        return family;
    }

    @Override
    public Link link() {
        return link;
    }

    @Override
    public boolean hasIntercept() {
        return design.layout().intercept();
    }

    @Override
    public List<String> terms() {
        return terms;
    }

    @Override
    public List<String> allTerms() {
        return design.layout().names();
    }

    @Override
    public long observations() {
        return design.observations();
    }

    @Override
    public List<ColumnSummary> columns() {
        return extras.columns.get();
    }

    @Override
    public String kernels() {
        return rows().kernels().id();
    }

    @Override
    public List<Parameter> parameters() {
        if (extras.parameters != null) {
            return extras.parameters;
        }
        double[] half = new double[rank()];
        for (int j = 0; j < half.length; j++) {
            ColumnSummary column = columns().get(j);
            double spread = column.twoValued() ? column.range() : column.sd();
            half[j] = SPAN / (spread > 0 ? spread : Math.abs(column.mean()));
            if (j > 0 && hasIntercept()) {
                half[0] += Math.abs(column.mean()) * half[j];
            }
        }
        List<Parameter> parameters = new ArrayList<>();
        for (int j = 0; j < half.length; j++) {
            parameters.add(Parameter.named(terms.get(j)).withSpan(-half[j], half[j]));
        }
        return parameters;
    }

    @Override
    public Score score() {
        return view::score;
    }

    @Override
    public Optional<Hessian> hessian() {
        return Optional.of(view::hessian);
    }

    @Override
    public Optional<LogLikelihood> logLikelihood() {
        return Optional.of(view::logLikelihood);
    }

    @Override
    public List<Constraint> constraints() {
        return constraints;
    }

    @Override
    public Optional<double[]> start() {
        return Optional.of(basis().toUser(origin()));
    }

    @Override
    public Fit complete(Fit fit) {
        return view.complete(fit);
    }
}
