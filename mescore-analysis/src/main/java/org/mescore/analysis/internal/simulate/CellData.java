package org.mescore.analysis.internal.simulate;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.core.internal.Heap;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;

/**
 * One cell of a simulation.
 *
 * @param beta the true coefficients, the intercept's first
 * @param responses each distinct response, as the set of its events, with the number of replicates that have it
 */
record CellData(double[][] x, double[] beta, Map<BitSet, Integer> responses) {
    private static final Pattern DESIGN = Pattern.compile("n(\\d{1,9})-p(\\d{1,9})-design\\.csv");

    long replicates() {
        return responses.values().stream().mapToLong(Integer::longValue).sum();
    }

    static List<CellData> generate(Study plan) {
        List<CellData> cells = new ArrayList<>();
        for (int p : plan.predictors().isEmpty() ? List.of(1, 5, 10) : plan.predictors()) {
            for (int n : plan.rows().isEmpty() ? List.of(15, 50, 200) : plan.rows()) {
                cells.add(generate(
                        n, p, plan.replicates() > 0 ? plan.replicates() : 1000, Studies.random(plan.seed(), n, p)));
            }
        }
        return cells;
    }

    private static CellData generate(int n, int p, int replicates, Random random) {
        Heap.require(
                16.0 * n * (p + 4) + replicates * (n / 8.0 + 100),
                "A cell of " + n + " rows, " + p + " predictors and " + replicates + " replicates");
        double[] beta = DoubleStream.generate(() -> Study.SPREAD * random.nextGaussian())
                .limit(p + 1L)
                .toArray();
        double[][] x = new double[n][];
        Arrays.setAll(
                x, i -> DoubleStream.generate(random::nextGaussian).limit(p).toArray());
        double[] means = Arrays.stream(x)
                .mapToDouble(row -> Link.LOGIT.mean(Dense.dot(Dense.join(new double[] {1}, row), beta)))
                .toArray();
        Map<BitSet, Integer> responses = new LinkedHashMap<>();
        for (int r = 0; r < replicates; r++) {
            BitSet events = new BitSet(n);
            IntStream.range(0, n).forEach(i -> events.set(i, random.nextDouble() < means[i]));
            responses.merge(events, 1, Integer::sum);
        }
        return new CellData(x, beta, responses);
    }

    static List<CellData> read(Path folder, Study plan) {
        List<int[]> shapes;
        try (Stream<Path> files = Files.list(folder)) {
            shapes = files.map(file -> DESIGN.matcher(String.valueOf(file.getFileName())))
                    .filter(Matcher::matches)
                    .map(name -> new int[] {Integer.parseInt(name.group(1)), Integer.parseInt(name.group(2))})
                    .filter(shape -> (plan.rows().isEmpty() || plan.rows().contains(shape[0]))
                            && (plan.predictors().isEmpty() || plan.predictors().contains(shape[1])))
                    .sorted(Comparator.<int[]>comparingInt(shape -> shape[1]).thenComparingInt(shape -> shape[0]))
                    .toList();
        } catch (IOException e) {
            throw new InputException("Cannot list the folder " + folder + ": " + Input.cause(e) + ".", e);
        }
        Studies.require(
                !shapes.isEmpty()
                        && plan.rows().stream().allMatch(n -> shapes.stream().anyMatch(shape -> shape[0] == n))
                        && plan.predictors().stream()
                                .allMatch(p -> shapes.stream().anyMatch(shape -> shape[1] == p)),
                "The folder " + folder + " lacks a file like n15-p5-design.csv for the cells asked for.");
        return shapes.stream()
                .map(shape -> read(
                        folder.resolve("n" + shape[0] + "-p" + shape[1]).toString(),
                        shape[0],
                        shape[1],
                        plan.replicates()))
                .toList();
    }

    private static CellData read(String prefix, int n, int p, int wanted) {
        double[][] x = Dense.transpose(numbers(Path.of(prefix + "-design.csv"), n, p));
        double[] beta = numbers(Path.of(prefix + "-beta.csv"), p + 1, 1)[0];
        Path plain = Path.of(prefix + "-responses.txt");
        Input input = Input.of(Files.exists(plain) ? plain : Path.of(plain + ".gz"));
        Map<BitSet, Integer> responses = new LinkedHashMap<>();
        int count = 0;
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(input.bytes(), StandardCharsets.UTF_8))) {
            for (String line = lines.readLine();
                    line != null && (wanted == 0 || count < wanted);
                    line = lines.readLine()) {
                String digits = Text.normal(line);
                if (!digits.isEmpty()) {
                    count++;
                    if (digits.length() != n || !digits.chars().allMatch(c -> c == '0' || c == '1')) {
                        throw new InputException("Replicate " + count + " in " + input.name() + " is not " + n
                                + " digits, each 0 or 1.");
                    }
                    BitSet events = new BitSet(n);
                    IntStream.range(0, n).forEach(i -> events.set(i, digits.charAt(i) == '1'));
                    responses.merge(events, 1, Integer::sum);
                }
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        Studies.require(
                count >= Math.max(1, wanted), input.name() + " has only " + Wording.count(count, "replicate") + ".");
        return new CellData(x, beta, responses);
    }

    private static double[][] numbers(Path file, int rows, int columns) {
        Table table = Table.read(file);
        double[][] values =
                table.names().stream().map(name -> table.column(name).numbers()).toArray(double[][]::new);
        Studies.require(
                table.rows() == rows
                        && values.length == columns
                        && Arrays.stream(values).allMatch(Dense::isFinite),
                file + " must have " + Wording.count(rows, "row") + " and " + Wording.count(columns, "column")
                        + " of numbers, none missing.");
        return values;
    }
}
