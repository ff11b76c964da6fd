package org.mescore.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FlagsTest {
    @Test
    void methodsBecomeFlagsButNotInsideAUsersText() {
        assertThat(
                        Flags.reword(
                                "Wald's test of 'Analysis.withEvent': use TableReader.withMissingIn for 'a=9', or TableReader.withMissing."))
                .isEqualTo("Wald's test of 'Analysis.withEvent': use --missing-in 'a=9', or --missing.");
    }

    @Test
    void theLibraryNamesNoFlagAndEachMethodThatItNamesHasOne() throws IOException {
        List<String> texts = new ArrayList<>();
        try (Stream<Path> files = Files.find(
                Path.of(".."),
                12,
                (file, kind) -> file.toString()
                        .replace('\\', '/')
                        .matches("\\.\\./mescore-(?!cli|bench)\\w+/src/main/.*\\.java"))) {
            for (Path file : files.toList()) {
                Files.readAllLines(file).stream()
                        .filter(line ->
                                !line.strip().startsWith("*") && !line.strip().startsWith("/"))
                        .flatMap(line -> Pattern.compile("\"(?:\\\\.|[^\"\\\\])*+\"")
                                .matcher(line)
                                .results())
                        .forEach(literal -> texts.add(literal.group()));
            }
        }
        assertThat(texts)
                .anyMatch(text -> text.contains("Analysis.withEvent"))
                .noneMatch(text -> text.matches(".*[ \"]--[a-z].*") && !text.matches(".*(plink2|JVM).*"))
                .noneMatch(text -> Flags.reword(text).matches(".*(Analysis|TableReader)\\.with.*"));
    }
}
