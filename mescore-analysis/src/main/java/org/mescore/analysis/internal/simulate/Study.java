package org.mescore.analysis.internal.simulate;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.Progress;
import org.mescore.analysis.internal.fit.Counter;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Registry;
import org.mescore.core.Execution;

/**
 * What a simulation has been told. Empty lists and 0 replicates stand for the defaults.
 *
 * @param folder where the cells are read from, if they are not generated
 */
public record Study(
        List<Integer> rows,
        List<Integer> predictors,
        int replicates,
        @Nullable Path folder,
        List<Method> methods,
        long seed,
        Execution execution,
        Registry registry) {
    /** The true coefficients' standard deviation. */
    static final double SPREAD = 2.5;

    /** The results of one cell, with an entry of errors for each method. */
    public record Cell(int rows, int predictors, long replicates, long separated, List<ErrorSums> errors) {}

    public List<Cell> run(Progress progress) {
        Studies.check(methods, new Methods(registry));
        List<CellData> cells = folder == null ? CellData.generate(this) : CellData.read(folder, this);
        long total = cells.stream().mapToLong(CellData::replicates).sum();
        Counter counter = new Counter(progress, total);
        return cells.stream()
                .map(cell -> new Simulator(this, cell, total).run(counter))
                .toList();
    }
}
