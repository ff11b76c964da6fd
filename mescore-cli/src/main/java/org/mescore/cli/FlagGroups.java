package org.mescore.cli;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Lists a command's flags under headings. A flag's {@code order} says which one it belongs to. */
final class FlagGroups implements CommandLine.IHelpSectionRenderer {
    /** Each group's lowest order, and its heading. */
    private static final NavigableMap<Integer, String> HEADINGS = new TreeMap<>(Map.of(
            0,
            "What to run",
            8,
            "Samples and filters",
            10,
            "Method",
            20,
            "Model",
            22,
            "Rows, weights and errors",
            28,
            "Effects",
            30,
            "Output",
            60,
            "Reading the file",
            80,
            "Running"));

    @Override
    public String render(CommandLine.Help help) {
        return help.commandSpec().options().stream()
                .sorted(Comparator.comparingInt(FlagGroups::order))
                .collect(Collectors.groupingBy(
                        flag -> HEADINGS.floorEntry(order(flag)).getValue(), LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> System.lineSeparator() + group.getKey() + ":" + System.lineSeparator()
                        + help.optionListExcludingGroups(
                                group.getValue(),
                                help.createDefaultLayout(),
                                null,
                                help.createDefaultParamLabelRenderer()))
                .collect(Collectors.joining());
    }

    private static int order(CommandLine.Model.OptionSpec flag) {
        return flag.usageHelp() ? Integer.MAX_VALUE : Math.max(0, flag.order());
    }
}
