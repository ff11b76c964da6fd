package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.analysis.internal.store.Node;

class SparseStudyTest {
    private static final String RELAPSES = "../examples/relapses.csv";

    @TempDir
    Path folder;

    @Test
    void competingRisksPredictIncidenceAndReportItsCurves() throws IOException {
        Path model = folder.resolve("model.json");
        Path page = folder.resolve("page.html");
        Run.of(
                "fit",
                RELAPSES,
                "Surv(years, outcome) ~ age + treated",
                "--event",
                "relapse",
                "--censored",
                "censored",
                "--hazard",
                "subdistribution",
                "--save",
                model,
                "--report",
                page);
        assertThat(Run.of("predict", model, RELAPSES, "--times", "2,5", "--format", "csv")
                        .out()
                        .lines()
                        .findFirst()
                        .orElseThrow())
                .contains("incidence:2,incidence:5")
                .doesNotContain("survival");
        assertThat(Files.readString(page))
                .contains(
                        "Subhazard ratio",
                        "Aalen-Johansen",
                        "At risk",
                        "Log-rank p",
                        "Schoenfeld residuals of treated",
                        "Fine JP");
    }

    @Test
    void limitsOfSurvivalFollowTheReleasedColumns() {
        Path model = folder.resolve("model.json");
        Run.of("fit", "../examples/trial.csv", "Surv(months, died) ~ arm", "--save", model);
        assertThat(Run.of("predict", model, "../examples/trial.csv", "--times", "6", "--format", "csv")
                        .out())
                .startsWith(
                        "row,mean,lower,upper,survival:6,warning,event,relative,relativeLower,relativeUpper,survivalLower:6,survivalUpper:6");
    }

    @Test
    void aSavedModelIsScoredAndDrawn() throws IOException {
        Path model = folder.resolve("model.json");
        Path page = folder.resolve("page.html");
        Run.of("fit", "../examples/clinics.csv", "y ~ age + treated", "--save", model);
        Node json = Run.of("predict", model, "../examples/clinics.csv", "--score", "--report", page, "--format", "json")
                .json();
        assertThat(json.get("calibrationSlope").number()).isCloseTo(1, within(1e-7));
        assertThat(json.get("auc").number())
                .isStrictlyBetween(
                        json.get("aucLower").number(), json.get("aucUpper").number());
        assertThat(Files.readString(page)).contains("Observed risk", "Calibration line");
        assertThat(Run.of("predict", model, "../examples/clinics.csv", "--report", page)
                        .err())
                .contains("--score");
    }

    @Test
    void anExactFitHasAReportAndNoModel() throws IOException {
        Path page = folder.resolve("page.html");
        String formula = "cbind(events, n - events) ~ dose + older + marker";
        assertThat(Run.of("fit", "../examples/doses.csv", formula, "--method", "exact", "--crude", "--report", page)
                        .status())
                .isZero();
        assertThat(Files.readString(page)).contains("exact conditional intervals", "Hirji");
        Run refused = Run.of(
                "fit", "../examples/doses.csv", formula, "--method", "exact", "--save", folder.resolve("model.json"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("no model to save");
    }

    @Test
    void aDistributionThatIsTooLargeIsRefusedInASmallHeap() throws IOException, InterruptedException {
        SplittableRandom random = new SplittableRandom(1);
        Path file = Files.write(
                folder.resolve("large.csv"),
                Stream.concat(
                                Stream.of("y,a,b,c,d,e,f"),
                                Stream.generate(() -> random.nextInt(2)
                                                + random.ints(6, 0, 4)
                                                        .mapToObj(v -> "," + v)
                                                        .collect(Collectors.joining()))
                                        .limit(200))
                        .toList());
        Process process =
                Run.process("256m", "fit", file, "y ~ .", "--method", "exact").start();
        assertThat(new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("too large", "firth with --method");
        assertThat(process.waitFor()).isEqualTo(2);
    }
}
