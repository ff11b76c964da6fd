package org.mescore.cli.output;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.analysis.WeightType;
import org.mescore.api.Fit;
import org.mescore.api.StandardErrors;
import org.mescore.api.Wording;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.DataSummary;

/** Says how many subjects, rows and events a fit has, and which rows it leaves out. */
record SampleText(FitReport report) {
    private DataSummary.Counts total() {
        return report.data().total();
    }

    private List<DataSummary.Exclusion> exclusions() {
        return Stream.concat(report.asked().excluded().stream(), report.data().exclusions().stream())
                .toList();
    }

    private long excluded() {
        return exclusions().stream().mapToLong(DataSummary.Exclusion::rows).sum();
    }

    /** The rows that had a part in the fit. */
    private long rows() {
        return report.data().rows();
    }

    private static String count(double number, String noun) {
        return PaperTables.count(number) + " " + noun + (number == 1 ? "" : "s");
    }

    /** One line, to stand above a table. */
    String line() {
        String rows = Wording.count(rows(), "row");
        long excluded = excluded();
        return (report.fit().imputations() > 0 ? report.fit().imputations() + " imputations of " : "")
                + (!Double.isNaN(total().subjects())
                        ? count(total().subjects(), "subject") + " in " + rows
                        : total().observations() != rows()
                                ? count(total().observations(), "observation") + " in " + rows
                                : rows)
                + (report.asked().where() == null
                        ? ""
                        : " where " + report.asked().where())
                + outcomes().map(part -> ", " + part).collect(Collectors.joining())
                + "."
                + (excluded == 0
                        ? ""
                        : " " + excluded + " more " + (excluded == 1 ? "row was" : "rows were") + " excluded.");
    }

    private Stream<String> outcomes() {
        boolean cases = report.model().description().strata() == Description.Strata.UNITS
                && report.model().description().predicts() == Description.Predicts.RATIO;
        Object competing = report.fit().details().asMap().get("competingEvents");
        String time = report.data().timeName().orElse("");
        return Stream.of(
                        Double.isNaN(total().events()) ? "" : count(total().events(), cases ? "case" : "event"),
                        report.fit().details().asMap().get("sets") instanceof Number sets
                                ? count(sets.doubleValue(), "matched set")
                                : "",
                        competing instanceof Number number ? count(number.doubleValue(), "competing event") : "",
                        time.isEmpty()
                                ? ""
                                : time.matches("Person-.*s")
                                        ? PaperTables.amount(total().time()) + " " + time.toLowerCase(Locale.ROOT)
                                        : (time.equals("Person-time") ? "a person-time" : "an exposure") + " of "
                                                + PaperTables.amount(total().time()))
                .filter(part -> !part.isEmpty());
    }

    /** The sentences for a paper's methods. */
    String sentences() {
        Fit fit = report.fit();
        boolean grouped = fit.standardErrors() == StandardErrors.CLUSTERED
                || !report.model().groupColumns().isEmpty()
                || !report.model().absorbedFactors().isEmpty();
        boolean people = !grouped
                && (report.model().event().isPresent()
                        || report.hasRiskRatios()
                        || report.model().type().response() == ModelType.Response.SHARE
                        || report.model().type().response() == ModelType.Response.SURVIVAL);
        String sample = report.data().hasPeriods()
                ? count(total().observations(), report.data().offsets().isEmpty() ? "period" : "record")
                        + (report.data().offsets().isEmpty() ? " of follow-up" : "")
                : count(total().observations(), people && Double.isNaN(total().subjects()) ? "subject" : "observation");
        if (!Double.isNaN(total().subjects())) {
            String subjects = count(total().subjects(), "subject");
            sample = total().subjects() == total().observations()
                    ? subjects
                    : report.data().hasPeriods() ? subjects + " in " + sample : sample + " of " + subjects;
        }
        List<String> outcomes = outcomes().toList();
        return exclusionSentence() + " The analysis included " + sample
                + (outcomes.isEmpty() ? "" : ", with " + MethodsText.all(outcomes)) + "."
                + report.model().weightSum().stream()
                        .filter(sum ->
                                report.asked().weightType() != WeightType.FREQUENCY || sum != total().observations())
                        .mapToObj(sum ->
                                " The rows had " + Wording.label(report.asked().weightType()) + " weights that sum to "
                                        + PaperTables.count(sum) + ".")
                        .collect(Collectors.joining());
    }

    private String exclusionSentence() {
        List<DataSummary.Exclusion> all = exclusions();
        if (all.isEmpty()) {
            return "No record was excluded.";
        }
        return "Of " + (rows() + excluded()) + " records, we excluded "
                + MethodsText.all(all.stream()
                        .map(own -> own.rows() + " that " + own.reason())
                        .toList()) + ".";
    }
}
