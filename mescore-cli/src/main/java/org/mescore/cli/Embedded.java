package org.mescore.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Model;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.FitReport;
import org.mescore.cli.output.FitView;
import org.mescore.cli.output.Flags;
import org.mescore.cli.output.Format;
import org.mescore.cli.output.Result;
import org.mescore.core.model.Description;
import org.mescore.data.DataSummary;
import org.mescore.data.Table;

/** Runs one command for another program, which gives keyword arguments and may hand its table over. */
public final class Embedded {
    private final Map<String, List<String>> arguments;
    private final @Nullable Table table;
    private final Path folder;
    private final StringWriter log = new StringWriter();
    private final Console console =
            new Console(InputStream.nullInputStream(), Writer.nullWriter(), new PrintWriter(log), false);
    private final Answer answer = new Answer();

    private Embedded(Map<String, List<String>> arguments, @Nullable Table table, Path folder) {
        this.arguments = new LinkedHashMap<>(arguments);
        this.table = table;
        this.folder = folder;
    }

    /**
     * Runs {@code fit}, {@code check}, {@code predict} or {@code compare}. A failure is an answer with an {@code error}.
     *
     * @param table gives null if the argument {@code data} names a file
     * @param folder where relative paths start
     */
    public static Answer run(
            String command, Map<String, List<String>> arguments, Supplier<@Nullable Table> table, String folder) {
        try {
            return new Embedded(arguments, table.get(), Path.of(folder)).run(command);
        } catch (InputException | IOException | UncheckedIOException e) {
            return failure("input", String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            return failure("input", Main.outOfMemory());
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            return failure("defect", Main.DEFECT_MET + "\n" + trace);
        }
    }

    private static Answer failure(String kind, String message) {
        Answer answer = new Answer();
        answer.fields().with("error", Keywords.reword(Flags.reword(message))).with("kind", kind);
        return answer;
    }

    private Answer run(String command) throws IOException {
        switch (command) {
            case "fit" -> fit();
            case "check" -> {
                CheckCommand check = new CheckCommand();
                bind(check, check.model.file);
                add(check.result(check.check(console)), check.model.common.format());
            }
            case "compare" -> {
                CompareCommand compare = new CompareCommand();
                bind(compare, compare.model.file);
                add(compare.compare(console), compare.model.common.format());
            }
            case "predict" -> predict();
            default -> throw new InputException("There is no command " + Wording.quote(command) + ".");
        }
        List<String> lines = log.toString().lines().toList();
        answer.fields()
                .with(
                        "warnings",
                        lines.stream()
                                .filter(line -> line.startsWith(Console.WARNING))
                                .map(line -> Keywords.reword(line.substring(Console.WARNING.length())))
                                .toList())
                .with(
                        "log",
                        lines.stream()
                                .filter(line -> !line.startsWith(Console.WARNING))
                                .toList());
        return answer;
    }

    private void bind(Subcommand command, FileOptions file) {
        file.given = table;
        Keywords keywords = Keywords.of(command);
        arguments.forEach((name, values) -> {
            if (table != null && keywords.isForFiles(name)) {
                throw new InputException("The argument " + name
                        + " says how to read a file, and the data is none; change its columns themselves.");
            }
            keywords.set(command, name, values, folder);
        });
    }

    /** A file that cannot be written does not cost the result. */
    private void write(Runnable... files) {
        for (Runnable file : files) {
            try {
                file.run();
            } catch (InputException | UncheckedIOException e) {
                console.warn(List.of(String.valueOf(e.getMessage())));
            }
        }
    }

    private void add(Result result, Format format) throws IOException {
        for (String key : List.of("warnings", "notes")) {
            if (result.json().get(key) instanceof List<?> sentences) {
                result.json()
                        .put(
                                key,
                                sentences.stream()
                                        .map(own -> Keywords.reword(own.toString()))
                                        .toList());
            }
        }
        answer.fields().with("result", result.json());
        addText(result, format);
    }

    private void add(CompareCommand.Finished done, Format format) throws IOException {
        write(done.file());
        add(done.result(), format);
        Answer.Columns columns = new Answer.Columns();
        done.result().rows().forEach(columns::add);
        columns.addTo(answer);
    }

    private void addText(Result result, Format format) throws IOException {
        StringWriter text = new StringWriter();
        result.write(format, text);
        answer.fields().with("text", format == Format.TEXT ? Keywords.reword(text.toString()) : text.toString());
    }

    private void fit() throws IOException {
        FitCommand command = new FitCommand();
        command.profiles = arguments.remove("profiles") != null;
        command.paper.excluded = Stream.ofNullable(arguments.remove("excluded"))
                .flatMap(List::stream)
                .map(text -> text.split(" ", 2))
                .map(parts -> new DataSummary.Exclusion(Long.parseLong(parts[0]), parts[1]))
                .toList();
        bind(command, command.model.file);
        FitCommand.Finished done = command.fit(console);
        command.model.warn(console, done.report().warnings());
        write(done.files());
        FitReport report = done.report();
        Format format = command.model.common.format();
        add(FitView.of(report, Format.JSON), format == Format.JSON ? format : Format.TEXT);
        if (format != Format.TEXT && format != Format.JSON) {
            addText(FitView.of(report, format), format);
        }
        FittedModel model = report.model();
        Fit fit = model.result();
        Description description = model.description();
        answer.fields()
                .with("title", description.title())
                .with("predicts", Wording.label(description.predicts()))
                .with("levels", model.responseLevels());
        fit.covariance()
                .ifPresent(rows -> answer.arrays()
                        .put(
                                "covariance",
                                Arrays.stream(rows)
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray()));
        if (command.profiles) {
            answer.fields()
                    .with(
                            "profiles",
                            fit.coefficients().stream()
                                    .flatMap(c -> fit.profile(c.term()).stream()
                                            .map(point -> new Fields()
                                                    .with("term", c.term())
                                                    .with("value", point.value())
                                                    .with("statistic", point.statistic())))
                                    .toList());
        }
        long[] rows = model.rowNumbers();
        answer.arrays().put("rows", Arrays.stream(rows).asDoubleStream().toArray());
        answer.arrays().put("response", model.responses());
        if (fit.status() == Status.CONVERGED && report.solver().estimatesWholeModel()) {
            answer.fields().with("model", model.toJson());
            answer.arrays().put("fitted", model.fittedValues());
            description
                    .residuals()
                    .keySet()
                    .forEach(name -> answer.arrays().put("residuals:" + name, model.residuals(name)));
        }
    }

    private void predict() throws IOException {
        PredictCommand command = new PredictCommand();
        String saved = String.join(
                "",
                Stream.ofNullable(arguments.remove("model"))
                        .flatMap(List::stream)
                        .toList());
        if (arguments.containsKey("format")) {
            throw new InputException("Predictions come as columns, so they take no format.");
        }
        bind(command, command.file);
        command.common.format = "json";
        Registry registry = command.common.registry(console);
        Model model = Model.fromJson(saved, registry, command.common.execution(registry));
        if (command.score) {
            add(command.score(model, console), Format.TEXT);
            return;
        }
        Answer.Columns columns = new Answer.Columns();
        command.predict(model, console, columns::add);
        columns.addTo(answer);
    }
}
