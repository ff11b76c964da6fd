package org.mescore.formats.internal.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Which columns of a Parquet file are categorical. Parquet has no such type, so Arrow and pandas note it in the footer. */
final class CategoryNotes {
    /** An entry of pandas' list of columns, whose keys its writers may sort. */
    private static final Pattern ENTRY = Pattern.compile("\\{[^{}]*+\\{[^{}]*+}[^{}]*+}");

    private static final Pattern NAME = Pattern.compile("\"name\": ?\"([^\"]*+)\"");

    private CategoryNotes() {}

    /** For each such column, whether its categories are ordered. */
    static Map<String, Boolean> columns(Map<String, String> footer) {
        String schema = footer.get("ARROW:schema");
        return schema != null ? arrow(Base64.getDecoder().decode(schema)) : pandas(footer.getOrDefault("pandas", ""));
    }

    private static Map<String, Boolean> pandas(String json) {
        Map<String, Boolean> columns = new HashMap<>();
        ENTRY.matcher(json)
                .results()
                .map(MatchResult::group)
                .filter(entry -> entry.contains("\"num_categories\""))
                .forEach(entry -> NAME.matcher(entry)
                        .results()
                        .forEach(name -> columns.put(
                                name.group(1), entry.replace(" ", "").contains("\"ordered\":true"))));
        return columns;
    }

    /** The schema is a FlatBuffers message after its length, and after a mark of −1 in all but old files. */
    private static Map<String, Boolean> arrow(byte[] bytes) {
        ByteBuffer message = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int schema = follow(message, slot(message, follow(message, message.getInt(0) == -1 ? 8 : 4), 2));
        int fields = follow(message, slot(message, schema, 1));
        Map<String, Boolean> columns = new HashMap<>();
        for (int k = 0; fields > 0 && k < message.getInt(fields); k++) {
            int field = follow(message, fields + 4 + 4 * k);
            int name = follow(message, slot(message, field, 0));
            int dictionary = follow(message, slot(message, field, 4));
            if (name > 0 && dictionary > 0) {
                int ordered = slot(message, dictionary, 2);
                columns.put(
                        new String(bytes, name + 4, message.getInt(name), StandardCharsets.UTF_8),
                        ordered > 0 && bytes[ordered] != 0);
            }
        }
        return columns;
    }

    /** Where a table's field with this number is, or 0 if it is absent. */
    private static int slot(ByteBuffer message, int table, int number) {
        int layout = table - message.getInt(table);
        int offset = 4 + 2 * number < message.getChar(layout) ? message.getChar(layout + 4 + 2 * number) : 0;
        return offset == 0 ? 0 : table + offset;
    }

    private static int follow(ByteBuffer message, int pointer) {
        return pointer == 0 ? 0 : pointer + message.getInt(pointer);
    }
}
