package org.mescore.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import picocli.CommandLine.Option;

/** The flags that choose a method and its inference. */
final class MethodOptions {
    @Option(
            names = "--method",
            paramLabel = "ID",
            order = 10,
            description =
                    "One of those that 'mescore solvers' lists. Default: auto, which is maximum likelihood where it exists.")
    String method = "auto";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = 11,
            description = "An option of the method. May be repeated.")
    List<String> options = new ArrayList<>();

    @Option(
            names = "--ci",
            paramLabel = "profile|wald|none",
            order = 12,
            description = "The kind of interval and test. Default: profile for firth, exact for exact, else wald.")
    @Nullable
    String intervals;

    @Option(names = "--level", paramLabel = "LEVEL", order = 13, description = "The confidence level. Default: 0.95.")
    double level = Settings.defaults().level();

    /** The method, once its id is known to exist. */
    Method method(Registry registry) {
        Method chosen = Method.parse(method).with(options);
        if (!chosen.id().equals(Method.AUTO.id())) {
            registry.solver(chosen.id());
        }
        return chosen;
    }

    Settings settings() {
        Settings settings = Settings.defaults().withLevel(level);
        return intervals == null
                ? settings
                : settings.withIntervals(
                        Wording.choose("kind of interval", intervals, List.of(Intervals.values()), Intervals::label));
    }
}
