package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.analysis.internal.store.Node;

class RandomEffectsTest {
    private static final String CENTRES = "../examples/centres.csv";
    private static final String TRIAL = "died ~ arm + age + (1 | centre)";

    @TempDir
    Path folder;

    @Test
    void everyFormatHasTheStandardDeviation() throws IOException {
        for (String format : List.of("text", "markdown", "latex", "csv")) {
            assertThat(Run.of("fit", CENTRES, TRIAL, "--format", format).out())
                    .as(format)
                    .contains("1.532", "0.814");
        }
        Node json = Run.of("fit", CENTRES, TRIAL, "--format", "json", "--quadrature", "1")
                .json();
        assertThat(json.get("random").items(own -> own.get("group").text())).containsExactly("centre");
        assertThat(json.get("groupEffects").items(own -> own)).hasSize(16);
        assertThat(json.get("details").get("integration").text()).contains("Laplace");
        assertThat(Run.of("check", CENTRES, TRIAL).out())
                .containsPattern("Variance of \\(Intercept\\) by centre +finite");
    }

    @Test
    void predictionsSayWhereTheyAverageOverGroups() throws IOException {
        Path model = folder.resolve("model.json");
        Run.of("fit", CENTRES, TRIAL, "--save", model);
        Run known = Run.withInput("arm,age,CENTRE\nlow,0,c01\nlow,0,c99\n", "predict", model, "-", "--format", "json");
        Run absent = Run.withInput("arm,age\nlow,0\n", "predict", model, "-", "--format", "json");
        double marginal = absent.json()
                .get("predictions")
                .items(row -> row.get("mean").number())
                .get(0);
        List<Double> means =
                known.json().get("predictions").items(row -> row.get("mean").number());
        assertThat(means.get(0)).isLessThan(marginal / 2);
        assertThat(means.get(1)).isEqualTo(marginal);
        assertThat(known.err()).contains("Row 2", "new level 'c99'").doesNotContain("Row 1");
        assertThat(absent.err()).contains("no column 'centre'");
    }

    @Test
    void theReportDrawsTheStudiesAndTheirEffects() throws IOException {
        Path page = folder.resolve("page.html");
        String rows = "study,t,e\n<a>,0,3\n<a>,1,0\nb,0,9\nb,1,1\nc,0,0\nc,1,0\nd,0,6\nd,1,7\n";
        assertThat(Run.withInput(
                                rows,
                                "fit",
                                "-",
                                "cbind(e, 30 - e) ~ t + (t | study)",
                                "--method",
                                "firth",
                                "--report",
                                page)
                        .status())
                .isZero();
        assertThat(Files.readString(page))
                .contains(
                        "Pooled",
                        "Prediction interval",
                        "no estimate",
                        "Random slopes of t by study",
                        "Sterzinger",
                        "&lt;a&gt;")
                .doesNotContain("<a>", "needs a random slope");
        String many = IntStream.range(0, 400)
                .mapToObj(i -> "g" + i / 4 + "," + (i / 4 % 7 + i % 2) + "\n")
                .collect(Collectors.joining("", "g,y\n", ""));
        Run.withInput(many, "fit", "-", "y ~ (1 | g)", "--family", "poisson", "--report", page);
        assertThat(Files.readString(page)).contains("Rank among 100 levels");
    }
}
