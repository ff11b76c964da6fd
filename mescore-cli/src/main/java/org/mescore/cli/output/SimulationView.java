package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.mescore.analysis.SimulationCell;
import org.mescore.api.Wording;

/** A simulation as a result, and its charts. */
public final class SimulationView {
    private SimulationView() {}

    public static Result of(List<SimulationCell> cells, List<String> warnings) {
        TextTable table = new TextTable()
                .add(List.of(
                        "Method",
                        "Rows",
                        "Predictors",
                        "Separated",
                        "Not converged",
                        "Used",
                        "Bias",
                        "Variance",
                        "MSE",
                        "Rel. bias",
                        "Over/under"));
        List<Fields> json = new ArrayList<>();
        List<Fields> rows = new ArrayList<>();
        for (SimulationCell cell : cells) {
            for (SimulationCell.Errors errors : cell.methods()) {
                table.add(Stream.of(
                                Stream.of(errors.method().toString()),
                                LongStream.of(
                                                cell.rows(),
                                                cell.predictors(),
                                                cell.separated(),
                                                errors.notConverged(),
                                                errors.used())
                                        .mapToObj(Long::toString),
                                DoubleStream.of(
                                                errors.bias(),
                                                errors.variance(),
                                                errors.mse(),
                                                errors.relativeBias(),
                                                errors.overEstimationRatio())
                                        .mapToObj(Wording::brief))
                        .flatMap(s -> s)
                        .toList());
                Fields row = fields(cell);
                row.putAll(fields(errors));
                rows.add(row);
            }
            json.add(fields(cell)
                    .with(
                            "methods",
                            cell.methods().stream().map(SimulationView::fields).toList()));
        }
        Page page = new Page("Simulated logistic regressions")
                .line(Wording.count(
                                cells.stream()
                                        .mapToLong(SimulationCell::replicates)
                                        .sum(),
                                "data set") + " in " + Wording.count(cells.size(), "cell"))
                .table("Errors by method and cell", table)
                .paragraph(
                        "Errors are pooled over all coefficients, and over the data sets used: those in which the method has a finite estimate of each."
                                + " Not converged includes those where it has none. Methods that need a range for the coefficients are given -10 to 10.");
        return new Result(new Fields().with("cells", json).with("warnings", warnings), rows, page);
    }

    private static Fields fields(SimulationCell cell) {
        return new Fields()
                .with("rows", cell.rows())
                .with("predictors", cell.predictors())
                .with("replicates", cell.replicates())
                .with("separated", cell.separated());
    }

    private static Fields fields(SimulationCell.Errors errors) {
        return new Fields()
                .with("method", errors.method().toString())
                .with("notConverged", errors.notConverged())
                .with("noFiniteEstimate", errors.noFiniteEstimate())
                .with("used", errors.used())
                .with("bias", errors.bias())
                .with("variance", errors.variance())
                .with("mse", errors.mse())
                .with("relativeBias", errors.relativeBias())
                .with("overEstimationRatio", errors.overEstimationRatio());
    }

    public static List<Chart> charts(List<SimulationCell> cells) {
        Map<Integer, Chart> charts = new LinkedHashMap<>();
        Chart separated = new Chart("Share of data sets that are separated", "Rows", "Share");
        for (SimulationCell cell : cells) {
            String predictors = Wording.count(cell.predictors(), "predictor");
            Chart chart = charts.computeIfAbsent(
                    cell.predictors(),
                    p -> new Chart("Mean squared error with " + predictors, "Rows", "MSE (log scale)").logarithmic());
            cell.methods().forEach(errors -> chart.line(errors.method().toString(), cell.rows(), errors.mse()));
            separated.line(predictors, cell.rows(), (double) cell.separated() / cell.replicates());
        }
        return Stream.concat(charts.values().stream(), Stream.of(separated)).toList();
    }
}
