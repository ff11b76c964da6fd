package org.mescore.cli.output;

import java.util.List;
import java.util.Map;
import org.mescore.analysis.internal.store.FitJson;
import org.mescore.analysis.internal.store.JsonObject;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Separation;

/** The fields of a result or of one of its rows, in order. */
public final class Fields extends JsonObject {
    private static final long serialVersionUID = 1L;

    private static Fields copyOf(Map<String, Object> given) {
        Fields fields = new Fields();
        given.forEach(fields::with);
        return fields;
    }

    /** A fit's fields, as a saved model has them too. */
    public static Fields of(Fit fit) {
        return copyOf(FitJson.fields(fit));
    }

    public static Fields of(Separation separation) {
        return copyOf(FitJson.fields(separation));
    }

    public static Fields of(Coefficient coefficient) {
        return copyOf(FitJson.fields(coefficient));
    }

    /** Sets a field. The library's sentences get the command's flags. */
    @Override
    public Fields with(String key, Object value) {
        if (key.equals("warning") && value instanceof String sentence) {
            put(key, Flags.reword(sentence));
        } else if ((key.equals("warnings") || key.equals("notes")) && value instanceof List<?> sentences) {
            put(
                    key,
                    sentences.stream()
                            .map(sentence -> Flags.reword(sentence.toString()))
                            .toList());
        } else {
            put(key, value);
        }
        return this;
    }
}
