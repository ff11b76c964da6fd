package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mescore.data.Table;

/** Files that release d8a4131 saved, one for each of its solvers and families, with what it predicted from them. */
class ReleasedModelsTest {
    private static final Path FOLDER = Path.of("src", "test", "resources", "format-1", "released");

    @TempDir
    Path scratch;

    private static Stream<String[]> predictions() throws IOException {
        return Files.readAllLines(FOLDER.resolve("predictions.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1));
    }

    static List<String> models() throws IOException {
        List<String> names = predictions().map(cells -> cells[0]).distinct().toList();
        assertThat(names).hasSize(34);
        return names;
    }

    @ParameterizedTest
    @MethodSource("models")
    void opensWholeAndIsSavedAgainAsItWas(String name) throws IOException {
        Path file = FOLDER.resolve(name + ".json");
        Model.load(file).save(scratch.resolve("again.json"));
        assertThat(scratch.resolve("again.json")).hasSameTextualContentAs(file);
    }

    @ParameterizedTest
    @MethodSource("models")
    void predictsWhatTheReleaseDid(String name) throws IOException {
        Table rows = Table.read(FOLDER.resolve(name.substring(0, name.indexOf('-')) + "-rows.csv"));
        List<PredictedRow> found = Model.load(FOLDER.resolve(name + ".json")).predict(rows);
        List<String[]> expected =
                predictions().filter(cells -> cells[0].equals(name)).toList();
        assertThat(found).hasSameSizeAs(expected);
        // glmdr refits for each row, to the tolerance of an iteration; the others only multiply.
        double tolerance = name.endsWith("glmdr") ? 1e-7 : 1e-12;
        for (String[] cells : expected) {
            PredictedRow row = found.get(Integer.parseInt(cells[1]) - 1);
            double[] numbers = {row.mean(), row.lower(), row.upper()};
            for (int k = 0; k < numbers.length; k++) {
                double released = Double.parseDouble(cells[2 + k]);
                assertThat(numbers[k]).isCloseTo(released, within(tolerance * (1 + Math.abs(released))));
            }
            assertThat(row.label().orElse("")).isEqualTo(cells[5]);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "lizards-binomial-linear,",
        "lizards-binomial-floor,",
        "lizards-binomial-firth,Odds ratio",
        "lizards-poisson-newton,Rate ratio"
    })
    void keepsTheMeaningOfItsCoefficients(String name, String ratio) {
        assertThat(Model.load(FOLDER.resolve(name + ".json")).ratioName()).isEqualTo(Optional.ofNullable(ratio));
    }
}
