package org.mescore.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Likelihood;

/** The likelihood of sets by its definition: every choice of every set is listed. */
final class ListedSets {
    /** Both sides are sums of a few thousand rounded terms. */
    private static final double TOLERANCE = 1e-10;

    /** One way to choose from a set: the logarithm of its weight, and the sum of its rows' columns. */
    record Choice(double logWeight, double[] z) {}

    /** How often a choice is expected, and its columns less the mean of its set. */
    private record Centred(double mass, double[] gap) {}

    private final double[] score;
    private final List<Centred> choices = new ArrayList<>();
    private double value;

    ListedSets(int columns) {
        score = new double[columns];
    }

    void observe(double times, Choice chosen) {
        value += times * chosen.logWeight;
        Arrays.setAll(score, j -> score[j] + times * chosen.z[j]);
    }

    void addSet(double times, List<Choice> set) {
        double top = set.stream().mapToDouble(Choice::logWeight).max().orElseThrow();
        double log = top
                + Math.log(set.stream()
                        .mapToDouble(c -> Math.exp(c.logWeight - top))
                        .sum());
        double[] mean = new double[score.length];
        for (Choice choice : set) {
            double share = Math.exp(choice.logWeight - log);
            Arrays.setAll(mean, j -> mean[j] + share * choice.z[j]);
        }
        observe(-times, new Choice(log, mean));
        for (Choice choice : set) {
            double[] gap = new double[mean.length];
            Arrays.setAll(gap, j -> choice.z[j] - mean[j]);
            choices.add(new Centred(times * Math.exp(choice.logWeight - log), gap));
        }
    }

    private double[][] information() {
        double[][] sum = new double[score.length][score.length];
        for (Centred choice : choices) {
            for (int j = 0; j < sum.length; j++) {
                for (int k = 0; k < sum.length; k++) {
                    sum[j][k] += choice.mass * choice.gap[j] * choice.gap[k];
                }
            }
        }
        return sum;
    }

    /** ½ Σ m p (C'I⁻¹C) C, with C a centred choice. */
    private double[] jeffreys() {
        double[][] inverse = Fits.inverse(information());
        double[] sum = new double[score.length];
        for (Centred choice : choices) {
            double square = 0;
            for (int j = 0; j < sum.length; j++) {
                for (int k = 0; k < sum.length; k++) {
                    square += choice.gap[j] * inverse[j][k] * choice.gap[k];
                }
            }
            for (int j = 0; j < sum.length; j++) {
                sum[j] += choice.mass * square * choice.gap[j] / 2;
            }
        }
        return sum;
    }

    void assertDerivatives(Likelihood model, double[] beta) {
        Expansion found = Fits.at(model, beta);
        Fits.assertClose(Fits.of(found.value()), Fits.of(value), TOLERANCE);
        Fits.assertClose(Fits.perCoefficient(model, found.gradient()), score, TOLERANCE);
        double[][] wanted = information();
        for (int j = 0; j < beta.length; j++) {
            Fits.assertClose(Fits.perCoefficient(model, found.times(Fits.axes(model)[j])), wanted[j], TOLERANCE);
        }
    }

    void assertJeffreysSlope(Likelihood model, double[] beta) {
        Fits.assertClose(
                Fits.perCoefficient(
                        model, Fits.at(model, beta).jeffreys().orElseThrow().gradient()),
                jeffreys(),
                TOLERANCE);
    }
}
