package org.mescore.data.internal.basis;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mescore.core.kit.Dense;
import org.mescore.data.internal.column.TextColumn;
import org.mescore.data.internal.formula.Arguments;
import org.mescore.data.internal.formula.Expression;

/** The constants that a formula's calls have learnt from the training rows, by each call's label. */
public final class Learnt {
    private final Map<String, double[]> constants;
    private final boolean learning;

    private Learnt(Map<String, double[]> constants, boolean learning) {
        this.constants = new LinkedHashMap<>(constants);
        this.learning = learning;
    }

    /** Constants that are learnt from the rows on which each call is evaluated earliest. One thread uses them. */
    public static Learnt afresh() {
        return new Learnt(Map.of(), true);
    }

    /** Constants that are fixed. */
    public static Learnt of(Map<String, double[]> constants) {
        return new Learnt(constants, false);
    }

    public Map<String, double[]> constants() {
        return Collections.unmodifiableMap(constants);
    }

    private double[] get(Expression.Call call, double[] x) {
        Arguments arguments = Arguments.of(call);
        if (learning && !constants.containsKey(call.label())) {
            double[] known = Arrays.stream(x).filter(Double::isFinite).toArray();
            if (known.length == 0) {
                throw arguments.refusal("has no finite value to work on");
            }
            double[] found = switch (call.function()) {
                case "ns", "bs" -> Splines.learn(arguments, call.function().equals("ns"), known);
                case "poly" -> Polynomials.learn(arguments, known);
                case "scale" -> moments(arguments, known);
                default -> Bands.learn(arguments, known);
            };
            if (!Dense.isFinite(found)) {
                throw arguments.refusal("cannot be computed on these values");
            }
            constants.put(call.label(), found);
        }
        double[] own = constants.get(call.label());
        boolean whole = own != null
                && Dense.isFinite(own)
                && switch (call.function()) {
                    case "ns", "bs" -> own.length >= 2;
                    case "poly" ->
                        own.length == (arguments.flag("raw", false) ? 0 : 2 * Polynomials.degree(arguments) + 1);
                    case "scale" -> own.length == 2;
                    default -> true;
                };
        if (own == null || !whole) {
            throw arguments.refusal("lacks the constants of its training rows");
        }
        return own;
    }

    /** A centre and a spread. As in R, the spread is taken around the centre, whatever that is. */
    private static double[] moments(Arguments arguments, double[] x) {
        double[] centre = !arguments.isFlag("center")
                ? arguments.numbers("center")
                : new double[] {
                    arguments.flag("center", true) ? Arrays.stream(x).average().orElseThrow() : 0
                };
        double[] spread = !arguments.isFlag("scale")
                ? arguments.numbers("scale")
                : new double[] {
                    arguments.flag("scale", true)
                            ? Math.sqrt(Arrays.stream(x)
                                            .map(value -> Math.pow(value - centre[0], 2))
                                            .sum()
                                    / Math.max(1, x.length - 1))
                            : 1
                };
        if (centre.length != 1
                || spread.length != 1
                || !(spread[0] > 0)
                || (arguments.isFlag("scale") && Arrays.stream(x).allMatch(value -> value == x[0]))) {
            throw arguments.refusal("needs one centre, and a variable that varies or one positive scale");
        }
        return Dense.join(centre, spread);
    }

    /** The number of columns of {@code ns}, {@code bs} or {@code poly}, once its constants are known. */
    public int width(Expression.Call call) {
        double[] own = get(call, new double[0]);
        return call.function().equals("poly")
                ? Polynomials.degree(Arguments.of(call))
                : Splines.width(Arguments.of(call), call.function().equals("ns"), own);
    }

    /** Those columns at some values of the call's variable, as {@code [column][row]}. */
    public double[][] basis(Expression.Call call, double[] x) {
        double[] own = get(call, x);
        return call.function().equals("poly")
                ? Polynomials.columns(Arguments.of(call), own, x)
                : Splines.columns(Arguments.of(call), call.function().equals("ns"), own, x);
    }

    /** The values of {@code scale}. */
    public double[] scaled(Expression.Call call, double[] x) {
        double[] own = get(call, x);
        return Arrays.stream(x).map(value -> (value - own[0]) / own[1]).toArray();
    }

    /** The bands of {@code cut}, empty ones included. */
    public TextColumn bands(Expression.Call call, double[] x) {
        return Bands.column(call.label(), Arguments.of(call), get(call, x), x);
    }
}
