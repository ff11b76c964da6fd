package org.mescore.firth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.Scaling;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.Likelihood;
import org.mescore.core.internal.inference.Report;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Rows;
import org.mescore.core.internal.solve.Monitor;
import org.mescore.core.internal.solve.Newton;
import org.mescore.core.internal.solve.Optimum;

/**
 * FLAC (Puhr et al. 2017): maximum likelihood on the data and, for each row, a pseudo-row of hᵢ/2 successes in hᵢ
 * trials, with h the leverages of Firth's fit. The pseudo-rows have an indicator column, which is then dropped.
 */
public final class FlacSolver extends CorrectedFirthSolver {
    private static final String INDICATOR = "(pseudo-rows)";

    @Override
    public String id() {
        return "flac";
    }

    @Override
    public String summary() {
        return "Firth's penalty with an added covariate, for unbiased predictions.";
    }

    @Override
    Fit.Builder correct(Glm glm, Optimum<Jeffreys.Point> firth, Request request) {
        int p = glm.rank();
        Glm augmented = augment(glm, firth);
        Likelihood likelihood = new Likelihood(augmented);
        Optimum<Likelihood.Point> top = Newton.maximize(likelihood, Dense.join(firth.point(), 0), Monitor.none())
                .after(firth.iterations());
        double[] gamma = Arrays.copyOf(top.point(), p);
        Fit wide = Report.of(
                        augmented,
                        likelihood,
                        top,
                        request.intervals(Intervals.WALD, Intervals.PROFILE),
                        request.level())
                .build();
        if (wide.status() != Status.CONVERGED) {
            return Report.failed(glm, wide.status(), gamma).iterations(top.iterations());
        }
        Fit.Builder fit = wide.toBuilder()
                .coefficients(wide.coefficients().subList(0, p))
                .covariance(Dense.submatrix(
                        wide.covariance().orElseThrow(), IntStream.range(0, p).toArray()));
        return glm.describe(fit, glm.evaluate(gamma).value());
    }

    private static Glm augment(Glm glm, Optimum<Jeffreys.Point> firth) {
        int p = glm.rank();
        Response response = glm.response();
        double[] gamma = firth.point();
        double[][] lowerInverse = firth.local().metric().lowerInverse();
        Rows rows = glm.rows().map(p + 1, (block, scratch) -> {
            double[] h =
                    Arrays.copyOf(Adjustments.leverages(block, scratch, response, gamma, lowerInverse), block.rows());
            Block pseudo =
                    marked(block, 1).reweighted(Dense.filled(h.length, 0.5), h).filter(i -> h[i] > 0);
            return marked(block, 0).followedBy(pseudo);
        });
        Glm augmented = Glm.of(
                glm.family(),
                glm.link(),
                glm.design().extended(INDICATOR, Scaling.NONE, rows, Design.gram(rows), glm.observations()));
        return glm.focus() < 0 ? augmented : augmented.withFocus(glm.terms().get(glm.focus()));
    }

    private static Block marked(Block block, double indicator) {
        double[][] x = Arrays.copyOf(block.x(), block.x().length + 1);
        x[x.length - 1] = Dense.filled(block.rows(), indicator);
        return block.withColumns(x);
    }
}
