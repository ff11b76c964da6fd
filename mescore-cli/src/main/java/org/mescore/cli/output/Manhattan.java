package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A Manhattan plot, by chromosome and position, of rows that come in any order. Points that would fall together are kept once, so memory stays bounded. */
final class Manhattan {
    /** A chromosome's points are pooled into at most twice so many columns. */
    private static final int COLUMNS = 250;

    /** Of a file of very many contigs, the later ones are drawn together. */
    private static final int MOST_CHROMOSOMES = 100;

    private static final int LEVELS_PER_UNIT = 25;
    private static final int LABELS = 10;
    private static final List<String> AFTER_AUTOSOMES = List.of("X", "XY", "PAR1", "PAR2", "Y", "M", "MT");

    private record Point(String name, long position, double height) {}

    /** One chromosome's points, by column and then by level. */
    private static final class Strip {
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        int shift;
        Map<List<Long>, Point> cells = new LinkedHashMap<>();

        void add(Point point) {
            low = Math.min(low, point.position);
            high = Math.max(high, point.position);
            while (((high - low) >> shift) > 2 * COLUMNS) {
                shift++;
                Collection<Point> earlier = cells.values();
                cells = new LinkedHashMap<>();
                earlier.forEach(this::keep);
            }
            keep(point);
        }

        private void keep(Point point) {
            cells.merge(
                    List.of(point.position >> shift, Math.round(point.height * LEVELS_PER_UNIT)),
                    point,
                    (a, b) -> b.height > a.height ? b : a);
        }
    }

    private final Map<String, Strip> strips =
            new TreeMap<>(Comparator.comparingInt(Manhattan::rank).thenComparing(Comparator.naturalOrder()));

    private static int rank(String name) {
        return name.matches("\\d{1,4}")
                ? Integer.parseInt(name)
                : AFTER_AUTOSOMES.contains(name) ? 10_000 + AFTER_AUTOSOMES.indexOf(name) : 20_000;
    }

    /** A column of a table has no chromosome, and its number as its position. */
    void add(String name, String chromosome, long position, double height) {
        String bare = chromosome.toUpperCase(Locale.ROOT).replaceFirst("^(CHR)?0?(?=.)", "");
        strips.computeIfAbsent(
                        strips.size() < MOST_CHROMOSOMES || strips.containsKey(bare) ? bare : "other",
                        key -> new Strip())
                .add(new Point(name, position, height));
    }

    /** The plot with a rule at a height, above which the highest peaks are named. */
    Chart chart(String title, double rule) {
        Chart chart = new Chart(
                        title, strips.containsKey("") ? "In input order" : "Chromosome and position", "-log10 p")
                .panorama()
                .horizontalRule(rule);
        double whole = strips.values().stream()
                .mapToDouble(strip -> strip.high - strip.low + 1.0)
                .sum();
        List<Point> peaks = new ArrayList<>();
        long start = 0;
        for (Map.Entry<String, Strip> own : strips.entrySet()) {
            Strip strip = own.getValue();
            for (Point point : strip.cells.values()) {
                long place = start + point.position - strip.low;
                chart.dot(own.getKey(), (double) place, point.height);
                if (point.height > rule) {
                    peaks.add(new Point(point.name, place, point.height));
                }
            }
            start += strip.high - strip.low + 1 + (long) (whole / 150);
        }
        peaks.sort(Comparator.comparingDouble(point -> -point.height));
        List<Point> named = new ArrayList<>();
        for (Point peak : peaks) {
            long width = start;
            // A label is about a twelfth of the plot wide.
            if (named.size() < LABELS
                    && named.stream().allMatch(other -> 12 * Math.abs(other.position - peak.position) > width)) {
                named.add(peak);
                chart.label(peak.name, (double) peak.position, peak.height);
            }
        }
        return chart;
    }
}
