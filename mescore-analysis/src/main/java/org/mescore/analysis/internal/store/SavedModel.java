package org.mescore.analysis.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.infer.LevelEffects;
import org.mescore.api.Coefficient;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.Registry;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.model.RandomEffects;
import org.mescore.data.Formula;
import org.mescore.data.internal.frame.Coding;
import org.mescore.data.internal.frame.Coverage;
import org.mescore.data.internal.read.Input;

/**
 * A model file: JSON with a format number, and no class names or times, so that equal models give equal files.
 *
 * @param labels of a binary response: the other outcome, then the event
 * @param state what the model's type needs to predict
 * @param coverage absent from files that were written without it
 * @param imputed the models that the fit pools, if it does
 */
public record SavedModel(
        Coding coding,
        ModelType type,
        List<String> labels,
        Fit fit,
        Details state,
        String dataHash,
        @Nullable Training training,
        @Nullable Coverage coverage,
        @Nullable LevelEffects absorbed,
        List<SavedModel> imputed) {
    /** The latest format. Every earlier one stays readable, and a model is written in the earliest that holds it. */
    private static final int FORMAT = 3;

    private static final String MARK = "mescoreModel";

    /** This model's coding with a fit that pools some others. */
    public SavedModel pooling(Fit pooled, List<SavedModel> all) {
        return new SavedModel(coding, type, labels, pooled, state, dataHash, null, coverage, absorbed, all);
    }

    public void write(Path file) {
        AtomicFile.write(file, out -> fields().write(out));
    }

    public JsonObject fields() {
        JsonObject json = new JsonObject()
                .with(
                        MARK,
                        Math.max(
                                coding.format(),
                                isRounded()
                                                || !imputed.isEmpty()
                                                || !type.settings().isEmpty()
                                        ? 3
                                        : type.family().isPresent() ? 1 : 2))
                .with("formula", coding.formula().toString())
                .with("dot", coding.dot())
                .with("levels", coding.levels())
                .with("textColumns", coding.textColumns())
                .with("labels", labels)
                .with("family", type.id());
        type.link().ifPresent(link -> json.with("link", link.label()));
        if (!type.settings().isEmpty()) {
            json.with("settings", new TreeMap<>(type.settings()));
        }
        json.with("dataSha256", dataHash).with("fit", FitJson.fields(fit));
        if (!coding.constants().isEmpty()) {
            json.with("constants", coding.constants());
        }
        if (!state.equals(Details.empty())) {
            json.with("state", state);
        }
        fit.covariance().ifPresent(covariance -> json.with("covariance", List.of(covariance)));
        if (coverage != null) {
            JsonObject ranges = new JsonObject();
            coverage.ranges()
                    .forEach((label, range) -> ranges.with(label, new double[] {range.lower(), range.upper()}));
            json.with("aliases", coverage.aliases()).with("ranges", ranges);
        }
        if (isRounded()) {
            json.with("roundedAliases", true);
        }
        if (absorbed != null) {
            json.with("absorbed", LevelsJson.fields(absorbed));
        }
        if (training != null) {
            json.with("training", training.rows());
        }
        return imputed.isEmpty()
                ? json
                : json.with("imputed", imputed.stream().map(SavedModel::fields).toList());
    }

    private boolean isRounded() {
        return coverage != null && coverage.rounded();
    }

    /** The model of a fit whose columns are numbers as they stand, and whose rows are not at hand. */
    public static SavedModel ofColumns(String response, Regression regression, Fit fit) {
        boolean intercept = regression.hasIntercept();
        Coordinates coordinates = regression.likelihood().coordinates();
        String terms = regression.allTerms().stream()
                .skip(intercept ? 1 : 0)
                .map(name -> " + " + name)
                .collect(Collectors.joining());
        return new SavedModel(
                new Coding(
                        Formula.parse(Formula.quote(response) + " ~ " + (intercept ? 1 : 0) + terms),
                        List.of(),
                        Map.of(),
                        Set.of(),
                        Map.of()),
                ModelType.of(regression.family(), regression.link()),
                List.of(),
                fit,
                Details.empty(),
                "",
                null,
                new Coverage(
                        coordinates.aliases(),
                        !coordinates.aliases().isEmpty() && Dense.maxAbs(coordinates.rounding()) > 0,
                        Map.of()),
                null,
                List.of());
    }

    public static SavedModel read(Path file, Registry registry) {
        return read(Input.of(file), registry);
    }

    /** Reads a model from text, which messages call by a name. */
    public static SavedModel parse(String json, String name, Registry registry) {
        return read(Input.of(new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), name), registry);
    }

    private static SavedModel read(Input input, Registry registry) {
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
            throw new InputException(file + " is not a mescore model; Model.save writes one.");
        }
        if (format > FORMAT) {
            throw new InputException(file + " has model format " + Wording.exact(format)
                    + ", from a newer mescore; this one reads up to format " + FORMAT + ".");
        }
        // A model whose plug-in is missing is not damaged.
        Optional<ModelType> named = format > 1 && fields.get("family") instanceof String id
                ? Optional.of(ModelType.named(id, registry))
                : Optional.empty();
        try {
            return read(
                    json,
                    named.map(type -> type.link().isEmpty()
                                    ? type
                                    : type.withLink(json.get("link").choice(Link.values(), Link::label)))
                            .orElseGet(() -> glm(json)),
                    registry);
        } catch (InputException | NoSuchElementException e) {
            throw new InputException(
                    "The model " + file + " is damaged: " + e.getMessage()
                            + (String.valueOf(e.getMessage()).endsWith(".") ? "" : "."),
                    e);
        }
    }

    private static ModelType glm(Node json) {
        Family family = json.get("family").choice(Family.values(), Family::label);
        return ModelType.of(family, json.get("link").choice(family.links().toArray(Link[]::new), Link::label));
    }

    private static SavedModel read(Node json, ModelType named, Registry registry) {
        Coding coding = new Coding(
                Formula.parse(json.get("formula").text()),
                json.get("dot").items(Node::text),
                json.get("levels").fields(levels -> levels.items(Node::text)),
                Set.copyOf(json.get("textColumns").items(Node::text)),
                json.find("constants").map(all -> all.fields(Node::numbers)).orElse(Map.of()));
        ModelType type = coding.random().columns().isEmpty() ? named : RandomEffects.addedTo(named, registry);
        for (Map.Entry<String, String> setting : json.find("settings")
                .map(all -> all.fields(Node::text))
                .orElse(Map.of())
                .entrySet()) {
            type = type.with(setting.getKey(), setting.getValue());
        }
        int width = coding.names().size();
        Details state = json.find("state").map(FitJson::details).orElse(Details.empty());
        List<String> terms = coding.absorbed().isEmpty()
                ? type.terms(coding.names(), state)
                : coding.names().subList(1, width);
        Fit.Builder builder = FitJson.read(json.get("fit"));
        json.find("covariance").ifPresent(covariance -> {
            List<double[]> rows = matrix(covariance, terms.size());
            if (rows.size() != terms.size()) {
                throw covariance.wrong("square");
            }
            builder.covariance(rows.toArray(double[][]::new));
        });
        Fit fit = builder.build();
        if (!fit.coefficients().stream().map(Coefficient::term).toList().equals(terms)) {
            throw new InputException("its coefficients do not match its formula and levels");
        }
        if (fit.imputations()
                != json.find("imputed").map(all -> all.items(own -> own).size()).orElse(0)) {
            throw new InputException("it lacks the models of some imputations");
        }
        List<String> labels = json.get("labels").items(Node::text);
        if (!labels.isEmpty() && labels.size() != 2) {
            throw json.get("labels").wrong("a pair");
        }
        return new SavedModel(
                coding,
                type,
                labels,
                fit,
                state,
                json.get("dataSha256").text(),
                json.find("training")
                        .map(rows -> new Training(matrix(rows, Training.LEADING + width)))
                        .orElse(null),
                json.find("aliases")
                        .map(aliases -> new Coverage(
                                matrix(aliases, width),
                                json.find("roundedAliases")
                                        .filter(flag -> Boolean.TRUE.equals(flag.value()))
                                        .isPresent(),
                                json.get("ranges").fields(SavedModel::range)))
                        .orElse(null),
                coding.absorbed().isEmpty()
                        ? null
                        : LevelsJson.read(json.get("absorbed"), coding.absorbed(), width - 1),
                json.find("imputed")
                        .map(all -> all.items(own -> read(own, named, registry)))
                        .orElse(List.of()));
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

    /** The regression of the training rows, which only a method that predicts from them has saved. */
    public Regression regression(Execution execution) {
        if (training == null || type.family().isEmpty()) {
            throw new InputException("it lacks its training rows.");
        }
        ModelData data = training.data(
                type.family().get() == Family.BINOMIAL,
                coding.hasIntercept(),
                coding.names(),
                name -> isRounded() && fit.coefficient(name).state() == State.ALIASED);
        return (Regression) LikelihoodProblem.of(type.likelihood(data.withExecution(execution)));
    }
}
