package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.core.Execution;

class StudiesTest {
    private static final Analysis ENDOMETRIAL = Analysis.of(AnalysisTest.example("endometrial"), "HG ~ NV + PI + EH");

    /** From every fold refitted in R. */
    @Test
    void leaveOneOutAgreesWithR() {
        List<ComparisonResult.Entry> entries = ENDOMETRIAL
                .compare(Comparison.defaults()
                        .withMethods(Method.parseAll("glmdr,firth,newton"))
                        .withLeaveOneOut())
                .entries();
        assertThat(entries.subList(0, 2).stream()
                        .flatMapToDouble(e -> DoubleStream.of(
                                e.score(Measure.BRIER),
                                e.score(Measure.MEAN_INTERVAL_LENGTH),
                                e.score(Measure.ACCURACY)))
                        .toArray())
                .containsExactly(new double[] {0.1176, 0.8388, 0.8734, 0.1201, 0.8437, 0.8608}, within(6e-5));
        assertThat(entries.get(0).inSample(Measure.MEAN_INTERVAL_LENGTH)).isCloseTo(0.194, within(5e-4));
        assertThat(entries.get(2).noFiniteEstimate()).isEqualTo(79);
        assertThat(entries.get(2).unpredicted()).isZero();
    }

    @Test
    void theDigitsDependOnTheSeedAndNotOnTheThreads() {
        BiFunction<Integer, Long, List<Double>> run = (threads, seed) -> {
            Execution execution = Execution.automatic().withThreads(threads);
            Comparison plan = Comparison.defaults()
                    .withMethods(Method.parseAll("auto,maxent(prior=1,2,1,lambda=2)"))
                    .withSubsamples(List.of(20))
                    .withEventRate(0.2)
                    .withFolds(3)
                    .withRepeats(12);
            return Stream.concat(
                            ENDOMETRIAL.withExecution(execution).compare(plan.withSeed(seed)).entries().stream()
                                    .map(entry -> entry.error(Measure.BRIER)),
                            Simulation.defaults()
                                    .withRows(List.of(30))
                                    .withPredictors(List.of(2))
                                    .withReplicates(200)
                                    .withSeed(seed)
                                    .withExecution(execution)
                                    .run()
                                    .get(0)
                                    .methods()
                                    .stream()
                                    .map(SimulationCell.Errors::mse))
                    .toList();
        };
        assertThat(run.apply(4, 1L))
                .isEqualTo(run.apply(1, 1L))
                .allMatch(Double::isFinite)
                .doesNotContainAnyElementsOf(run.apply(1, 2L));
    }

    @Test
    void aFolderOfCellsIsPooledAsTheClosedFormsSay(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("n4-p1-design.csv"), "x1\n0\n0\n1\n1\n");
        Files.writeString(folder.resolve("n4-p1-beta.csv"), "beta\n1\n-1\n");
        Files.writeString(folder.resolve("n4-p1-responses.txt"), "0101\n0111\n0101\n");
        SimulationCell cell = Simulation.defaults().withFolder(folder).run().get(0);
        assertThat(cell.separated()).isEqualTo(1);
        assertThat(cell.methods().get(0).used()).isEqualTo(2);
        assertThat(cell.methods().get(1).bias()).isCloseTo(Math.log(5) / 6, within(1e-7));
        assertThat(cell.methods().get(1).mse()).isCloseTo((5 + Math.pow(1 + Math.log(5), 2)) / 6, within(1e-7));
    }
}
