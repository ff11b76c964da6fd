package org.mescore.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Analysis;
import org.mescore.api.Registry;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The data, the formula and the flags that complete a model. */
final class ModelOptions {
    @Parameters(index = "0", paramLabel = "DATA", description = FileOptions.DATA_HELP)
    Path data = Path.of("");

    @Parameters(
            index = "1",
            paramLabel = "FORMULA",
            description = "The model, in R's notation: \"y ~ a * b + log(x)\".")
    String formula = "";

    @Option(
            names = "--family",
            paramLabel = "F",
            order = 20,
            description = "binomial (default), poisson, gaussian, gamma, or a model that a plug-in adds.")
    String family = "binomial";

    @Option(
            names = "--link",
            paramLabel = "L",
            order = 21,
            description = "Binomial: logit (default), probit, cloglog or cauchit. Gamma: inverse (default) or log.")
    @Nullable
    String link;

    @Option(
            names = "--weights",
            paramLabel = "COLUMN",
            order = 22,
            description = "Frequencies: a row of weight k counts as k copies.")
    @Nullable
    String weights;

    @Option(
            names = "--event",
            paramLabel = "LEVEL",
            order = 23,
            description = "The level of the response to model. Default: the later one.")
    @Nullable
    String event;

    @Mixin
    FileOptions file = new FileOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    Analysis analysis(Console console, Registry registry) {
        return analysis(console, registry, name -> false, List.of());
    }

    /** Reads the columns that the model uses, those that pass a test, and some as text. */
    Analysis analysis(Console console, Registry registry, Predicate<String> others, List<String> texts) {
        Formula parsed = Formula.parse(formula);
        ModelType type = ModelType.named(family, registry);
        Link chosenLink = link == null ? null : Link.named(link);
        Execution execution = common.execution(registry);
        List<String> named = Stream.concat(Stream.ofNullable(weights), texts.stream())
                .map(Text::normal)
                .toList();
        Table table = FileOptions.read(
                file.reader(common.threads)
                        .withColumns(parsed, others.or(name -> named.stream().anyMatch(name::equalsIgnoreCase)))
                        .withTextColumns(file.texts(texts)),
                data,
                console);
        Analysis analysis = Analysis.of(table, parsed)
                .withModel(type)
                .withRegistry(registry)
                .withExecution(execution);
        analysis = chosenLink == null ? analysis : analysis.withLink(chosenLink);
        analysis = weights == null ? analysis : analysis.withWeights(weights);
        return event == null ? analysis : analysis.withEvent(event);
    }
}
