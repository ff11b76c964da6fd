package org.mescore.data.internal.genotype;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mescore.api.InputException;
import org.mescore.api.Wording;
import org.mescore.data.Table;
import org.mescore.data.internal.Text;
import org.mescore.data.internal.read.Input;
import org.mescore.data.internal.read.NumberCells;

/**
 * regenie's leave-one-chromosome-out predictions of one phenotype. Its file has the line {@code FID_IID} and the samples, and then a line for each
 * chromosome, of which 23 is X.
 *
 * @param samples the table's rows
 * @param offsets by the chromosome's {@link Chromosome#label}, with a value for each of those rows; NaN where there is none
 */
public record Loco(Path file, Samples samples, Map<String, double[]> offsets) {
    private static final String HEADER = "FID_IID";

    /** For regenie's list of such files, each phenotype's; empty for one file of predictions. A file that has moved is looked for beside the list. */
    public static Map<String, Path> listed(Path file) {
        Map<String, Path> files = new LinkedHashMap<>();
        try (BufferedReader reader = Input.of(file).text()) {
            for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                String[] cells = line.replace("\uFEFF", "").strip().split("\\s+", 2);
                if (cells[0].equals(HEADER)) {
                    return Map.of();
                }
                if (cells.length == 2 && !cells[1].matches(".*\\.(loco|prs)(\\.gz)?")) {
                    break;
                }
                if (cells.length == 2) {
                    Path beside = file.resolveSibling(cells[1].substring(cells[1].lastIndexOf('/') + 1));
                    files.put(
                            cells[0],
                            new File(cells[1]).exists() || !Files.exists(beside) ? Path.of(cells[1]) : beside);
                }
            }
        } catch (IOException e) {
            throw Input.of(file).unreadable(e);
        }
        if (files.isEmpty()) {
            throw new InputException(file + " is neither a .loco file, which starts with " + HEADER
                    + ", nor a list of phenotypes with their .loco files.");
        }
        return files;
    }

    /** The predictions for a table's rows. */
    public static Loco read(Path file, Table table, String idColumn, int autosomes) {
        Samples rows = Samples.of(table, idColumn, "");
        Map<String, double[]> offsets = new TreeMap<>();
        List<String> ids = new ArrayList<>();
        List<int[]> places = new ArrayList<>();
        SpacedFile.lines(file, 2, (number, cells) -> {
            if (number == 1) {
                if (!cells[0].equals(HEADER)) {
                    throw new InputException(file + " is no .loco file: it does not start with " + HEADER + ".");
                }
                Arrays.stream(cells).skip(1).map(Text::normal).forEach(ids::add);
                places.add(match(rows, new Samples(file.toString(), List.of(), ids, new int[ids.size()], false)));
            } else if (cells.length != ids.size() + 1) {
                throw new InputException("In " + file + ", chromosome " + Wording.quote(cells[0]) + " has "
                        + (cells.length - 1) + " values for " + Wording.count(ids.size(), "sample") + ".");
            } else if (offsets.put(Chromosome.label(cells[0], autosomes), values(file, cells, ids, places.get(0)))
                    != null) {
                throw new InputException(file + " has two lines for the chromosome " + Wording.quote(cells[0]) + ".");
            }
        });
        return new Loco(file, rows, offsets);
    }

    /** A table without families has PLINK's: 0, or the id again. */
    private static int[] match(Samples rows, Samples joined) {
        if (!rows.families().isEmpty()) {
            return rows.among(joined);
        }
        List<String> ids = joined.ids().stream()
                .map(id -> {
                    int middle = id.length() / 2;
                    return id.equals(id.substring(0, middle) + "_" + id.substring(0, middle))
                            ? id.substring(0, middle)
                            : id.substring(id.indexOf('_') + 1);
                })
                .toList();
        Samples alone = new Samples(joined.source(), List.of(), ids, joined.sexes(), false);
        // A VCF file's ids may be joined already.
        return Arrays.stream(rows.find(joined)).anyMatch(place -> place >= 0) ? rows.among(joined) : rows.among(alone);
    }

    private static double[] values(Path file, String[] cells, List<String> ids, int[] places) {
        double[] all = new double[ids.size()];
        for (int k = 0; k < all.length; k++) {
            String cell = cells[k + 1];
            boolean missing = cell.equalsIgnoreCase("NA") || cell.equalsIgnoreCase("nan");
            all[k] = missing ? Double.NaN : NumberCells.plainValue(cell);
            if (!missing && !Double.isFinite(all[k])) {
                throw new InputException("In " + file + ", sample " + Wording.quote(ids.get(k)) + " has "
                        + Wording.quote(cell) + " for chromosome " + Wording.quote(cells[0]) + ", which is no number.");
            }
        }
        return GenotypeFile.chosen(all, places);
    }

    /** Whether a row has a prediction for every chromosome that the file has. */
    public boolean has(int row) {
        return offsets.values().stream().noneMatch(values -> Double.isNaN(values[row]));
    }
}
