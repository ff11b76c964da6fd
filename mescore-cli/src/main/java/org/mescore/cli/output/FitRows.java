package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.mescore.analysis.FittedModel;
import org.mescore.analysis.Subgroups;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.Intervals;
import org.mescore.api.Margin;
import org.mescore.api.State;
import org.mescore.api.Wording;
import org.mescore.core.model.ModelParameter;
import org.mescore.core.model.Workload;
import org.mescore.data.DataSummary;

/** A fit's rows in CSV, and the fields that JSON has beyond the fit's own. */
final class FitRows {
    private FitRows() {}

    static Fields row(Coefficient c, Fit fit) {
        Fields row = Fields.of(c);
        row.remove("unbounded");
        row.remove("degreesOfFreedom");
        return row.with("method", fit.method())
                .with("status", fit.status().label())
                .with("intervals", fit.intervals().label());
    }

    /** The coefficients, and then any contrasts, margins, standard deviations of random effects and subgroups. Columns that came later stand last. */
    static List<Fields> csv(FitReport report) {
        Fit fit = report.fit();
        List<Fields> rows = new ArrayList<>();
        fit.coefficients().forEach(c -> rows.add(csv(report, c, "coefficient", ratios(report, c))));
        fit.contrasts().forEach(c -> rows.add(csv(report, c, "contrast", ratios(report, c))));
        fit.margins()
                .forEach(margin -> rows.add(csv(report, margin.difference(), "margin", new double[] {
                            margin.ratio(), margin.ratioLower(), margin.ratioUpper()
                        })
                        .with(
                                "intervals",
                                (fit.intervals() == Intervals.NONE ? Intervals.NONE : Intervals.WALD).label())));
        int firstMargin = rows.size() - fit.margins().size();
        fit.random()
                .deviations()
                .forEach(own -> rows.add(csv(
                                report,
                                new Coefficient(
                                        "sd(" + own.term() + " | " + own.group() + ")",
                                        own.state(),
                                        own.sd(),
                                        Double.NaN,
                                        own.lower(),
                                        own.upper(),
                                        Double.NaN),
                                "random",
                                new double[] {Double.NaN, Double.NaN, Double.NaN})
                        .with(
                                "intervals",
                                (fit.intervals() == Intervals.NONE ? Intervals.NONE : Intervals.PROFILE).label())));
        for (Subgroups by : report.subgroups()) {
            Fit own = by.model().result();
            List<Fields> added = new ArrayList<>();
            by.effects()
                    .forEach(effect -> added.add(
                            csv(report, effect.coefficient(), "subgroup", ratios(report, effect.coefficient()))));
            Coefficient test = Coefficient.without(by.interaction().term(), State.UNDETERMINED)
                    .withInference(Double.NaN, Double.NaN, by.interaction().log10P());
            added.add(csv(report, test, "interaction", ratios(report, test)));
            added.forEach(row -> rows.add(row.with("method", own.method())
                    .with("status", own.status().label())
                    .with("intervals", own.intervals().label())));
        }
        for (int k = 0; k < rows.size() && !fit.margins().isEmpty(); k++) {
            List<Margin.Mean> means =
                    k < firstMargin || k >= firstMargin + fit.margins().size()
                            ? List.of()
                            : fit.margins().get(k - firstMargin).means();
            rows.get(k)
                    .with(
                            "referenceMean",
                            means.isEmpty() ? Double.NaN : means.get(0).estimate())
                    .with("mean", means.isEmpty() ? Double.NaN : means.get(1).estimate());
        }
        return rows;
    }

    private static Fields csv(FitReport report, Coefficient c, String kind, double[] ratios) {
        Fit fit = report.fit();
        Fields row = row(c, fit)
                .with(
                        "event",
                        report.model().event().<Object>map(level -> level).orElse(Double.NaN));
        if (!fit.contrasts().isEmpty()
                || !fit.margins().isEmpty()
                || !report.subgroups().isEmpty()
                || !fit.random().deviations().isEmpty()) {
            row.with("kind", kind);
        }
        if (!report.crude().isEmpty()) {
            Coefficient alone = report.crude(c.term())
                    .filter(own -> kind.equals("coefficient"))
                    .orElse(Coefficient.without("", State.UNDETERMINED));
            row.with("crudeEstimate", alone.estimate())
                    .with("crudeLower", alone.lower())
                    .with("crudeUpper", alone.upper())
                    .with("crudePValue", alone.pValue());
            with(row, "crudeRatio", ratios(report, alone));
        }
        with(row, "ratio", ratios);
        return FitView.hasOwnDegrees(fit) ? row.with("degreesOfFreedom", c.degreesOfFreedom()) : row;
    }

    private static double[] ratios(FitReport report, Coefficient c) {
        // The exponential of an intercept is the baseline odds or rate.
        boolean meant = report.model().ratioName().isPresent()
                && (!report.isNoEffect(c.term()) || report.role(c.term()) == ModelParameter.Role.INTERCEPT);
        return DoubleStream.of(c.estimate(), c.lower(), c.upper())
                .map(log -> meant ? Math.exp(log) : Double.NaN)
                .toArray();
    }

    private static Fields with(Fields row, String name, double[] ratios) {
        return row.with(name, ratios[0]).with(name + "Lower", ratios[1]).with(name + "Upper", ratios[2]);
    }

    static Fields json(FitReport report) {
        FittedModel model = report.model();
        Fields json = new Fields()
                .with("standardErrors", report.fit().standardErrors().label())
                .with("formula", model.formula().toString())
                .with("family", model.type().id());
        model.type().link().ifPresent(link -> json.with("link", link.label()));
        model.event().ifPresent(event -> json.with("event", event));
        model.ratioName().ifPresent(name -> json.with("ratioName", name));
        model.weightSum().ifPresent(sum -> json.with("weightSum", sum));
        Optional.ofNullable(report.asked().where())
                .ifPresent(where -> json.with("where", where).with("leftOut", model.rowsLeftOut()));
        List<Coefficient> ancillary = model.ancillary();
        if (!ancillary.isEmpty()) {
            json.with("ancillary", ancillary.stream().map(Fields::of).toList());
        }
        json.with(
                "coefficients",
                report.fit().coefficients().stream()
                        .map(c -> Fields.of(c).with("role", Wording.label(report.role(c.term()))))
                        .toList());
        if (!report.asked().labels().isEmpty()) {
            json.with("variableLabels", report.asked().labels());
        }
        if (!report.crude().isEmpty()) {
            json.with(
                            "crude",
                            report.fit().coefficients().stream()
                                    .flatMap(c -> report.crude(c.term()).stream())
                                    .map(Fields::of)
                                    .toList())
                    .with(
                            "variables",
                            report.terms().stream()
                                    .flatMap(term -> term.rows().stream()
                                            .map(row -> new Fields()
                                                    .with("variable", term.term())
                                                    .with("level", row.level())
                                                    .with(
                                                            "term",
                                                            row.coefficient()
                                                                    .<Object>map(name -> name)
                                                                    .orElse(Double.NaN))
                                                    .with("observations", row.observations())
                                                    .with("events", row.events())))
                                    .toList());
        }
        DataSummary.Counts total = report.data().total();
        json.with(
                        "counts",
                        new Fields()
                                .with("rows", report.data().rows())
                                .with("subjects", total.subjects())
                                .with("observations", total.observations())
                                .with("events", total.events())
                                .with("time", total.time()))
                .with(
                        "exclusions",
                        Stream.concat(report.asked().excluded().stream(), report.data().exclusions().stream())
                                .map(own ->
                                        new Fields().with("rows", own.rows()).with("reason", own.reason()))
                                .toList());
        if (!report.subgroups().isEmpty()) {
            json.with("subgroups", new SubgroupView(report).json());
        }
        return json.with("warnings", report.warnings())
                .with(
                        "kernels",
                        Workload.of(model.problem().likelihood()).kernels().id())
                .with("diagnosis", model.diagnosis());
    }
}
