package org.example.logf;

import java.util.List;
import org.mescore.api.Fit;
import org.mescore.api.Option;
import org.mescore.api.Request;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Prior;
import org.mescore.core.Regression;
import org.mescore.core.RegressionSolver;

/** The log-F(m, m) prior of Greenland and Mansournia (2015): each slope adds m(β/2 − log(1 + exp β)). */
public final class LogFSolver implements RegressionSolver {
    private static final Option<Double> M =
            Option.positive("m", "The prior's degrees of freedom.").withDefault("1");

    @Override
    public String id() {
        return "logf";
    }

    @Override
    public String summary() {
        return "A log-F prior on each slope.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(M);
    }

    @Override
    public List<Family> families() {
        return List.of(Family.BINOMIAL);
    }

    @Override
    public Fit solve(Regression regression, Request request) {
        double m = request.get(M);
        Prior prior = (beta, gradient, curvature) -> {
            double value = 0;
            for (int j = regression.hasIntercept() ? 1 : 0; j < beta.length; j++) {
                double p = Link.LOGIT.mean(beta[j]);
                value -= m * (Math.abs(beta[j]) / 2 + Math.log1p(Math.exp(-Math.abs(beta[j]))));
                gradient[j] = m * (0.5 - p);
                curvature[j][j] = m * p * (1 - p);
            }
            return value;
        };
        return prior.maximize(regression, request);
    }
}
