package org.mescore.cli.output;

import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.mescore.api.InputException;

/** A temporary file that holds a long result until it is known to be whole. */
public final class Spool implements AutoCloseable {
    private final FileChannel channel;
    private final Writer writer;

    public Spool() {
        try {
            channel = FileChannel.open(
                    Files.createTempFile("mescore", ".out"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw unwritable(e);
        }
        OutputStream file = new FilterOutputStream(Channels.newOutputStream(channel)) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw unwritable(e);
                }
            }
        };
        writer = new BufferedWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8), 1 << 16);
    }

    private static InputException unwritable(IOException cause) {
        return new InputException(
                "Cannot hold the result in the temporary folder " + System.getProperty("java.io.tmpdir") + " ("
                        + cause.getMessage() + "). Make room there, or name another in TMPDIR.",
                cause);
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
