package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFilesTest {
    private static final String KEPT = "the user's own";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "scan @d.csv y~1 --bfile @v.bed --out @v.fam",
                "scan @d.csv y~1 --bfile @v.fam --report @v.bim",
                "scan @d.csv y~1 --bfile @v --out @here/./v.bed",
                "scan @d.resume y~1 --markers x --out @d",
                "scan @d.csv y~1 --markers x --out @new --report @new.resume",
                "fit @d.csv y~1 --save @soft",
                "fit @d.csv y~1 --report @hard",
                "fit @d.csv y~1 --save @new --report @here/new",
                "fit @d.csv y~1 --save @new --report @dangling",
                "fit @d.csv y~1 --plugins @. --save @p.jar",
                "compare @soft y~1 --report @d.csv",
                "simulate --from @here --report @n5-p1-beta.csv"
            })
    @DisabledOnOs(OS.WINDOWS)
    void noOutputReplacesAFileInUse(String line) throws IOException {
        List<String> files = List.of("d.csv", "d.resume", "v.bed", "v.bim", "v.fam", "p.jar", "n5-p1-beta.csv");
        for (String file : files) {
            Files.writeString(folder.resolve(file), KEPT);
        }
        Files.createSymbolicLink(folder.resolve("here"), folder);
        Files.createSymbolicLink(folder.resolve("soft"), Path.of("d.csv"));
        Files.createSymbolicLink(folder.resolve("dangling"), Path.of("new"));
        Files.createLink(folder.resolve("hard"), folder.resolve("d.csv"));
        Run run = Run.of(Arrays.stream(line.split(" "))
                .map(word -> word.replace("@", folder + "/"))
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("would replace");
        files.forEach(file -> assertThat(folder.resolve(file)).hasContent(KEPT));
        assertThat(folder.resolve("new")).doesNotExist();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theFileOnStandardInputIsAnInput() throws IOException, InterruptedException {
        Path data = Files.copy(Path.of(Run.ENDOMETRIAL), folder.resolve("d.csv"));
        assertThat(Run.process("256m", "fit", "-", "HG ~ EH", "--save", data)
                        .redirectInput(data.toFile())
                        .start()
                        .waitFor())
                .isEqualTo(2);
        assertThat(data).hasSameBinaryContentAs(Path.of(Run.ENDOMETRIAL));
    }
}
