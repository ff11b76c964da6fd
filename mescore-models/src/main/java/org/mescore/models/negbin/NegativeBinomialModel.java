package org.mescore.models.negbin;

import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.model.Description;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.Residual;
import org.mescore.core.rows.LinearRows;

/** Counts with the mean μ = exp(η) and the variance μ + μ²/θ. A fit's details hold θ. */
public final class NegativeBinomialModel implements ModelType {
    @Override
    public String id() {
        return "negbin";
    }

    @Override
    public Description description() {
        return ModelType.super
                .description()
                .withTitle("negative binomial regression", "")
                .withResiduals(Residual.of(new AtFittedTheta()))
                .withReferences(
                        "",
                        "Lawless JF (1987). Negative binomial and mixed Poisson regression. Canadian Journal of Statistics 15, 209-225.")
                .withReferences(
                        "firth",
                        "Kenne Pagui EC, Salvan A, Sartori N (2022). Improved estimation in negative binomial regression. Statistics in Medicine 41, 2403-2416.");
    }

    @Override
    public Response response() {
        return Response.COUNT;
    }

    @Override
    public Optional<Link> link() {
        return Optional.of(Link.LOG);
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Rate ratio");
    }

    @Override
    public String separationMeans() {
        return "fits their counts of 0 exactly";
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        String name = "The response " + data.responseName();
        double[] y = data.require(
                name,
                data.response().get(0),
                "must be a count for the negbin family",
                count -> count >= 0 && count == Math.rint(count));
        LinearRows poisson = LinearRows.of(Family.POISSON, Link.LOG, data.withResponse(data.responseName(), y));
        if (poisson.meanResponse() == 0) {
            throw new InputException(name + " has no events: it is 0 in every row, which says nothing of its spread.");
        }
        return new NegativeBinomial(poisson);
    }

    @Override
    public Predictor predictor(Fit fit, Details state) {
        return Predictor.linear(fit, Link.LOG);
    }

    @Override
    public boolean absorbsFactors() {
        return true;
    }

    /** The variance and the deviance at a fit's θ. */
    private record AtFittedTheta() implements Residual.Distribution {
        @Override
        public double variance(Fit fit, double mean) {
            return mean + mean * mean * NegativeBinomial.kappa(fit);
        }

        @Override
        public double deviance(Fit fit, double y, double mean) {
            double kappa = NegativeBinomial.kappa(fit);
            return kappa == 0
                    ? Family.POISSON.deviance(y, mean)
                    : 2
                            * ((y > 0 ? y * Math.log(y / mean) : 0)
                                    - (y + 1 / kappa) * Math.log1p(kappa * (y - mean) / (1 + kappa * mean)));
        }
    }
}
