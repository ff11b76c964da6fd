package org.mescore.data.internal.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.TableFormat;

/** A folder of typed files as one table, as Spark, Hive and Arrow write it. A folder named key=value gives its rows that column. */
final class Partitions implements TableFormat.Contents {
    /** Opens one of the files. */
    interface Opener {
        TableFormat.Contents open(Path file) throws IOException;
    }

    private static final String ABSENT = "__HIVE_DEFAULT_PARTITION__";
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d+)?([eE][-+]?\\d\\d?)?");

    /** Tables of these kinds keep files that no longer belong to them. */
    private static final Pattern VERSIONED = Pattern.compile("_delta_log|\\.hoodie|.*\\.metadata\\.json");

    private final Path folder;
    private final List<Path> files;
    private final Opener opener;
    private final List<TableFormat.Variable> variables;
    private final Set<String> warnings = new LinkedHashSet<>();

    Partitions(Path folder, List<Path> files, Opener opener) throws IOException {
        this.folder = folder;
        this.files = files;
        this.opener = opener;
        Map<String, TableFormat.Variable> all = new LinkedHashMap<>();
        Map<String, Boolean> numericKeys = new LinkedHashMap<>();
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Path file : files) {
            try (TableFormat.Contents part = opener.open(file)) {
                // A file in which a column is always missing may type it as a number.
                part.variables()
                        .forEach(own -> all.merge(
                                own.name(),
                                own,
                                (known, other) -> known.kind() == TableFormat.Kind.NUMBER ? other : known));
                keys(file)
                        .forEach((key, value) -> numericKeys.merge(
                                key, value.isEmpty() || NUMBER.matcher(value).matches(), Boolean::logicalAnd));
                Stream.concat(part.variables().stream().map(TableFormat.Variable::name), keys(file).keySet().stream())
                        .distinct()
                        .forEach(name -> counts.merge(name, 1, Integer::sum));
                warnings.addAll(part.warnings());
                if (part.variables().stream().anyMatch(own -> !own.labels().isEmpty())) {
                    throw new IOException(
                            "it has value labels, which may differ from file to file; join the files into one");
                }
            } catch (IOException e) {
                throw Input.unreadable(file.toString(), e);
            }
        }
        numericKeys.forEach((key, numeric) -> all.putIfAbsent(
                key,
                new TableFormat.Variable(key, numeric ? TableFormat.Kind.NUMBER : TableFormat.Kind.TEXT, Map.of())));
        variables = List.copyOf(all.values());
        counts.values().removeIf(count -> count == files.size());
        if (!counts.isEmpty()) {
            warnings.add("Not all of the folder's " + files.size() + " files have "
                    + Wording.all(counts.keySet().stream().map(Wording::quote).toList())
                    + "; the other files' rows are missing there.");
        }
    }

    /** The files of data in a folder, by their paths. Names that start with a dot or an underscore are the writers' own notes. */
    static List<Path> files(Path folder, Predicate<String> beside) throws IOException {
        List<Path> all;
        try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            all = tree.skip(1).sorted().toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
        for (Path path : all) {
            String name = String.valueOf(path.getFileName());
            if (VERSIONED.matcher(name).matches() || name.equals("_temporary")) {
                throw new InputException(
                        folder + " holds " + Wording.quote(name)
                                + (name.equals("_temporary")
                                        ? ", so it is still being written, or its job failed."
                                        : ", so it is a Delta, Hudi or Iceberg table, whose files may hold rows that were deleted; export it as plain Parquet."));
            }
        }
        List<Path> files = all.stream()
                .filter(path -> Files.isRegularFile(path)
                        && !beside.test(String.valueOf(path.getFileName()))
                        && names(folder, path)
                                .noneMatch(
                                        name -> name.startsWith(".") || (name.startsWith("_") && !name.contains("="))))
                .toList();
        if (files.isEmpty()) {
            throw new InputException(folder + " is a folder with no Parquet files in it.");
        }
        return files;
    }

    private static Stream<String> names(Path folder, Path file) {
        return StreamSupport.stream(folder.relativize(file).spliterator(), false)
                .map(Path::toString);
    }

    /** The columns that a file's folders give it, with an empty text for a missing value. */
    private Map<String, String> keys(Path file) {
        Map<String, String> keys = new LinkedHashMap<>();
        names(folder, Objects.requireNonNull(file.getParent()))
                .filter(name -> name.indexOf('=') > 0)
                .map(name -> name.split("=", 2))
                .forEach(pair -> keys.put(decoded(pair[0]), pair[1].equals(ABSENT) ? "" : decoded(pair[1])));
        return keys;
    }

    private static String decoded(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    @Override
    public List<TableFormat.Variable> variables() {
        return variables;
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private static int find(TableFormat.Contents part, String name) {
        return part.variables().stream()
                .map(TableFormat.Variable::name)
                .toList()
                .indexOf(name);
    }

    /** A file may list only the categories that it has, so the order holds only if one file lists them all. */
    @Override
    public Optional<TableFormat.Categories> categories(int variable) throws IOException {
        List<TableFormat.Categories> lists = new ArrayList<>();
        for (Path file : files) {
            try (TableFormat.Contents part = opener.open(file)) {
                int place = find(part, variables.get(variable).name());
                if (place >= 0 && part.variables().get(place).kind() == TableFormat.Kind.TEXT) {
                    Optional<TableFormat.Categories> own = part.categories(place);
                    if (own.isEmpty()) {
                        return own;
                    }
                    lists.add(own.get());
                }
            }
        }
        return lists.stream()
                .max(Comparator.comparingInt(own -> own.levels().size()))
                .filter(longest -> lists.stream()
                        .allMatch(own -> longest.levels().stream()
                                .filter(Set.copyOf(own.levels())::contains)
                                .toList()
                                .equals(own.levels())));
    }

    @Override
    public void read(int[] wanted, TableFormat.Cells cells) throws IOException {
        for (Path file : files) {
            try (TableFormat.Contents part = opener.open(file)) {
                Row row = new Row(Arrays.stream(wanted).mapToObj(variables::get).toList(), part, file, cells);
                part.read(row.present, row);
            } catch (IOException e) {
                throw Input.unreadable(file.toString(), e);
            }
        }
    }

    @Override
    public void close() {
        // Each file is closed once it has been read.
    }

    /** Holds one file's row, and hands it on in the order of the folder's columns. */
    private final class Row implements TableFormat.Cells {
        private final List<TableFormat.Variable> wanted;
        private final Path file;
        private final TableFormat.Cells out;
        private final List<Runnable> held = new ArrayList<>();

        /** The file's own indices of the wanted columns that it has, their places among the wanted, and whether their kinds agree. */
        private final int[] present;

        private final int[] places;
        private final boolean[] agrees;
        private int cell;

        Row(List<TableFormat.Variable> wanted, TableFormat.Contents part, Path file, TableFormat.Cells out) {
            this.wanted = wanted;
            this.file = file;
            this.out = out;
            List<String> names = wanted.stream().map(TableFormat.Variable::name).toList();
            List<TableFormat.Variable> own = part.variables();
            present = IntStream.range(0, own.size())
                    .filter(j -> names.contains(own.get(j).name()))
                    .toArray();
            places = Arrays.stream(present)
                    .map(j -> names.indexOf(own.get(j).name()))
                    .toArray();
            agrees = new boolean[present.length];
            IntStream.range(0, present.length)
                    .forEach(k -> agrees[k] =
                            own.get(present[k]).kind() == wanted.get(places[k]).kind());
            Map<String, String> keys = keys(file);
            for (TableFormat.Variable variable : wanted) {
                String key = keys.getOrDefault(variable.name(), "");
                double number = key.isEmpty() || variable.kind() != TableFormat.Kind.NUMBER
                        ? Double.NaN
                        : NumberCells.plainValue(key);
                held.add(variable.kind() == TableFormat.Kind.NUMBER ? () -> out.number(number) : () -> out.text(key));
            }
        }

        private void hold(boolean missing, Runnable value) {
            if (!missing && !agrees[cell]) {
                throw new InputException(
                        "Column " + Wording.quote(wanted.get(places[cell]).name()) + " has another type in " + file
                                + " than in the folder's other files.");
            }
            held.set(places[cell++], value);
        }

        @Override
        public void number(double value) {
            hold(Double.isNaN(value), () -> out.number(value));
        }

        @Override
        public void single(float value) {
            hold(Float.isNaN(value), () -> out.single(value));
        }

        @Override
        public void whole(long value) {
            hold(false, () -> out.whole(value));
        }

        @Override
        public void text(String value) {
            hold(false, () -> out.text(value));
        }

        @Override
        public void endRow() {
            held.forEach(Runnable::run);
            out.endRow();
            cell = 0;
        }
    }
}
