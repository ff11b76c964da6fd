package org.mescore.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Wording;
import org.mescore.cli.output.Format;
import org.mescore.core.Execution;
import picocli.CommandLine.Option;

/** The flags that every command takes. */
final class CommonOptions {
    @Option(
            names = "--format",
            paramLabel = "FORM",
            order = 30,
            description =
                    "text (default), json or csv. Tables for a paper also come as markdown or latex, and a scan as ssf.")
    String format = "text";

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 81,
            description = "The most threads to use. Default: all processors.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--kernels",
            paramLabel = "ID",
            order = 82,
            description = "auto, java, vector, nd4j or indarray. Default: MESCORE_KERNELS, or auto.")
    String kernels = System.getenv().getOrDefault("MESCORE_KERNELS", "auto");

    @Option(
            names = "--plugins",
            paramLabel = "DIR",
            order = 83,
            description = "A folder of jars that add methods or models.")
    @Nullable
    Path plugins;

    /** Whether the command is a scan. */
    boolean scanning;

    Format format() {
        return Wording.choose(
                "format",
                format,
                Arrays.stream(Format.values())
                        .filter(own -> own != Format.SSF || scanning)
                        .toList(),
                Wording::label);
    }

    /** The format of a command whose rows are written as they come. */
    Format rowFormat() {
        if (format() == Format.MARKDOWN || format() == Format.LATEX) {
            throw new InputException("This command writes text, json or csv, and not " + Wording.label(format()) + ".");
        }
        return format();
    }

    /** Checks the flags, loads the plug-ins and reports those that failed. */
    Registry registry(Console console) {
        format();
        List<Path> folders = pluginFolders();
        Registry registry = folders.isEmpty() ? Registry.installed() : Registry.withPlugins(folders);
        console.warn(registry.faults());
        return registry;
    }

    List<Path> pluginFolders() {
        String bundled = System.getProperty("mescore.plugins");
        return Stream.concat(
                        Stream.ofNullable(bundled).map(Path::of).filter(CommonOptions::holdsJars),
                        Stream.ofNullable(plugins))
                .toList();
    }

    private static boolean holdsJars(Path folder) {
        String[] names = folder.toFile().list();
        return names != null && Arrays.stream(names).anyMatch(name -> name.endsWith(".jar"));
    }

    Execution execution(Registry registry) {
        Execution execution = Execution.automatic().withThreads(threads);
        return kernels.equals("auto") ? execution : execution.withKernels(registry.kernels(kernels));
    }
}
