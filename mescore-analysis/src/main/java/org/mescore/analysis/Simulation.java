package org.mescore.analysis;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.analysis.internal.simulate.Study;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.data.internal.Limits;

/**
 * A Monte Carlo study of logistic regression, in the design of Calcagnì et al. (2019). Each cell has one standard normal
 * design and one set of true coefficients, and many replicates of the response. Immutable.
 */
public final class Simulation {

    // These change only in a copy that no one else has seen yet.
    private List<Integer> rows = List.of();
    private List<Integer> predictors = List.of();
    private int replicates;

    @Nullable
    Path folder;

    private List<Method> methods = Method.parseAll("newton,firth,maxent");
    private long seed = 1;
    private Execution execution = Execution.automatic();
    private Registry registry = Registry.installed();
    private Progress progress = Progress.NONE;

    private Simulation() {}

    /** Cells of 15, 50 and 200 rows by 1, 5 and 10 predictors, with 1,000 replicates, for newton, firth and maxent. */
    public static Simulation defaults() {
        return new Simulation();
    }

    private Simulation with(Consumer<Simulation> change) {
        Simulation copy = new Simulation();
        copy.rows = rows;
        copy.predictors = predictors;
        copy.replicates = replicates;
        copy.folder = folder;
        copy.methods = methods;
        copy.seed = seed;
        copy.execution = execution;
        copy.registry = registry;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }

    /**
     * Sets the sample sizes.
     *
     * @throws InputException if one is below 1
     */
    public Simulation withRows(List<Integer> sizes) {
        Studies.require(sizes.stream().allMatch(n -> n >= 1), "Each cell needs at least 1 row; got " + sizes + ".");
        return with(copy -> copy.rows = List.copyOf(sizes));
    }

    /**
     * Sets the numbers of predictors, the intercept not counted.
     *
     * @throws InputException if one is negative or past the limit on terms
     */
    public Simulation withPredictors(List<Integer> counts) {
        Studies.require(
                counts.stream().allMatch(p -> p >= 0 && p < Limits.TERMS),
                "The number of predictors must be from 0 to " + (Limits.TERMS - 1) + "; got " + counts + ".");
        return with(copy -> copy.predictors = List.copyOf(counts));
    }

    /**
     * Sets the number of data sets in each cell.
     *
     * @throws InputException unless it is from 1 to 10,000,000
     */
    public Simulation withReplicates(int count) {
        Studies.require(
                count >= 1 && count <= Studies.MAX_REPEATS,
                "The number of replicates must be from 1 to " + Studies.MAX_REPEATS + ", not " + count + ".");
        return with(copy -> copy.replicates = count);
    }

    /**
     * Reads the cells from files {@code nN-pP-design.csv}, {@code nN-pP-beta.csv} and {@code nN-pP-responses.txt}
     * (or {@code .txt.gz}). Rows, predictors and replicates, if they are set, then choose among them.
     */
    public Simulation withFolder(Path value) {
        return with(copy -> copy.folder = value);
    }

    public Simulation withMethods(List<Method> value) {
        return with(copy -> copy.methods = List.copyOf(value));
    }

    public Simulation withSeed(long value) {
        return with(copy -> copy.seed = value);
    }

    public Simulation withExecution(Execution value) {
        return with(copy -> copy.execution = value);
    }

    public Simulation withRegistry(Registry value) {
        return with(copy -> copy.registry = value);
    }

    public Simulation withProgress(Progress listener) {
        return with(copy -> copy.progress = listener);
    }

    /**
     * Runs every method on every replicate. The digits depend on the seed, and not on the threads.
     *
     * @throws InputException if a method is unknown, or the folder lacks a cell or has a bad one
     */
    public List<SimulationCell> run() {
        return new Study(rows, predictors, replicates, folder, methods, seed, execution, registry)
                .run(progress).stream().map(SimulationCell::new).toList();
    }
}
