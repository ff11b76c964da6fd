package org.mescore.data.internal.genotype;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.column.NumberColumn;
import org.mescore.data.internal.column.TextColumn;

/** Who the samples of a file or the rows of a table are, and how one kind is matched to the other.
 *
 * @param source for messages
 * @param families empty if the source has none
 * @param sexes 1 for male, 2 for female and 0 for unknown
 * @param numeric whether the ids were read as numbers, and so have lost any leading zeros
 */
public record Samples(String source, List<String> families, List<String> ids, int[] sexes, boolean numeric) {
    private static final List<String> FAMILY = List.of("FID", "#FID");
    private static final List<String> ID = List.of("IID", "#IID");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,30}(\\.\\d{1,30})?(e\\+\\d\\d)?");
    private static final int TWICE = -2;

    /** PLINK writes a family of 0 where there is none. */
    public Samples {
        families = families.stream().allMatch("0"::equals) ? List.of() : families;
    }

    /** Whether a table's column is one that says who a sample is. */
    public static boolean names(String column) {
        return Stream.concat(FAMILY.stream(), ID.stream()).anyMatch(column::equalsIgnoreCase);
    }

    private static Optional<Column> find(Table table, List<String> names) {
        return table.names().stream()
                .filter(name -> names.stream().anyMatch(name::equalsIgnoreCase))
                .findFirst()
                .map(table::column);
    }

    /** The rows of a table, by a column of ids; IID also stands for #IID. */
    public static Samples of(Table table, String idColumn, String source) {
        Column ids =
                find(table, ID.contains(idColumn) ? ID : List.of(idColumn)).orElseGet(() -> table.column(idColumn));
        Optional<Column> families = find(table, FAMILY);
        int[] sexes = find(table, List.of("sex"))
                .map(Samples::texts)
                .filter(cells -> !cells.contains("0") || cells.contains("2"))
                .orElse(Collections.nCopies(table.rows(), ""))
                .stream()
                .mapToInt(Samples::sex)
                .toArray();
        return new Samples(
                "column " + Wording.quote(ids.name()) + source,
                families.map(Samples::texts).orElse(List.of()),
                texts(ids),
                sexes,
                ids instanceof NumberColumn
                        || families.filter(NumberColumn.class::isInstance).isPresent());
    }

    private static List<String> texts(Column column) {
        return IntStream.range(0, column.size())
                .mapToObj(i -> column.text(i).orElse(""))
                .toList();
    }

    static int sex(String cell) {
        return switch (Text.fold(cell)) {
            case "1", "m", "male" -> 1;
            case "2", "f", "female" -> 2;
            default -> 0;
        };
    }

    private static String byValue(String id) {
        return NUMBER.matcher(id).matches()
                ? new BigDecimal(id).stripTrailingZeros().toPlainString()
                : id;
    }

    private List<String> keys(boolean withFamily, String joint, boolean byValue) {
        UnaryOperator<String> form = text -> byValue ? byValue(text) : text;
        return IntStream.range(0, ids.size())
                .mapToObj(i -> ids.get(i).isEmpty()
                        ? ""
                        : (withFamily ? form.apply(families.get(i)) + joint : "") + form.apply(ids.get(i)))
                .toList();
    }

    /** Each of these samples' position among others, or −1. Families count where both sides have them, or where the others' ids are written family_id, as PLINK exports them. */
    public int[] among(Samples others) {
        int[] matched = find(others);
        if (Arrays.stream(matched).allMatch(place -> place < 0)) {
            throw new InputException("No id in " + source + " is in " + others.source + ": they are like "
                    + Wording.quote(example()) + " and " + Wording.quote(others.example())
                    + ". Choose the column with Scan.withIdColumn.");
        }
        return matched;
    }

    private String example() {
        return ids.isEmpty() ? "" : id(0);
    }

    /** A sample's id for a message, after its family if that is another text. */
    public String id(int sample) {
        return (families.isEmpty() || families.get(sample).equals(ids.get(sample)) ? "" : families.get(sample) + " ")
                + ids.get(sample);
    }

    /** The ids of the samples that pass a test, for a message; of many, the earliest and a count. */
    public String listed(IntPredicate chosen) {
        return Wording.all(IntStream.range(0, ids.size())
                .filter(chosen)
                .mapToObj(i -> Wording.quote(id(i)))
                .toList());
    }

    /** The samples of a text file, each by its id or by its family and id, under any header that PLINK writes. One may be listed twice. */
    public static Samples read(Path file) {
        Set<List<String>> lines = new LinkedHashSet<>();
        if (file.toFile().length() > 0 || !Files.isRegularFile(file)) {
            SpacedFile.lines(file, 1, (number, cells) -> {
                if (number > 1 || !names(cells[0])) {
                    lines.add(Arrays.stream(cells).limit(2).map(Text::normal).toList());
                }
            });
        }
        boolean two = lines.stream().allMatch(cells -> cells.size() == 2);
        if (!two && lines.stream().anyMatch(cells -> cells.size() == 2)) {
            throw new InputException(
                    "Some lines of " + file + " have one id and some have two; write IID, or FID and IID, on each.");
        }
        return new Samples(
                file.toString(),
                two ? lines.stream().map(cells -> cells.get(0)).toList() : List.of(),
                lines.stream().map(cells -> cells.get(cells.size() - 1)).toList(),
                new int[lines.size()],
                false);
    }

    /** The same as {@link #among}, where none need be found. */
    public int[] find(Samples others) {
        boolean byValue = numeric || others.numeric;
        boolean both = !families.isEmpty() && !others.families.isEmpty();
        List<String> own = keys(both, " ", byValue);
        List<String> theirs = others.keys(both, " ", byValue);
        if (!both && !families.isEmpty()) {
            List<String> joined = keys(true, "_", byValue);
            List<String> split = others.ids.stream()
                    .map(id -> !byValue
                            ? id
                            : Arrays.stream(id.split("_", -1))
                                    .map(Samples::byValue)
                                    .collect(Collectors.joining("_")))
                    .toList();
            if (common(joined, split) > common(own, theirs)) {
                return match(joined, split, others);
            }
        }
        return match(own, theirs, others);
    }

    private static long common(List<String> own, List<String> theirs) {
        return own.stream().filter(new HashSet<>(theirs)::contains).count();
    }

    private int[] match(List<String> own, List<String> theirs, Samples others) {
        Map<String, Integer> positions = new HashMap<>();
        IntStream.range(0, theirs.size()).forEach(k -> positions.merge(theirs.get(k), k, (first, second) -> TWICE));
        positions.remove("");
        Set<String> seen = new HashSet<>();
        int[] matched =
                own.stream().mapToInt(key -> positions.getOrDefault(key, -1)).toArray();
        for (int i = 0; i < matched.length; i++) {
            if (matched[i] == TWICE || (matched[i] >= 0 && !seen.add(own.get(i)))) {
                throw new InputException("The id " + Wording.quote(own.get(i)) + " occurs twice in "
                        + (matched[i] == TWICE ? others.source : source) + ", so samples cannot be matched by it."
                        + (numeric || others.numeric
                                ? " If ids differ only in leading zeros, use TableReader.withTextColumns for them."
                                : families.isEmpty() != others.families.isEmpty()
                                        ? " If ids repeat across families, both sides need a column FID."
                                        : ""));
            }
        }
        return matched;
    }

    /** A table with the columns of another, whose rows are matched to its own. */
    public static Table join(Table table, Table more, String idColumn, List<String> warnings) {
        Samples own = of(table, idColumn, "");
        int[] rows = own.among(of(
                more,
                more.names().stream().anyMatch(idColumn::equalsIgnoreCase) ? idColumn : ID.get(0),
                " of the covariates"));
        warnings.addAll(more.warnings().stream()
                .map(warning -> "In the covariates: " + warning)
                .toList());
        long lacking = Arrays.stream(rows).filter(row -> row < 0).count();
        if (lacking > 0) {
            warnings.add(lacking + " of the table's " + Wording.count(rows.length, "row")
                    + " have no row among the covariates: " + own.listed(i -> rows[i] < 0) + ".");
        }
        Table joined = table;
        for (String name : more.names().stream()
                .filter(name -> !names(name) && !name.equalsIgnoreCase(idColumn))
                .toList()) {
            if (table.names().contains(name)) {
                throw new InputException("The column " + Wording.quote(name)
                        + " is in more than one of the tables of phenotypes and covariates; keep it in one.");
            }
            Column column = more.column(name);
            joined = joined.with(
                    column instanceof TextColumn text
                            ? text.select(name, rows)
                            : new NumberColumn(
                                    name,
                                    GenotypeFile.chosen(column.numbers(), rows),
                                    null,
                                    null,
                                    column instanceof NumberColumn numbers && numbers.single()));
        }
        return joined;
    }
}
