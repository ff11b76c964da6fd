package org.mescore.core.internal.absorb;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.LocalDesign;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.ModelData;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.LinearRows;

/** A model's data laid out by levels, and the way back to its factors and columns.
 *
 * @param factors in the order of their coordinates, the largest leading
 * @param places each one's position in the data
 * @param nullDirections a seeded direction that changes no row, with any column that the factors absorb; empty if there is none
 */
record AbsorbedLayout(
        RowSubset part,
        LevelCoordinates coordinates,
        List<ModelData.Factor> factors,
        int[] places,
        List<String> columns,
        Coordinates design,
        long observations,
        Supplier<List<LinearRows.Effects>> nullDirections) {
    /** The most levels of all the factors together. */
    private static final int MAX_LEVELS = 50_000_000;

    static AbsorbedLayout of(ModelData data, Outcomes outcomes) {
        List<ModelData.Factor> given = data.absorbed();
        if (given.stream().mapToLong(factor -> factor.labels().size()).sum() > MAX_LEVELS) {
            throw new InputException("The absorbed factors have more than " + MAX_LEVELS + " levels, the limit.");
        }
        for (ModelData.Factor factor : given) {
            if (factor.codes().length != data.rows()
                    || Arrays.stream(factor.codes())
                            .anyMatch(
                                    code -> code < 0 || code >= factor.labels().size())) {
                throw new InputException("The factor " + factor.name()
                        + " must have the index of a label for each of the " + data.rows() + " rows.");
            }
        }
        int[] places = IntStream.range(0, given.size())
                .boxed()
                .sorted(Comparator.comparingInt(f -> -given.get(f).labels().size()))
                .mapToInt(Integer::intValue)
                .toArray();
        AbsorbedLayout first = lay(data, data, outcomes, places, null);
        Set<String> absorbed = first.part.redundancy().redundant().stream()
                .filter(k -> k >= first.part.grouped().effects())
                .mapToObj(k -> first.design.terms().get(k - first.part.grouped().effects() + 1))
                .collect(Collectors.toSet());
        if (absorbed.isEmpty()) {
            return first;
        }
        List<LinearRows.Effects> nullDirections = first.nullDirections.get();
        AbsorbedLayout second = lay(
                data,
                data.withOnly(column -> !absorbed.contains(column.name())),
                outcomes,
                places,
                first.design.aliases());
        return new AbsorbedLayout(
                second.part,
                second.coordinates,
                second.factors,
                places,
                second.columns,
                second.design,
                second.observations,
                () -> nullDirections);
    }

    private static AbsorbedLayout lay(
            ModelData all, ModelData data, Outcomes outcomes, int[] places, @Nullable List<double[]> aliases) {
        List<ModelData.Factor> factors =
                Arrays.stream(places).mapToObj(data.absorbed()::get).toList();
        int levels = factors.get(0).labels().size();
        int[] weighted = Objects.requireNonNullElseGet(
                outcomes.weighted(), () -> IntStream.range(0, data.rows()).toArray());
        int[] order = GroupedRows.select(
                weighted, GroupedRows.order(GroupedRows.select(factors.get(0).codes(), weighted), levels));
        Design design = LocalDesign.build(data.withIntercept(true), outcomes, order);
        List<Block> blocks = design.rows().collect((block, scratch, out) -> out.add(block));
        double[][] columns = new double[design.rows().columns() - 1][order.length];
        for (int b = 0; b < blocks.size(); b++) {
            for (int j = 0; j < columns.length; j++) {
                System.arraycopy(
                        blocks.get(b).x()[j + 1],
                        0,
                        columns[j],
                        b * Block.ROWS,
                        blocks.get(b).rows());
            }
        }
        int[][] codes = new int[factors.size() - 1][];
        int others = 0;
        for (int f = 0; f < codes.length; f++) {
            int before = others;
            codes[f] = Arrays.stream(GroupedRows.select(factors.get(f + 1).codes(), order))
                    .map(code -> before + code)
                    .toArray();
            others += factors.get(f + 1).labels().size();
        }
        RowSubset part = RowSubset.of(
                new GroupedRows(
                        levels,
                        others,
                        GroupedRows.select(factors.get(0).codes(), order),
                        codes,
                        columns,
                        blocks.stream()
                                .map(block -> block.withColumns(new double[0][]))
                                .toList(),
                        design.rows().kernels(),
                        data.execution().threads()),
                Arrays.copyOfRange(design.basis().rounding(), 1, columns.length + 1));
        // The summaries would otherwise hold on to a second copy of the columns.
        Coordinates slopes = design.coordinates(
                () -> LocalDesign.build(data.withIntercept(true), outcomes).summaries());
        LevelCoordinates coordinates = new LevelCoordinates(
                slopes.size() == slopes.allTerms().size()
                                && all.columns().size() == data.columns().size()
                                && part.redundancy().redundant().isEmpty()
                        ? all
                        : all.withAbsorbed(all.absorbed()),
                slopes,
                levels + others,
                aliases == null ? slopes.aliases() : aliases);
        AbsorbedLayout plain = new AbsorbedLayout(
                part,
                coordinates,
                factors,
                places,
                all.columns().stream().map(ModelData.Column::name).toList(),
                slopes,
                data.rows(),
                List::of);
        return new AbsorbedLayout(
                part,
                coordinates,
                factors,
                places,
                plain.columns,
                slopes,
                data.rows(),
                () -> plain.nullDirections(part));
    }

    /** A seeded direction that changes none of some rows, if there is one. */
    List<LinearRows.Effects> nullDirections(RowSubset rows) {
        return rows.redundancy().redundant().isEmpty() ? List.of() : List.of(effects(rows.nullDirections(1)[0]));
    }

    /** A point or a direction in the data's own terms. */
    LinearRows.Effects effects(double[] point) {
        double[] beta = coordinates.slopes(point);
        double[] slopes = new double[columns.size()];
        IntStream.range(1, beta.length)
                .forEach(j -> slopes[columns.indexOf(design.terms().get(j))] = beta[j]);
        double[][] levels = new double[factors.size()][];
        int from = 0;
        for (int f = 0; f < levels.length; f++) {
            double shift = f == 0 ? beta[0] : 0;
            levels[places[f]] = Arrays.stream(
                            point, from, from + factors.get(f).labels().size())
                    .map(effect -> effect + shift)
                    .toArray();
            from += factors.get(f).labels().size();
        }
        return new LinearRows.Effects(slopes, List.of(levels));
    }
}
