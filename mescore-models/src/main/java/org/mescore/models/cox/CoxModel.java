package org.mescore.models.cox;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;
import org.mescore.models.internal.sets.RadixSort;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * Cox's partial likelihood for {@code Surv(time, event)} or {@code Surv(start, stop, event)}, with {@code strata()}. The setting
 * {@code ties} is {@code efron} or {@code breslow}. A prediction is a hazard ratio.
 */
public final class CoxModel implements ModelType {
    /** Efron's method takes a step for each copy of an event. */
    private static final double MAX_COPIES = 2e7;

    private final boolean efron;

    /** The model with Efron's method for ties. */
    public CoxModel() {
        this(true);
    }

    private CoxModel(boolean efron) {
        this.efron = efron;
    }

    @Override
    public String id() {
        return "cox";
    }

    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle("Cox model", "with " + (efron ? "Efron" : "Breslow") + "'s method for ties")
                .withPredictions(Description.Predicts.RATIO)
                .withQuantity(Ratios.RELATIVE, "hazard ratio")
                .withReferences(
                        "",
                        "Cox DR (1972). Regression models and life-tables. Journal of the Royal Statistical Society B 34, 187-220.")
                .withReferences(
                        "firth",
                        "Heinze G, Schemper M (2001). A solution to the problem of monotone likelihood in Cox regression. Biometrics 57, 114-119.");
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
        return Optional.of("Hazard ratio");
    }

    @Override
    public String separationMeans() {
        return "ranks their events above others at risk, without exception";
    }

    @Override
    public ModelType with(String setting, String value) {
        return setting.equals("ties")
                ? new CoxModel(Wording.choose("method for ties", value, List.of("efron", "breslow"), name -> name)
                        .equals("efron"))
                : ModelType.super.with(setting, value);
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
        return SetLikelihood.of(
                data, "Cox model", new RiskSets(times, efron, whole), order, strata, copies, events, List.of());
    }

    @Override
    public Fit review(Likelihood likelihood, Fit fit) {
        SetLikelihood sets = (SetLikelihood) likelihood;
        Fit.Builder reviewed = fit.toBuilder()
                .details(fit.details().with("events", sets.sampleSize()).with("ties", efron ? "efron" : "breslow"));
        if (fit.status() == Status.CONVERGED && likelihood.size() > 0) {
            ProportionalHazards.addTo(reviewed, sets, point(likelihood, fit));
        }
        return reviewed.build();
    }

    private static double[] point(Likelihood likelihood, Fit fit) {
        return likelihood
                .coordinates()
                .toWorking(Dense.select(
                        Checks.coefficients(fit), likelihood.coordinates().kept()));
    }

    @Override
    public Details state(Likelihood likelihood, Fit fit) {
        return Baseline.of((SetLikelihood) likelihood, point(likelihood, fit));
    }

    @Override
    public List<String> terms(List<String> columns, Details state) {
        return Checks.withoutIntercept(columns);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return new Baseline(fit, state);
    }
}
