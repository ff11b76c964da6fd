package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Model;
import org.mescore.analysis.PredictedRow;
import org.mescore.analysis.Validation;
import org.mescore.api.Coefficient;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.cli.output.Chart;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.Format;
import org.mescore.cli.output.ReportFile;
import org.mescore.cli.output.Result;
import org.mescore.cli.output.RowStream;
import org.mescore.cli.output.Spool;
import org.mescore.cli.output.ValidationView;
import org.mescore.core.Prediction;
import org.mescore.core.model.Description;
import org.mescore.data.Column;
import org.mescore.data.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code mescore predict}. Rows stream through a temporary file, so that bad input late on leaves no half result. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Predict new rows from a saved model.",
        footer = {
            "",
            "Examples:",
            "  mescore fit examples/endometrial.csv \"HG ~ NV + PI + EH\" --save model.json",
            "  mescore predict model.json examples/endometrial.csv --format csv"
        })
final class PredictCommand implements Subcommand {
    /** So many rows without a prediction are named one by one; the result has the reason for each. */
    private static final int NAMED = 10;

    private static final String SURVIVAL = "survival";

    private static final Set<String> OWN_FIELDS = Set.of("row", "mean", "lower", "upper", "label", "warning");

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from 'mescore fit --save'.")
    Path modelFile = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = FileOptions.DATA_HELP)
    Path data = Path.of("");

    @Option(
            names = "--keep",
            paramLabel = "COLUMN",
            split = ",",
            description = "Columns to copy into the result, such as an identifier.")
    List<String> keep = new ArrayList<>();

    @Option(
            names = "--times",
            paramLabel = "T",
            split = ",",
            description =
                    "For survival times, the times at which to predict survival, or under competing risks the incidence.")
    List<Double> times = new ArrayList<>();

    @Option(
            names = "--score",
            description = "Measure the predictions against the data's response, in place of listing them.")
    boolean score;

    @Option(
            names = "--weights",
            paramLabel = "COLUMN",
            description = "With --score, a column of frequencies or trials.")
    @Nullable
    String weights;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "With --score, also write a page with the calibration plot.")
    @Nullable
    Path report;

    @Mixin
    FileOptions file = new FileOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    private final Set<String> warnings = new LinkedHashSet<>();
    private long rows;
    private long empty;
    private long far;

    @Override
    public int run(Console console) throws IOException {
        Registry registry = common.registry(console);
        if (!score) {
            common.rowFormat();
        }
        Model model = Model.load(modelFile, registry, common.execution(registry));
        if (score) {
            CompareCommand.Finished done = score(model, console);
            done.result().print(common.format(), console.out(), done.file());
            return Main.ANSWERED;
        }
        try (Spool spool = new Spool()) {
            Fields head = new Fields()
                    .with("method", model.result().method())
                    .with("level", model.result().level());
            model.event().ifPresent(event -> head.with("event", event));
            RowStream out = new RowStream(common.format(), spool.writer(), head, "predictions").folding();
            out.finish(predict(model, console, out::add));
            spool.copyTo(console.out());
        }
        return Main.ANSWERED;
    }

    CompareCommand.Finished score(Model model, Console console) throws IOException {
        if (!keep.isEmpty() || !times.isEmpty()) {
            throw new InputException("--score lists no rows, so it takes no --keep or --times.");
        }
        new OutputFiles(common).reads(modelFile).reads(data).writesReport(report);
        Table table = file.given != null
                ? file.given
                : FileOptions.read(Validation.reader(model, file.reader(common.threads), weights), data, console);
        Validation found = Validation.of(model, table, weights);
        console.warn(found.warnings());
        Result result = ValidationView.of(model, found);
        List<Chart> charts = List.of(ValidationView.chart("Calibration", found.calibration()));
        return new CompareCommand.Finished(
                result,
                () -> Optional.ofNullable(report)
                        .ifPresent(path -> ReportFile.write(path, result.page(), found.warnings(), charts)));
    }

    /** Passes on one row for each of the data's, and returns the warnings. */
    List<String> predict(Model model, Console console, Consumer<Fields> out) {
        if (weights != null || report != null) {
            throw new InputException("--weights and --report are for --score.");
        }
        List<String> aliased = model.result().coefficients().stream()
                .filter(c -> c.state() == State.ALIASED)
                .map(Coefficient::term)
                .toList();
        if (!aliased.isEmpty() && !model.holdsTrainingData() && !model.knowsTrainingRange()) {
            warnings.add(
                    "Aliased in training, and ignored here: " + Wording.all(aliased)
                            + ". A row in which they vary on their own gets a misleading prediction; fit and save the model again to have such rows found.");
        }
        if (!file.texts.isEmpty() || !file.codes.isEmpty() || file.levelOrder != null) {
            warnings.add(
                    "--text, --codes and --level-order have no effect here: each column is read as it was in training.");
        }
        // The packages choose the ratio against the average row themselves, and their help says so.
        if (file.given == null || model.description().predicts() != Description.Predicts.RATIO) {
            model.predictionCaveat().ifPresent(warnings::add);
        }
        if (!times.isEmpty()) {
            model.curveCaveat().ifPresent(warnings::add);
        }
        if (file.given != null) {
            write(model, file.given, out);
        } else {
            List<String> further = Stream.concat(
                            keep.stream(), times.isEmpty() ? Stream.empty() : model.strataColumns().stream())
                    .distinct()
                    .toList();
            FileOptions.stream(
                    model.reader(file.reader(common.threads), further), data, console, part -> write(model, part, out));
        }
        if (empty > NAMED) {
            warnings.add(empty + " of " + rows + " rows have no prediction.");
        }
        if (far > NAMED) {
            warnings.add(far + " of " + rows + " rows lie far outside the training range"
                    + (times.isEmpty() ? "" : ", or have no curve at some time")
                    + (model.groupColumns().isEmpty() ? "." : ", or are in no fitted group."));
        }
        console.warn(List.copyOf(warnings));
        return List.copyOf(warnings);
    }

    private void warnOfColumns(Model model, Table part) {
        warnings.addAll(part.warnings());

        for (String wanted : model.inputs()) {
            part.names().stream()
                    .filter(own -> own.equalsIgnoreCase(wanted) && !part.names().contains(wanted))
                    .forEach(own -> warnings.add(
                            "Column " + Wording.quote(own) + " was used for " + Wording.quote(wanted) + "."));
        }
        model.groupColumns().stream()
                .filter(wanted -> part.names().stream().noneMatch(wanted::equalsIgnoreCase))
                .forEach(wanted -> warnings.add("There is no column " + Wording.quote(wanted)
                        + ", so the means are over all its random effects."));
    }

    private void write(Model model, Table part, Consumer<Fields> out) {
        warnOfColumns(model, part);
        List<Column> kept = keep.stream().map(part::column).toList();
        for (Column column : kept) {
            if (OWN_FIELDS.contains(column.name())
                    || (model.levels().isEmpty() && times.isEmpty() ? "" : column.name())
                            .matches("(probability|survival|incidence):.*")) {
                throw new InputException("The column " + Wording.quote(column.name())
                        + " cannot be kept, because the result has a field of that name; rename it.");
            }
        }
        boolean text = common.format() == Format.TEXT;
        Map<String, String> quantities = model.quantities();
        Description.Predicts predicts = model.description().predicts();
        // A ratio against a row of zeros can be far out of range, so people see it only where there is no other.
        boolean ratio = text && predicts == Description.Predicts.RATIO;
        String mean = ratio ? model.ratioName().orElse("ratio").toLowerCase(Locale.ROOT) : "mean";
        long before = rows;
        String curve = model.description().competing() == Description.Competing.NONE ? SURVIVAL : "incidence";
        for (PredictedRow row : model.predict(
                part, times.stream().mapToDouble(Double::doubleValue).toArray())) {
            int index = (int) (rows - before);
            Fields fields = new Fields().with("row", ++rows);
            for (Column column : kept) {
                fields.with(
                        column.name(),
                        column.text(index).<Object>map(cell -> cell).orElse(Double.NaN));
            }
            if (predicts != Description.Predicts.LEVELS && (!ratio || quantities.isEmpty())) {
                fields.with(mean, row.mean()).with("lower", row.lower()).with("upper", row.upper());
            }
            if (text) {
                quantities.forEach((name, heading) -> add(
                        fields,
                        heading,
                        fields.containsKey("lower") ? heading + " " : "",
                        row.quantities().get(name),
                        "lower",
                        "upper"));
            }
            row.probabilities().forEach((level, probability) -> fields.with("probability:" + level, probability));
            IntStream.range(0, times.size())
                    .forEach(k -> addCurve(fields, curve, k, row, text && curve.equals(SURVIVAL)));
            if (model.predictsLabels() || !model.levels().isEmpty()) {
                fields.with("label", row.label().<Object>map(label -> label).orElse(Double.NaN));
            }
            if (row.fault().isPresent() && ++empty <= NAMED) {
                warnings.add(
                        "Row " + rows + " has no prediction: " + row.fault().get() + ".");
            }
            if (row.warning().isPresent() && ++far <= NAMED) {
                warnings.add("Row " + rows + (row.warning().get().startsWith(curve) ? ": " : " is an extrapolation: ")
                        + row.warning().get() + ".");
            }
            fields.with(
                    "warning",
                    row.fault().or(row::warning).<Object>map(fault -> fault).orElse(Double.NaN));
            if (common.format() == Format.CSV) {
                // A kept column of that name keeps its place.
                model.event().ifPresent(event -> fields.putIfAbsent("event", event));
            }
            if (!text) {
                quantities
                        .keySet()
                        .forEach(
                                name -> add(fields, name, name, row.quantities().get(name), "Lower", "Upper"));
            }
            // Later fields come last, so that each earlier column of a CSV keeps its place.
            IntStream.range(0, text ? 0 : times.size())
                    .forEach(k -> addCurve(fields, curve, k, row, curve.equals(SURVIVAL)));
            out.accept(fields);
        }
    }

    private void addCurve(Fields fields, String name, int time, PredictedRow row, boolean limits) {
        String at = ":" + Wording.exact(times.get(time));
        Prediction own = row.curve().get(time);
        fields.put(name + at, own.mean());
        if (limits) {
            fields.putIfAbsent(name + "Lower" + at, own.lower());
            fields.putIfAbsent(name + "Upper" + at, own.upper());
        }
    }

    /** Adds a quantity and its limits. A kept column of such a name keeps its place. */
    private static void add(
            Fields fields, String name, String prefix, @Nullable Prediction given, String lower, String upper) {
        Prediction own = given == null ? Prediction.NONE : given;
        fields.putIfAbsent(name, own.mean());
        fields.putIfAbsent(prefix + lower, own.lower());
        fields.putIfAbsent(prefix + upper, own.upper());
    }
}
