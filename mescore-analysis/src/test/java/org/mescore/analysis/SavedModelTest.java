package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mescore.analysis.internal.store.AtomicFile;
import org.mescore.analysis.internal.store.Json;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Solver;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

class SavedModelTest {
    private static final Path FIXTURES = Path.of("src", "test", "resources", "format-1");
    private static final Table LIZARDS = AnalysisTest.example("lizards");

    @TempDir
    Path folder;

    static Stream<String> methods() {
        return Registry.installed().solvers().stream()
                .filter(Solver::estimatesWholeModel)
                .map(solver ->
                        solver.id() + (Set.of("floor", "ceiling").contains(solver.id()) ? "(lambda=1,c=0.05)" : ""));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aSavedModelOpensWholeAndPredictsTheSameDigits(String method) throws IOException {
        Table table = AnalysisTest.example("endometrial");
        FittedModel fitted = Analysis.of(table, "HG ~ factor(NV) + sqrt(PI) + EH")
                .withMethod(method.equals("newton") ? "firth(type=median)" : method)
                .fit();
        fitted.save(folder.resolve("a.json"));
        Model opened = Model.load(folder.resolve("a.json"));
        assertThat(opened.predict(table).toString())
                .isEqualTo(fitted.predict(table).toString());
        assertThat(opened.result()).hasToString(fitted.result().toString());
        assertThat(opened.diagnosis()).contains("factor(NV)1 separates 13 rows of 79");
        assertThat(opened.result().details()).isEqualTo(fitted.result().details());
        opened.save(folder.resolve("b.json"));
        assertThat(folder.resolve("b.json")).hasSameBinaryContentAs(folder.resolve("a.json"));
    }

    @Test
    void formatOneStaysReadable() {
        Table rows = Table.of(
                Column.of("time", List.of("late", "noon", "late")),
                Column.of("height", Arrays.asList("tall", "tall", null)));
        List<PredictedRow> predictions =
                Model.load(FIXTURES.resolve("cauchy.json")).predict(rows);
        // From R's bayesglm.
        assertThat(predictions.get(0).mean())
                .isCloseTo(Link.LOGIT.mean(0.967316469 + 1.211376745 - 0.687248709), within(1e-7));
        assertThat(predictions.get(1).fault()).contains("time has the unseen level 'noon'");
        assertThat(predictions.get(2).fault()).contains("height is missing");
        Table endometrial = AnalysisTest.example("endometrial");
        assertThat(Model.load(FIXTURES.resolve("glmdr.json"))
                        .predict(endometrial)
                        .get(21)
                        .mean())
                .isCloseTo(
                        Analysis.of(endometrial, "HG ~ .")
                                .withMethod("glmdr")
                                .fit()
                                .predict(endometrial)
                                .get(21)
                                .mean(),
                        within(1e-7));
    }

    private Model load(String text) throws IOException {
        return Model.load(Files.writeString(folder.resolve("changed.json"), text));
    }

    @Test
    void aNewerOrTruncatedModelIsRefused() throws IOException {
        String text = Files.readString(FIXTURES.resolve("cauchy.json"));
        assertThatThrownBy(() -> load(text.replace("\"mescoreModel\": 1", "\"mescoreModel\": 4")))
                .hasMessageContaining("newer mescore");
        for (int length = 0; length < text.length() - 2; length += 37) {
            String cut = text.substring(0, length);
            assertThatThrownBy(() -> load(cut))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("cut short");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cauchy.json", "glmdr.json"})
    void aMangledModelOpensOrIsRefusedCleanly(String name) throws IOException {
        String text = Files.readString(FIXTURES.resolve(name));
        List<MatchResult> values = Pattern.compile("\"[^\"]*\"|-?\\d[\\d.E-]*|null|\\[[^\\[\\]]*]")
                .matcher(text.substring(0, Math.min(text.length(), 6000)))
                .results()
                .toList();
        String[] junk = {
            "null",
            "-1",
            "0",
            "1e999",
            "\"\"",
            "\"floor\"",
            "\"x\"",
            "[]",
            "{}",
            "true",
            "[[1]]",
            "[\"a\"]",
            "\"poisson\""
        };
        Table table = name.startsWith("glmdr")
                ? Table.of(Column.of("NV", 1), Column.of("PI", 9), Column.of("EH", 1))
                : LIZARDS;
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++) {
            MatchResult value = values.get(random.nextInt(values.size()));
            try {
                assertThat(load(text.substring(0, value.start())
                                        + junk[random.nextInt(junk.length)]
                                        + text.substring(value.end()))
                                .predict(table))
                        .hasSize(table.rows());
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 1499);
    }

    @Test
    void aFailedSaveLeavesTheOldFileAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("old.json"), "old");
        assertThatThrownBy(() -> AtomicFile.write(file, out -> Json.write(List.of(1.0, new Object()), out)))
                .isInstanceOf(ClassCastException.class);
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("old.json");
    }
}
