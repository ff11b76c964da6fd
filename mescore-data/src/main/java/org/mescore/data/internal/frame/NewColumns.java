package org.mescore.data.internal.frame;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.mescore.data.TableReader;

/** Chooses the columns of new data that a coding needs, with the types that they had in training. */
final class NewColumns {
    private NewColumns() {}

    /** Further columns that the coding does not use are read as text. */
    static TableReader reader(Coding coding, TableReader base, Collection<String> further) {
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
                        Stream.concat(own.stream(), extra.stream()).toList(),
                        Stream.concat(coding.textColumns().stream().filter(own::contains), extra.stream())
                                .toList());
    }
}
