package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.mescore.api.RandomPart;
import org.mescore.core.Link;
import org.mescore.core.kit.Dense;

/**
 * The correlation of two rows that share a level of a group, and so the levels of any group that it is nested in. For a binary response it is
 * that of the latent variable whose sign is the outcome. For counts it is that of two counts at the data's mean (Nakagawa, Johnson and
 * Schielzeth 2017). Under random slopes it is averaged over the rows.
 */
final class Intraclass {
    private Intraclass() {}

    static List<RandomPart.Intraclass> of(MixedRows rows, double[] point, List<RandomPart.Deviation> deviations) {
        if (rows.responses().link() == Link.CAUCHIT) {
            return List.of();
        }
        double[] weight = Dense.scaled(
                rows.responses().weight(), 1 / Dense.sum(rows.responses().weight(), rows.count()));
        double mean = Dense.dot(weight, rows.responses().y());
        double total = rows.groupings().stream()
                .flatMap(own -> Arrays.stream(Dense.transpose(own.covariance().factor(point)))
                        .map(column -> Dense.combine(own.z(), column, rows.count())))
                .mapToDouble(loading -> Dense.dot(weight, Dense.elementwise(loading, loading)))
                .sum();
        DoubleBinaryOperator correlation =
                (shared, all) -> switch (rows.responses().link()) {
                    case LOGIT -> shared / (all + Math.PI * Math.PI / 3);
                    case PROBIT -> shared / (all + 1);
                    case CLOGLOG -> shared / (all + Math.PI * Math.PI / 6);
                    default -> (Math.exp(shared - all) - Math.exp(-all)) / (1 + Math.exp(-all) * (1 / mean - 1));
                };
        DoubleUnaryOperator limit = sd -> !rows.hasOneIntercept()
                ? Double.NaN
                : Double.isInfinite(sd) ? 1 : correlation.applyAsDouble(sd * sd, sd * sd);
        return rows.groupings().stream()
                .filter(grouping -> grouping.covariance().intercept() >= 0)
                .map(grouping -> new RandomPart.Intraclass(
                        grouping.name(),
                        correlation.applyAsDouble(
                                rows.groupings().stream()
                                        .filter(grouping::isNestedIn)
                                        .mapToDouble(
                                                own -> own.covariance().variance(point, Dense.times(own.z(), weight)))
                                        .sum(),
                                total),
                        limit.applyAsDouble(deviations.get(0).lower()),
                        limit.applyAsDouble(deviations.get(0).upper())))
                .toList();
    }
}
