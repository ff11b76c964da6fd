package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
import org.mescore.cli.output.HtmlPage;
import org.mescore.cli.output.Journal;
import org.mescore.cli.output.RowStream;
import org.mescore.cli.output.ScanSummary;
import org.mescore.data.internal.read.PlinkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mescore scan}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Fit one model for each of many markers, or of many outcomes.",
        footer = {
            "",
            "Examples:",
            "  mescore scan examples/markers.csv \"y ~ age + sex\" --markers \"rs*\"",
            "  mescore scan samples.csv \"y ~ age + sex\" --bfile chr1 --format csv --out chr1.csv",
            "  mescore scan patients.csv \"~ drug + age\" --outcomes \"icd_*\" --test drug"
        })
final class ScanCommand implements Subcommand {
    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(names = "--markers", paramLabel = "GLOB", order = 1, description = "Add each matching column in turn.")
    @Nullable
    String markers;

    @Option(
            names = "--bfile",
            paramLabel = "PREFIX",
            order = 2,
            description = "Add each variant of PREFIX.bed, .bim and .fam in turn.")
    @Nullable
    String bfile;

    @Option(
            names = "--id",
            paramLabel = "COLUMN",
            order = 3,
            description = "With --bfile, the column of sample ids. Default: IID.")
    @Nullable
    String id;

    @Option(
            names = "--outcomes",
            paramLabel = "GLOB",
            order = 4,
            description = "Make each matching column the response in turn.")
    @Nullable
    String outcomes;

    @Option(
            names = "--test",
            paramLabel = "TERM",
            order = 5,
            description = "With --outcomes, the coefficient to report.")
    @Nullable
    String term;

    @Mixin
    MethodOptions method = new MethodOptions();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            order = 30,
            description = "Write the result here. If a run is killed, the same command resumes it.")
    @Nullable
    Path out;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 31,
            description = "Also write a page with Manhattan and QQ plots.")
    @Nullable
    Path report;

    @Override
    public int run(Console console) throws IOException {
        Registry registry = model.common.registry(console);
        Method chosen = method.method(registry);
        Scan scan = scan();
        Format format = model.common.rowFormat();
        OutputFiles files = new OutputFiles(model.common).reads(model.data);
        if (bfile != null) {
            PlinkFiles.paths(bfile).forEach(files::reads);
        }
        files.writes("--out", out)
                .writes("The .resume file of --out", out == null ? null : Journal.notesOf(out))
                .writes("--report", report);
        String title = model.formula;
        model.formula = outcomes != null && title.strip().startsWith("~") ? "." + title : title;
        PreparedScan prepared = model.analysis(
                        console, registry, scan::uses, bfile == null ? List.of() : List.of(idColumn()))
                .withMethod(chosen)
                .withSettings(method.settings())
                .scan(scan);
        console.warn(prepared.warnings());
        ScanSummary summary = new ScanSummary(prepared.size());

        Fields head = new Fields().with("formula", title);
        List<String> warnings = new ArrayList<>(prepared.warnings());
        try (Journal journal =
                out == null ? null : new Journal(out, format + " " + prepared.fingerprint(), summary::add)) {
            RowStream rows = new RowStream(format, journal == null ? console.out() : journal.writer(), head, "results");
            long from = summary.count();
            if (from > 0) {
                rows.resume();
                console.line("Resuming " + out + " after " + from + " of " + prepared.size() + " rows.");
            }
            prepared.run(
                    from,
                    row -> {
                        rows.add(ScanSummary.fields(
                                row, outcomes != null, "multinomial".equalsIgnoreCase(model.family), format));
                        ScanSummary.Entry entry = ScanSummary.Entry.of(row);
                        summary.add(entry);
                        Optional.ofNullable(journal).ifPresent(open -> open.record(entry));
                    },
                    console.progress(outcomes == null ? "markers" : "outcomes"));
            console.warn(summary.warnings());
            warnings.addAll(summary.warnings());
            rows.finish(warnings);
            if (report != null) {
                HtmlPage.write(report, summary.page(title), warnings, summary.charts());
            }
            Optional.ofNullable(journal).ifPresent(Journal::finish);
        }
        return Main.ANSWERED;
    }

    private String idColumn() {
        return id == null ? "IID" : id;
    }

    private Scan scan() {
        if (Stream.of(markers, bfile, outcomes).filter(Objects::nonNull).count() != 1) {
            throw new InputException("A scan needs exactly one of --markers, --bfile and --outcomes.");
        }
        if ((outcomes == null) != (term == null) || (id != null && bfile == null)) {
            throw new InputException("--outcomes and --test go together, and --id goes with --bfile.");
        }
        if (outcomes != null && term != null) {
            return Scan.ofOutcomes(outcomes, term);
        }
        return bfile != null ? Scan.ofPlink(bfile, idColumn()) : Scan.ofMarkers(Objects.requireNonNull(markers));
    }
}
