package org.mescore.data.internal.genotype;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.StringTokenizer;
import java.util.function.BiConsumer;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.internal.read.Input;

/** Reads a text file of fields that spaces separate. */
final class SpacedFile {

    private SpacedFile() {}

    /** Hands each line's number and cells on, and returns how many there were. Lines that start with # are comments. None is shorter than the first. */
    static long lines(Path file, int fewest, BiConsumer<Long, String[]> each) {
        int needed = fewest;
        Input input = Input.of(file);
        long count = 0;
        try (BufferedReader reader = input.text()) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                String[] cells =
                        Collections.list(new StringTokenizer(line, " \t\uFEFF")).toArray(String[]::new);
                if (line.isBlank() || cells[0].startsWith("#")) {
                    continue;
                }
                if (cells.length < needed) {
                    throw new InputException("Entry " + (count + 1) + " of " + file + " has "
                            + Wording.count(cells.length, "field") + ", but needs " + needed + ".");
                }
                needed = Math.min(6, cells.length);
                each.accept(++count, cells);
            }
        } catch (IOException e) {
            throw input.unreadable(e);
        }
        if (count == 0) {
            throw new InputException(file + " is empty.");
        }
        return count;
    }
}
