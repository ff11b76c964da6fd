package org.mescore.core.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.core.ColumnSummary;
import org.mescore.core.internal.Lazy;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;

/** The coordinates of a design's columns. */
public final class DesignCoordinates implements Coordinates {
    private final Layout layout;
    private final Basis basis;
    private final List<String> terms;
    private final Supplier<List<ColumnSummary>> columns;

    /** The columns' summaries take a pass, so they are made when they are asked for. */
    public DesignCoordinates(Layout layout, Basis basis, Supplier<List<ColumnSummary>> columns) {
        this.layout = layout;
        this.basis = basis;
        this.columns = new Lazy<>(columns);
        terms = Arrays.stream(basis.kept()).mapToObj(layout.names()::get).toList();
    }

    public static Coordinates plain(List<String> names) {
        int size = names.size();
        return new DesignCoordinates(
                new Layout(false, List.copyOf(names), List.copyOf(names)),
                new Basis(
                        IntStream.range(0, size).toArray(),
                        Dense.identity(size),
                        new double[0][],
                        Math.ulp(1.0),
                        new double[size]),
                () -> Collections.nCopies(size, new ColumnSummary(0, 1, 1, false)));
    }

    @Override
    public int size() {
        return basis.rank();
    }

    @Override
    public List<String> terms() {
        return terms;
    }

    @Override
    public double[][] functions() {
        return basis.t();
    }

    @Override
    public List<String> allTerms() {
        return layout.names();
    }

    @Override
    public int[] kept() {
        return basis.kept();
    }

    @Override
    public boolean hasIntercept() {
        return layout.intercept();
    }

    @Override
    public List<ColumnSummary> columns() {
        return columns.get();
    }

    @Override
    public double precision() {
        return basis.precision();
    }

    @Override
    public List<double[]> aliases() {
        return List.of(basis.aliases());
    }

    @Override
    public double[] toWorking(double[] coefficients) {
        return basis.toWorking(coefficients);
    }

    @Override
    public List<String> owners() {
        return Arrays.stream(basis.kept()).mapToObj(layout.terms()::get).toList();
    }

    @Override
    public Map<String, int[]> groups() {
        Map<String, List<Integer>> members = new LinkedHashMap<>();
        for (int j = 0; j < basis.rank(); j++) {
            members.computeIfAbsent(layout.terms().get(basis.kept()[j]), term -> new ArrayList<>())
                    .add(j);
        }
        Map<String, int[]> joint = new LinkedHashMap<>();
        members.forEach((term, indices) -> {
            if (indices.size() > 1) {
                joint.put(term, indices.stream().mapToInt(Integer::intValue).toArray());
            }
        });
        return joint;
    }

    @Override
    public double[] rounding() {
        return basis.rounding();
    }
}
