package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.mescore.core.ColumnSummary;
import org.mescore.core.model.Coordinates;

/** The fixed part's coordinates, and then the variances' parameters, which are 0 in every function of the coefficients. */
record MixedCoordinates(Coordinates fixed, int size, double[][] functions) implements Coordinates {
    MixedCoordinates(Coordinates fixed, int size) {
        this(
                fixed,
                size,
                Arrays.stream(fixed.functions())
                        .map(function -> Arrays.copyOf(function, size))
                        .toArray(double[][]::new));
    }

    @Override
    public double[] toWorking(double[] coefficients) {
        return Arrays.copyOf(fixed.toWorking(coefficients), size);
    }

    @Override
    public List<String> terms() {
        return fixed.terms();
    }

    @Override
    public List<String> allTerms() {
        return fixed.allTerms();
    }

    @Override
    public int[] kept() {
        return fixed.kept();
    }

    @Override
    public boolean hasIntercept() {
        return fixed.hasIntercept();
    }

    @Override
    public Map<String, int[]> groups() {
        return fixed.groups();
    }

    @Override
    public List<String> owners() {
        return fixed.owners();
    }

    @Override
    public List<ColumnSummary> columns() {
        return fixed.columns();
    }

    @Override
    public double[] rounding() {
        return Arrays.copyOf(fixed.rounding(), size);
    }

    @Override
    public List<double[]> aliases() {
        return fixed.aliases();
    }
}
