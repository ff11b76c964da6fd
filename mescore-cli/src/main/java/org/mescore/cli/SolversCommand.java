package org.mescore.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mescore.api.Kernels;
import org.mescore.api.Option;
import org.mescore.api.Registry;
import org.mescore.api.Solver;
import org.mescore.api.Wording;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.Page;
import org.mescore.cli.output.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mescore solvers}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "List the methods, with their options and defaults.",
        footer = {"", "Example:", "  mescore solvers --plugins my-jars"})
final class SolversCommand implements Subcommand {
    @Mixin
    CommonOptions common = new CommonOptions();

    @Override
    public int run(Console console) throws IOException {
        Registry registry = common.registry(console);
        common.execution(registry);
        Page page = new Page("Methods")
                .paragraph("auto: Maximum likelihood where it exists, and otherwise Firth's method. The default.");
        List<Fields> solvers = new ArrayList<>();
        List<Fields> rows = new ArrayList<>();
        for (Solver solver : registry.solvers()) {
            page.paragraph(solver.id() + ": " + solver.summary());
            List<Fields> options = new ArrayList<>();
            for (Option<?> option : solver.options()) {
                page.item(option.name() + (option.isPerTerm() ? "[.TERM]" : "")
                        + option.defaultValue().map(value -> "=" + value).orElse("") + ": " + option.summary()
                        + " Takes " + option.expected() + ".");
                options.add(new Fields()
                        .with("name", option.name())
                        .with(
                                "default",
                                option.defaultValue()
                                        .<Object>map(value -> value)
                                        .orElse(Double.NaN))
                        .with("values", option.expected())
                        .with("perTerm", option.isPerTerm())
                        .with("summary", option.summary()));
            }
            solvers.add(new Fields()
                    .with("id", solver.id())
                    .with("summary", solver.summary())
                    .with("options", options));
            rows.add(new Fields()
                    .with("id", solver.id())
                    .with("summary", solver.summary())
                    .with(
                            "options",
                            solver.options().stream()
                                    .map(option -> option.name()
                                            + option.defaultValue()
                                                    .map(value -> "=" + value)
                                                    .orElse(""))
                                    .collect(Collectors.joining(" "))));
        }
        List<String> kernels = registry.kernels().stream().map(Kernels::id).toList();
        page.paragraph("Set an option with --set NAME=VALUE. Kernels: " + Wording.all(kernels) + ".");
        new Result(
                        new Fields()
                                .with("solvers", solvers)
                                .with("kernels", kernels)
                                .with("warnings", registry.faults()),
                        rows,
                        page)
                .print(common.format(), console.out());
        return Main.ANSWERED;
    }
}
