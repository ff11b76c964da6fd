package org.mescore.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.RandomPart;
import org.mescore.api.State;
import org.mescore.core.Link;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.ModelData;

/** Recognises a meta-analysis of two arms: one group, within whose levels only one column varies, and that between two values. */
final class Studies {
    /** More groups than this are not studies that anyone reads one by one. */
    private static final int MOST = 150;

    /** Two directions are one if their cosine is this close to 1. */
    private static final double PARALLEL = 1e-9;

    private Studies() {}

    static Optional<RandomPart.MetaAnalysis> of(
            Mixed model, Fit fit, List<RandomPart.Deviation> deviations, double level) {
        MixedRows rows = model.rows();
        Grouping studies = rows.groupings().get(0);
        Link link = rows.responses().link();
        if (rows.groupings().size() > 1
                || studies.levels() > MOST
                || (link != Link.LOG && Dense.maxAbs(rows.offset()) > 0)) {
            return Optional.empty();
        }
        int[] codes = studies.codes();
        List<ModelData.Column> varying = model.data().columns().stream()
                .filter(column -> model.coordinates().terms().contains(column.name()))
                .filter(column -> {
                    double[] own = Dense.select(column.values().get(), rows.source());
                    return IntStream.range(1, own.length)
                            .anyMatch(i -> codes[i] == codes[i - 1] && own[i] != own[i - 1]);
                })
                .limit(2)
                .toList();
        double[] x = varying.size() == 1 ? Dense.select(varying.get(0).values().get(), rows.source()) : new double[0];
        double[] arms = Arrays.stream(x).distinct().limit(3).sorted().toArray();
        if (arms.length != 2) {
            return Optional.empty();
        }
        double gap = arms[1] - arms[0];
        double[][] events = new double[studies.levels()][2];
        double[][] sizes = new double[studies.levels()][2];
        double[] change = new double[studies.z().length];
        for (int i = 0; i < x.length; i++) {
            int arm = x[i] == arms[0] ? 0 : 1;
            events[codes[i]][arm] +=
                    rows.responses().weight()[i] * rows.responses().y()[i];
            sizes[codes[i]][arm] += rows.responses().weight()[i] * Math.exp(rows.offset()[i]);
            for (int t = 0; t < change.length && i > 0 && codes[i] == codes[i - 1] && x[i] != x[i - 1]; t++) {
                change[t] = (studies.z()[t][i] - studies.z()[t][i - 1]) / (x[i] - x[i - 1]);
            }
        }
        List<Coefficient> each = IntStream.range(0, studies.levels())
                .mapToObj(k -> study(studies.labels().get(k), link, events[k], sizes[k], gap, level))
                .toList();
        Coefficient pooled = fit.coefficient(varying.get(0).name());
        long both = Arrays.stream(sizes).filter(own -> own[0] > 0 && own[1] > 0).count();
        double heterogeneity = both > 2 ? heterogeneity(studies.covariance(), change, deviations, level) : Double.NaN;
        double spread = Wald.critical(level, Double.POSITIVE_INFINITY) * Math.sqrt(heterogeneity);
        DoubleUnaryOperator reach = limit -> Math.hypot(limit - pooled.estimate(), spread);
        return Optional.of(new RandomPart.MetaAnalysis(
                studies.name(),
                pooled.term(),
                each,
                pooled.estimate() - reach.applyAsDouble(pooled.lower()),
                pooled.estimate() + reach.applyAsDouble(pooled.upper())));
    }

    /**
     * The mean square of the effect's spread among studies, where that is one random slope. Its estimate is often 0, so the square of
     * the error that its upper limit implies is added.
     *
     * @param change of the standardised random columns for each unit of the arm
     */
    private static double heterogeneity(
            Covariance covariance, double[] change, List<RandomPart.Deviation> deviations, double level) {
        for (int t = 0; t < covariance.size(); t++) {
            double[] effect = covariance.toUser()[t];
            if (Math.abs(Dense.dot(Dense.unit(effect), Dense.unit(change))) > 1 - PARALLEL) {
                RandomPart.Deviation own = deviations.get(t);
                double error = (own.upper() - own.sd()) / Wald.critical(level, Double.POSITIVE_INFINITY);
                return Math.pow(Math.hypot(own.sd(), error) * Dense.norm(change) / Dense.norm(effect), 2);
            }
        }
        return Double.NaN;
    }

    /** A study with one arm has no estimate, and nor has one in which both have no events, or nothing else. */
    private static Coefficient study(
            String label, Link link, double[] events, double[] sizes, double gap, double level) {
        boolean counts = link == Link.LOG;
        if (sizes[0] == 0 || sizes[1] == 0 || events[0] + events[1] == 0 || (!counts && Arrays.equals(events, sizes))) {
            return Coefficient.without(label, State.UNDETERMINED);
        }
        double difference = 0;
        double variance = 0;
        for (int arm = 0; arm < 2; arm++) {
            double size = sizes[arm] + (counts ? 0 : 1);
            double mean = (events[arm] + 0.5) / size;
            double eta = link.predictor(mean);
            difference += arm == 0 ? -eta : eta;
            variance += mean * (counts ? 1 : 1 - mean) / (size * Math.pow(link.slope(eta), 2));
        }
        return Wald.coefficient(label, difference / gap, Math.sqrt(variance) / gap, level, Double.POSITIVE_INFINITY);
    }
}
