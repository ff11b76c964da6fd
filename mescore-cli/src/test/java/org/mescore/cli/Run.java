package org.mescore.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.mescore.analysis.internal.store.Json;
import org.mescore.analysis.internal.store.Node;

/** One run of the command, inside this JVM. */
record Run(int status, String out, String err) {
    static final String ENDOMETRIAL = "../examples/endometrial.csv";

    static Run of(Object... args) {
        return withInput("", args);
    }

    static Run withInput(String input, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                out,
                new PrintWriter(err, true),
                false);
        int status = Main.run(console, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    /** Runs in a JVM of its own, for a heap limit or a kill. */
    static ProcessBuilder process(String heap, Object... args) {
        return new ProcessBuilder(Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-Xmx" + heap,
                                "-cp",
                                System.getProperty("java.class.path"),
                                Main.class.getName()),
                        Arrays.stream(args).map(Object::toString))
                .toList());
    }

    Node json() throws IOException {
        return Json.read(new ByteArrayInputStream(out.getBytes(StandardCharsets.UTF_8)));
    }
}
