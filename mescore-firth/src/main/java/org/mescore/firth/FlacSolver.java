package org.mescore.firth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Request;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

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
    Fit.Builder correct(RowLikelihood likelihood, Optimum<Jeffreys.Point> firth, Request request) {
        int p = likelihood.size();
        RowLikelihood augmented = augment(likelihood, firth);

        Optimum<Expansion> top = Newton.maximize(augmented, Dense.join(firth.point(), 0), Monitor.none())
                .after(firth.iterations());
        double[] gamma = Arrays.copyOf(top.point(), p);
        Fit wide = Inference.of(augmented, request)
                .table(augmented, top, request.intervals(Intervals.WALD, Intervals.PROFILE))
                .build();
        if (wide.status() != Status.CONVERGED) {
            return Inference.of(likelihood, request)
                    .failed(wide.status(), gamma)
                    .iterations(top.iterations());
        }
        Fit.Builder fit = wide.toBuilder()
                .coefficients(wide.coefficients().subList(0, p))
                .covariance(Dense.submatrix(
                        wide.covariance().orElseThrow(), IntStream.range(0, p).toArray()));
        return likelihood.describe(fit, likelihood.at(gamma).value());
    }

    private static RowLikelihood augment(RowLikelihood likelihood, Optimum<Jeffreys.Point> firth) {
        int p = likelihood.size();
        RowModel response = likelihood.model();
        double[] gamma = firth.point();
        double[][] lowerInverse = firth.local().metric().lowerInverse();
        Rows rows = likelihood.rows().map(p + 1, (block, scratch) -> {
            double[] h = Arrays.copyOf(scratch.leverages(block, response, gamma, lowerInverse), block.rows());
            Block pseudo =
                    marked(block, 1).reweighted(Dense.filled(h.length, 0.5), h).filter(i -> h[i] > 0);
            return marked(block, 0).followedBy(pseudo);
        });
        return likelihood.extended(INDICATOR, rows);
    }

    private static Block marked(Block block, double indicator) {
        double[][] x = Arrays.copyOf(block.x(), block.x().length + 1);
        x[x.length - 1] = Dense.filled(block.rows(), indicator);
        return block.withColumns(x);
    }
}
