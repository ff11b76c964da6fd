package org.mescore.cli;

import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.cli.output.Flags;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * A command's flags as the keyword arguments of another language: {@code --weight-type} is {@code weight_type}. It sets the
 * fields that picocli would, since picocli's own model of a command takes longer to make than a small fit does.
 */
final class Keywords {
    private static final ClassValue<Keywords> OF = new ClassValue<>() {
        @Override
        protected Keywords computeValue(Class<?> command) {
            return new Keywords(command);
        }
    };

    private static final Pattern FLAG =
            Pattern.compile(Flags.QUOTED + "|(?<![\\w-])--([a-z][a-z-]*)(?: (sampling|merge|keep|file|json|csv)\\b)?");

    /** The fields that lead from the command, through its mixins, to each argument. */
    private final Map<String, List<Field>> paths = new LinkedHashMap<>();

    private Keywords(Class<?> command) {
        add(command, List.of());
    }

    static Keywords of(Subcommand command) {
        return OF.get(command.getClass());
    }

    private void add(Class<?> type, List<Field> way) {
        for (Field field : type.getDeclaredFields()) {
            List<Field> path = Stream.concat(way.stream(), Stream.of(field)).toList();
            Option option = field.getAnnotation(Option.class);
            Parameters parameter = field.getAnnotation(Parameters.class);
            if (option != null) {
                paths.put(option.names()[0].substring(2).replace('-', '_'), path);
            } else if (parameter != null) {
                paths.put(parameter.paramLabel().toLowerCase(Locale.ROOT), path);
            } else if (field.isAnnotationPresent(Mixin.class)) {
                add(field.getType(), path);
            }
        }
    }

    /** Whether an argument says how to read a file. */
    boolean isForFiles(String name) {
        return paths.getOrDefault(name, List.of()).stream()
                .anyMatch(field -> field.getDeclaringClass() == FileOptions.class);
    }

    /** Sets an argument. A relative path starts from the folder. */
    void set(Subcommand command, String name, List<String> values, Path folder) {
        List<Field> path = paths.get(name);
        if (path == null) {
            throw new InputException(
                    "There is no argument " + Wording.quote(name) + "." + Wording.hint(name, paths.keySet()));
        }
        try {
            Object owner = command;
            for (Field mixin : path.subList(0, path.size() - 1)) {
                owner = Objects.requireNonNull(mixin.get(owner));
            }
            Field field = path.get(path.size() - 1);
            if (field.getGenericType() instanceof ParameterizedType list) {
                List<Object> items = new ArrayList<>();
                values.forEach(
                        value -> items.add(convert(name, value, (Class<?>) list.getActualTypeArguments()[0], folder)));
                field.set(owner, items);
            } else if (values.size() == 1) {
                field.set(owner, convert(name, values.get(0), field.getType(), folder));
            } else {
                throw new InputException("The argument " + name + " takes one value, and got " + values.size() + ".");
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("A command's fields are in this package.", e);
        }
    }

    private static Object convert(String name, String value, Class<?> type, Path folder) {
        String kind = type.getSimpleName().toLowerCase(Locale.ROOT);
        try {
            return switch (kind) {
                case "boolean" -> Wording.choose("value of " + name, value, List.of(true, false), String::valueOf);
                case "int", "integer" -> Integer.valueOf(value);
                case "long" -> Long.valueOf(value);
                case "double" -> Double.valueOf(value);
                case "path" ->
                    folder.resolve(
                            value.startsWith("~/") ? System.getProperty("user.home") + value.substring(1) : value);
                default -> value;
            };
        } catch (NumberFormatException | InvalidPathException e) {
            throw new InputException(
                    "The argument " + name + " takes a "
                            + Map.of("double", "number", "path", "path").getOrDefault(kind, "whole number") + ", not "
                            + Wording.quote(value) + ".",
                    e);
        }
    }

    /** Sentences with each flag as a keyword. */
    static String reword(String sentences) {
        return !sentences.contains("--")
                ? sentences
                : FLAG.matcher(sentences)
                        .replaceAll(part -> Matcher.quoteReplacement(
                                part.group(1) == null
                                        ? part.group()
                                        : part.group(1).replace('-', '_') + "="
                                                + (part.group(2) == null ? "" : '"' + part.group(2) + '"')));
    }
}
