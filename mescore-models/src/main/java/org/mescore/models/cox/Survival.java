package org.mescore.models.cox;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.StandardErrors;
import org.mescore.core.Link;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.models.internal.Checks;
import org.mescore.models.internal.Ratios;

/** Predicts a Cox model's survival exp(−Λ), with limits on the scale of log Λ. */
final class Survival extends Ratios {
    private final Fit fit;
    private final double[] beta;
    private final Map<String, Baseline> curves;
    private final Predictor spread;

    Survival(Fit fit, Details state) {
        super(fit, state, "hazard ratio");
        this.fit = fit;
        beta = Dense.join(new double[1], Checks.coefficients(fit));
        curves = Baseline.read(state, beta.length - 1);
        spread = Predictor.linear(fit, Link.IDENTITY);
    }

    @Override
    public double[] survival(double[] x, double offset, String stratum, double[] times) {
        Baseline curve = curves.get(stratum);
        double eta = offset + Dense.dot(x, beta);
        return Arrays.stream(times)
                .map(time -> curve == null ? Double.NaN : Math.exp(-curve.hazard(time, eta)))
                .toArray();
    }

    @Override
    public List<Prediction> survivalWithLimits(double[] x, double offset, String stratum, double[] times) {
        Baseline curve = curves.get(stratum);
        if (curve == null || curve.variances().length == 0) {
            return super.survivalWithLimits(x, offset, stratum, times);
        }
        double eta = offset + Dense.dot(x, beta);
        double critical = Wald.critical(fit.level(), fit.degreesOfFreedom());
        int width = x.length - 1;
        return Arrays.stream(times)
                .mapToObj(time -> {
                    int at = curve.step(time);
                    double hazard = curve.hazard(time, eta);
                    double half = Double.NaN;
                    if (at >= 0) {
                        double[] gap = new double[width];
                        Arrays.setAll(gap, j -> x[j + 1] - curve.means()[at * width + j]);
                        Prediction own = spread.predict(gap, 0);
                        half = Math.hypot(
                                width == 0 ? 0 : own.upper() - own.mean(), critical * Math.sqrt(curve.variances()[at]));
                    }
                    return new Prediction(
                            Math.exp(-hazard), Math.exp(-hazard * Math.exp(half)), Math.exp(-hazard * Math.exp(-half)));
                })
                .toList();
    }

    @Override
    public Optional<String> curveCaveat() {
        if (curves.values().stream().anyMatch(curve -> curve.variances().length > 0)) {
            return Optional.empty();
        }
        return Optional.of("Survival has no limits here"
                + (fit.standardErrors() != StandardErrors.MODEL
                        ? ", since those of the baseline hazard would take the rows as independent and the weights as frequencies."
                        : fit.covariance().isEmpty()
                                ? ", since the method gives no covariance."
                                : ", since the model was saved without what they need; fit and save it again."));
    }
}
