package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.store.AtomicFile;
import org.mescore.api.InputException;
import org.mescore.cli.output.ReportFile;

/** Keeps a command's output files off its inputs and off each other, however their paths are spelt. */
final class OutputFiles {
    private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

    /** The system's own limit on a chain of links is 40. */
    private static final int MAX_LINKS = 40;

    private final List<Path> taken = new ArrayList<>();

    /** Starts with the plug-in jars, which every command may read. */
    OutputFiles(CommonOptions common) throws IOException {
        for (Path folder : common.pluginFolders()) {
            readsFolder(folder, ".*\\.jar");
        }
    }

    /** Notes an input; {@code -} stands for whatever file standard input comes from, and no name for data in memory. */
    OutputFiles reads(Path file) {
        if (!file.toString().isEmpty()) {
            taken.add(file.toString().equals("-") ? STANDARD_INPUT : file);
        }
        return this;
    }

    /** Notes the files of a folder whose names match a regular expression. */
    OutputFiles readsFolder(@Nullable Path folder, String names) throws IOException {
        if (folder != null && Files.isDirectory(folder) && Files.isReadable(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                files.filter(file -> String.valueOf(file.getFileName()).matches(names))
                        .forEach(taken::add);
            }
        }
        return this;
    }

    /** Refuses an output that cannot be written, or that is a file noted earlier. */
    OutputFiles writes(String flag, @Nullable Path file) throws IOException {
        if (file == null) {
            return this;
        }
        AtomicFile.checkWritable(file);
        for (Path other : taken) {
            if (Files.isDirectory(other) && place(file).startsWith(other.toRealPath())) {
                throw new InputException(flag + " would write into " + other
                        + ", all of whose files are read as data; choose another place.");
            }
            if ((Files.exists(file) && Files.exists(other))
                    ? Files.isSameFile(file, other)
                    : place(file).equals(place(other))) {
                throw new InputException(
                        flag + " would replace " + (other.equals(STANDARD_INPUT) ? "the file on standard input" : other)
                                + ", which this command also uses; choose another name.");
            }
        }
        taken.add(file);
        return this;
    }

    /** The same for a report, whose name must also suit it. */
    void writesReport(@Nullable Path file) throws IOException {
        writes("--report", file);
        Optional.ofNullable(file).ifPresent(ReportFile::check);
    }

    /** Where a file would be made: through links that lead nowhere yet, and through linked folders. */
    private static Path place(Path file) throws IOException {
        Path path = file.toAbsolutePath();
        for (int link = 0; link < MAX_LINKS && Files.isSymbolicLink(path); link++) {
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        Path folder = path.getParent();
        return folder != null && Files.isDirectory(folder)
                ? folder.toRealPath().resolve(path.getFileName())
                : path.normalize();
    }
}
