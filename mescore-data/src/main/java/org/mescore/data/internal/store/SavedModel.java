package org.mescore.data.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.internal.Numbers;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.data.Formula;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.Coverage;
import org.mescore.data.internal.read.Input;

/**
 * A model file: JSON with a format number, and no class names or times, so that equal models give equal files.
 *
 * @param labels of a binary response: the other outcome, then the event
 * @param coverage absent from files that were written without it
 */
public record SavedModel(
        Coding coding,
        Family family,
        Link link,
        List<String> labels,
        Fit fit,
        String dataHash,
        @Nullable Training training,
        @Nullable Coverage coverage) {
    /** The format that is written. Every earlier one stays readable. */
    private static final int FORMAT = 1;

    private static final String MARK = "mescoreModel";

    public void write(Path file) {
        AtomicFile.write(file, out -> Json.write(fields(), out));
    }

    public Fields fields() {
        Fields json = new Fields()
                .with(MARK, FORMAT)
                .with("formula", coding.formula().toString())
                .with("dot", coding.dot())
                .with("levels", coding.levels())
                .with("textColumns", coding.textColumns())
                .with("labels", labels)
                .with("family", family.label())
                .with("link", link.label())
                .with("dataSha256", dataHash)
                .with("fit", FitJson.fields(fit));
        fit.covariance().ifPresent(covariance -> json.with("covariance", List.of(covariance)));
        if (coverage != null) {
            Fields ranges = new Fields();
            coverage.ranges()
                    .forEach((label, range) -> ranges.with(label, new double[] {range.lower(), range.upper()}));
            json.with("aliases", coverage.aliases()).with("ranges", ranges);
        }
        if (training != null) {
            json.with("training", training.rows());
        }
        return json;
    }

    public static SavedModel read(Input input) {
        String file = input.name();
        Node json;
        try (InputStream in = input.bytes()) {
            json = Json.read(in);
        } catch (JsonProcessingException | CharConversionException e) {
            throw new InputException(
                    file
                            + " is not a whole mescore model: it is cut short, or is not JSON. The model comes first, and then the data.",
                    e);
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        if (!(json.value() instanceof Map<?, ?> fields
                && fields.get(MARK) instanceof Double format
                && format >= 1
                && format == Math.rint(format))) {
            throw new InputException(file + " is not a mescore model; fit --save writes one.");
        }
        if (format > FORMAT) {
            throw new InputException(file + " has model format " + Numbers.exact(format)
                    + ", from a newer mescore; this one reads up to format " + FORMAT + ".");
        }
        try {
            return read(json);
        } catch (InputException e) {
            throw new InputException(
                    "The model " + file + " is damaged: " + e.getMessage()
                            + (String.valueOf(e.getMessage()).endsWith(".") ? "" : "."),
                    e);
        }
    }

    private static SavedModel read(Node json) {
        Coding coding = new Coding(
                Formula.parse(json.get("formula").text()),
                json.get("dot").items(Node::text),
                json.get("levels").fields(levels -> levels.items(Node::text)),
                Set.copyOf(json.get("textColumns").items(Node::text)));
        int width = coding.names().size();
        Fit.Builder builder = FitJson.read(json.get("fit"));
        json.find("covariance").ifPresent(covariance -> {
            List<double[]> rows = matrix(covariance, width);
            if (rows.size() != width) {
                throw covariance.wrong("square");
            }
            builder.covariance(rows.toArray(double[][]::new));
        });
        Fit fit = builder.build();
        if (!fit.coefficients().stream().map(Coefficient::term).toList().equals(coding.names())) {
            throw new InputException("its coefficients do not match its formula and levels");
        }
        Family family = json.get("family").choice(Family.values(), Family::label);
        List<String> labels = json.get("labels").items(Node::text);
        if (!labels.isEmpty() && labels.size() != 2) {
            throw json.get("labels").wrong("a pair");
        }
        return new SavedModel(
                coding,
                family,
                json.get("link").choice(family.links().toArray(Link[]::new), Link::label),
                labels,
                fit,
                json.get("dataSha256").text(),
                json.find("training")
                        .map(rows -> new Training(matrix(rows, Training.LEADING + width)))
                        .orElse(null),
                json.find("aliases")
                        .map(aliases -> new Coverage(
                                matrix(aliases, width), json.get("ranges").fields(SavedModel::range)))
                        .orElse(null));
    }

    private static Interval range(Node json) {
        double[] ends = json.numbers();
        if (ends.length != 2 || !(ends[0] <= ends[1])) {
            throw json.wrong("a range");
        }
        return new Interval(ends[0], ends[1]);
    }

    private static List<double[]> matrix(Node json, int width) {
        List<double[]> rows = json.items(Node::numbers);
        if (rows.stream().anyMatch(row -> row.length != width)) {
            throw json.wrong("a list of rows of " + width + " numbers");
        }
        return rows;
    }
}
