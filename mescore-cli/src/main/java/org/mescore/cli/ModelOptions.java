package org.mescore.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.WeightType;
import org.mescore.api.Registry;
import org.mescore.api.Wording;
import org.mescore.cli.output.Flags;
import org.mescore.core.Execution;
import org.mescore.core.Link;
import org.mescore.core.model.ModelType;
import org.mescore.data.Condition;
import org.mescore.data.Formula;
import org.mescore.data.Table;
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
            description =
                    "binomial (default), poisson, gaussian, gamma, quasipoisson, quasibinomial, negbin, multinomial, ordinal, or a plug-in's. Surv() makes a Cox model, and strata() matched sets.")
    @Nullable
    String family;

    @Option(
            names = "--levels",
            paramLabel = "A,B,C",
            split = ",",
            order = 21,
            description =
                    "The levels of an ordinal response from the lowest, or of a multinomial one from the baseline.")
    List<String> levels = new ArrayList<>();

    @Option(
            names = "--ties",
            paramLabel = "efron|breslow",
            order = 21,
            description = "How a Cox model takes tied times. Default: efron.")
    @Nullable
    String ties;

    @Option(
            names = "--quadrature",
            paramLabel = "N",
            order = 21,
            description =
                    "Integrate a random intercept, (1 | g), by N nodes; 1 is Laplace's approximation. Default: exactly.")
    @Nullable
    Integer quadrature;

    @Option(
            names = "--link",
            paramLabel = "L",
            order = 21,
            description =
                    "Binomial: logit (default), probit, cloglog or cauchit. Ordinal: the same but cauchit. Gamma: inverse (default) or log.")
    @Nullable
    String link;

    @Option(
            names = "--weights",
            paramLabel = "COLUMN",
            order = 22,
            description = "A column of weights; for a response of shares, the numbers of trials.")
    @Nullable
    String weights;

    @Option(
            names = "--weight-type",
            paramLabel = "TYPE",
            order = 23,
            description =
                    "Frequency (default): a row of weight k is k copies. Sampling: survey weights, with robust errors. Precision: inverse variances.")
    String weightType = "frequency";

    @Option(names = "--robust", order = 24, description = "Sandwich errors, with each observation as a cluster.")
    boolean robust;

    @Option(
            names = "--cluster",
            paramLabel = "COLUMN",
            order = 25,
            description = "Sandwich errors over the clusters that a column names.")
    @Nullable
    String cluster;

    @Option(
            names = "--survey-strata",
            paramLabel = "COLUMN",
            order = 25,
            description = "The strata in which a survey drew its clusters, or its rows.")
    @Nullable
    String surveyStrata;

    @Option(
            names = "--imputations",
            paramLabel = "COLUMN",
            order = 25,
            description = "Pool the stacked imputations that a column numbers. Number 0, the original, is left out.")
    @Nullable
    String imputations;

    @Option(
            names = "--where",
            paramLabel = "EXPRESSION",
            order = 26,
            description = "Use only the rows that meet a condition, such as 'age >= 65 & arm != \"c\"'.")
    @Nullable
    String where;

    @Option(
            names = "--event",
            paramLabel = "LEVEL",
            order = 21,
            description = "The level of the response to model. Default: the later one.")
    @Nullable
    String event;

    @Option(
            names = "--censored",
            paramLabel = "LEVEL",
            order = 21,
            description =
                    "For competing risks, the outcome of Surv(time, outcome) that means censoring. All but --event compete.")
    @Nullable
    String censored;

    @Option(
            names = "--hazard",
            paramLabel = "KIND",
            order = 21,
            description = "For competing risks: cause (default), or subdistribution for the Fine-Gray model.")
    @Nullable
    String hazard;

    @Option(
            names = "--reference",
            paramLabel = "COLUMN=LEVEL",
            order = 21,
            description = "The level of a factor that its others are compared with. May be repeated.")
    List<String> references = new ArrayList<>();

    @Option(
            names = "--verbose",
            order = 31,
            description = "Also print row numbers, and a fit's options and iterations.")
    boolean verbose;

    @Mixin
    FileOptions file = new FileOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    /** The table, once {@link #analysis} has read it. */
    Table table = Table.of();

    Analysis analysis(Console console, Registry registry) {
        return analysis(console, registry, name -> false, List.of());
    }

    /** Reads the columns that the model uses, those that pass a test, and some as text. */
    Analysis analysis(Console console, Registry registry, Predicate<String> others, List<String> texts) {
        Formula parsed = Formula.parse(formula);
        ModelType type = family == null ? null : ModelType.named(family, registry);
        Link chosenLink = link == null ? null : Link.named(link);
        WeightType meaning = weightType();

        Execution execution = common.execution(registry);
        List<Map.Entry<String, String>> firsts = references.stream()
                .map(text -> FileOptions.assignment("--reference takes COLUMN=LEVEL, such as arm=placebo", text))
                .toList();
        List<String> named = Stream.of(
                        Stream.ofNullable(weights),
                        firsts.stream().map(Map.Entry::getKey),
                        Stream.ofNullable(cluster),
                        Stream.ofNullable(surveyStrata),
                        Stream.ofNullable(imputations),
                        Stream.ofNullable(where).flatMap(text -> Condition.parse(text).columns().stream()),
                        texts.stream())
                .flatMap(names -> names)
                .map(Formula::quote)
                .toList();
        table = file.given != null
                ? file.given
                : FileOptions.read(
                        file.reader(common.threads)
                                .withColumns(
                                        parsed,
                                        others.or(Analysis::numbersImputations)
                                                .or(name ->
                                                        named.stream().anyMatch(Formula.quote(name)::equalsIgnoreCase)))
                                .withTextColumns(file.texts(texts)),
                        data,
                        console);
        Analysis analysis = Analysis.of(table, parsed)
                .withLevels(levels)
                .withWeightType(meaning)
                .withRegistry(registry)
                .withExecution(execution);
        for (Map.Entry<String, String> first : firsts) {
            analysis = analysis.withReference(first.getKey(), first.getValue());
        }
        analysis = type == null ? analysis : analysis.withModel(type);
        analysis = ties == null ? analysis : analysis.withTies(ties);
        analysis = censored == null ? analysis : analysis.withCensored(censored);
        analysis = hazard == null ? analysis : analysis.withHazard(hazard);
        analysis = quadrature == null ? analysis : analysis.withQuadrature(quadrature);
        analysis = chosenLink == null ? analysis : analysis.withLink(chosenLink);
        analysis = robust ? analysis.withRobustErrors() : analysis;
        analysis = cluster == null ? analysis : analysis.withClusters(cluster);
        analysis = surveyStrata == null ? analysis : analysis.withSurveyStrata(surveyStrata);
        analysis = imputations == null ? analysis : analysis.withImputations(imputations);
        analysis = where == null ? analysis : analysis.where(where);
        analysis = weights == null ? analysis : analysis.withWeights(weights);
        return event == null ? analysis : analysis.withEvent(event);
    }

    void warn(Console console, List<String> warnings) {
        console.warn(
                verbose ? warnings : warnings.stream().map(Flags::withoutRows).toList());
    }

    WeightType weightType() {
        return Wording.choose("type of weights", weightType, List.of(WeightType.values()), Wording::label);
    }

    String title() {
        return Formula.parse(formula).label();
    }
}
