package org.mescore.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.Declared;
import org.mescore.data.internal.read.MissingCodes;

/** Decides which numeric columns are read as the labels of their values. */
final class ValueLabels implements TableFormat.Cells {
    private final List<Map<Double, String>> labels;
    private final List<MissingCodes> missing;

    /** For each column, a value without a label, or NaN; and the labelled values that occur. */
    private final double[] bare;

    private final List<Set<Double>> met;
    private int cell;

    private ValueLabels(List<TableFormat.Variable> variables, ReadSettings settings) {
        labels = variables.stream().map(TableFormat.Variable::labels).toList();
        missing = variables.stream()
                .map(variable -> settings.missingCodes(variable.name(), true))
                .toList();
        bare = Dense.filled(variables.size(), Double.NaN);
        met = Stream.<Set<Double>>generate(TreeSet::new).limit(variables.size()).toList();
    }

    /** Those of the wanted variables in which every value that is not missing has a label. This reads the file once. */
    static BitSet covering(
            TableFormat.Contents contents,
            List<TableFormat.Variable> variables,
            int[] wanted,
            ReadSettings settings,
            List<String> warnings)
            throws IOException {
        int[] labelled = Arrays.stream(wanted)
                .filter(j -> variables.get(j).kind() == TableFormat.Kind.NUMBER
                        && !variables.get(j).labels().isEmpty()
                        && !settings.names(settings.codes, variables.get(j).name()))
                .toArray();
        BitSet covered = new BitSet();
        if (labelled.length == 0) {
            return covered;
        }
        ValueLabels seen =
                new ValueLabels(Arrays.stream(labelled).mapToObj(variables::get).toList(), settings);
        contents.read(labelled, seen);
        for (int k = 0; k < labelled.length; k++) {
            TableFormat.Variable variable = variables.get(labelled[k]);
            Set<Double> used = seen.met.get(k);
            String column = "Column " + Wording.quote(variable.name());
            // A column that is asked for as text, as a saved model's factor is, takes whatever labels there are.
            covered.set(
                    labelled[k], (Double.isNaN(seen.bare[k]) && !used.isEmpty()) || settings.isText(variable.name()));
            if (!covered.get(labelled[k]) && !used.isEmpty()) {
                warnings.add(column + " was read as numbers, because the value " + Wording.exact(seen.bare[k])
                        + " has no label. So were its labelled values: "
                        + Wording.all(used.stream()
                                .map(value -> Wording.exact(value) + " ("
                                        + Wording.quote(variable.labels().getOrDefault(value, "")) + ")")
                                .toList())
                        + ".");
            } else if (used.stream().map(variable.labels()::get).distinct().count() < used.size()) {
                warnings.add(
                        column
                                + " has values that share a label, which were read as one level; TableReader.withCodeColumns keeps them apart.");
            }
        }
        return covered;
    }

    /** The order of a column's labels, which is that of their codes. */
    static Declared declared(Map<Double, String> labels, TableReader.@Nullable LevelOrder chosen) {
        List<Double> codes = labels.keySet().stream().sorted().toList();
        return new Declared(
                codes.stream()
                        .map(code -> Text.normal(labels.getOrDefault(code, "")))
                        .toList(),
                codes,
                true,
                chosen);
    }

    @Override
    public void number(double value) {
        if (!Double.isNaN(value) && !missing.get(cell).isCode(value)) {
            String label = labels.get(cell).getOrDefault(value + 0.0, "");
            if (label.isBlank()) {
                bare[cell] = value;
            } else {
                met.get(cell).add(value + 0.0);
            }
        }
        cell++;
    }

    @Override
    public void whole(long value) {
        number((double) value);
    }

    @Override
    public void text(String value) {
        cell++;
    }

    @Override
    public void endRow() {
        cell = 0;
    }
}
