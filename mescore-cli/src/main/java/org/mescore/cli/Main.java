package org.mescore.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.cli.output.Page;
import org.mescore.core.internal.Heap;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point, which turns outcomes into exit statuses. */
@Command(
        name = "mescore",
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        description = "Regression that stays right when maximum likelihood breaks down.",
        footer = {
            "",
            "Examples:",
            "  mescore fit examples/endometrial.csv \"HG ~ NV + PI + EH\"",
            "  mescore check examples/endometrial.csv \"HG ~ .\"",
            "  mescore fit --help",
            "",
            "Exit status: 0 answered; 2 bad input; 3 the method has no answer for this data;",
            "1 a defect in mescore."
        })
public final class Main {
    static final int ANSWERED = 0;
    static final int DEFECT = 1;
    static final int BAD_INPUT = 2;
    static final int NO_ANSWER = 3;

    static final String DEFECT_MET =
            "This is a defect in mescore or in a plug-in; please report it with the lines below.";

    private static final List<String> COMMANDS =
            List.of("fit", "check", "estimate", "predict", "compare", "simulate", "scan", "solvers");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        PrintWriter err = new PrintWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), StandardCharsets.UTF_8), true);
        Writer out = new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8), 1 << 16);
        // Whatever a library or a plug-in prints must not end up inside a result.
        System.setOut(System.err);
        System.exit(run(new Console(System.in, out, err, Boolean.getBoolean("mescore.terminal")), args));
    }

    static int run(Console console, String... args) {
        try {
            int status = dispatch(console, args);
            console.out().flush();
            return status;
        } catch (InputException | CommandLine.ParameterException e) {
            console.error(
                    e instanceof CommandLine.ParameterException usage
                            ? Usage.explain(usage)
                            : String.valueOf(e.getMessage()));
            return BAD_INPUT;
        } catch (OutOfMemoryError e) {
            console.error(outOfMemory());
            return BAD_INPUT;
        } catch (IOException | UncheckedIOException e) {
            // A reader that has seen enough, as head does, is no failure.
            if (Failures.isBrokenPipe(
                    e instanceof IOException own ? own : (IOException) Objects.requireNonNull(e.getCause()))) {
                return ANSWERED;
            }
            console.error("Cannot write the result: " + e.getMessage() + ".");
            return BAD_INPUT;
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            console.error(DEFECT_MET);
            e.printStackTrace(console.err());
            return DEFECT;
        }
    }

    /** What to say when the heap is full. */
    public static String outOfMemory() {
        return Heap.tooSmall("This work");
    }

    private static int dispatch(Console console, String[] args) throws IOException {
        CommandLine line = commandLine(args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
        if (args.length > 0 && !args[0].startsWith("-") && !COMMANDS.contains(args[0])) {
            throw new InputException(
                    "There is no command " + Wording.quote(args[0]) + "." + Wording.hint(args[0], COMMANDS));
        }
        List<CommandLine> parsed = line.parseArgs(args).asCommandLineList();
        CommandLine last = parsed.get(parsed.size() - 1);
        if (parsed.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
            console.out().write(last.getUsageMessage(CommandLine.Help.Ansi.OFF));
        } else if (line.isVersionHelpRequested()) {
            console.out().write(new Version().getVersion()[0] + "\n");
        } else if (last.getCommand() instanceof Subcommand command) {
            return command.run(console);
        } else {
            console.err().print(line.getUsageMessage(CommandLine.Help.Ansi.OFF));
            console.err().flush();
            return BAD_INPUT;
        }
        return ANSWERED;
    }

    /** Reading a command's annotations takes time, so only those that may be needed are added. */
    static CommandLine commandLine(List<String> names) {
        CommandLine line = new CommandLine(new Main());
        for (String name : names) {
            line.addSubcommand(
                    name,
                    switch (name) {
                        case "fit" -> new FitCommand();
                        case "check" -> new CheckCommand();
                        case "estimate" -> new EstimateCommand();
                        case "predict" -> new PredictCommand();
                        case "compare" -> new CompareCommand();
                        case "simulate" -> new SimulateCommand();
                        case "scan" -> new ScanCommand();
                        default -> new SolversCommand();
                    });
        }
        line.getSubcommands()
                .values()
                .forEach(command -> command.getHelpSectionMap()
                        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, new FlagGroups()));
        return line.setExpandAtFiles(false).setUsageHelpWidth(Page.WIDTH).setUsageHelpLongOptionsMaxWidth(20);
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "mescore "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }
}
