package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.mescore.analysis.Distribution;
import org.mescore.analysis.Estimation;
import org.mescore.analysis.Method;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.FitView;
import org.mescore.cli.output.Page;
import org.mescore.data.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mescore estimate}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Estimate a distribution's parameters from one column.",
        footer = {
            "",
            "Examples:",
            "  mescore estimate examples/gamma.csv y --distribution gamma --method maxent",
            "  mescore estimate examples/normal.csv y --distribution normal --known sd=1"
        })
final class EstimateCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DATA", description = FileOptions.DATA_HELP)
    Path data = Path.of("");

    @Parameters(index = "1", paramLabel = "COLUMN", description = "The column that holds the sample.")
    String column = "";

    @Option(
            names = "--distribution",
            required = true,
            paramLabel = "NAME",
            order = 1,
            description = "normal (mean, sd), poisson (rate), gamma (shape, rate) or binomial (probability).")
    String distribution = "";

    @Option(
            names = "--known",
            paramLabel = "NAME=VALUE",
            order = 2,
            description = "A parameter that is known, such as sd=1 or trials=10.")
    List<String> known = new ArrayList<>();

    @Option(names = "--trace", order = 31, description = Trace.HELP)
    boolean printTrace;

    @Mixin
    MethodOptions method = new MethodOptions();

    @Mixin
    FileOptions file = new FileOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    @Override
    public int run(Console console) throws IOException {
        Registry registry = common.registry(console);
        Distribution chosen = Distribution.named(distribution);
        Method how = method.method(registry);
        Table table = FileOptions.read(
                file.reader(common.execution(registry).threads()).withColumns(List.of(column), file.texts),
                data,
                console);
        Estimation estimation = Estimation.of(table, column, chosen);
        for (String assignment : known) {
            String[] parts = assignment.split("=", 2);
            try {
                estimation =
                        estimation.withKnown(parts[0].strip(), Double.parseDouble(parts.length == 2 ? parts[1] : ""));
            } catch (NumberFormatException e) {
                throw new InputException(
                        "--known takes NAME=NUMBER, such as sd=1; not " + Wording.quote(assignment) + ".", e);
            }
        }
        Fit fit = estimation.fit(
                how, printTrace ? method.settings().withTrace(new Trace(console)) : method.settings(), registry);
        console.warn(fit.warnings());
        Page page = new Page(column + " ~ " + chosen.label() + (known.isEmpty() ? "" : " with " + Wording.all(known)))
                .line(Wording.count(fit.observations(), "value"));
        FitView.of(fit, registry.solver(fit.method()), page, new Fields().with("distribution", chosen.label()))
                .print(common.format(), console.out());
        return fit.status() == Status.CONVERGED ? Main.ANSWERED : Main.NO_ANSWER;
    }
}
