package org.mescore.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mescore.api.internal.Names;

/**
 * The solvers and kernels that {@link java.util.ServiceLoader} finds. A provider that fails to load, or an id claimed twice, is
 * recorded in {@link #faults()} and leaves the others working. Immutable.
 */
public final class Registry {
    private final Providers<Solver> solvers;
    private final Providers<Kernels> kernels;
    private final List<String> jarFaults;

    private Registry(ClassLoader loader, List<String> jarFaults) {
        this.solvers = new Providers<>(Solver.class, "method", Solver::id, loader);
        this.kernels = new Providers<>(Kernels.class, "back end", Kernels::id, loader);
        this.jarFaults = List.copyOf(jarFaults);
    }

    /** What is on the class path that holds mescore. Found once. */
    public static Registry installed() {
        return Installed.REGISTRY;
    }

    /** What a class loader can see. */
    public static Registry of(ClassLoader loader) {
        return new Registry(loader, List.of());
    }

    /** What is installed, and what the jars in some folders add. Their code runs with the caller's rights. */
    public static Registry withPlugins(List<Path> folders) {
        List<String> faults = new ArrayList<>();
        return new Registry(PluginFolder.loader(folders, Registry.class.getClassLoader(), faults), faults);
    }

    /** The usable solvers, by id. */
    public List<Solver> solvers() {
        return solvers.all();
    }

    /** The solver with this id; an unknown or contested id is an {@link InputException}. */
    public Solver solver(String id) {
        return solvers.get(id);
    }

    /** The solver with this id if it accepts the problem; else an {@link InputException} names those that do. */
    public Solver solver(String id, Problem problem) {
        Solver solver = solver(id);
        Optional<String> reason = Request.refusal(solver, problem);
        if (reason.isPresent()) {
            List<String> able = accepting(problem).stream().map(Solver::id).toList();
            throw new InputException(Request.refused(solver, reason.get())
                    + (able.isEmpty() ? " No installed method can." : " Use " + Names.either(able) + "."));
        }
        return solver;
    }

    /** The solvers that accept a problem. */
    public List<Solver> accepting(Problem problem) {
        return solvers().stream()
                .filter(solver -> Request.refusal(solver, problem).isEmpty())
                .toList();
    }

    /** The registered back ends, whether or not they can run here. */
    public List<Kernels> kernels() {
        return kernels.all();
    }

    /** The back end with this id; one that is unknown or cannot run here is an {@link InputException}. */
    public Kernels kernels(String id) {
        Kernels chosen = kernels.get(id);
        Optional<String> reason = chosen.unavailability();
        if (reason.isPresent()) {
            throw new InputException("The " + id + " kernels cannot run here: " + reason.get() + ".");
        }
        return chosen;
    }

    /** One sentence for each jar or provider that could not be used. */
    public List<String> faults() {
        return Stream.of(jarFaults, solvers.faults(), kernels.faults())
                .flatMap(List::stream)
                .toList();
    }

    private static final class Installed {
        static final Registry REGISTRY = of(Registry.class.getClassLoader());
    }
}
