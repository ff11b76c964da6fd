package org.mescore.data.internal.store;

import java.util.LinkedHashMap;

/** An ordered JSON object, or a row of a table, under construction. */
public final class Fields extends LinkedHashMap<String, Object> {
    private static final long serialVersionUID = 1L;

    public Fields with(String key, Object value) {
        put(key, value);
        return this;
    }
}
