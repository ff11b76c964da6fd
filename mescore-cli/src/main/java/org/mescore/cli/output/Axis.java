package org.mescore.cli.output;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Maps values to pixels, over a range that holds them with a margin. */
record Axis(double low, double high, double from, double to, boolean logarithmic) {
    static Axis of(DoubleStream values, double from, double to, boolean logarithmic) {
        DoubleSummaryStatistics range = values.map(v -> logarithmic ? Math.log10(v) : v)
                .filter(Double::isFinite)
                .summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 0 : range.getMax();
        double margin = high - low > 1e-9 * Math.abs(high) ? (high - low) / 20 : low == 0 ? 1 : Math.abs(low) / 10;
        return new Axis(low - margin, high + margin, from, to, logarithmic);
    }

    /** The pixel of a value; one past an end lands on that end. */
    double at(double value) {
        double share = ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
        return from + (to - from) * Math.max(0, Math.min(1, share));
    }

    /** About five round values, no closer than {@code least}. */
    List<Double> ticks(double least) {
        if (logarithmic && high - low > 0.7) {
            double[] factors = high - low > 2.5 ? new double[] {1} : new double[] {1, 2, 5};
            int stride = (int) Math.ceil((high - low) / 8);
            return IntStream.rangeClosed((int) Math.floor(low), (int) high + 1)
                    .filter(k -> k % stride == 0)
                    .boxed()
                    .flatMap(k -> Arrays.stream(factors).mapToObj(f -> f * Math.pow(10, k)))
                    .filter(v -> Math.log10(v) >= low && Math.log10(v) <= high)
                    .toList();
        }
        double first = logarithmic ? Math.pow(10, low) : low;
        double last = logarithmic ? Math.pow(10, high) : high;
        double rough = Math.max(least, (last - first) / 7);
        double unit = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = unit
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(f -> f * unit >= rough)
                        .findFirst()
                        .orElse(10);
        return LongStream.rangeClosed((long) Math.ceil(first / step), (long) Math.floor(last / step))
                .mapToObj(k -> k * step)
                .toList();
    }
}
