package org.mescore.firth;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Request;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Dense;
import org.mescore.core.kit.Information;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Newton;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inference;
import org.mescore.core.model.JeffreysSearch;
import org.mescore.core.model.Likelihood;

/** The log-likelihood plus the logarithm of Jeffreys' prior, l + ½ log det I, in working coordinates. */
record Jeffreys(Likelihood likelihood, boolean rough) implements Objective<Jeffreys.Point> {
    Jeffreys(Likelihood likelihood) {
        this(likelihood, false);
    }

    /** The objective whose slope may have only seven digits, if its evaluations are costly. */
    static Jeffreys quick(Likelihood likelihood) {
        return new Jeffreys(likelihood, Inference.isCostly(likelihood));
    }

    /** With this many rows for each column, the adjustment is small enough for the first steps to do without it. */
    private static final int ROWS_PER_COLUMN = 15;

    private static final int MAX_PLAIN_STEPS = 8;

    /** The differencing step in standard errors, at which rounding and curvature both leave errors near 1e-10. */
    private static final double PROBE = 2e-5;

    @Override
    public Point at(double[] gamma) {
        return new Point(likelihood, likelihood.at(gamma), rough);
    }

    /** The same objective with equal rows as one, where that is quicker. */
    Optional<Jeffreys> merged() {
        return JeffreysSearch.of(likelihood).merged().map(Jeffreys::new);
    }

    /** The same objective, in the form that is quickest near one of its points. */
    Objective<Point> near(Point point) {
        return point.likelihood().vicinity().map(this::over).orElse(this);
    }

    private Objective<Point> over(Objective<Expansion> plain) {
        return gamma -> new Point(likelihood, plain.at(gamma), rough);
    }

    Optimum<Point> maximize(Request request) {
        Inference inference = Inference.of(likelihood, request);
        Monitor<Approximation> trace = inference.trace();
        if (inference.warmStart().isPresent() || likelihood.units() < (long) ROWS_PER_COLUMN * likelihood.size()) {
            double[] start = inference.start();
            return inference.maximize(this, start, at(start));
        }
        Objective<Point> climb = over(JeffreysSearch.of(likelihood).forOneClimb());
        Optional<Optimum<?>> close = JeffreysSearch.of(likelihood).approachJeffreys(trace);
        if (close.isPresent() && close.get().converged()) {
            // Where the objective may have several maxima, a short cut must not decide which one is reached.
            Point start = climb.at(close.get().point());
            if (Double.isFinite(start.value()) && start.penalty().isConcave()) {
                return inference
                        .maximize(climb, start.point(), start)
                        .after(close.get().iterations());
            }
        }
        Optimum<Expansion> near = plainSteps(likelihood, trace);
        Point start = new Point(likelihood, near.local(), rough);
        if (!Double.isFinite(start.value())) {
            return Newton.maximize(this, likelihood.origin(), trace::stops);
        }
        return inference.maximize(climb, near.point(), start).after(near.iterations());
    }

    /**
     * Plain likelihood steps need no leverages. They end within about a standard error of where maximum likelihood is
     * heading, which on separated data is long before any coefficient is large.
     */
    static Optimum<Expansion> plainSteps(Likelihood likelihood, Monitor<Approximation> trace) {
        return Newton.maximize(
                likelihood,
                likelihood.origin(),
                (iteration, point, local, step, distance) -> iteration == MAX_PLAIN_STEPS
                        || distance * distance < likelihood.size()
                        || trace.stops(iteration, point, local, step, distance));
    }

    /** The slope of ½ log det I at one of a model's expansions, by central differences. */
    static Expansion.Penalty differences(Objective<Expansion> model, Expansion at) {
        double[][] axes = Dense.identity(at.point().length);
        double[] slopes = new double[axes.length];

        for (int j = 0; j < axes.length; j++) {
            // Along the factor's own directions, a step means the same however the coordinates are correlated.
            double[] direction = at.metric().shrink(axes[j]);
            double h = PROBE / Math.max(1, Dense.maxAbs(direction) / (1 + Dense.maxAbs(at.point())));
            slopes[j] = (model.at(Dense.plus(at.point(), h, direction)).metric().logDeterminant()
                            - model.at(Dense.plus(at.point(), -h, direction))
                                    .metric()
                                    .logDeterminant())
                    / (4 * h);
        }
        double[] gradient = new double[axes.length];
        Arrays.setAll(gradient, j -> Dense.dot(at.metric().stretch(axes[j]), slopes));
        return new Expansion.Penalty(gradient, false, true);
    }

    /** The objective near one point. Its value costs one pass and its gradient another. */
    static final class Point implements Expansion {
        private final Likelihood model;
        private final Expansion plain;
        private final double value;
        private final boolean rough;
        private volatile @Nullable Penalty penalty;
        private volatile boolean differenced;

        Point(Likelihood model, Expansion plain) {
            this(model, plain, false);
        }

        private Point(Likelihood model, Expansion plain, boolean rough) {
            this.rough = rough;
            this.model = model;
            this.plain = plain;
            value = Double.isFinite(plain.value())
                    ? plain.value() + plain.metric().logDeterminant() / 2
                    : plain.value();
        }

        /** Whether the model leaves the penalty's slope to differences. */
        boolean isDifferenced() {
            penalty();
            return differenced;
        }

        Penalty penalty() {
            Penalty known = penalty;
            if (known == null) {
                Optional<Penalty> own = rough ? plain.roughJeffreys() : plain.jeffreys();
                differenced = own.isEmpty();
                known = own.orElseGet(() -> differences(model, plain));
                penalty = known;
            }
            return known;
        }

        @Override
        public double value() {
            return value;
        }

        @Override
        public double[] gradient() {
            return Dense.plus(plain.gradient(), 1, penalty().gradient());
        }

        @Override
        public Information metric() {
            return plain.metric();
        }

        @Override
        public double[] point() {
            return plain.point();
        }

        @Override
        public double[][] information() {
            return plain.information();
        }

        @Override
        public Expansion likelihood() {
            return plain;
        }
    }
}
