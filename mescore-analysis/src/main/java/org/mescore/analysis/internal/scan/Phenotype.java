package org.mescore.analysis.internal.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.internal.fit.Specification;
import org.mescore.analysis.internal.fit.Studies;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.ModelType;
import org.mescore.data.Column;
import org.mescore.data.internal.frame.ModelFrame;
import org.mescore.data.internal.genotype.Loco;

/** One response of a scan, with its model for each panel. Models are made when they are needed, and the latest are kept. Safe to share between threads. */
final class Phenotype {
    /** The models of all phenotypes together hold about so many values, unless each keeps only {@link #FEWEST}. */
    private static final double VALUES = 1e7;

    private static final int FEWEST = 2;
    private static final String GENOTYPED = "(genotypes)";

    static final String UNPREDICTED = "on a chromosome that has no predictions";

    /** Empty if the scan has only the formula's response. */
    final String name;

    final Specification analysis;
    final ModelFrame frame;
    private final ScanPlan plan;
    private final long markers;
    private final Map<String, double[]> conditions;
    private final Map<String, double[]> offsets;
    private final BitSet usable = new BitSet();
    private final List<String> warnings = new ArrayList<>();
    private final Map<Marker.Panel, Object> models = new LinkedHashMap<>(16, 0.75f, true);
    private final int most;

    /** The model of all the rows, which most panels share. */
    private @Nullable Markers usual;

    /** {@code conditions} are further covariates, by the table's rows. */
    Phenotype(
            String name,
            Specification analysis,
            ScanPlan plan,
            MarkerSource source,
            Map<String, double[]> conditions,
            int phenotypes) {
        this.name = name;
        this.analysis = analysis;
        this.plan = plan;
        this.conditions = conditions;
        markers = source.size();
        double[] mask = IntStream.range(0, analysis.table.rows())
                .mapToDouble(row -> source.covers(row) ? 0 : Double.NaN)
                .toArray();
        frame = analysis.frame(
                analysis.table.with(Column.of(GENOTYPED, mask)),
                analysis.formula,
                analysis.reserved.or(source::reserves),
                List.of(GENOTYPED));
        most = (int) Math.max(
                FEWEST,
                VALUES
                        / phenotypes
                        / frame.rows()
                        / (4.0 * frame.coding().names().size() + 20));
        IntStream.range(0, frame.rows()).forEach(i -> usable.set(frame.place(i)));
        conditions.forEach((variant, values) -> {
            int before = usable.cardinality();
            IntStream.range(0, values.length)
                    .filter(row -> Double.isNaN(values[row]))
                    .forEach(usable::clear);
            if (usable.cardinality() < before) {
                warnings.add("Left out " + Wording.count(before - usable.cardinality(), "sample")
                        + " without a call of " + variant + ", which is conditioned on.");
            }
        });
        offsets = plan.loco == null ? Map.of() : predictions(plan.loco, source);
    }

    private Map<String, double[]> predictions(Path given, MarkerSource source) {
        Map<String, Path> listed = Loco.listed(given);
        Studies.require(
                !listed.isEmpty() || name.isEmpty(),
                given
                        + " holds one phenotype's predictions. For several, give the list of such files that regenie writes.");
        String own = name.isEmpty() ? frame.responseName() : name;
        Studies.require(
                listed.isEmpty() || listed.containsKey(own),
                given + " lacks the phenotype " + Wording.quote(own) + "." + Wording.hint(own, listed.keySet()));
        Loco loco = Loco.read(listed.getOrDefault(own, given), analysis.table, plan.idColumn, source.autosomes());
        List<String> lacking = source.chromosomes().stream()
                .filter(label -> !loco.offsets().containsKey(label))
                .toList();
        String fault =
                loco.file() + " lacks the chromosome" + (lacking.size() == 1 ? " " : "s ") + Wording.all(lacking);
        Studies.require(lacking.size() < source.chromosomes().size(), fault + ", so no variant can be tested.");
        if (!lacking.isEmpty()) {
            warnings.add(fault + ", whose variants are not tested.");
        }
        IntPredicate unpredicted = row -> usable.get(row) && !loco.has(row);
        int[] rows =
                IntStream.range(0, analysis.table.rows()).filter(unpredicted).toArray();
        if (rows.length > 0) {
            warnings.add(loco.file() + " lacks predictions for " + Wording.count(rows.length, "sample") + ", left out: "
                    + loco.samples().listed(unpredicted) + ".");
            Arrays.stream(rows).forEach(usable::clear);
        }
        if (analysis.type().response() == ModelType.Response.NUMBER) {
            warnings.add(
                    "The predictions are added as they stand. regenie's are for a measurement that is scaled to a variance of 1 after its covariates, so scale the response likewise.");
        }
        return loco.offsets();
    }

    /** The further files that a list of predictions names. */
    static Collection<Path> predictionFiles(Path given) {
        return Loco.listed(given).values();
    }

    /** The table's rows that may be fitted. */
    IntStream rows() {
        return usable.stream();
    }

    /** Why the markers of a panel are removed; else empty. */
    String removal(Marker.Panel panel) {
        return plan.loco == null
                        || offsets.containsKey(panel.chromosome())
                        || !panel.refusal().isEmpty()
                ? ""
                : UNPREDICTED;
    }

    /** Makes the model of all the rows, which refuses what is wrong for every marker, and returns what every marker is warned of. */
    synchronized List<String> check() {
        Markers whole = make(new Marker.Panel(
                row -> true, null, 2, offsets.keySet().stream().findFirst().orElse(""), false, ""));
        usual = plan.loco == null ? whole : null;
        return Stream.concat(whole.warnings().stream(), warnings.stream()).toList();
    }

    private Markers make(Marker.Panel panel) {
        Studies.require(panel.refusal().isEmpty(), panel.refusal());
        return new Markers(
                analysis,
                frame,
                markers,
                new Markers.Additions(
                        panel.rows().and(usable::get),
                        panel.sexes(),
                        offsets.get(panel.chromosome()),
                        conditions,
                        plan.interaction));
    }

    /** @throws InputException if the panel leaves nothing to fit */
    synchronized Markers model(Marker.Panel panel) {
        Object known = models.get(panel);
        if (known == null) {
            if (models.size() >= most) {
                models.remove(models.keySet().iterator().next());
            }
            try {
                known = usual != null
                                && panel.sexes() == null
                                && panel.refusal().isEmpty()
                                && rows().allMatch(panel.rows())
                        ? usual
                        : make(panel);
            } catch (InputException refusal) {
                known = refusal;
            }
            models.put(panel, known);
        }
        if (known instanceof InputException refusal) {
            throw refusal;
        }
        return (Markers) known;
    }

    /** A text that changes when the model's data do. */
    String stamp() {
        return name + " " + frame.hash() + frame.levels() + " " + usable.hashCode() + " "
                + offsets.values().stream().map(Arrays::hashCode).toList();
    }
}
