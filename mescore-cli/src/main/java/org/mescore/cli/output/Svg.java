package org.mescore.cli.output;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mescore.api.Wording;

/** Draws a {@link Chart}. */
final class Svg {
    /** Okabe and Ito's colours, which most colour-blind readers can tell apart; dashes tell the rest. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444");

    private static final int ROW = 20;
    private static final int CHARACTER = 7;
    private static final int LABEL_LENGTH = 26;

    private final Chart chart;
    private final StringBuilder out = new StringBuilder();
    private final List<String> series;
    private final double width;
    private final double bottom;
    private final Axis x;
    private final Axis y;

    private Svg(Chart chart) {
        this.chart = chart;
        series = chart.marks.stream().map(Chart.Mark::series).distinct().toList();
        width = chart.wide ? 1060 : 520;
        bottom = 10 + (chart.spans.isEmpty() ? 230 : ROW * chart.spans.size());
        double left = 16
                + (chart.spans.isEmpty()
                        ? 52
                        : CHARACTER
                                * chart.spans.stream()
                                        .mapToInt(span -> clip(span.label()).length())
                                        .max()
                                        .orElse(0));
        x = Axis.of(
                Stream.of(
                                chart.marks.stream().mapToDouble(Chart.Mark::x),
                                DoubleStream.of(chart.ruleX),
                                chart.spans.stream()
                                        .flatMapToDouble(s -> DoubleStream.of(s.value(), s.lower(), s.upper())))
                        .flatMapToDouble(s -> s),
                left,
                width - 16,
                false);
        y = Axis.of(
                DoubleStream.concat(
                        chart.marks.stream().flatMapToDouble(m -> DoubleStream.of(m.y(), m.end())),
                        DoubleStream.of(chart.ruleY)),
                bottom,
                10,
                chart.logarithmic);
    }

    static String of(Chart chart) {
        return new Svg(chart).draw();
    }

    private String draw() {
        axes();
        IntStream.range(0, chart.spans.size()).forEach(k -> span(chart.spans.get(k), 10 + ROW * (k + 0.5)));
        IntStream.range(0, series.size()).forEach(this::series);
        double height = legend();
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"" + HtmlPage.escape(chart.title)
                + "\" viewBox=\"0 0 " + px(width) + " " + px(height) + "\" font-size=\"12\">" + out + "</svg>";
    }

    private void axes() {
        for (double tick : chart.wide ? List.<Double>of() : x.ticks(chart.wholeSteps ? 1 : 0)) {
            stroke(x.at(tick), 10, x.at(tick), bottom, "#e6e6e6", "");
            text(x.at(tick), bottom + 16, "middle", label(tick), "");
        }
        for (double tick : chart.spans.isEmpty() ? y.ticks(0) : List.<Double>of()) {
            stroke(x.from(), y.at(tick), x.to(), y.at(tick), "#e6e6e6", "");
            text(x.from() - 6, y.at(tick) + 4, "end", label(tick), "");
        }
        stroke(x.from(), bottom, x.to(), bottom, "#777777", "");
        text((x.from() + x.to()) / 2, bottom + 34, "middle", chart.xLabel, "");
        text(-(bottom + 10) / 2, 13, "middle", chart.yLabel, " transform=\"rotate(-90)\"");
        String dashed = " stroke-dasharray=\"4 3\"";
        if (!Double.isNaN(chart.ruleX)) {
            stroke(x.at(chart.ruleX), 10, x.at(chart.ruleX), bottom, "#777777", dashed);
        }
        if (!Double.isNaN(chart.ruleY)) {
            stroke(x.from(), y.at(chart.ruleY), x.to(), y.at(chart.ruleY), "#777777", dashed);
        }
    }

    private void span(Chart.Span span, double at) {
        text(x.from() - 8, at + 4, "end", clip(span.label()), "");
        if (!Double.isNaN(span.lower()) && !Double.isNaN(span.upper())) {
            stroke(x.at(span.lower()), at, x.at(span.upper()), at, COLOURS.get(0), " stroke-width=\"2\"");
        }
        if (span.word().isEmpty()) {
            circle(x.at(span.value()), at, 3.5, COLOURS.get(0));
        } else {
            boolean right = span.word().startsWith("+");
            text(
                    right ? x.to() : x.from() + 4,
                    at - (Double.isNaN(span.lower()) ? -4 : 3),
                    right ? "end" : "start",
                    span.word(),
                    " fill=\"" + COLOURS.get(1) + "\" font-weight=\"bold\"");
        }
    }

    private void series(int k) {
        String colour = colour(k);
        List<Chart.Mark> marks = chart.marks.stream()
                .filter(mark -> mark.series().equals(series.get(k)))
                .sorted(Comparator.comparingDouble(Chart.Mark::x))
                .toList();
        List<Chart.Mark> joined =
                marks.stream().filter(mark -> mark.shape() == Chart.Shape.LINE).toList();
        out.append(joined.stream()
                .map(mark -> px(x.at(mark.x())) + "," + px(y.at(mark.y())))
                .collect(Collectors.joining(
                        " ", "<polyline fill=\"none\" stroke=\"" + colour + "\"" + pattern(k) + " points=\"", "\"/>")));
        Set<List<Long>> drawn = new HashSet<>();
        for (Chart.Mark mark : marks) {
            if (mark.shape() == Chart.Shape.WHISKER) {
                stroke(
                        x.at(mark.x()),
                        y.at(mark.y()),
                        x.at(mark.x()),
                        y.at(mark.end()),
                        colour,
                        " stroke-width=\"1.5\"");
            } else if ((mark.shape() == Chart.Shape.DOT || joined.size() <= 40)
                    && drawn.add(List.of(Math.round(x.at(mark.x()) / 2), Math.round(y.at(mark.y()) / 2)))) {
                circle(x.at(mark.x()), y.at(mark.y()), 2.5, colour);
            }
        }
        double left = x.at(marks.get(0).x());
        double right = x.at(marks.get(marks.size() - 1).x());
        if (!chart.legend && right - left + 4 >= CHARACTER * series.get(k).length()) {
            text((left + right) / 2, bottom + 16, "middle", series.get(k), "");
        }
    }

    /** Draws the key, and returns the height of the whole. */
    private double legend() {
        double left = x.from();
        double top = bottom + 42;
        boolean any = false;
        for (int k = 0; k < series.size() && chart.legend; k++) {
            String name = clip(series.get(k));
            double length = 34 + CHARACTER * name.length();
            if (!name.isEmpty()) {
                top += !any || left + length > width ? 16 : 0;
                left = left + length > width ? x.from() : left;
                stroke(left, top - 4, left + 18, top - 4, colour(k), pattern(k));
                text(left + 22, top, "start", name, "");
                left += length;
                any = true;
            }
        }
        return top + 6;
    }

    private String colour(int k) {
        return COLOURS.get(k % (chart.legend ? COLOURS.size() : 2));
    }

    private static String pattern(int k) {
        return " stroke-width=\"2\"" + (k >= COLOURS.size() ? " stroke-dasharray=\"5 3\"" : "");
    }

    private void stroke(double x1, double y1, double x2, double y2, String colour, String more) {
        out.append("<path d=\"M" + px(x1) + " " + px(y1) + "L" + px(x2) + " " + px(y2) + "\" stroke=\"" + colour + "\""
                + more + "/>");
    }

    private void circle(double cx, double cy, double radius, String colour) {
        out.append("<circle cx=\"" + px(cx) + "\" cy=\"" + px(cy) + "\" r=\"" + px(radius) + "\" fill=\"" + colour
                + "\"/>");
    }

    private void text(double left, double top, String anchor, String text, String more) {
        out.append("<text x=\"" + px(left) + "\" y=\"" + px(top) + "\" text-anchor=\"" + anchor + "\"" + more + ">"
                + HtmlPage.escape(text) + "</text>");
    }

    private static String px(double value) {
        return Wording.exact(Math.round(value * 10) / 10.0);
    }

    private static String label(double tick) {
        return Wording.rounded(tick, 6)
                .replaceFirst("(\\.\\d*?)0+(e|$)", "$1$2")
                .replaceFirst("\\.(e|$)", "$1");
    }

    private static String clip(String label) {
        return label.codePointCount(0, label.length()) <= LABEL_LENGTH
                ? label
                : label.substring(0, label.offsetByCodePoints(0, LABEL_LENGTH - 3)) + "...";
    }
}
