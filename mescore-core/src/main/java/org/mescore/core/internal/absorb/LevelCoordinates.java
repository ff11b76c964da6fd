package org.mescore.core.internal.absorb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Regression;
import org.mescore.core.internal.Heap;
import org.mescore.core.internal.Lazy;
import org.mescore.core.internal.design.Layout;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelData;

/** The coordinates of levels and slopes. They report the slopes alone or, for one listed factor, an intercept and its levels too, as its columns would. */
final class LevelCoordinates implements Coordinates {
    private final Coordinates design;
    private final List<String> allTerms;
    private final List<String> terms;
    private final int[] kept;
    private final int effects;
    /** How many of the slopes' terms stand before the listed factor's; −1 if there is none. */
    private final int place;

    private final Map<String, int[]> groups = new LinkedHashMap<>();
    private final List<double[]> aliases;
    private final Supplier<double[][]> functions = new Lazy<>(
            () -> IntStream.range(0, terms().size()).mapToObj(this::function).toArray(double[][]::new));

    /** {@code design} has an intercept, and may lack some of the data's columns. */
    LevelCoordinates(ModelData data, Coordinates design, int effects, List<double[]> aliases) {
        this.design = design;
        this.effects = effects;
        this.aliases = aliases;
        place = data.listedAt().orElse(-1);
        List<String> all = new ArrayList<>(
                data.columns().stream().map(ModelData.Column::name).toList());
        List<String> own = new ArrayList<>(design.terms().subList(1, design.size()));
        Map<String, int[]> joint = new HashMap<>();
        design.groups()
                .forEach((term, members) -> joint.put(
                        term,
                        Arrays.stream(members)
                                .map(j -> place < 0 ? j - 1 : j > place ? j + effects - 1 : j)
                                .toArray()));
        if (place >= 0) {
            // The covariance of the listed levels, and its working copies.
            Heap.require(8.0 * effects * effects * Double.BYTES, "A table of " + effects + " levels");
            ModelData.Factor factor = data.absorbed().get(0);
            own.addAll(
                    place,
                    factor.labels().stream()
                            .skip(1)
                            .map(label -> factor.name() + label)
                            .toList());
            own.add(0, Regression.INTERCEPT);
            all = own;
            joint.put(factor.name(), IntStream.range(place + 1, place + effects).toArray());
            Layout.of(false, own, own);
        }
        joint.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> group.getValue()[0]))
                .forEach(group -> groups.put(group.getKey(), group.getValue()));
        allTerms = List.copyOf(all);
        terms = List.copyOf(own);
        kept = place >= 0 ? IntStream.range(0, terms.size()).toArray() : Coordinates.super.kept();
    }

    /** A term's place in the design, or minus the level that it is. */
    private int source(int term) {
        return place < 0 ? term + 1 : term <= place ? term : term < place + effects ? place - term : term - effects + 1;
    }

    private double[] function(int term) {
        double[] function = new double[size()];
        int source = source(term);
        if (source >= 0) {
            System.arraycopy(design.functions()[source], 1, function, effects, design.size() - 1);
        }
        function[0] += source > 0 ? 0 : source == 0 ? 1 : -1;
        function[Math.max(0, -source)] += source < 0 ? 1 : 0;
        return function;
    }

    /** What centring the columns adds to every row, and then the slopes of the design's columns. */
    double[] slopes(double[] point) {
        return design.toUser(Dense.join(new double[1], Arrays.copyOfRange(point, effects, point.length)));
    }

    @Override
    public double[] toUser(double[] point) {
        double[] beta = slopes(point);
        return IntStream.range(0, terms.size())
                .map(this::source)
                .mapToDouble(source ->
                        source > 0 ? beta[source] : source == 0 ? beta[0] + point[0] : point[-source] - point[0])
                .toArray();
    }

    /** Levels that are not reported are left at 0. */
    @Override
    public double[] toWorking(double[] coefficients) {
        double[] beta = new double[design.size()];
        double[] levels = new double[effects];
        IntStream.range(0, terms.size())
                .forEach(j -> (source(j) >= 0 ? beta : levels)[Math.abs(source(j))] = coefficients[j]);
        double[] gamma = design.toWorking(beta);
        Arrays.setAll(levels, g -> place < 0 ? 0 : levels[g] + gamma[0]);
        return Dense.join(levels, Arrays.copyOfRange(gamma, 1, gamma.length));
    }

    @Override
    public int size() {
        return effects + design.size() - 1;
    }

    @Override
    public List<String> terms() {
        return terms;
    }

    @Override
    public List<String> allTerms() {
        return allTerms;
    }

    @Override
    public int[] kept() {
        return kept;
    }

    @Override
    public double[][] functions() {
        return functions.get();
    }

    @Override
    public Map<String, int[]> groups() {
        return groups;
    }

    @Override
    public List<double[]> aliases() {
        return aliases;
    }

    @Override
    public double precision() {
        return design.precision();
    }

    @Override
    public boolean isIntercept(int term) {
        return source(term) == 0;
    }

    /** A level's column is taken as that of a balanced factor. */
    @Override
    public List<ColumnSummary> columns() {
        ColumnSummary level = new ColumnSummary(1.0 / effects, Math.sqrt(effects - 1.0) / effects, 1, true);
        return IntStream.range(0, terms.size())
                .map(this::source)
                .mapToObj(source -> source < 0 ? level : design.columns().get(source))
                .toList();
    }
}
