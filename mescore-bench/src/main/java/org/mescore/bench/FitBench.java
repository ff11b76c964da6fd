package org.mescore.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.mescore.api.Intervals;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Solver;
import org.mescore.core.Execution;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.RegressionBuilder;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.data.Formula;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.separation.Separations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Whole fits from arrays: checking, scaling, aliasing, solving and the table. */
@State(Scope.Benchmark)
public class FitBench {
    /**
     * A method, its data, its intervals, its threads and perhaps its kernels. The data is a shape, with "separated-"
     * before it for one that is or a model's id and a hyphen for that model, "absorbed-" and a number of rows or "pairs-" and a number of levels for {@link Levels}, or a file whose first column is the response. The method "check" only diagnoses, and "auto" diagnoses and then fits by Firth's method.
     */
    @Param({
        "firth 1000x20 wald 2",
        "firth 1000x50 wald 2",
        "firth 1000x50 profile 2",
        "firth 10000x20 wald 2",
        "firth 100000x20 wald 2",
        "firth 1000000x20 wald 2",
        "firth 100000x50 wald 2",
        "firth 100000x100 wald 2",
        "firth 100000x20 wald 1",
        "firth 100000x100 wald 1",
        "check separated-1000000x20 none 2",
        "firth cox-100000x20 wald 2",
        "firth matched-100000x20 wald 2",
        "firth multinomial-10000x10 wald 2",
        "firth ordinal-10000x10 wald 2",
        "firth negbin-10000x10 wald 2",
        "firth pairs-100 wald 2",
        "newton absorbed-1000000 wald 2",
        "newton 200x10 wald 2",
        "firth 200x10 wald 2",
        "flic 200x10 wald 2",
        "flac 200x10 wald 2",
        "maxent 200x10 wald 2",
        "glmdr 200x10 wald 2",
        "cauchy 200x10 wald 2",
        "ridge 200x10 wald 2",
        "linear 200x10 wald 2",
        "floor 200x10 wald 2",
        "ceiling 200x10 wald 2"
    })
    public String work = "";

    private Supplier<Object> run = Object::new;

    @Setup
    public void prepare() {
        List<String> words = List.of(work.split(" ", -1));
        // A warm JVM has paid every back end's start-up.
        Execution execution = Execution.automatic()
                .withThreads(Integer.parseInt(words.get(3)))
                .withExpectedFits(1_000_000);
        Execution chosen =
                words.size() > 4 ? execution.withKernels(Registry.installed().kernels(words.get(4))) : execution;
        if (words.get(1).startsWith("absorbed-")) {
            Table table = Levels.table(Integer.parseInt(words.get(1).substring("absorbed-".length())));
            run = () -> Levels.fit(table, chosen, words.get(0));
            return;
        }
        if (words.get(1).startsWith("pairs-")) {
            run = Levels.pairs(Integer.parseInt(words.get(1).substring("pairs-".length())))
                    .withMethod(words.get(0))
                    .withExecution(chosen)::fit;
            return;
        }
        String shape = words.get(1).replace("separated-", "");
        Supplier<LikelihoodProblem> problem = ModelRows.names(shape)
                ? (shape.equals(words.get(1))
                                ? ModelRows.of(shape)
                                : ModelRows.of(shape).quasiSeparated())
                        .problem(chosen)
                : builder(words.get(1)).execution(chosen)::build;
        Settings settings =
                Settings.defaults().withIntervals(Intervals.valueOf(words.get(2).toUpperCase(Locale.ROOT)));
        if (words.get(0).equals("check")) {
            run = () -> Separations.of(problem.get());
            return;
        }
        if (words.get(0).equals("auto")) {
            Solver firth = Registry.installed().solver("firth");
            run = () -> {
                LikelihoodProblem made = problem.get();
                return List.of(Separations.of(made), firth.fit(made, settings));
            };
            return;
        }
        Solver solver = Registry.installed().solver(words.get(0));
        run = () -> solver.fit(problem.get(), settings);
    }

    private static RegressionBuilder builder(String data) {
        if (data.matches("(separated-)?\\d+x\\d+")) {
            return (data.startsWith("separated-")
                            ? Data.of(data.substring("separated-".length())).quasiSeparated()
                            : Data.of(data))
                    .builder();
        }
        Table table = Table.read(Path.of(data));
        ModelData rows = new ModelFrame(
                        table,
                        Formula.parse(Formula.quote(table.names().get(0)) + " ~ ."),
                        ModelType.of(Family.BINOMIAL, Link.LOGIT))
                .data();
        RegressionBuilder builder = Regression.builder(Family.BINOMIAL)
                .response(rows.responseName(), rows.response().get(0));
        rows.columns().forEach(column -> builder.column(column.name(), column.term(), column.values()));
        return builder;
    }

    @Benchmark
    public Object fit() {
        return run.get();
    }
}
