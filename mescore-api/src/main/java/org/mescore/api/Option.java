package org.mescore.api;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A setting that a solver declares. Values travel as text, so the command line, Java and saved models share one form.
 *
 * @param <T> the parsed value's type
 */
public final class Option<T> {
    private final String name;
    private final String summary;
    private final String expected;
    private final Function<String, Optional<T>> parser;
    private final @Nullable String defaultValue;
    private final boolean perTerm;

    private Option(
            String name,
            String summary,
            String expected,
            Function<String, Optional<T>> parser,
            @Nullable String defaultValue,
            boolean perTerm) {
        this.name = name;
        this.summary = summary;
        this.expected = expected;
        this.parser = parser;
        this.defaultValue = defaultValue;
        this.perTerm = perTerm;
    }

    /**
     * An option with its own syntax.
     *
     * @param expected the valid values, worded to follow "must be"
     * @param parser returns empty, or throws {@link NumberFormatException}, for an invalid value
     */
    public static <T> Option<T> of(String name, String summary, String expected, Function<String, Optional<T>> parser) {
        return new Option<>(name, summary, expected, parser, null, false);
    }

    /** One of a few words. The first is the default. */
    public static Option<String> choice(String name, String summary, String... words) {
        List<String> valid = List.of(words);
        return of(
                        name,
                        summary,
                        Wording.either(valid),
                        text -> Optional.of(text).filter(valid::contains))
                .withDefault(words[0]);
    }

    public static Option<Boolean> flag(String name, String summary, boolean byDefault) {
        Map<String, Boolean> valid = Map.of("true", true, "false", false);
        return of(name, summary, "true or false", text -> Optional.ofNullable(valid.get(text.toLowerCase(Locale.ROOT))))
                .withDefault(String.valueOf(byDefault));
    }

    /** A finite number that passes a test. */
    public static Option<Double> number(String name, String summary, String expected, DoublePredicate valid) {
        return of(
                name,
                summary,
                expected,
                text -> Optional.of(Double.parseDouble(text)).filter(x -> Double.isFinite(x) && valid.test(x)));
    }

    public static Option<Double> positive(String name, String summary) {
        return number(name, summary, "a positive number", x -> x > 0);
    }

    public static Option<Integer> integer(String name, String summary, int least, int most) {
        return of(
                name,
                summary,
                "a whole number from " + least + " to " + most,
                text -> Optional.of(Integer.parseInt(text)).filter(k -> k >= least && k <= most));
    }

    /**
     * Sets the value that holds unless another is given.
     *
     * @throws InputException if the option does not take it
     */
    public Option<T> withDefault(String value) {
        parse(name, value);
        return new Option<>(name, summary, expected, parser, value, perTerm);
    }

    /** Lets {@code name.TERM} set the option for one parameter. */
    public Option<T> perTerm() {
        return new Option<>(name, summary, expected, parser, defaultValue, true);
    }

    public String name() {
        return name;
    }

    public String summary() {
        return summary;
    }

    /** The valid values, in words. */
    public String expected() {
        return expected;
    }

    public Optional<String> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    public boolean isPerTerm() {
        return perTerm;
    }

    T parse(String key, String text) {
        Optional<T> value;
        try {
            value = parser.apply(text.strip());
        } catch (NumberFormatException e) {
            value = Optional.empty();
        }
        return value.orElseThrow(
                () -> new InputException("Option " + key + " must be " + expected + ", not '" + text + "'."));
    }
}
