package org.mescore.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Iteration;
import org.mescore.api.Wording;

/** Keeps a fit's iterations for a report, and prints them as they come if that was asked for. */
final class Trace implements Consumer<Iteration> {
    static final String HELP = "Print each iteration to standard error.";

    private final List<Iteration> iterations = new ArrayList<>();
    private final @Nullable Console console;

    Trace(@Nullable Console console) {
        this.console = console;
    }

    @Override
    public synchronized void accept(Iteration step) {
        iterations.add(step);
        if (console != null) {
            console.line("iteration " + step.number() + ": objective " + Wording.rounded(step.objective(), 10)
                    + ", score " + Wording.rounded(step.score(), 2) + ", estimates "
                    + step.estimates().stream()
                            .map(value -> value.isNaN() ? "-" : Wording.rounded(value, 6))
                            .collect(Collectors.joining(" ")));
        }
    }

    synchronized List<Iteration> iterations() {
        return List.copyOf(iterations);
    }
}
