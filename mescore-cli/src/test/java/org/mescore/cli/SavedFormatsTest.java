package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mescore.analysis.Model;
import org.mescore.data.Table;

/**
 * Models that version 0.2.0 saved in format 2 and version 0.3.0 in format 3, with what each predicted from them. Each kind of format 2 is here twice: as the format
 * began, and as the release, commit 236da18, saved it. They were fitted to the files that their names begin with.
 */
class SavedFormatsTest {
    private static final Path FOLDER = Path.of("..", "mescore-analysis", "src", "test", "resources");

    static List<String> models() throws IOException {
        try (Stream<Path> files =
                Stream.concat(Files.list(FOLDER.resolve("format-2")), Files.list(FOLDER.resolve("format-3")))) {
            List<String> names = files.map(file -> FOLDER.relativize(file).toString())
                    .filter(name -> name.endsWith(".json"))
                    .map(name -> name.replace(".json", ""))
                    .sorted()
                    .toList();
            assertThat(names).hasSize(39);
            return names;
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void opensWholeAndIsSavedAgainAsItWas(String name, @TempDir Path scratch) {
        Path file = FOLDER.resolve(name + ".json");
        Model.load(file).save(scratch.resolve("again.json"));
        assertThat(scratch.resolve("again.json")).hasSameTextualContentAs(file);
    }

    @ParameterizedTest
    @MethodSource("models")
    void predictsWhatItDid(String name, @TempDir Path scratch) throws IOException {
        Stream<Object> times = name.contains(".cox") ? Stream.of("--times", "6,12") : Stream.empty();
        Run run = Run.of(Stream.concat(
                        Stream.of(
                                "predict",
                                FOLDER.resolve(name + ".json"),
                                FOLDER.resolve(name.substring(0, name.indexOf('.')) + ".csv"),
                                "--format",
                                "csv"),
                        times)
                .toArray());
        Table found = Table.read(Files.writeString(scratch.resolve("found.csv"), run.out()));
        Table wanted = Table.read(FOLDER.resolve(name + ".predicted.csv"));
        assertThat(found.rows()).isEqualTo(wanted.rows()).isPositive();
        wanted.names().stream()
                .filter(column -> !List.of("label", "warning", "event").contains(column))
                .forEach(column -> assertThat(found.column(column).numbers())
                        .as(column)
                        .containsExactly(wanted.column(column).numbers(), within(1e-10)));
    }
}
