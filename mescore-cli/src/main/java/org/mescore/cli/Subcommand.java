package org.mescore.cli;

import java.io.IOException;

/** One of the commands, after picocli has filled in its fields. */
interface Subcommand {
    /** Returns the exit status. */
    int run(Console console) throws IOException;
}
