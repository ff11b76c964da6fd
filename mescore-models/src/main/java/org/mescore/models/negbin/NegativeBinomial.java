package org.mescore.models.negbin;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mescore.api.Coefficient;
import org.mescore.api.Criteria;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Kernels;
import org.mescore.api.Solver;
import org.mescore.api.StandardErrors;
import org.mescore.api.State;
import org.mescore.core.kit.Objective;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LinearStructure;
import org.mescore.core.model.Nuisance;
import org.mescore.core.model.Recession;
import org.mescore.core.model.Workload;
import org.mescore.core.rows.LinearRows;

/**
 * The negative binomial likelihood in β alone. κ = 1/θ is estimated anew at each point, so that the value is a profile likelihood. Under an adjustment it is held: at its maximum-likelihood estimate for Jeffreys' penalty, and at its reduced one for the mean bias. It may be 0, which is the Poisson model. */
@SuppressWarnings("deprecation") // Its overrides are of methods that only Likelihood deprecates.
final class NegativeBinomial implements LinearStructure, JeffreysSearch, Nuisance, Workload {
    private static final String THETA = "theta";

    /** The rows, and the inequalities, which are the Poisson model's. */
    private final LinearRows poisson;

    private final Solver.Adjustment adjustment;

    private final DispersionEstimate spread;

    NegativeBinomial(LinearRows poisson) {
        this(poisson, new DispersionEstimate(poisson), Solver.Adjustment.NONE);
    }

    private NegativeBinomial(LinearRows poisson, DispersionEstimate spread, Solver.Adjustment adjustment) {
        this.poisson = poisson;
        this.spread = spread;
        this.adjustment = adjustment;
    }

    @Override
    public Likelihood under(Solver.Adjustment other) {
        return new NegativeBinomial(poisson.under(other), spread, other);
    }

    @Override
    public Expansion at(double[] point) {
        return poisson.with(counts(point)).at(point);
    }

    private Counts counts(double[] point) {
        return switch (adjustment) {
            case NONE -> new Counts(spread.likeliest(point));
            case MEAN_BIAS -> spread.reduced();
            case JEFFREYS -> spread.held();
        };
    }

    @Override
    public void addNuisance(Fit.Builder fit, Supplier<double[]> point) {
        Details details = fit.build().details();
        if (!details.asMap().containsKey(THETA)) {
            double kappa = counts(point.get()).kappa();
            fit.details(details.with(THETA, 1 / kappa));
            if (kappa == 0) {
                fit.warning(
                        "The counts vary no more than Poisson counts, so theta is infinite and this is the Poisson fit.");
            } else if (adjustment == Solver.Adjustment.JEFFREYS) {
                fit.note("theta is held at its maximum-likelihood estimate.");
            }
            if (adjustment == Solver.Adjustment.MEAN_BIAS && !spread.isReducedAt(point.get())) {
                fit.warning(
                        "theta solves its equation at other coefficients than these, which solve theirs too; the equations have several roots.");
            }
        }
    }

    /** The κ of a fit, or NaN if it has none. */
    static double kappa(Fit fit) {
        return fit.details().asMap().get(THETA) instanceof Double theta ? 1 / theta : Double.NaN;
    }

    /** The limits hold for independent rows, so a fit with robust errors has none. */
    @Override
    public List<Coefficient> nuisance(Fit fit) {
        double kappa = kappa(fit);
        if (Double.isNaN(kappa)) {
            return List.of();
        }
        Coefficient theta = kappa == 0
                ? Coefficient.without(THETA, State.PLUS_INFINITY)
                : Coefficient.of(THETA, 1 / kappa, Double.NaN);
        boolean finite =
                fit.coefficients().stream().allMatch(c -> c.state() == State.FINITE || c.state() == State.ALIASED);
        return List.of(
                !finite || fit.standardErrors() != StandardErrors.MODEL || fit.intervals() == Intervals.NONE
                        ? theta
                        : ThetaInterval.at(poisson, kappa, coordinates().pointOf(fit))
                                .addedTo(theta, fit.level()));
    }

    @Override
    public Fit.Builder describe(Fit.Builder fit, double value) {
        return fit.logLikelihood(value).criteria(Criteria.of(value, rank() + 1, sampleSize()));
    }

    @Override
    public Likelihood restrict(Inequalities.Face face, int[] coordinates) {
        return new NegativeBinomial(poisson.restrict(face, coordinates));
    }

    /** Only Jeffreys' penalty is searched, and there κ is the same for all rows. */
    @Override
    public Optional<Objective<Expansion>> without(Set<Long> rows) {
        return poisson.with(spread.held()).without(rows);
    }

    @Override
    public Optional<Objective<Expansion>> only(Set<Long> rows) {
        return poisson.with(spread.held()).only(rows);
    }

    @Override
    public boolean hasMeanAdjustment() {
        return true;
    }

    @Override
    public Coordinates coordinates() {
        return poisson.coordinates();
    }

    @Override
    public Optional<Inequalities> inequalities() {
        return poisson.inequalities();
    }

    @Override
    public double[] origin() {
        return poisson.origin();
    }

    @Override
    public long observations() {
        return poisson.observations();
    }

    @Override
    public long units() {
        return poisson.units();
    }

    @Override
    public double sampleSize() {
        return poisson.sampleSize();
    }

    @Override
    public Optional<String> likelyCauseOfFailure() {
        return adjustment == Solver.Adjustment.MEAN_BIAS
                        && Double.isNaN(spread.reduced().kappa())
                ? Optional.of("The equation that reduces the bias of theta has no root; type=jeffreys needs none.")
                : poisson.likelyCauseOfFailure();
    }

    @Override
    public int threads() {
        return poisson.threads();
    }

    @Override
    public Kernels kernels() {
        return poisson.kernels();
    }

    @Override
    public Optional<Recession> recession() {
        return poisson.recession()
                .map(own -> own.withLimit(new NegativeBinomial(
                        LinearStructure.of(own.limit()).linearRows().orElseThrow())));
    }

    @Override
    public boolean absorbsFactors() {
        return poisson.absorbsFactors();
    }

    /** They have this model's linear predictors, and the Poisson model's weights. */
    @Override
    public Optional<LinearRows> linearRows() {
        return Optional.of(poisson);
    }

    @Override
    public int rank() {
        return poisson.rank();
    }

    @Override
    public double operations() {
        return poisson.operations();
    }
}
