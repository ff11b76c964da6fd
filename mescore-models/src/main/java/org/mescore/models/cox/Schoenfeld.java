package org.mescore.models.cox;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.model.ResidualPlot;
import org.mescore.models.internal.sets.Members;
import org.mescore.models.internal.sets.SetLikelihood;

/**
 * An event's Schoenfeld residual r is its columns less their mean among those at risk. With d events, β + dI⁻¹r scatters about the
 * coefficient as it is at that time (Grambsch and Therneau 1994).
 */
final class Schoenfeld {
    private Schoenfeld() {}

    static List<ResidualPlot> plots(SetLikelihood model, double[] point) {
        Members members = model.members();
        RiskSets sets = (RiskSets) model.scheme();
        IntPredicate isEvent = i -> members.events()[i] > 0;
        double[] times = IntStream.range(0, members.size())
                .filter(isEvent)
                .mapToDouble(i -> sets.times().values()[sets.exit(members, i)])
                .toArray();
        Information information = model.at(point).metric();
        double[][] functions = model.coordinates().functions();
        double[] beta = model.coordinates().toUser(point);
        List<double[][]> pieces = model.map(
                point,
                merges -> Arrays.stream(functions)
                        .map(function -> {
                            double[] values =
                                    merges.along(Dense.scaled(information.solve(function), model.sampleSize()));
                            double[] means = merges.means(values);
                            Map<Integer, Double> bySet = new HashMap<>();
                            return IntStream.range(
                                            merges.pools().from(),
                                            merges.pools().to())
                                    .filter(isEvent)
                                    .mapToDouble(i -> values[i - merges.pools().from()]
                                            - bySet.computeIfAbsent(
                                                    merges.pools().firstSet(i),
                                                    set -> merges.overSets(means, i, false)))
                                    .toArray();
                        })
                        .toArray(double[][]::new));
        return IntStream.range(0, beta.length)
                .mapToObj(j -> new ResidualPlot(
                        "Scaled Schoenfeld residuals of "
                                + model.coordinates().terms().get(j)
                                + "; a trend means that its ratio changes with time",
                        "Time",
                        "Log hazard ratio",
                        times,
                        pieces.stream()
                                .flatMapToDouble(own -> Arrays.stream(own[j]))
                                .map(r -> beta[j] + r)
                                .toArray(),
                        beta[j]))
                .toList();
    }
}
