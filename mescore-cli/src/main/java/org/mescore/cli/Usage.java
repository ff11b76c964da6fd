package org.mescore.cli;

import org.mescore.api.Wording;
import picocli.CommandLine;

/** Words a usage error as one message. */
final class Usage {
    private Usage() {}

    static String explain(CommandLine.ParameterException e) {
        CommandLine.Model.CommandSpec spec = e.getCommandLine().getCommandSpec();
        String help = " See " + spec.qualifiedName() + " --help.";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (!unmatched.isUnknownOption()) {
                return "The argument " + Wording.quote(word)
                        + " is one too many; put quotes around a formula or a path with spaces." + help;
            }
            String flag = word.split("=", 2)[0];
            String hint = Wording.hint(flag, spec.optionsMap().keySet());
            return "There is no option " + Wording.quote(flag) + "." + (hint.endsWith("?") ? hint : help);
        }
        return String.valueOf(e.getMessage())
                        .replace("is not an int", "is not a whole number")
                        .replace("is not a double", "is not a number")
                + "." + help;
    }
}
