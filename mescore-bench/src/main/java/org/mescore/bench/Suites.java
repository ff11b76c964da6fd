package org.mescore.bench;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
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
            case "everyday" -> Everyday.run(rest);
            case "search" -> Everyday.search(rest);
            case "hosts" -> Everyday.hosts();
            case "first" -> FirstFit.run();
            case "profiles" -> profiles();
            case "levels" -> Levels.run();
            case "mixed" -> MixedModels.time(rest.isEmpty() ? List.of("glmmTMB", "glmer") : rest);
            case "mixed-sweep" -> MixedModels.sweep(rest.isEmpty() ? 1000 : Integer.parseInt(rest.get(0)));
            case "sparse" -> SparseStudies.run();
            case "commands" -> Commands.run();
            case "scans" -> Scans.run(rest);
            default ->
                throw new InputException(
                        "Name a suite: jmh, smoke, fits WORK..., once WORK..., peers [SHAPE...], everyday [FILE FORMULA]..., search [FILE FORMULA FAMILY]..., hosts, sparse, first, profiles, levels, mixed [PEER...], mixed-sweep [SETS], commands or scans [WORK...].");
        }
    }

    /** What profile limits cost on large separated data, as a multiple of the Wald fit. Both include the diagnosis. */
    private static void profiles() {
        TextTable table = new TextTable().add(List.of("Data", "Wald ms", "Profile ms", "Ratio"));
        for (String data : List.of("100000x10", "cox-100000x10", "multinomial-100000x10")) {
            double wald = milliseconds("auto separated-" + data + " wald 2");
            double profile = milliseconds("auto separated-" + data + " profile 2");
            table.add(List.of(
                    data, Wording.rounded(wald, 3), Wording.rounded(profile, 3), Wording.rounded(profile / wald, 2)));
        }
        System.out.print(table);
    }

    /** Runs a class of the benchmarks in a fresh JVM with the launcher's options and its archive of classes, and returns the numbers that it prints. */
    static double[] fresh(Class<?> main, String... arguments) throws IOException, InterruptedException {
        seconds(Commands.OUT, Map.of(), "./mescore", "--version");
        Path app = Path.of("target", "launcher", "app").toRealPath();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + app.resolve("conf/jvm.options"),
                VECTORS,
                "-XX:+UseSerialGC",
                "-Xmn48m",
                "-XX:+UseTransparentHugePages"));
        try (Stream<Path> files = Files.list(app.resolve("lib"))) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                if (name.endsWith(".jsa")) {
                    command.add("-XX:SharedArchiveFile=" + file);
                } else if (name.startsWith("mescore-cli-")) {
                    command.addAll(List.of("-cp", file + File.pathSeparator + "mescore-bench/target/classes"));
                }
            }
        }
        command.add(main.getName());
        command.addAll(List.of(arguments));
        seconds(Commands.OUT, Map.of(), command.toArray(String[]::new));
        return numbers(Files.readString(Commands.OUT));
    }

    /** Runs one of the suite's R scripts, and returns its lines. {@code RSCRIPT} may name another R than that on the path. */
    static List<String> inR(String script, String... arguments) throws IOException, InterruptedException {
        Path answer = FOLDER.resolve("peers.txt");
        seconds(
                answer,
                Map.of(),
                Stream.concat(
                                Stream.of(
                                        System.getenv().getOrDefault("RSCRIPT", "Rscript"),
                                        script(script).toString()),
                                Arrays.stream(arguments))
                        .toArray(String[]::new));
        return Files.readAllLines(answer);
    }

    /** The words of a line that are numbers. */
    static double[] numbers(String line) {
        return Arrays.stream(line.strip().split(" ", -1))
                .filter(word -> word.matches("-?\\d.*"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** Checks that two answers, each after its time, agree. */
    static void requireAgreement(String peer, double[] theirs, double[] ours, double tolerance) {
        double difference = Dense.maxAbs(
                Dense.plus(Arrays.copyOfRange(ours, 1, ours.length), -1, Arrays.copyOfRange(theirs, 1, theirs.length)));
        if (ours.length != theirs.length || !(difference < tolerance)) {
            throw new IllegalStateException(peer + " and mescore differ by " + difference);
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
