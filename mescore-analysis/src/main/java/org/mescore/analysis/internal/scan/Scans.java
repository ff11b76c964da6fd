package org.mescore.analysis.internal.scan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Intervals;
import org.mescore.api.Wording;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.read.PlinkFiles;

/** Checks each kind of scan's inputs, and makes its fits. */
public final class Scans {
    private static final String GENOTYPED = "(genotypes)";

    /** Hands on the fits from one position, each still to be done. */
    public interface Source {
        void forEach(long from, Consumer<Supplier<ScanFit>> fits);
    }

    /** A scan whose inputs have been checked. */
    public record Prepared(
            long size, Source source, int threads, List<String> warnings, Supplier<String> fingerprint) {}

    private Scans() {}

    static List<String> matching(Specification analysis, String pattern, Predicate<String> matches) {
        List<String> names = analysis.table.names().stream()
                .filter(name -> matches.test(name) && !analysis.hasRole(name))
                .toList();
        for (String part : pattern.split(",", -1)) {
            Studies.require(
                    analysis.table.names().stream().anyMatch(Glob.of(part)),
                    "No column matches " + Wording.quote(part) + ".");
        }
        Studies.require(
                !names.isEmpty(), "Every column that matches " + Wording.quote(pattern) + " is already in the model.");
        return names;
    }

    static String fingerprint(Specification analysis, ModelFrame frame, Object source) {
        return String.join(
                " ",
                frame.hash(),
                // A run whose rows have other fields cannot be continued.
                "events",
                analysis.type().id(),
                analysis.type().link().map(Link::label).orElse(""),
                Methods.settings(analysis.method, analysis.settings).options().toString(),
                analysis.method.id(),
                analysis.settings.intervals().map(Intervals::label).orElse("default"),
                Wording.exact(analysis.settings.level()),
                source
                        + (analysis.isRobust() ? " robust " + analysis.sampling : "")
                        + (analysis.ties == null ? "" : " " + analysis.ties)
                        + String.join(" ", frame.levels()));
    }

    /** A hash of some columns' names and cells. */
    private static long stamp(Table table, List<String> names) {
        long hash = 0;
        for (String name : names) {
            Column column = table.column(name);
            int cells;
            try {
                cells = Arrays.hashCode(column.numbers());
            } catch (InputException notNumbers) {
                cells = String.valueOf(notNumbers.getMessage()).hashCode();
            }
            hash = (hash * 0x9E3779B97F4A7C15L + name.hashCode()) * 0x9E3779B97F4A7C15L + cells;
        }
        return hash;
    }

    public static Prepared markers(Specification analysis, String pattern, Predicate<String> matches) {
        Table table = analysis.table;
        Set<String> own = analysis.formula.columns();
        List<String> names = matching(analysis, pattern, matches.and(name -> !own.contains(name)));
        names.forEach(name -> table.column(name).numbers());
        ModelFrame frame = analysis.frame(table, analysis.formula, matches.and(name -> !own.contains(name)), List.of());
        Markers test = new Markers(analysis, frame, names.size());
        List<String> warnings = new ArrayList<>(test.warnings());
        List<String> inModel = own.stream().filter(matches).toList();
        if (!inModel.isEmpty()) {
            warnings.add("Not scanned, because the formula uses them: " + Wording.all(inModel) + ".");
        }
        return new Prepared(
                names.size(),
                (from, fits) -> names.stream()
                        .skip(from)
                        .forEach(name -> fits.accept(
                                () -> test.test(name, table.column(name).numbers(), null))),
                analysis.execution.threads(),
                warnings,
                () -> fingerprint(analysis, frame, stamp(table, names)));
    }

    public static Prepared plink(Specification analysis, String prefix, String idColumn) {
        PlinkFiles files = new PlinkFiles(prefix);
        Column ids = analysis.table.column(idColumn);
        int[] samples = match(ids, files.samples());
        Table table = analysis.table.with(Column.of(
                GENOTYPED,
                Arrays.stream(samples)
                        .mapToDouble(sample -> sample < 0 ? Double.NaN : 0)
                        .toArray()));
        ModelFrame frame = analysis.frame(table, analysis.formula, ids.name()::equals, List.of(GENOTYPED));
        Markers test = new Markers(analysis, frame, files.variants());
        List<String> warnings = new ArrayList<>(test.warnings());
        long unmatched = files.samples().size()
                - Arrays.stream(samples).filter(sample -> sample >= 0).count();
        if (unmatched > 0) {
            warnings.add(unmatched + " of the " + files.samples().size()
                    + " genotyped samples have no row in the table, and were left out.");
        }
        return new Prepared(
                files.variants(),
                (from, fits) -> files.forEach(
                        from,
                        (variant, calls) -> fits.accept(
                                () -> test.test(variant.name(), PlinkFiles.counts(calls, samples), variant))),
                analysis.execution.threads(),
                warnings,
                () -> fingerprint(analysis, frame, files.stamp() + " " + Arrays.hashCode(samples)));
    }

    /** Each row's position among the samples, or −1. */
    private static int[] match(Column ids, List<String> samples) {
        Map<String, Integer> positions = new HashMap<>();
        IntStream.range(0, samples.size()).forEach(k -> positions.merge(samples.get(k), k, (first, second) -> -2));
        Set<String> seen = new HashSet<>();
        int[] matched = new int[ids.size()];
        for (int i = 0; i < matched.length; i++) {
            // A numeric column prints 100000 as R does.
            String id = ids.text(i)
                    .map(text -> !positions.containsKey(text) && text.matches("\\d(\\.\\d+)?e\\+\\d\\d")
                            ? new BigDecimal(text).toPlainString()
                            : text)
                    .orElse("");
            matched[i] = positions.getOrDefault(id, -1);
            if (matched[i] == -2 || (matched[i] >= 0 && !seen.add(id))) {
                throw new InputException("The id " + Wording.quote(id) + " occurs twice in "
                        + (matched[i] == -2 ? "the .fam file" : "column " + Wording.quote(ids.name()))
                        + ", so samples cannot be matched by it.");
            }
        }
        Studies.require(
                !seen.isEmpty(),
                "No id in column " + Wording.quote(ids.name()) + " is in the .fam file, whose ids are like "
                        + Wording.quote(samples.get(0)) + "; choose the column with Scan.ofPlink.");
        return matched;
    }
}
