package org.mescore.models.cox;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.core.Predictor;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.ResidualPlot;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;
import org.mescore.models.internal.sets.RadixSort;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * Cox's partial likelihood for {@code Surv(time, event)} or {@code Surv(start, stop, event)}, with {@code strata()}. The setting
 * {@code ties} is {@code efron} or {@code breslow}. The setting {@code hazard} is {@code cause} or {@code subdistribution}, for
 * data with {@link ModelData#competing()} outcomes. A prediction is a hazard ratio.
 */
public final class CoxModel implements ModelType {
    /** Efron's method takes a step for each copy of an event. */
    private static final double MAX_COPIES = 2e7;

    private final boolean efron;
    private final Description.Competing competing;

    /** The model with Efron's method for ties. */
    public CoxModel() {
        this(true, Description.Competing.NONE);
    }

    private CoxModel(boolean efron, Description.Competing competing) {
        this.competing = competing;
        this.efron = efron;
    }

    @Override
    public String id() {
        return "cox";
    }

    @Override
    public Description description() {
        Description cox = ModelType.super
                .description()
                .withCompeting(competing)
                .withTitle(
                        switch (competing) {
                            case NONE -> "Cox model";
                            case CAUSE -> "cause-specific Cox model";
                            case SUBDISTRIBUTION -> "Fine-Gray model";
                        },
                        "with " + (efron ? "Efron" : "Breslow") + "'s method for ties")
                .withPredictions(Description.Predicts.RATIO)
                .withScoring(Description.Scoring.RISK)
                .withQuantity(Ratios.RELATIVE, noun())
                .withReferences(
                        "",
                        "Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society B 34, 187-220.")
                .withReferences(
                        "firth",
                        "Heinze G, Schemper M (2001). A solution to the problem of monotone likelihood in Cox regression. Biometrics 57, 114-119.");
        cox = cox.withReferences(
                Description.SANDWICH,
                "Lin DY, Wei LJ (1989). The robust inference for the Cox proportional hazards model. Journal of the American Statistical Association 84, 1074-1078.");
        if (competing == Description.Competing.CAUSE) {
            return cox.withReferences(
                    "",
                    cox.references("").get(0),
                    "Prentice RL, Kalbfleisch JD, Peterson AV, Flournoy N, Farewell VT, Breslow NE (1978). The analysis of failure times in the presence of competing risks. Biometrics 34, 541-554.");
        }
        return competing == Description.Competing.NONE
                ? cox
                : cox.withReferences(
                                "",
                                "Fine JP, Gray RJ (1999). A proportional hazards model for the subdistribution of a competing risk. Journal of the American Statistical Association 94, 496-509.")
                        .withReferences(
                                "firth",
                                "Kohl M, Plischke M, Leffondré K, Heinze G (2015). PSHREG: a SAS macro for proportional and nonproportional subdistribution hazards regression. Computer Methods and Programs in Biomedicine 118, 218-233.");
    }

    @Override
    public Response response() {
        return Response.SURVIVAL;
    }

    @Override
    public boolean takesStrata() {
        return true;
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of(competing == Description.Competing.SUBDISTRIBUTION ? "Subhazard ratio" : "Hazard ratio");
    }

    private String noun() {
        return ratioName().orElseThrow().toLowerCase(Locale.ROOT);
    }

    @Override
    public String separationMeans() {
        return "ranks their events above others at risk, without exception";
    }

    @Override
    public ModelType with(String setting, String value) {
        return switch (setting) {
            case "ties" ->
                new CoxModel(
                        Wording.choose("method for ties", value, List.of("efron", "breslow"), name -> name)
                                .equals("efron"),
                        competing);
            case "hazard" ->
                new CoxModel(
                        efron,
                        Wording.choose(
                                "kind of hazard",
                                value,
                                List.of(Description.Competing.CAUSE, Description.Competing.SUBDISTRIBUTION),
                                Wording::label));
            default -> ModelType.super.with(setting, value);
        };
    }

    @Override
    public Map<String, String> settings() {
        return competing == Description.Competing.NONE ? Map.of() : Map.of("hazard", Wording.label(competing));
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        if (data.response().size() != 2 && data.response().size() != 3) {
            throw new InputException("The Cox model takes a time and an event, or a start, a stop and an event.");
        }
        int n = data.rows();
        Times times = Times.of(data);
        double[] status = data.require(
                "The event",
                data.response().get(data.response().size() - 1),
                "must be 0 or 1",
                event -> event == 0 || event == 1);
        double[] copies = data.require(
                "The weights",
                data.weights().orElseGet(() -> Dense.filled(n, 1)),
                "must be finite and not negative",
                weight -> weight >= 0);
        double[] events = Dense.elementwise(status, copies);
        double total = Dense.sum(events, n);
        if (total == 0) {
            throw new InputException("The response " + data.responseName()
                    + " has no events: every row is censored, so the hazards cannot be compared.");
        }
        boolean whole = Arrays.stream(copies).allMatch(weight -> weight == Math.rint(weight));
        if (efron && whole && total > Math.max(n, MAX_COPIES)) {
            throw new InputException(
                    "The weights make " + Wording.exact(total)
                            + " events, more than Efron's method for ties can step through; use Breslow's with Analysis.withTies.");
        }
        int[] strata = data.strata().orElseGet(() -> new int[n]);
        int[] keys = new int[n];
        Arrays.setAll(keys, i -> 2 * (times.values().length - 1 - times.exit()[i]) + (int) status[i]);
        int[] order = RadixSort.by(
                RadixSort.by(
                        IntStream.range(0, n).filter(i -> copies[i] > 0).toArray(), keys, 2 * times.values().length),
                strata,
                Math.max(1, data.strataLabels().size()));
        CompetingRisks risks = competing == Description.Competing.NONE
                ? null
                : CompetingRisks.of(data, competing, times, order, copies);
        return SetLikelihood.of(
                data, "Cox model", new RiskSets(times, efron, whole, risks), order, strata, copies, events, List.of());
    }

    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        SetLikelihood sets = (SetLikelihood) likelihood;
        Fit.Builder reviewed = fit.toBuilder()
                .details(fit.details().with("events", sets.sampleSize()).with("ties", efron ? "efron" : "breslow"));
        CompetingRisks risks = ((RiskSets) sets.scheme()).risks();
        if (risks != null) {
            describe(reviewed, risks.counts(sets.members()));
        }
        if (fit.status() == Status.CONVERGED && likelihood.size() > 0) {
            ProportionalHazards.addTo(reviewed, sets, point(likelihood, fit));
        }
        return reviewed.build();
    }

    private void describe(Fit.Builder fit, Map<String, Double> counts) {
        fit.details(fit.build()
                .details()
                .with("hazard", Wording.label(competing))
                .with(
                        "competingEvents",
                        counts.values().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum()));
        if (counts.isEmpty()) {
            fit.note("No row has a competing outcome, so this is the plain Cox model.");
            return;
        }
        String rows = "Rows that end in "
                + Wording.either(counts.keySet().stream().map(Wording::quote).toList());
        fit.note(
                competing == Description.Competing.CAUSE
                        ? rows
                                + " leave the risk set. A ratio compares the event's rates among those who are still free of every outcome; for how many ever have it, choose subdistribution with Analysis.withHazard."
                        : rows
                                + " stay in the risk set, weighted by their chance of being uncensored. A ratio above 1 means a higher cumulative incidence of the event.");
    }

    /** For each coefficient, the direction along which the members' products are its column. */
    static double[][] columns(Likelihood model) {
        return Arrays.stream(Dense.identity(model.size()))
                .map(model.coordinates()::toWorking)
                .toArray(double[][]::new);
    }

    @Override
    public List<ResidualPlot> residualPlots(Likelihood likelihood, Fit fit) {
        return Schoenfeld.plots((SetLikelihood) likelihood, point(likelihood, fit));
    }

    private static double[] point(Likelihood likelihood, Fit fit) {
        return likelihood
                .coordinates()
                .toWorking(Dense.select(
                        Checks.coefficients(fit), likelihood.coordinates().kept()));
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return state(likelihood, fit, other -> {
            throw new InputException("Its state was made without a way to fit it.");
        });
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit, Function<Likelihood, Fit> fitter) {
        SetLikelihood model = (SetLikelihood) likelihood;
        RiskSets sets = (RiskSets) model.scheme();
        CompetingRisks risks = sets.risks();
        boolean limits = risks == null
                && sets.areIndependent(fit)
                && (model.size() == 0 || fit.covariance().isPresent());
        Details own = Ratios.state(Baseline.of(model, point(likelihood, fit), limits), model);
        if (risks == null) {
            return own;
        }
        Map<String, Supplier<Likelihood>> others = new LinkedHashMap<>();
        if (competing == Description.Competing.CAUSE) {
            CoxModel plain = new CoxModel(efron, Description.Competing.NONE);
            risks.counts(model.members())
                    .keySet()
                    .forEach(outcome -> others.put(outcome, () -> plain.likelihood(risks.withEvent(outcome))));
        }
        return Incidence.state(own, others, fitter);
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return Checks.withoutIntercept(columns);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return competing == Description.Competing.NONE ? new Survival(fit, state) : new Incidence(fit, state, noun());
    }
}
