package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.Wording;
import org.mescore.data.Table;
import org.mescore.data.internal.genotype.Samples;

/** Makes a scan's table: it joins the covariates, and keeps the samples that the lists leave. */
public final class SampleLists {
    private SampleLists() {}

    /** Whether a column says who a sample is. */
    public static boolean identifies(ScanPlan plan, String column) {
        return Samples.names(column) || column.equalsIgnoreCase(plan.idColumn);
    }

    static Specification applied(Specification analysis, ScanPlan plan, List<String> warnings) {
        Table table = analysis.table;
        if (plan.kept != null) {
            table = narrowed(table, plan, plan.kept, true, warnings);
        }
        if (plan.removed != null) {
            table = narrowed(table, plan, plan.removed, false, warnings);
        }
        for (Table more : plan.covariates) {
            table = Samples.join(table, more, plan.idColumn, warnings);
        }
        List<String> idle = plan.covariates.stream()
                .flatMap(more -> more.names().stream())
                .filter(name -> !identifies(plan, name)
                        && !analysis.formula.usesAllColumns()
                        && analysis.formula.columns().stream().noneMatch(name::equalsIgnoreCase))
                .toList();
        if (!idle.isEmpty()) {
            warnings.add("These covariates are not in the formula, and were not adjusted for: " + Wording.all(idle)
                    + ". A dot takes them all.");
        }
        return analysis.copy(table);
    }

    private static Table narrowed(Table table, ScanPlan plan, Path file, boolean keeps, List<String> warnings) {
        Samples rows = Samples.of(table, plan.idColumn, "");
        Samples list = Samples.read(file);
        int[] places = keeps ? rows.among(list) : rows.find(list);
        int[] left = IntStream.range(0, places.length)
                .filter(i -> (places[i] >= 0) == keeps)
                .toArray();
        Studies.require(left.length > 0, file + " removes every sample.");
        BitSet found = new BitSet();
        Arrays.stream(places).filter(place -> place >= 0).forEach(found::set);
        warnings.add("Removed " + (places.length - left.length) + " of " + Wording.count(places.length, "sample")
                + ": those "
                + (keeps ? "not in " : "in ") + file + "."
                + (found.cardinality() == list.ids().size()
                        ? ""
                        : " The table lacks " + (list.ids().size() - found.cardinality()) + " that it lists: "
                                + list.listed(k -> !found.get(k)) + "."));
        return table.select(left);
    }
}
