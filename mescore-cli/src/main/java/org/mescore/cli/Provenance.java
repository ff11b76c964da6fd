package org.mescore.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Says which data and which program a report comes from. */
final class Provenance {
    private final Path data;
    private final Console console;
    private final MessageDigest digest;

    Provenance(Path data, Console console) {
        this.data = data;
        this.console = console;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256.", e);
        }
    }

    /** The console to read from, since standard input can be read only once. */
    Console console() {
        return new Console(
                new DigestInputStream(console.in(), digest), console.out(), console.err(), console.terminal());
    }

    static String software() throws IOException {
        return new Main.Version().getVersion()[0];
    }

    /** The file's name without its folder, and its hash. */
    String sentence() throws IOException {

        if (data.toString().isEmpty()) {
            return "";
        }
        boolean piped = data.toString().equals("-");
        if (!piped && !Files.isRegularFile(data)) {
            return Files.isDirectory(data) ? "Data: the folder " + data.getFileName() + "." : "Data: a pipe.";
        }
        if (!piped) {
            try (InputStream in = new DigestInputStream(Files.newInputStream(data), digest)) {
                in.transferTo(OutputStream.nullOutputStream());
            }
        }
        return "Data: " + (piped ? "standard input" : data.getFileName()) + ", SHA-256 "
                + HexFormat.of().formatHex(digest.digest()) + ".";
    }
}
