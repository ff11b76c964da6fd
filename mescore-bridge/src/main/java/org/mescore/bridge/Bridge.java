package org.mescore.bridge;

import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.mescore.cli.Embedded;
import org.mescore.cli.Main;

/** Answers one host's requests in turn, and keeps nothing between them. The host cancels one by ending the process. */
final class Bridge {
    private static final long BEAT_MILLIS = 100;

    private Bridge() {}

    /** The one argument is the host's process id. */
    public static void main(String[] args) throws IOException {
        Replies replies = new Replies(new FileOutputStream(FileDescriptor.out).getChannel());
        // Whatever a library or a plug-in prints must not end up inside a reply.
        System.setOut(System.err);
        Thread watch = new Thread(() -> watch(ProcessHandle.of(Long.parseLong(args[0])), replies));
        watch.setDaemon(true);
        watch.start();
        try {
            serve(new Requests(new FileInputStream(FileDescriptor.in).getChannel()), replies);
        } catch (OutOfMemoryError e) {
            System.err.println(Main.outOfMemory());
        }
        System.exit(0);
    }

    /** Returns when the host closes its stream. */
    static void serve(Requests requests, Replies replies) throws IOException {
        replies.greet();
        try {
            while (true) {
                answer(requests.next(), replies);
            }
        } catch (EOFException closed) {
            // That is how a host takes its leave.
        }
    }

    private static void answer(Requests.Request request, Replies replies) throws IOException {
        replies.startWork();
        replies.send(
                request.id(), Embedded.run(request.command(), request.arguments(), request.table(), request.folder()));
    }

    /** A dead host's forks can hold its streams open, so the host itself is watched. */
    private static void watch(Optional<ProcessHandle> host, Replies replies) {
        try {
            while (host.filter(ProcessHandle::isAlive).isPresent()) {
                Thread.sleep(BEAT_MILLIS);
                replies.beat();
            }
        } catch (IOException | InterruptedException e) {
            // No one is listening any more.
        }
        System.exit(0);
    }
}
