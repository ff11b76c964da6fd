package org.mescore.cli.output;

import java.util.List;
import java.util.stream.Stream;
import org.mescore.analysis.FittedModel;
import org.mescore.api.Fit;
import org.mescore.api.Iteration;
import org.mescore.data.Table;

/** A fit's report: what a paper needs, and then how the fit went. */
public final class FitPage {
    private FitPage() {}

    /** The page of a model that was fitted to a table, with curves for the variables whose margins were asked for. */
    public static Page of(
            FitReport report,
            Table table,
            List<String> margins,
            List<Iteration> path,
            String software,
            String provenance) {
        FittedModel model = report.model();
        Fit fit = report.fit();
        PaperTables tables = new PaperTables(report);
        Page page = new Page(report.title())
                .line(new SampleText(report).line())
                .paragraph(report.diagnosis())
                .warnings(report.warnings().stream()
                        .map(warning -> report.asked().verbose() ? warning : Flags.withoutRows(warning))
                        .toList());
        tables.withFootnote(page).charts(EffectCharts.forests(report));
        tables.effects(page)
                .charts(Stream.of(
                                GroupCharts.of(report),
                                EffectCharts.curves(report, margins),
                                SeparationChart.of(model, report.data(), table))
                        .flatMap(List::stream)
                        .toList());
        SurvivalCharts.addTo(page, report);
        MethodsText.addTo(page, report, software, provenance)
                .heading("The fit in detail")
                .paragraph(model.formula().label());
        FitView.addTables(page, fit, "Coefficients");
        FitView.addNotes(page, fit, true, Flags::withoutHints);
        return page.charts(ResidualCharts.of(model)).charts(FitCharts.of(fit, path));
    }
}
