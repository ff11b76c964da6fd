package org.mescore.analysis.internal.simulate;

import org.mescore.analysis.Method;
import org.mescore.analysis.internal.fit.Methods;
import org.mescore.api.Status;
import org.mescore.core.kit.Dense;

/** One method's errors so far, pooled over all coefficients and over the replicates in which all are finite. */
public final class ErrorSums {
    private final Method method;
    private long used;
    private long notConverged;
    private long infinite;
    private double count;
    private double sum;
    private double squares;
    private double relative;
    private double above;
    private double below;

    ErrorSums(Method method) {
        this.method = method;
    }

    void add(Methods.Attempt attempt, double[] beta, int copies) {
        notConverged += attempt.fit().status() == Status.CONVERGED ? 0 : copies;
        infinite += attempt.isInfinite() ? copies : 0;
        double[] errors = Dense.plus(attempt.fit().estimates(), -1, beta);
        if (attempt.fit().status() == Status.CONVERGED && Dense.isFinite(errors)) {
            used += copies;
            for (int j = 0; j < errors.length; j++) {
                count += copies;
                sum += copies * errors[j];
                squares += copies * errors[j] * errors[j];
                relative += copies * errors[j] / Math.abs(beta[j]);
                above += errors[j] > 0 ? copies : 0;
                below += errors[j] < 0 ? copies : 0;
            }
        }
    }

    void add(ErrorSums other) {
        used += other.used;
        notConverged += other.notConverged;
        infinite += other.infinite;
        count += other.count;
        sum += other.sum;
        squares += other.squares;
        relative += other.relative;
        above += other.above;
        below += other.below;
    }

    public Method method() {
        return method;
    }

    public long used() {
        return used;
    }

    public long notConverged() {
        return notConverged;
    }

    public long noFiniteEstimate() {
        return infinite;
    }

    public double bias() {
        return sum / count;
    }

    public double variance() {
        return mse() - bias() * bias();
    }

    public double mse() {
        return squares / count;
    }

    public double relativeBias() {
        return relative / count;
    }

    public double overEstimationRatio() {
        return above / below;
    }
}
