package org.mescore.bridge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import org.mescore.cli.Answer;

/** Writes to the host. Each message starts with two integers. */
final class Replies {
    /** The greeting's first integer, which spells "MSC1". The second is the process id. */
    static final int GREETING = 0x3143534D;

    private final WritableByteChannel out;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private boolean working;

    Replies(WritableByteChannel out) {
        this.out = out;
    }

    synchronized void greet() throws IOException {
        buffer.putInt(GREETING).putInt((int) ProcessHandle.current().pid());
        flush();
    }

    synchronized void startWork() {
        working = true;
    }

    /** Sends two zeros during a request, so that a host that is blocked in reading can notice an interrupt. */
    synchronized void beat() throws IOException {
        if (working) {
            buffer.putLong(0);
            flush();
        }
    }

    /** Sends the request's id, the length of the JSON, the JSON, and the arrays that it lists. */
    synchronized void send(int id, Answer answer) throws IOException {
        working = false;
        byte[] json = answer.json().getBytes(StandardCharsets.UTF_8);
        buffer.putInt(id).putInt(json.length);
        for (int at = 0; at < json.length; ) {
            int count = Math.min(json.length - at, room(1));
            buffer.put(json, at, count);
            at += count;
        }
        for (double[] values : answer.arrays().values()) {
            for (int at = 0; at < values.length; ) {
                int count = Math.min(values.length - at, room(Double.BYTES));
                buffer.asDoubleBuffer().put(values, at, count);
                buffer.position(buffer.position() + count * Double.BYTES);
                at += count;
            }
        }
        flush();
    }

    /** How many items of a size fit, which is at least one. */
    private int room(int size) throws IOException {
        if (buffer.remaining() < size) {
            flush();
        }
        return buffer.remaining() / size;
    }

    private void flush() throws IOException {
        buffer.flip();
        while (buffer.hasRemaining()) {
            out.write(buffer);
        }
        buffer.clear();
    }
}
