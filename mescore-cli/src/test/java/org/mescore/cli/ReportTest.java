package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    @TempDir
    Path folder;

    /** The page as Chromium has parsed it. */
    private String rendered(Path page) throws IOException, InterruptedException {
        Optional<Path> chromium = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(place -> Path.of(place, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        Assumptions.assumeTrue(chromium.isPresent(), "Chromium is not installed");
        List<String> command = new ArrayList<>(List.of(
                chromium.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir="
                        + Files.createTempDirectory(Path.of("target"), "chromium")
                                .toAbsolutePath(),
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        Path dom = folder.resolve("dom.html");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(process.waitFor(90, TimeUnit.SECONDS)).isTrue();
        return Files.readString(dom);
    }

    @ParameterizedTest
    @CsvSource({
        "fit --method firth, Profile of",
        "fit --method glmdr, One-sided 95%",
        "fit --method maxent, Distribution of",
        "'compare --methods firth --subsample 20,30 --repeats 3', Accuracy by sample size"
    })
    void aColumnNamedScriptStaysText(String command, String chart) throws IOException, InterruptedException {
        Path data = Files.writeString(
                folder.resolve("data.csv"),
                Files.readString(Path.of(Run.ENDOMETRIAL)).replace("NV", "<script>"));
        Path page = folder.resolve("page.html");
        assertThat(Run.of(Stream.concat(Arrays.stream(command.split(" ")), Stream.of(data, "HG ~ .", "--report", page))
                                .toArray())
                        .status())
                .isZero();
        assertThat(Files.readString(page))
                .contains("&lt;script&gt;", chart)
                .doesNotContain("<script", "NaN", "src=", "href=");
        assertThat(rendered(page))
                .contains("&lt;script&gt; separates 13 rows", "</svg></figure>")
                .doesNotContainPattern("<script>[^\"]*</script>");
    }
}
