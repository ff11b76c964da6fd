package org.mescore.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.mescore.api.Contrast;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.ColumnSummary;
import org.mescore.core.internal.Aliases;
import org.mescore.core.internal.wiring.Wiring;
import org.mescore.core.kit.Dense;

/**
 * How a model's working coordinates γ relate to the coefficients β = Tγ that users read. Solvers work in γ, which the
 * model keeps well conditioned and of a size near 1. A model may have more coordinates than it reports coefficients.
 */
public interface Coordinates {
    /** Coordinates that are the named coefficients themselves, of columns with unit spread. */
    static Coordinates of(List<String> terms) {
        return Wiring.coordinates(terms);
    }

    /** The number of working coordinates. */
    int size();

    /** The names of the coefficients that are estimated. */
    List<String> terms();

    /** T, whose row j gives coefficient j from the working coordinates. */
    double[][] functions();

    /** Working coordinates at which the coefficients have these values. */
    double[] toWorking(double[] coefficients);

    default double[] toUser(double[] point) {
        return Dense.times(functions(), point);
    }

    /** The names of all coefficients, with the aliased ones in their places. */
    default List<String> allTerms() {
        return terms();
    }

    /** The position of each of {@link #terms()} in {@link #allTerms()}. */
    default int[] kept() {
        List<String> all = allTerms();
        return terms().stream().mapToInt(all::indexOf).toArray();
    }

    /** Whether coefficient 0 and coordinate 0 are an intercept. */
    default boolean hasIntercept() {
        return false;
    }

    /** The positions among {@link #terms()} of each group of several that is tested jointly, such as a factor's. */
    default Map<String, int[]> groups() {
        return Map.of();
    }

    /** The formula's term behind each of {@link #terms()}, such as the factor of which it is a level. */
    default List<String> owners() {
        String[] owners = terms().toArray(String[]::new);
        groups().forEach((term, members) -> Arrays.stream(members).forEach(j -> owners[j] = term));
        return List.of(owners);
    }

    /** The column behind each coefficient, by which priors and supports are scaled. */
    List<ColumnSummary> columns();

    /** The relative rounding error of the working columns. */
    default double precision() {
        return Math.ulp(1.0);
    }

    /** For each working column of a design, a bound on the root mean square of the errors with which its data were stored. */
    default double[] rounding() {
        return new double[size()];
    }

    /** For each aliased column of the data, a combination of all its columns that is zero in every row. */
    default List<double[]> aliases() {
        return List.of();
    }

    /** Whether a row over all the data's columns obeys the aliases, so that its linear predictor can be estimated. */
    default boolean spans(double[] row) {
        return aliases().stream()
                .allMatch(alias ->
                        Aliases.obeys(alias, row, Arrays.stream(rounding()).anyMatch(error -> error > 0)));
    }

    /** A linear function of {@link #allTerms()} as one of the working coordinates. Aliased terms are ignored. */
    default double[] workingRow(double[] row) {
        return Dense.combine(functions(), Dense.select(row, kept()), size());
    }

    /**
     * A contrast as a function of the working coordinates.
     *
     * @throws InputException if it holds a term that is not estimated
     */
    default double[] function(Contrast contrast) {
        return Dense.combine(functions(), contrast.over(terms()), size());
    }

    /** Whether a coefficient is an intercept or a threshold, which penalties leave free. */
    default boolean isIntercept(int term) {
        return term == 0 && hasIntercept();
    }

    /** A fit's working coordinates. Those that it does not report come from its {@link Fit#workingPoint()}. */
    default double[] pointOf(Fit fit) {
        return fit.workingPoint()
                .filter(point -> size() > terms().size() && point.length == size())
                .orElseGet(() -> toWorking(Dense.select(fit.estimates(), kept())));
    }
}
