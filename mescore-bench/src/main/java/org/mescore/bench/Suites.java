package org.mescore.bench;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one suite of benchmarks, and writes its results under {@code target/bench}. */
public final class Suites {
    static final Path FOLDER = Path.of("target", "bench");

    /** Lets the vector kernels load their module without the warning that --add-modules prints. */
    private static final String VECTORS = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

    private Suites() {}

    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        Files.createDirectories(FOLDER);
        List<String> rest = Arrays.stream(args).skip(1).toList();
        switch (args.length == 0 ? "" : args[0]) {
            case "jmh" ->
                JmhReport.write(new Runner(options(Mode.AverageTime)
                                .include("Bench")
                                .addProfiler(GCProfiler.class)
                                .result(FOLDER + "/jmh.json")
                                .resultFormat(ResultFormatType.JSON)
                                .build())
                        .run());
            case "smoke" ->
                JmhReport.write(new Runner(options(Mode.AverageTime)
                                .include("Bench")
                                .addProfiler(GCProfiler.class)
                                .warmupIterations(0)
                                .measurementIterations(1)
                                .measurementTime(TimeValue.milliseconds(1))
                                .forks(0)
                                .param("shape", "200x11")
                                .param(
                                        "work",
                                        "firth 1000x20 profile 2",
                                        "maxent 200x10 wald 2",
                                        "firth cox-1000x5 wald 2",
                                        "check separated-10000x20 none 2")
                                .build())
                        .run());
            case "fits" ->
                rest.forEach(work -> System.out.println(work + ": " + Wording.rounded(milliseconds(work), 3) + " ms"));
            case "once" ->
                rest.forEach(work -> System.out.println(work + ": " + Wording.rounded(coldSeconds(work), 3) + " s"));
            case "peers" -> Peers.run(rest.isEmpty() ? Peers.WORK : rest);
            case "release" -> Release.run(rest.isEmpty() ? "d8a4131" : rest.get(0));
            case "levels" -> Levels.run();
            case "commands" -> Commands.run();
            case "scans" -> Scans.run(rest);
            default ->
                throw new InputException(
                        "Name a suite: jmh, smoke, fits WORK..., once WORK..., peers [SHAPE...], release [COMMIT], levels, commands or scans [WORK...].");
        }
    }

    private static ChainedOptionsBuilder options(Mode mode) {
        return new OptionsBuilder()
                .mode(mode)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .warmupIterations(1)
                .warmupTime(TimeValue.seconds(4))
                .measurementIterations(4)
                .measurementTime(TimeValue.milliseconds(400))
                .jvmArgs(VECTORS, "-XX:+UseParallelGC", "-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch");
    }

    /** The best of JMH's iterations of one {@link FitBench#work}. */
    static double milliseconds(String work) {
        return milliseconds("FitBench", work);
    }

    static double milliseconds(String benchmark, String work) {
        try {
            return new Runner(options(Mode.AverageTime)
                            .include(benchmark)
                            .warmupTime(TimeValue.seconds(10))
                            .param("work", work)
                            .build())
                    .runSingle()
                    .getPrimaryResult()
                    .getStatistics()
                    .getMin();
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }

    /** One fit in a fresh JVM with a heap of 2 GB, which also holds the arrays that it starts from. */
    private static double coldSeconds(String work) {
        try {
            return new Runner(options(Mode.SingleShotTime)
                                    .include("FitBench")
                                    .param("work", work)
                                    .warmupIterations(0)
                                    .measurementIterations(1)
                                    .jvmArgs(VECTORS, "-Xmx2g")
                                    .build())
                            .runSingle()
                            .getPrimaryResult()
                            .getScore()
                    / 1000;
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs a program to its end, with its output in a file, and returns its wall time in seconds. */
    static double seconds(Path output, Map<String, String> environment, String... command)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(environment);
        long start = System.nanoTime();
        if (builder.start().waitFor() != 0) {
            throw new IllegalStateException("This failed: " + List.of(command));
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** Copies one of the suite's R scripts beside its results. */
    static Path script(String name) throws IOException {
        Path script = FOLDER.resolve(name);
        try (InputStream source = Objects.requireNonNull(Suites.class.getResourceAsStream("/" + name))) {
            Files.copy(source, script, StandardCopyOption.REPLACE_EXISTING);
        }
        return script;
    }

    /** Writes columns as R's script reads them. */
    static Path write(List<double[]> columns) throws IOException {
        Path file = FOLDER.resolve("data.bin");
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (double[] column : columns) {
                for (double value : column) {
                    out.writeDouble(value);
                }
            }
        }
        return file;
    }
}
