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
            FitReport report, Table table, List<String> margins, List<Iteration> path, String provenance) {
        FittedModel model = report.model();
        Fit fit = report.fit();
        PaperTables tables = new PaperTables(report);
        Page page = new Page(model.formula().label())
                .line(report.subtitle())
                .paragraph(report.diagnosis())
                .warnings(report.warnings());
        tables.variables(page).charts(EffectCharts.forests(model));
        tables.effects(page)
                .charts(Stream.of(
                                GroupCharts.of(model),
                                EffectCharts.curves(model, margins),
                                SeparationChart.of(model, table))
                        .flatMap(List::stream)
                        .toList());
        SurvivalCharts.addTo(page, report);
        MethodsText.addTo(page, report, provenance).heading("The fit in detail");
        FitView.addDetail(page, fit, null, term -> false, "Coefficients", Flags::withoutHints);
        return page.charts(ResidualCharts.of(model)).charts(FitCharts.of(fit, path));
    }
}
