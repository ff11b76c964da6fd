package org.mescore.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A solver's own results: an immutable tree of named numbers, texts and lists, which output formats copy as it is.
 * Asking for a key that it lacks, or for the wrong type, throws {@link NoSuchElementException}. */
public final class Details {
    private static final Details EMPTY = new Details(Map.of());

    private final Map<String, Object> values;

    private Details(Map<String, Object> values) {
        this.values = values;
    }

    public static Details empty() {
        return EMPTY;
    }

    public Details with(String key, double number) {
        return put(key, number);
    }

    public Details with(String key, String text) {
        return put(key, text);
    }

    public Details with(String key, double[] numbers) {
        return put(key, Arrays.stream(numbers).boxed().toList());
    }

    public Details with(String key, List<Details> rows) {
        return put(key, List.copyOf(rows));
    }

    private Details put(String key, Object value) {
        Map<String, Object> all = new LinkedHashMap<>(values);
        all.put(key, value);
        return new Details(Collections.unmodifiableMap(all));
    }

    public double number(String key) {
        return get(key, Double.class);
    }

    public String text(String key) {
        return get(key, String.class);
    }

    public double[] numbers(String key) {
        List<?> list = get(key, List.class);
        return list.stream().mapToDouble(Double.class::cast).toArray();
    }

    public List<Details> rows(String key) {
        List<?> list = get(key, List.class);
        return list.stream().map(Details.class::cast).toList();
    }

    private <T> T get(String key, Class<T> type) {
        Object value = values.get(key);
        if (!type.isInstance(value)) {
            throw new NoSuchElementException("No " + type.getSimpleName() + " '" + key + "' among " + values.keySet());
        }
        return type.cast(Objects.requireNonNull(value));
    }

    /** Each value is a {@code Double}, a {@code String}, or a list of {@code Double} or of {@code Details}. */
    public Map<String, Object> asMap() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Details details && values.equals(details.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
