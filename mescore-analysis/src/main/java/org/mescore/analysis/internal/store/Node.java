package org.mescore.analysis.internal.store;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mescore.api.InputException;
import org.mescore.api.Wording;

/** A value that was read from JSON. Asking for the wrong type is an {@link InputException} that gives its path. */
public record Node(Object value, String path) {
    public Node get(String key) {
        return find(key).orElseThrow(() -> new InputException("the field " + path + key + " is missing"));
    }

    public Optional<Node> find(String key) {
        Map<?, ?> map = as(Map.class, "an object");
        return Optional.ofNullable(map.get(key)).map(field -> new Node(field, path + key + "."));
    }

    /** An object's fields, each converted. */
    public <T> Map<String, T> fields(Function<Node, T> convert) {
        Map<?, ?> map = as(Map.class, "an object");
        Map<String, T> fields = new LinkedHashMap<>();
        map.keySet().forEach(key -> fields.put(key.toString(), convert.apply(get(key.toString()))));
        return fields;
    }

    /** An array's items, each converted. */
    public <T> List<T> items(Function<Node, T> convert) {
        List<?> list = as(List.class, "an array");
        return list.stream().map(item -> convert.apply(new Node(item, path))).toList();
    }

    public String text() {
        return as(String.class, "a text");
    }

    public double number() {
        return as(Double.class, "a number");
    }

    public double[] numbers() {
        return items(Node::number).stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The choice that this text is the label of. */
    public <T> T choice(T[] choices, Function<T, String> label) {
        return Arrays.stream(choices)
                .filter(choice -> label.apply(choice).equals(text()))
                .findFirst()
                .orElseThrow(() -> wrong("a known word"));
    }

    InputException wrong(String wanted) {
        return new InputException((path.isEmpty()
                        ? "the file"
                        : "the field " + Wording.plain(path.substring(0, path.length() - 1)))
                + " is not " + wanted);
    }

    private <T> T as(Class<T> type, String wanted) {
        if (!type.isInstance(value)) {
            throw wrong(wanted);
        }
        return type.cast(value);
    }
}
