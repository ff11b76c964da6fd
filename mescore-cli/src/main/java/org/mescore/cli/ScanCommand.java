package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Method;
import org.mescore.analysis.PreparedScan;
import org.mescore.analysis.Scan;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.Format;
import org.mescore.cli.output.Journal;
import org.mescore.cli.output.ReportFile;
import org.mescore.cli.output.RowStream;
import org.mescore.cli.output.ScanRows;
import org.mescore.cli.output.ScanSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mescore scan}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Fit one model for each of many markers, or of many outcomes.",
            "Without --method and --ci, Firth's method and its likelihood-ratio test are used wherever a Wald test cannot be trusted."
        },
        footer = {
            "",
            "Examples:",
            "  mescore scan examples/markers.csv \"y ~ age + sex\" --markers \"rs*\"",
            "  mescore scan d.csv \"y ~ age + sex\" --bfile chr1 --format csv --out chr1.csv",
            "  mescore scan d.tsv \"y ~ .\" --covar pcs.tsv --bgen 1.bgen --format ssf",
            "  mescore scan patients.csv \"~ drug + age\" --outcomes \"icd_*\" --test drug"
        })
final class ScanCommand implements Subcommand {
    private static final int HUMAN_AUTOSOMES = 22;

    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    ScanOptions source = new ScanOptions();

    @Mixin
    MethodOptions method = new MethodOptions();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            order = 30,
            description =
                    "Write the result here, gzipped if the name ends in .gz. If a run is killed, the same command resumes it.")
    @Nullable
    Path out;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 31,
            description = "Also write a page with the top rows, and Manhattan and QQ plots.")
    @Nullable
    Path report;

    @Override
    public int run(Console console) throws IOException {
        model.common.scanning = true;
        Registry registry = model.common.registry(console);
        Method chosen = method.method(registry);
        Scan scan = source.scan(model);
        Format format = model.common.rowFormat();
        if (format == Format.SSF && !source.hasGenotypes()) {
            throw new InputException("GWAS-SSF needs positions and alleles, so it takes --bfile, --vcf or --bgen.");
        }
        if (format == Format.SSF && (source.outcomes != null || source.sets != null || source.interaction != null)) {
            throw new InputException(
                    "GWAS-SSF holds one estimate for each variant, so it takes no --outcomes, --sets or --interaction; use --format csv.");
        }
        OutputFiles files = new OutputFiles(model.common).reads(model.data);
        Stream.concat(scan.files().stream(), source.lists()).forEach(files::reads);
        files.writes("--out", out)
                .writes("The .part file of --out", out == null ? null : Journal.draftOf(out))
                .writes("The .resume file of --out", out == null ? null : Journal.notesOf(out))
                .writesReport(report);
        String title = model.formula;
        model.formula = source.outcomes != null && title.strip().startsWith("~") ? "." + title : title;
        PreparedScan prepared = model.analysis(console, registry, scan::uses, source.idColumns())
                .withMethod(chosen)
                .withSettings(method.settings())
                .scan(scan);
        if (format == Format.SSF && prepared.autosomes() != HUMAN_AUTOSOMES) {
            throw new InputException("GWAS-SSF numbers the human chromosomes, and has no place for "
                    + prepared.autosomes() + " autosomes; use --format csv.");
        }
        model.warn(console, prepared.warnings());
        if (format == Format.TEXT && String.valueOf(out).matches("(?i).*\\.(csv|tsv|json)(\\.gz)?")) {
            console.warn(List.of(
                    out + " gets the text table, whatever its name; add --format csv, json or ssf for all columns."));
        }
        write(prepared, format, title, console);
        return Main.ANSWERED;
    }

    private void write(PreparedScan prepared, Format format, String title, Console console) throws IOException {
        ScanSummary summary = new ScanSummary(prepared.ratioName(), method.level);
        ScanRows layout = new ScanRows(
                format,
                source.isOfOutcomes(),
                prepared.testsJointly(),
                source.sets != null,
                source.interaction != null);

        Fields head = new Fields().with("formula", title);
        List<String> warnings = new ArrayList<>(prepared.warnings());
        try (Journal journal =
                out == null ? null : new Journal(out, format + " " + prepared.fingerprint(), summary::add)) {
            RowStream rows = new RowStream(
                    format,
                    journal != null
                            ? journal.writer()
                            : report != null ? new UntilClosed(console.out()) : console.out(),
                    head,
                    "results");
            long from = summary.count();
            if (journal != null && journal.hasOutput()) {
                rows.resume();
            }
            if (from > 0) {
                console.line("Resuming " + out + " after " + from + " of "
                        + prepared.size() * Math.max(1, prepared.outcomes().size()) + " rows.");
            }
            Map<String, Long> removed;
            try {
                removed = prepared.filter(
                        from,
                        row -> {
                            Optional<Fields> fields = layout.of(row);
                            fields.ifPresent(rows::add);
                            ScanSummary.Entry entry = ScanSummary.Entry.of(row, fields.isPresent());
                            summary.add(entry);
                            Optional.ofNullable(journal).ifPresent(open -> open.record(entry));
                        },
                        console.progress(
                                source.isOfOutcomes() ? "outcomes" : source.sets == null ? "markers" : "sets"));
            } catch (InputException e) {
                // The same input would fail again, and the rows of this one would stand in the way of a mended one.
                if (journal != null) {
                    journal.discard();
                }
                throw e;
            }
            List<String> closing = Stream.concat(
                            removed.entrySet().stream().map(own -> prepared.describe(own.getKey(), own.getValue())),
                            summary.warnings().stream())
                    .toList();
            console.warn(closing);
            warnings.addAll(closing);
            rows.finish(warnings);
            Optional.ofNullable(journal).ifPresent(Journal::finish);
        }
        if (report != null) {
            ReportFile.write(report, summary.page(title), warnings, summary.charts());
        }
    }
}
