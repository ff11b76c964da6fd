package org.mescore.analysis.internal.store;

import java.io.Writer;
import java.util.LinkedHashMap;

/** An ordered JSON object under construction. */
public class JsonObject extends LinkedHashMap<String, Object> {
    private static final long serialVersionUID = 1L;

    public JsonObject with(String key, Object value) {
        put(key, value);
        return this;
    }

    /** This object on one line. */
    public String line() {
        return Json.line(this);
    }

    /** Writes this object, indented, and a line break. */
    public void write(Writer out) {
        Json.write(this, out);
    }
}
