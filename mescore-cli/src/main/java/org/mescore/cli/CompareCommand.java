package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Comparison;
import org.mescore.analysis.ComparisonResult;
import org.mescore.analysis.Method;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.cli.output.ComparisonView;
import org.mescore.cli.output.ReportFile;
import org.mescore.cli.output.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mescore compare}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Set methods side by side on your data.",
        footer = {
            "",
            "Examples:",
            "  mescore compare examples/endometrial.csv \"HG ~ .\" --cv loo",
            "  mescore compare examples/endometrial.csv \"HG ~ EH\" --methods newton,firth \\",
            "      --subsample 10,20,30 --event-rate 0.1 --repeats 200"
        })
final class CompareCommand implements Subcommand {
    static final String METHODS_HELP = "Methods with their options, as in \"firth,maxent(mode=relaxed)\".";

    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(
            names = "--methods",
            paramLabel = "LIST",
            order = 1,
            description = METHODS_HELP + " Default: all that apply.")
    @Nullable
    String methods;

    @Option(
            names = "--cv",
            paramLabel = "none|loo|bootstrap|K",
            order = 2,
            description = "Leave-one-out, the bootstrap's correction for optimism, or K folds. Default: none.")
    String cv = "none";

    @Option(
            names = "--subsample",
            paramLabel = "N",
            split = ",",
            order = 3,
            description = "Run on random samples of these sizes.")
    List<Integer> sizes = new ArrayList<>();

    @Option(names = "--event-rate", paramLabel = "R", order = 4, description = "The share of events in each subsample.")
    @Nullable
    Double eventRate;

    @Option(
            names = "--repeats",
            paramLabel = "N",
            order = 5,
            description =
                    "How often samples and folds are drawn. Default: 100 with --subsample, 200 for the bootstrap, else 1.")
    @Nullable
    Integer repeats;

    @Option(names = "--seed", paramLabel = "S", order = 6, description = "Default: 1.")
    long seed = 1;

    @Option(
            names = "--level",
            paramLabel = "LEVEL",
            order = 7,
            description = "The level of the intervals. Default: 0.95.")
    double level = Settings.defaults().level();

    @Option(names = "--report", paramLabel = "FILE.html", order = 33, description = ReportFile.HELP)
    @Nullable
    Path report;

    /** A comparison, and the writing of its report. */
    record Finished(Result result, Runnable file) {}

    @Override
    public int run(Console console) throws IOException {
        Finished done = compare(console);
        done.result.print(model.common.format(), console.out(), done.file);
        return Main.ANSWERED;
    }

    Finished compare(Console console) throws IOException {
        Registry registry = model.common.registry(console);
        new OutputFiles(model.common).reads(model.data).writesReport(report);
        Comparison plan = validated(
                Comparison.defaults().withSubsamples(sizes).withSeed(seed).withProgress(console.progress("rows")));
        plan = methods == null ? plan : plan.withMethods(Method.parseAll(methods));
        plan = eventRate == null ? plan : plan.withEventRate(eventRate);
        plan = repeats == null ? plan : plan.withRepeats(repeats);
        ComparisonResult outcome = model.analysis(console, registry)
                .withSettings(Settings.defaults().withLevel(level))
                .compare(plan);
        model.warn(console, outcome.warnings());
        Result result = ComparisonView.of(model.title(), outcome);
        return new Finished(
                result,
                () -> Optional.ofNullable(report)
                        .ifPresent(file -> ReportFile.write(
                                file, result.page(), outcome.warnings(), ComparisonView.charts(outcome))));
    }

    private Comparison validated(Comparison plan) {
        if (cv.matches("\\d{1,9}")) {
            return plan.withFolds(Integer.parseInt(cv));
        }
        return switch (cv) {
            case "none" -> plan;
            case "loo" -> plan.withLeaveOneOut();
            case "bootstrap" -> plan.withBootstrap();
            default ->
                throw new InputException(
                        "--cv takes none, loo, bootstrap or a number of folds; not " + Wording.quote(cv) + ".");
        };
    }
}
