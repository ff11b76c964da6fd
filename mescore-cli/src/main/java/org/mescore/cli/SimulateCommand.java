package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.Simulation;
import org.mescore.analysis.SimulationCell;
import org.mescore.api.Registry;
import org.mescore.cli.output.ReportFile;
import org.mescore.cli.output.Result;
import org.mescore.cli.output.SimulationView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mescore simulate}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Measure methods' errors on simulated logistic data.",
        footer = {"", "Example:", "  mescore simulate --rows 15,50 --predictors 1,5 --report study.html"})
final class SimulateCommand implements Subcommand {
    @Option(
            names = "--rows",
            paramLabel = "N",
            split = ",",
            order = 1,
            description = "Sample sizes. Default: 15,50,200.")
    List<Integer> rows = new ArrayList<>();

    @Option(
            names = "--predictors",
            paramLabel = "P",
            split = ",",
            order = 2,
            description = "Numbers of predictors. Default: 1,5,10.")
    List<Integer> predictors = new ArrayList<>();

    @Option(
            names = "--replicates",
            paramLabel = "N",
            order = 3,
            description = "Data sets in each cell. Default: 1000, or all with --from.")
    @Nullable
    Integer replicates;

    @Option(
            names = "--from",
            paramLabel = "DIR",
            order = 4,
            description = "Read the cells from files nN-pP-design.csv, -beta.csv and -responses.txt[.gz].")
    @Nullable
    Path from;

    @Option(
            names = "--methods",
            paramLabel = "LIST",
            order = 5,
            description = CompareCommand.METHODS_HELP + " Default: newton,firth,maxent.")
    @Nullable
    String methods;

    @Option(names = "--seed", paramLabel = "S", order = 6, description = "Default: 1.")
    @Nullable
    Long seed;

    @Option(names = "--report", paramLabel = "FILE.html", order = 33, description = ReportFile.HELP)
    @Nullable
    Path report;

    @Mixin
    CommonOptions common = new CommonOptions();

    @Override
    public int run(Console console) throws IOException {
        Registry registry = common.registry(console);
        new OutputFiles(common)
                .readsFolder(from, "n\\d+-p\\d+-(design|beta|responses)\\..*")
                .writesReport(report);
        Simulation plan = Simulation.defaults()
                .withRows(rows)
                .withPredictors(predictors)
                .withRegistry(registry)
                .withExecution(common.execution(registry))
                .withProgress(console.progress("data sets"));
        plan = replicates == null ? plan : plan.withReplicates(replicates);
        plan = from == null ? plan : plan.withFolder(from);
        plan = methods == null ? plan : plan.withMethods(Method.parseAll(methods));
        plan = seed == null ? plan : plan.withSeed(seed);
        List<SimulationCell> cells = plan.run();
        List<String> warnings = from != null && seed != null
                ? List.of("--seed has no effect on data sets that are read with --from.")
                : List.of();
        console.warn(warnings);
        Result result = SimulationView.of(cells, warnings);
        result.print(
                common.format(),
                console.out(),
                () -> Optional.ofNullable(report)
                        .ifPresent(
                                file -> ReportFile.write(file, result.page(), warnings, SimulationView.charts(cells))));
        return Main.ANSWERED;
    }
}
