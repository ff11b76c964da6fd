package org.mescore.analysis.internal.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.data.Table;

/** The columns of a table that a pattern matches. */
final class TableMarkers implements MarkerSource {
    private final Table table;
    private final ScanPlan plan;
    private final Predicate<String> reserved;
    private final List<String> names;
    private final List<String> inModel;

    TableMarkers(Specification analysis, ScanPlan plan, String pattern, Consumer<String> seen) {
        Studies.require(
                plan.regions.isEmpty() && plan.loco == null,
                "Columns of a table have no positions, so regions and Scan.withLoco need a file of genotypes.");
        Studies.require(
                plan.minInfo == 0 && !plan.keepsFailed,
                "Scan.withMinInfo and Scan.withFailedVariants need a file of genotypes.");
        this.plan = plan;
        table = analysis.table;
        Set<String> own = analysis.formula.columns();
        Predicate<String> matches = Glob.of(pattern).and(name -> !own.contains(name) && !plan.isOutcome(name));
        reserved = matches.or(name -> plan.matchesIds() && SampleLists.identifies(plan, name));
        names = Scans.matching(analysis, pattern, matches);
        names.forEach(name -> table.column(name).numbers());
        names.forEach(seen);
        inModel = own.stream().filter(Glob.of(pattern)).toList();
    }

    @Override
    public long size() {
        return names.size();
    }

    @Override
    public boolean covers(int row) {
        return true;
    }

    @Override
    public boolean reserves(String column) {
        return reserved.test(column);
    }

    @Override
    public Set<String> chromosomes() {
        return Set.of();
    }

    @Override
    public int autosomes() {
        return 0;
    }

    @Override
    public List<String> warnings() {
        return inModel.isEmpty()
                ? List.of()
                : List.of("Not scanned, because the formula uses them: " + Wording.all(inModel) + ".");
    }

    @Override
    public String stamp() {
        long hash = 0;
        for (String name : names) {
            hash = (hash * 0x9E3779B97F4A7C15L + name.hashCode()) * 0x9E3779B97F4A7C15L
                    + Arrays.hashCode(table.column(name).numbers());
        }
        return Long.toString(hash);
    }

    @Override
    public void forEach(long from, long to, Consumer<Marker> each) {
        names.subList((int) from, (int) to)
                .forEach(name -> each.accept(new Marker(
                        name,
                        null,
                        Marker.Panel.ALL,
                        plan.removal(name),
                        () -> table.column(name).numbers(),
                        Marker.Parts.NONE)));
    }
}
