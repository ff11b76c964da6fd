package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each mescore command and each Java snippet of the README and the guides, with files kept in a scratch folder. */
class DocsTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```(sh|java)\n(.*?)```(?:\\s*```text\n(.*?)```)?");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
    private static final String IMPORTS = Stream.of(
                    "java.nio.file",
                    "java.util",
                    "org.mescore.api",
                    "org.mescore.core",
                    "org.mescore.core.kit",
                    "org.mescore.core.model",
                    "org.mescore.data",
                    "org.mescore.analysis")
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    @TempDir
    Path folder;

    /** The Spark page's snippets are run by the Spark module's tests. */
    static Stream<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("..", "docs"))) {
            return Stream.concat(
                    Stream.of(Path.of("..", "README.md")),
                    docs
                            .filter(page -> page.toString().endsWith(".md") && !page.endsWith("spark.md"))
                            .sorted()
                            .toList()
                            .stream());
        }
    }

    static void compile(Path folder, String name, String source) throws IOException {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        errors,
                        errors,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Files.writeString(folder.resolve(name + ".java"), source)
                                .toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    private String placed(String text) {
        return text.replace("examples/", "../examples/")
                .replaceAll(
                        "(?<![\\w/])[\\w-]+\\.(json|html|out)\\b(?!\\.print)",
                        Matcher.quoteReplacement(folder.toString().replace('\\', '/')) + "/$0");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void whatAPageShowsWorks(Path page) throws IOException, ReflectiveOperationException {
        String text = Files.readString(page);
        StringBuilder snippets = new StringBuilder();
        for (Matcher block = BLOCK.matcher(text); block.find(); ) {
            if (block.group(1).equals("java")) {
                snippets.append(placed(block.group(2)));
            } else {
                runCommands(block.group(2), block.group(3));
            }
        }
        if (!snippets.isEmpty()) {
            compile(
                    folder,
                    "Snippets",
                    IMPORTS + "public class Snippets { public static void run() throws Exception {\n" + snippets
                            + "}}");
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                loader.loadClass("Snippets").getMethod("run").invoke(null);
            }
        }
        Pattern.compile("]\\((?!http)([^)#]+)")
                .matcher(text)
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }

    /** Commands on public data that the project does not hold are written with {@code data/}, and are only parsed. */
    private void runCommands(String block, String shown) {
        for (String line : block.replace("\\\n", " ")
                .lines()
                .filter(line -> line.startsWith("./mescore "))
                .toList()) {
            String[] args = WORD.matcher(placed(line))
                    .results()
                    .skip(1)
                    .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                    .toArray(String[]::new);
            if (line.contains(" data/") || line.contains("--plugins")) {
                assertThat(Main.commandLine(List.of(args[0])).parseArgs(args).hasSubcommand())
                        .isTrue();
                continue;
            }
            Run run = Run.of((Object[]) args);
            assertThat(run.status()).as(line + "\n" + run.err()).isZero();
            if (shown != null) {
                assertThat(run.out()).as(line).contains(shown);
            }
        }
    }

    /** Users copy these two, so they spell out the version. */
    @ParameterizedTest
    @ValueSource(strings = {"docs/java.md", "examples/plugin/pom.xml"})
    void examplesNameTheBuildsVersion(String file) throws IOException {
        String version = Files.readString(Path.of("..", "pom.xml")).split("</?revision>", -1)[1];
        assertThat(Files.readString(Path.of("..", file))).contains("version>" + version + "</");
    }

    @Test
    void theRPackageHasTheBuildsVersion() throws IOException {
        String version = Files.readString(Path.of("..", "pom.xml")).split("</?revision>", -1)[1];
        assertThat(Files.readAllLines(Path.of("..", "r", "DESCRIPTION"))).contains("Version: " + version);
    }
}
