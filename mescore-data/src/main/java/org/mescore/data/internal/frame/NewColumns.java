package org.mescore.data.internal.frame;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.Table;
import org.mescore.data.TableReader;
import org.mescore.data.internal.formula.Sides;

/** Chooses the columns of new data that a coding needs, with the types that they had in training. */
final class NewColumns {
    private NewColumns() {}

    /** Further columns that the coding does not use are read as text, and the typed ones as they come. */
    static TableReader reader(Coding coding, TableReader base, Collection<String> further, Collection<String> typed) {
        List<String> grouping = Stream.concat(coding.absorbedColumns().stream(), coding.random().columns().stream())
                .toList();
        List<String> unused = coding.unused(
                Stream.concat(further.stream(), grouping.stream()).distinct().toList());
        List<String> own = Stream.concat(
                        coding.inputs().stream(),
                        unused.stream()
                                .filter(name -> coding.strataColumns().contains(name) || grouping.contains(name)))
                .toList();
        List<String> extra = unused.stream().filter(name -> !own.contains(name)).toList();
        return base.withCodeColumns(own.stream()
                        .filter(name -> !coding.textColumns().contains(name))
                        .toList())
                .withColumns(
                        Stream.of(own, extra, typed)
                                .flatMap(Collection::stream)
                                .distinct()
                                .toList(),
                        Stream.concat(coding.textColumns().stream().filter(own::contains), extra.stream())
                                .toList());
    }

    static ModelFrame outcomes(
            Coding coding,
            Table table,
            ModelType type,
            List<String> labels,
            List<String> levels,
            @Nullable String weights) {
        boolean competing = type.description().competing() != Description.Competing.NONE;
        boolean plain = labels.isEmpty() || (!competing && labels.equals(List.of("0", "1")));
        ModelFrame frame = new ModelFrame(
                table,
                Sides.of(coding.formula()).withoutTerms(),
                type,
                new Roles(
                        weights,
                        false,
                        false,
                        plain ? null : labels.get(1),
                        competing ? labels.get(0) : null,
                        levels,
                        Map.of(),
                        null,
                        null,
                        null,
                        name -> false,
                        List.of(),
                        coding.constants()));
        if (!labels.isEmpty() && !frame.labels().isEmpty() && !frame.labels().equals(labels)) {
            throw new InputException("The response " + frame.responseName() + " is "
                    + Wording.either(frame.labels().stream().map(Wording::quote).toList()) + " here, but was "
                    + Wording.either(labels.stream().map(Wording::quote).toList()) + " when the model was fitted.");
        }
        return frame;
    }
}
