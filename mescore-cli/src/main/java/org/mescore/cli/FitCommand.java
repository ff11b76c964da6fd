package org.mescore.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Method;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Registry;
import org.mescore.api.Settings;
import org.mescore.api.Status;
import org.mescore.cli.output.FitCharts;
import org.mescore.cli.output.FitPage;
import org.mescore.cli.output.FitReport;
import org.mescore.cli.output.FitView;
import org.mescore.cli.output.ReportFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mescore fit}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Say whether the data are separated, and fit a regression.",
        footer = {
            "",
            "Examples:",
            "  mescore fit examples/endometrial.csv \"HG ~ NV + PI + EH\"",
            "  mescore fit examples/endometrial.csv \"HG ~ .\" --report fit.html",
            "  mescore fit examples/lizards.csv \"cbind(grahami, opalinus) ~ .\" --format csv"
        })
final class FitCommand implements Subcommand {

    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    MethodOptions method = new MethodOptions();

    @Option(
            names = "--constraint",
            paramLabel = "TEXT",
            order = 14,
            description = "A linear constraint on terms, such as \"a <= b\". May be repeated.")
    List<String> constraints = new ArrayList<>();

    @Option(
            names = "--contrast",
            paramLabel = "TEXT",
            order = 28,
            description = "A sum of terms to estimate and test, such as \"armc - armb\". May be repeated.")
    List<String> contrasts = new ArrayList<>();

    @Option(
            names = "--margins",
            paramLabel = "VARIABLE",
            order = 28,
            description = "A column's effect on the mean prediction: risk differences and ratios. May be repeated.")
    List<String> margins = new ArrayList<>();

    @Mixin
    PaperOptions paper = new PaperOptions();

    @Option(names = "--trace", order = 31, description = Trace.HELP)
    boolean printTrace;

    @Option(names = "--save", paramLabel = "MODEL", order = 32, description = "Save the model, for 'mescore predict'.")
    @Nullable
    Path save;

    @Option(names = "--report", paramLabel = "FILE.html", order = 33, description = ReportFile.HELP)
    @Nullable
    Path report;

    /** Whether every coefficient's profile is wanted as a curve. */
    boolean profiles;

    /** A fit, and the writing of the files that were asked for. */
    record Finished(FitReport report, Runnable... files) {}

    @Override
    public int run(Console console) throws IOException {
        Finished done = fit(console);
        // On a terminal the diagnosis leads, and the warnings stand where the reader ends.
        try {
            FitView.of(done.report, model.common.format()).print(model.common.format(), console.out(), done.files);
        } finally {
            model.warn(console, done.report.warnings());
        }
        return done.report.model().result().status() == Status.CONVERGED ? Main.ANSWERED : Main.NO_ANSWER;
    }

    Finished fit(Console console) throws IOException {
        Registry registry = model.common.registry(console);
        Method chosen = method.method(registry);
        if (save != null
                && !chosen.id().equals(Method.AUTO.id())
                && !registry.solver(chosen.id()).estimatesWholeModel()) {
            throw new InputException("Method " + chosen.id()
                    + " estimates each coefficient on its own, and so leaves no model to save; leave out --save.");
        }
        Settings settings = method.settings()
                .withProfileCurves(profiles ? Integer.MAX_VALUE : report == null ? 0 : FitCharts.PANELS)
                .withProfileProgress(console.progress("profiles")::report);
        new OutputFiles(model.common).reads(model.data).writes("--save", save).writesReport(report);
        Provenance source = new Provenance(model.data, console);
        Analysis analysis = paper.apply(model.analysis(
                        report == null ? console : source.console(), registry, paper::mention, List.of()))
                .withMethod(chosen);
        for (String contrast : contrasts) {
            analysis = analysis.withContrast(contrast);
        }
        for (String variable : margins) {
            analysis = analysis.withMargins(variable);
        }
        for (String constraint : constraints) {
            analysis = analysis.withConstraint(constraint);
        }
        Trace trace = new Trace(printTrace ? console : null);
        FittedModel fitted = analysis.withSettings(printTrace || report != null ? settings.withTrace(trace) : settings)
                .fit();
        Fit fit = fitted.result();
        Analysis whole = analysis.withSettings(method.settings());
        FitReport parts = FitReport.of(
                fitted,
                registry.solver(fit.method()),
                paper.crude ? fitted.crude() : Map.of(),
                paper.by.stream().map(by -> whole.subgroups(by, paper.effect)).toList(),
                new FitReport.Asked(
                        paper.labels(fitted, model.table),
                        model.where,
                        model.cluster,
                        model.surveyStrata,
                        model.weightType(),
                        constraints,
                        paper.excluded,
                        model.verbose));

        String software = report == null ? "" : Provenance.software();

        String provenance = report == null ? "" : source.sentence();
        return new Finished(
                parts,
                () -> Optional.ofNullable(save).ifPresent(file -> save(fitted, file, console)),
                () -> Optional.ofNullable(report)
                        .ifPresent(file -> ReportFile.write(
                                file,
                                FitPage.of(parts, model.table, margins, trace.iterations(), software, provenance))));
    }

    private static void save(FittedModel fitted, Path file, Console console) {
        if (fitted.result().status() != Status.CONVERGED) {
            console.warn(List.of("The fit has no answer, so " + file + " was not written."));
            return;
        }
        fitted.save(file);
        if (fitted.holdsTrainingData()) {
            console.warn(List.of(file + " holds the training rows, which "
                    + fitted.result().method() + " predicts from; share it only as you would the data."));
        }
    }
}
