package org.mescore.maxent;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mescore.api.InputException;
import org.mescore.api.Interval;
import org.mescore.api.Option;
import org.mescore.api.Parameter;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Wording;
import org.mescore.core.kit.Dense;

/** Each parameter's support, from the options or else from the problem's spans. */
final class Supports {
    private static final int DEFAULT_POINTS = 7;
    private static final int MAX_POINTS = 10_000;

    static final Option<double[]> POINTS = Option.of(
                    "support",
                    "The support points. Unless given, " + DEFAULT_POINTS
                            + " points over a range that the data suggest.",
                    "LO:HI:K or a rising list of points, with 2 to " + MAX_POINTS + " points",
                    Supports::points)
            .perTerm();
    static final Option<double[]> PRIOR = Option.of(
                    "prior",
                    "Prior weights of the support points. Equal unless given.",
                    "a list of at least 2 positive weights",
                    text -> Optional.of(numbers(text, ","))
                            .filter(w -> w.length > 1 && Arrays.stream(w).allMatch(x -> x > 0 && Double.isFinite(x))))
            .perTerm();

    private Supports() {}

    private static double[] numbers(String text, String separator) {
        return Arrays.stream(text.split(separator, -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static Optional<double[]> points(String text) {
        double[] points = numbers(text, text.contains(":") ? ":" : ",");
        if (text.contains(":")) {
            boolean range = points.length == 3
                    && points[2] == Math.rint(points[2])
                    && points[2] >= 2
                    && points[2] <= MAX_POINTS;
            points = range ? spaced(points[0], points[1], (int) points[2]) : new double[0];
        }
        boolean valid = points.length >= 2
                && points.length <= MAX_POINTS
                && Double.isFinite(points[points.length - 1] - points[0]);
        for (int k = 1; k < points.length; k++) {
            valid &= points[k] > points[k - 1];
        }
        return valid ? Optional.of(points) : Optional.empty();
    }

    private static double[] spaced(double low, double high, int count) {
        double[] points = new double[count];
        Arrays.setAll(points, k -> (low * (count - 1 - k) + high * k) / (count - 1));
        points[0] = low;
        points[count - 1] = high;
        return points;
    }

    static List<Support> of(Problem problem, Request request) {
        return problem.parameters().stream()
                .map(parameter -> of(parameter, request))
                .toList();
    }

    private static Support of(Parameter parameter, Request request) {
        String name = parameter.name();
        Optional<double[]> prior = request.find(PRIOR, name);
        double[] points = request.find(POINTS, name).orElseGet(() -> {
            Interval span = Double.isFinite(parameter.span().length()) ? parameter.span() : parameter.domain();
            if (!Double.isFinite(span.length()) || span.length() == 0) {
                throw new InputException(
                        "Parameter " + name + " needs a support; set support or support." + name + " to LO:HI:K.");
            }
            return spaced(
                    span.lower(),
                    span.upper(),
                    prior.map(weights -> weights.length).orElse(DEFAULT_POINTS));
        });
        Interval domain = parameter.domain();
        if (points[0] < domain.lower() || points[points.length - 1] > domain.upper()) {
            throw new InputException("The support of " + name + " must lie between " + Wording.brief(domain.lower())
                    + " and " + Wording.brief(domain.upper()) + ".");
        }
        double[] weights = prior.orElseGet(() -> Dense.filled(points.length, 1));
        if (weights.length != points.length) {
            throw new InputException("The prior of " + name + " has " + weights.length
                    + " weights, but its support has " + points.length + " points.");
        }
        return new Support(points, weights);
    }
}
