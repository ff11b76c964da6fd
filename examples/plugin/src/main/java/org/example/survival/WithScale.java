package org.example.survival;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.ColumnSummary;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;

/** A design's coordinates, and after them the log scale. */
record WithScale(Coordinates design) implements Coordinates {
    static List<String> named(List<String> columns) {
        return Stream.concat(columns.stream(), Stream.of(WeibullModel.LOG_SCALE))
                .toList();
    }

    @Override
    public int size() {
        return design.size() + 1;
    }

    @Override
    public List<String> terms() {
        return named(design.terms());
    }

    @Override
    public List<String> allTerms() {
        return named(design.allTerms());
    }

    @Override
    public double[][] functions() {
        double[][] all = Dense.identity(size());
        IntStream.range(0, design.size()).forEach(j -> all[j] = Dense.join(design.functions()[j], 0));
        return all;
    }

    @Override
    public double[] toWorking(double[] coefficients) {
        return Dense.join(design.toWorking(Arrays.copyOf(coefficients, design.size())), coefficients[design.size()]);
    }

    @Override
    public List<ColumnSummary> columns() {
        return Stream.concat(design.columns().stream(), Stream.of(new ColumnSummary(0, 1, 1, false)))
                .toList();
    }

    @Override
    public boolean hasIntercept() {
        return design.hasIntercept();
    }

    @Override
    public Map<String, int[]> groups() {
        return design.groups();
    }

    @Override
    public List<double[]> aliases() {
        return design.aliases();
    }
}
