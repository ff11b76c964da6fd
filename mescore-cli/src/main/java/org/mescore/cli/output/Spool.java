package org.mescore.cli.output;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A temporary file that holds a long result until it is known to be whole. */
public final class Spool implements AutoCloseable {
    private final FileChannel channel;
    private final Writer writer;

    public Spool() throws IOException {
        channel = FileChannel.open(
                Files.createTempFile("mescore", ".out"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        writer = new BufferedWriter(
                new OutputStreamWriter(Channels.newOutputStream(channel), StandardCharsets.UTF_8), 1 << 16);
    }

    public Writer writer() {
        return writer;
    }

    public void copyTo(Writer out) throws IOException {
        writer.flush();
        Channels.newReader(channel.position(0), StandardCharsets.UTF_8).transferTo(out);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
