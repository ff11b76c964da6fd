package org.mescore.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Wording;
import org.mescore.core.Regression;
import org.mescore.core.model.LikelihoodProblem;

/**
 * A solver's id with its options, written {@code firth} or {@code maxent(mode=relaxed,lambda=2)}. The id
 * {@code auto} means maximum likelihood where it exists, and otherwise Firth's method.
 */
public record Method(String id, Map<String, String> options) {
    /** Maximum likelihood where it exists, and otherwise Firth's method. */
    public static final Method AUTO = new Method("auto", Map.of());

    public Method {
        options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    }

    /**
     * Parses one method.
     *
     * @throws InputException if the text is malformed
     */
    public static Method parse(String text) {
        String trimmed = text.strip();
        int open = trimmed.indexOf('(');
        if (trimmed.isEmpty() || (open >= 0 && !trimmed.endsWith(")"))) {
            throw new InputException(
                    "A method is written id or id(option=value,...), not " + Wording.quote(text) + ".");
        }
        Method method =
                new Method(open < 0 ? trimmed : trimmed.substring(0, open).strip(), Map.of());
        // A value may be a list, so only a comma that comes before a new "name=" ends it.
        String inside = open < 0 ? "" : trimmed.substring(open + 1, trimmed.length() - 1);
        return inside.isBlank() ? method : method.with(List.of(inside.split("[,;](?=[^,;=]*=)", -1)));
    }

    /**
     * Parses methods separated by commas.
     *
     * @throws InputException if the text is malformed
     */
    public static List<Method> parseAll(String text) {
        List<Method> methods = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || (text.charAt(i) == ',' && depth == 0)) {
                methods.add(parse(text.substring(start, i)));
                start = i + 1;
            } else {
                depth += (text.charAt(i) == '(' ? 1 : 0) - (text.charAt(i) == ')' ? 1 : 0);
            }
        }
        return methods;
    }

    /**
     * This method with more options, each written {@code name=value}.
     *
     * @throws InputException if one is malformed or set twice
     */
    public Method with(List<String> assignments) {
        Map<String, String> all = new LinkedHashMap<>(options);
        for (String assignment : assignments) {
            // A term's name may hold an equals sign; a value never does.
            int sign = assignment.lastIndexOf('=');
            if (sign <= 0) {
                throw new InputException("An option is written name=value, not " + Wording.quote(assignment) + ".");
            }
            String name = assignment.substring(0, sign).strip();
            if (all.put(name, assignment.substring(sign + 1).strip()) != null) {
                throw new InputException("Option " + Wording.quote(name) + " is set twice.");
            }
        }
        return new Method(id, all);
    }

    /**
     * Diagnoses a regression and fits it by this method.
     *
     * @throws InputException if the method is unknown or refuses the problem, or an option is bad
     */
    public Fit fit(Regression regression, Settings settings, Registry registry) {
        return fit((LikelihoodProblem) regression, settings, registry);
    }

    /**
     * The same for any model.
     *
     * @throws InputException if the method is unknown or refuses the problem, or an option is bad
     */
    public Fit fit(LikelihoodProblem problem, Settings settings, Registry registry) {
        return new Methods(registry).explained(this, problem, settings);
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        return options.isEmpty()
                ? id
                : options.entrySet().stream()
                        .map(e -> e.getKey() + "=" + e.getValue())
                        .collect(Collectors.joining(",", id + "(", ")"));
    }
}
