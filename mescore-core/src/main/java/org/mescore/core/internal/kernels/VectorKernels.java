package org.mescore.core.internal.kernels;

import java.util.Optional;
import org.mescore.api.InputException;
import org.mescore.api.Kernels;

/**
 * Kernels on the incubating Vector API. They run in a JVM started with {@code --add-modules jdk.incubator.vector}. The
 * class that uses that module is compiled apart, and loaded by name only when it is needed.
 */
public final class VectorKernels implements Kernels {
    private static final String MODULE = "jdk.incubator.vector";
    private static final String LOADER = "jdk.internal.module";

    @Override
    public String id() {
        return "vector";
    }

    @Override
    public Optional<String> unavailability() {
        return Loaded.KERNELS
                .map(Kernels::unavailability)
                .orElse(Optional.of("the JVM was started without --add-modules " + MODULE));
    }

    @Override
    public double startUpSeconds() {
        return 0.8;
    }

    @Override
    public double secondsPerRow(int columns) {
        return 2.0 * (columns + 3) * (columns + 3) / 55e9;
    }

    @Override
    public Workspace newWorkspace(int maxRows, int columns) {
        return Loaded.KERNELS
                .orElseThrow(() -> new InputException("The vector kernels cannot run here: "
                        + unavailability().orElse("") + "."))
                .newWorkspace(maxRows, columns);
    }

    private static final class Loaded {
        static final Optional<Kernels> KERNELS = load();

        private static Optional<Kernels> load() {
            try {
                // Adding the module at start-up prints a warning and slows every start. The command's jar is instead
                // allowed to ask the JVM for it later, as the JVM itself does for its agents.
                if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                    if (!Object.class.getModule().isExported(LOADER, VectorKernels.class.getModule())) {
                        return Optional.empty();
                    }
                    Class.forName(LOADER + ".Modules")
                            .getMethod("loadModule", String.class)
                            .invoke(null, MODULE);
                }
                return Optional.of(Class.forName("org.mescore.core.internal.vector.SimdKernels")
                        .asSubclass(Kernels.class)
                        .getConstructor()
                        .newInstance());
            } catch (ReflectiveOperationException | LinkageError e) {
                return Optional.empty();
            }
        }
    }
}
