package org.mescore.models.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.core.ColumnSummary;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;

/**
 * Coordinates that a model puts together from those of its design.
 *
 * @param functions upper triangular
 * @param intercepts which terms are intercepts or thresholds
 */
public record MappedCoordinates(
        List<String> allTerms,
        List<String> terms,
        double[][] functions,
        BitSet intercepts,
        Map<String, int[]> groups,
        List<String> owners,
        Supplier<List<ColumnSummary>> summaries,
        double precision,
        List<double[]> aliases)
        implements Coordinates {
    /**
     * A design's slopes after some intercepts of the model's own, each of which is its working coordinate less what the
     * centring moves the linear predictor by.
     *
     * @param allSlopes the data's columns, of which the design may lack some
     */
    public static MappedCoordinates ofSlopes(
            List<String> leading, Coordinates design, List<String> allSlopes, List<double[]> aliases) {
        int lead = leading.size();
        int p = design.size() - 1;
        double[][] t = Dense.identity(lead + p);
        for (int j = 0; j < t.length; j++) {
            for (int k = 0; k < p; k++) {
                t[j][lead + k] = j < lead ? -design.functions()[0][1 + k] : design.functions()[1 + j - lead][1 + k];
            }
        }
        BitSet intercepts = new BitSet();
        intercepts.set(0, lead);
        Map<String, int[]> groups = new LinkedHashMap<>();
        design.groups()
                .forEach((term, members) -> groups.put(
                        term, Arrays.stream(members).map(j -> j - 1 + lead).toArray()));
        return new MappedCoordinates(
                Stream.concat(leading.stream(), allSlopes.stream()).toList(),
                Stream.concat(leading.stream(), design.terms().stream().skip(1)).toList(),
                t,
                intercepts,
                groups,
                Stream.concat(leading.stream(), design.owners().stream().skip(1))
                        .toList(),
                () -> IntStream.range(0, t.length)
                        .mapToObj(j -> design.columns().get(Math.max(0, 1 + j - lead)))
                        .toList(),
                design.precision(),
                aliases);
    }

    @Override
    public int size() {
        return functions.length;
    }

    @Override
    public List<ColumnSummary> columns() {
        return summaries.get();
    }

    @Override
    public boolean isIntercept(int term) {
        return intercepts.get(term);
    }

    @Override
    public double[] toWorking(double[] coefficients) {
        double[] point = new double[coefficients.length];
        for (int j = point.length - 1; j >= 0; j--) {
            point[j] = (coefficients[j] - Dense.dot(functions[j], point, j + 1, point.length)) / functions[j][j];
        }
        return point;
    }

    /** The same, with summaries that are made once, when they are needed. */
    public MappedCoordinates withSummaries(Supplier<List<ColumnSummary>> source) {
        AtomicReference<List<ColumnSummary>> known = new AtomicReference<>(List.of());
        return new MappedCoordinates(
                allTerms,
                terms,
                functions,
                intercepts,
                groups,
                owners,
                () -> known.updateAndGet(list -> list.isEmpty() ? source.get() : list),
                precision,
                aliases);
    }
}
