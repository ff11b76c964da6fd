package org.mescore.cli.output;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Intervals;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;

/** A scan's rows in each format.
 *
 * @param joint whether some rows may test several coefficients together
 */
public record ScanRows(Format format, boolean ofOutcomes, boolean joint, boolean ofSets, boolean interacts) {
    /** The field whose sentence goes on lines of its own in text. */
    static final String REMARK = "remark";

    private static final Alleles NONE = new Alleles(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    private static final Pattern BASES = Pattern.compile("[ACGTacgt]+");

    private static final Map<String, String> SSF_CHROMOSOMES = Map.of(
            "X", "23", "XY", "23", "PAR1", "23", "PAR2", "23", "25", "23", "Y", "24", "M", "25", "MT", "25", "26",
            "25");

    /** A row's fields; empty if the format has no place for it. */
    public Optional<Fields> of(ScanRow row) {
        return format == Format.SSF
                ? ssf(row)
                : Optional.of(format == Format.TEXT ? brief(row) : withAdditions(withAlleles(all(row), row), row));
    }

    private Fields all(ScanRow row) {
        Coefficient c = row.coefficient();
        Fields fields = new Fields().with("marker", row.name());
        if (ofOutcomes) {
            fields.with("term", c.term());
        }
        row.chromosome()
                .ifPresent(chromosome -> fields.with("chromosome", chromosome)
                        .with("position", row.position().orElseThrow())
                        .with("allele", orNone(row.allele()))
                        .with("otherAllele", orNone(row.otherAllele())));
        fields.with("observations", row.observations());
        if (format != Format.CSV) {
            // Programs may know the columns of a CSV file by their places, so there it comes last.
            fields.with("events", row.events());
        }

        fields.with("method", row.method())
                .with("status", row.status().label())
                .with("state", row.state().label())
                .with("estimate", c.estimate())
                .with("stdError", c.stdError())
                .with("pValue", c.pValue())
                .with("log10P", c.log10P())
                .with("test", row.test().testName())
                .with("impliedStdError", row.impliedStdError())
                .with("lower", c.lower())
                .with("upper", c.upper())
                .with("event", row.event().<Object>map(event -> event).orElse(Double.NaN))
                .with("warning", warning(row))
                .with("events", row.events());
        if (joint) {
            fields.with(
                            "df",
                            row.jointTest()
                                    .<Object>map(TermTest::degreesOfFreedom)
                                    .orElse(Double.NaN))
                    .with("estimates", row.jointTest().isEmpty() ? Double.NaN : byLevel(row));
        }
        return fields;
    }

    private static Object orNone(Optional<?> value) {
        return value.<Object>map(own -> own).orElse(Double.NaN);
    }

    private static Object warning(ScanRow row) {
        return orNone(row.fault()
                .or(() -> Optional.of(String.join(" ", row.warnings())).filter(text -> !text.isEmpty())));
    }

    /** The fields of several outcomes, of sets and of interactions, which follow all others. */
    private Fields withAdditions(Fields fields, ScanRow row) {
        row.outcome().ifPresent(outcome -> fields.with("outcome", outcome));
        if (ofSets) {
            fields.with("variants", row.variants());
        }
        if (interacts) {
            List<Coefficient> own = row.coefficients();
            Coefficient none = Coefficient.without("", State.UNDETERMINED);
            Coefficient main = own.size() <= 2 && !own.get(0).term().contains(":") ? own.get(0) : none;
            Coefficient product = own.size() == 2 && !main.term().isEmpty() ? own.get(1) : none;
            fields.with("markerEstimate", main.estimate())
                    .with("markerStdError", main.stdError())
                    .with("interactionEstimate", product.estimate())
                    .with("interactionStdError", product.stdError())
                    .with("interactionPValue", orNone(row.interactionTest().map(TermTest::pValue)))
                    .with("interactionLog10P", orNone(row.interactionTest().map(TermTest::log10P)));
        }
        return fields;
    }

    /** The estimates of a marker that has several, as level=estimate or term=estimate. */
    private String byLevel(ScanRow row) {
        String marker = row.coefficient().term();
        return row.coefficients().stream()
                .map(own -> (interacts
                                ? own.term().replace(marker, row.name())
                                : own.term().substring(0, own.term().length() - marker.length() - 1))
                        + "="
                        + (own.state() == State.FINITE
                                ? Wording.rounded(own.estimate(), format == Format.TEXT ? 4 : 10)
                                : own.state().label()))
                .collect(Collectors.joining(" "));
    }

    private Fields withAlleles(Fields fields, ScanRow row) {
        Alleles own = row.alleles().orElse(NONE);
        return ofOutcomes
                ? fields
                : fields.with("alleleFrequency", own.frequency())
                        .with("caseAlleles", own.inCases())
                        .with("controlAlleles", own.inControls())
                        .with("imputationQuality", own.quality());
    }

    /** What fits a terminal. */
    private Fields brief(ScanRow row) {
        Coefficient c = row.coefficient();
        Fields all = all(row);
        Fields fields = new Fields().with(ofOutcomes ? "outcome" : "marker", row.name());
        row.outcome().ifPresent(outcome -> fields.with("for", outcome));
        if (ofSets) {
            fields.with("variants", row.variants());
        }
        row.allele()
                .ifPresent(
                        allele -> fields.with("allele", allele.length() > 6 ? allele.substring(0, 4) + ".." : allele));
        fields.with("n", row.observations()).with("events", row.events());
        if (!ofOutcomes
                && Page.WIDTH
                        >= (row.allele().isPresent() || ofSets ? 90 : 83)
                                + (row.outcome().isPresent() ? 11 : 0)) {
            fields.with("frequency", row.alleles().orElse(NONE).frequency());
        }
        return fields.with(
                        "estimate",
                        row.state() == State.FINITE
                                ? (Object) c.estimate()
                                : row.status() == Status.NOT_CONVERGED
                                        ? "failed"
                                        : row.state().label())
                .with("stdError", c.stdError())
                .with("pValue", Wording.pValue(c.log10P()))
                .with("method", row.method())
                .with("test", row.test() == Intervals.PROFILE ? "LR" : row.test() == Intervals.WALD ? "Wald" : "")
                .with(
                        REMARK,
                        Stream.of(
                                        all.get("estimates"),
                                        orNone(row.interactionTest()
                                                .map(test -> "(interaction alone: p = " + Wording.pValue(test.log10P())
                                                        + ")")),
                                        all.get("warning"))
                                .filter(String.class::isInstance)
                                .map(Object::toString)
                                .collect(Collectors.joining(" ")));
    }

    /** GWAS-SSF has eight mandatory fields, and numbers X, Y and MT as 23, 24 and 25. */
    private static Optional<Fields> ssf(ScanRow row) {
        Coefficient c = row.coefficient();
        String bare = row.chromosome().orElse("").toUpperCase(Locale.ROOT).replaceFirst("^(CHR)?0?", "");
        String chromosome = SSF_CHROMOSOMES.getOrDefault(bare, bare);
        // A meta-analysis tests the estimate over its error, which must therefore give the row's own p-value.
        double error = row.test() == Intervals.PROFILE ? row.impliedStdError() : c.stdError();
        String effect = row.allele().orElseThrow();
        String other = row.otherAllele().orElseThrow();
        if (!Double.isFinite(c.estimate() + error + c.log10P())
                || error <= 0
                || !chromosome.matches("[1-9]|1\\d|2[0-5]")
                || row.position().orElseThrow() < 1
                || !BASES.matcher(effect).matches()
                || !BASES.matcher(other).matches()) {
            return Optional.empty();
        }
        Alleles own = row.alleles().orElse(NONE);
        return Optional.of(new Fields()
                .with("chromosome", chromosome)
                .with("base_pair_location", row.position().orElseThrow())
                .with("effect_allele", effect)
                .with("other_allele", other)
                .with("beta", c.estimate())
                .with("standard_error", error)
                .with("effect_allele_frequency", own.frequency())
                .with("p_value", c.log10P() < -300 ? Wording.pValue(c.log10P()) : (Object) c.pValue())
                .with("rsid", row.name().matches("rs\\d+") ? row.name() : (Object) Double.NaN)
                .with("info", Math.max(0, Math.min(1, own.quality())))
                .with("n", row.observations())
                .with("warning", warning(row)));
    }
}
