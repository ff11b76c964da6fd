package org.mescore.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The solvers and kernels that {@link java.util.ServiceLoader} finds. A provider that fails to load, or an id claimed twice, is
 * recorded in {@link #faults()} and leaves the others working. Immutable.
 */
public final class Registry {
    private final Providers<Solver> solvers;
    private final Providers<Kernels> kernels;
    private final List<String> jarFaults;
    private final ClassLoader loader;

    private Registry(ClassLoader loader, List<String> jarFaults) {
        this.solvers = new Providers<>(Solver.class, "method", Solver::id, loader);
        this.kernels = new Providers<>(Kernels.class, "back end", Kernels::id, loader);
        this.jarFaults = List.copyOf(jarFaults);
        this.loader = loader;
    }

    /** What is on the class path that holds mescore. Found once. */
    public static Registry installed() {
        return Installed.REGISTRY;
    }

    /** What a class loader can see. */
    public static Registry of(ClassLoader loader) {
        return new Registry(loader, List.of());
    }

    /**
     * What is installed, and what the jars in some folders add. Their code runs with the caller's rights.
     *
     * @throws InputException if a folder cannot be listed
     */
    public static Registry withPlugins(List<Path> folders) {
        List<String> faults = new ArrayList<>();
        return new Registry(PluginFolder.loader(folders, Registry.class.getClassLoader(), faults), faults);
    }

    /** The usable solvers, by id. */
    public List<Solver> solvers() {
        return solvers.all();
    }

    /**
     * The solver with this id.
     *
     * @throws InputException if the id is unknown, or two solvers claim it
     */
    public Solver solver(String id) {
        return solvers.get(id);
    }

    /**
     * The solver with this id, for a problem.
     *
     * @throws InputException if there is none, or it refuses the problem; the message names those that accept it
     */
    public Solver solver(String id, Problem problem) {
        Solver solver = solver(id);
        Optional<String> reason = Request.refusal(solver, problem);
        if (reason.isPresent()) {
            List<String> able = accepting(problem).stream().map(Solver::id).toList();
            throw new InputException(Request.refused(solver, reason.get())
                    + (able.isEmpty() ? " No installed method can." : " Use " + Wording.either(able) + "."));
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

    /**
     * The back end with this id.
     *
     * @throws InputException if it is unknown or cannot run here
     */
    public Kernels kernels(String id) {
        Kernels chosen = kernels.get(id);
        Optional<String> reason = chosen.unavailability();
        if (reason.isPresent()) {
            throw new InputException("The " + id + " kernels cannot run here: " + reason.get() + ".");
        }
        return chosen;
    }

    /**
     * The providers of another service that this registry's jars hold, by id. They are loaded anew.
     *
     * @param faults receives a sentence on each that failed to load, or whose id is claimed twice
     */
    public <T> List<T> providers(Class<T> service, String noun, Function<T, String> id, Consumer<String> faults) {
        Providers<T> found = new Providers<>(service, noun, id, loader);
        found.faults().forEach(faults);
        return found.all();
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
