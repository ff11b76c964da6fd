package org.mescore.analysis.internal.fit;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The labels of an analysis: those that it was given, and else those of its table's file. */
public record Labels(Specification spec) implements Function<String, Optional<String>> {
    @Override
    public Optional<String> apply(String name) {
        String plain = name.replace(" ", "");
        return Optional.ofNullable(spec.labels.get(name))
                .or(() -> spec.labels.entrySet().stream()
                        .filter(own -> own.getKey().replace(" ", "").equalsIgnoreCase(plain))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .or(() -> spec.table.names().stream()
                        .filter(name::equalsIgnoreCase)
                        .findFirst()
                        .flatMap(column -> spec.table.label(name)))
                .filter(label -> !label.isBlank());
    }
}
