package org.mescore.cli.output;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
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
    private static final int LINE = 13;

    /** A label is broken into lines of so many characters, and cut after {@link #MAX_LINES}. */
    private static final int LABEL_LENGTH = 26;

    private static final int MAX_LINES = 3;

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
        width = chart.wide ? 760 : 520;
        bottom = 10
                + (chart.spans.isEmpty()
                        ? 230
                        : chart.spans.stream().mapToInt(Svg::height).sum());
        double left = chart.spans.isEmpty()
                ? 30
                        + Math.max(
                                38,
                                widest(Stream.concat(chart.yNames.stream(), chart.atRisk.keySet().stream())
                                        .map(name -> clip(name, 14))))
                : 16 + widest(chart.spans.stream().flatMap(span -> lines(span.label()).stream()));
        x = Axis.of(
                Stream.of(
                                chart.marks.stream().mapToDouble(Chart.Mark::x),
                                DoubleStream.of(chart.ruleX),
                                ends(chart.xNames),
                                chart.spans.stream()
                                        .flatMapToDouble(s -> DoubleStream.of(s.value(), s.lower(), s.upper())))
                        .flatMapToDouble(s -> s),
                left,
                width - 16 - widest(chart.spans.stream().map(Chart.Span::figures)),
                chart.ratios);
        y = Axis.of(
                Stream.of(
                                chart.marks.stream().flatMapToDouble(m -> DoubleStream.of(m.y(), m.end())),
                                DoubleStream.of(chart.ruleY),
                                chart.chances ? DoubleStream.of(0, 1) : DoubleStream.empty(),
                                ends(chart.yNames))
                        .flatMapToDouble(s -> s),
                bottom,
                10,
                chart.logarithmic);
    }

    private static DoubleStream ends(List<String> names) {
        return names.isEmpty() ? DoubleStream.empty() : DoubleStream.of(-0.4, names.size() - 0.6);
    }

    private static int widest(Stream<String> texts) {
        return CHARACTER * texts.mapToInt(String::length).max().orElse(0);
    }

    private static int height(Chart.Span span) {
        return ROW + LINE * (lines(span.label()).size() - 1);
    }

    private static List<String> lines(String label) {
        int[] signs = clip(label, MAX_LINES * LABEL_LENGTH).codePoints().toArray();
        return IntStream.range(0, Math.max(1, (signs.length + LABEL_LENGTH - 1) / LABEL_LENGTH))
                .mapToObj(k ->
                        new String(signs, k * LABEL_LENGTH, Math.min(LABEL_LENGTH, signs.length - k * LABEL_LENGTH)))
                .toList();
    }

    static String of(Chart chart) {
        return new Svg(chart).draw();
    }

    private String draw() {
        axes();
        double top = 10;
        for (Chart.Span span : chart.spans) {
            span(span, top + height(span) / 2.0);
            top += height(span);
        }
        IntStream.range(0, series.size()).forEach(this::series);
        for (Chart.Mark label : chart.labels) {
            boolean left = x.at(label.x()) > 0.85 * width;
            text(
                    x.at(label.x()) + (left ? -6 : 6),
                    y.at(label.y()) + 4,
                    left ? "end" : "start",
                    clip(label.series(), 18),
                    "");
        }
        double height = chart.atRisk.isEmpty() ? legend() : numbersAtRisk();
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"" + HtmlPage.escape(chart.title)
                + "\" viewBox=\"0 0 " + px(width) + " " + px(height) + "\" font-size=\"12\">" + out + "</svg>";
    }

    private void axes() {
        for (double tick : chart.legend ? ticks(x, chart.xNames, chart.wholeSteps ? 1 : 0) : List.<Double>of()) {
            stroke(x.at(tick), 10, x.at(tick), bottom, "#e6e6e6", "");
            text(
                    x.at(tick),
                    bottom + 16,
                    "middle",
                    chart.xNames.isEmpty()
                            ? label(tick)
                            : clip(chart.xNames.get((int) tick), (int)
                                    Math.max(4, (x.to() - x.from()) / chart.xNames.size() / CHARACTER)),
                    "");
        }
        for (double tick : chart.spans.isEmpty() ? ticks(y, chart.yNames, 0) : List.<Double>of()) {
            stroke(x.from(), y.at(tick), x.to(), y.at(tick), "#e6e6e6", "");
            text(
                    x.from() - 6,
                    y.at(tick) + 4,
                    "end",
                    chart.yNames.isEmpty() ? label(tick) : clip(chart.yNames.get((int) tick), 14),
                    "");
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

    private static List<Double> ticks(Axis axis, List<String> names, double least) {
        return names.isEmpty()
                ? axis.ticks(least)
                : IntStream.range(0, names.size()).asDoubleStream().boxed().toList();
    }

    private void span(Chart.Span span, double at) {
        List<String> lines = lines(span.label().strip());
        boolean heading = Double.isNaN(span.value()) && span.word().isEmpty();
        for (int k = 0; k < lines.size(); k++) {
            double base = at + 4 + LINE * (k - (lines.size() - 1) / 2.0);
            if (chart.wide) {
                text(
                        span.label().startsWith(" ") ? 14 : 2,
                        base,
                        "start",
                        lines.get(k),
                        span.label().startsWith(" ") ? "" : " font-weight=\"600\"");
            } else {
                text(x.from() - 8, base, "end", lines.get(k), "");
            }
        }
        text(width - 2, at + 4, "end", span.figures(), "");
        if (heading) {
            return;
        }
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
        List<Chart.Mark> band =
                marks.stream().filter(mark -> mark.shape() == Chart.Shape.BAND).toList();
        if (!band.isEmpty()) {
            out.append(IntStream.range(0, 2 * band.size())
                    .mapToObj(i -> {
                        Chart.Mark mark = band.get(i < band.size() ? i : 2 * band.size() - 1 - i);
                        return px(x.at(mark.x())) + "," + px(y.at(i < band.size() ? mark.y() : mark.end()));
                    })
                    .collect(Collectors.joining(
                            " ", "<polygon fill=\"" + colour + "\" fill-opacity=\"0.18\" points=\"", "\"/>")));
        }
        List<Chart.Mark> steps =
                marks.stream().filter(mark -> mark.shape() == Chart.Shape.STEP).toList();
        // Of many steps, those that fall on the same point of the page are drawn once.
        Stream<String> corners = IntStream.range(1, 2 * steps.size())
                .mapToObj(i -> px(x.at(steps.get(i / 2).x())) + ","
                        + px(y.at(steps.get((i - 1) / 2).y())))
                .distinct();
        out.append(Stream.concat(joined.stream().map(mark -> px(x.at(mark.x())) + "," + px(y.at(mark.y()))), corners)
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
            } else if (mark.shape() != Chart.Shape.BAND
                    && mark.shape() != Chart.Shape.STEP
                    && (mark.shape() != Chart.Shape.LINE || joined.size() <= 40)
                    && drawn.add(List.of(Math.round(x.at(mark.x()) / 2), Math.round(y.at(mark.y()) / 2)))) {
                point(mark.shape(), x.at(mark.x()), y.at(mark.y()), colour);
            }
        }
        double left = x.at(marks.get(0).x());
        double right = x.at(marks.get(marks.size() - 1).x());
        if (!chart.legend && right - left + 4 >= CHARACTER * series.get(k).length()) {
            text((left + right) / 2, bottom + 16, "middle", series.get(k), "");
        }
    }

    /** Writes the numbers at risk, which serve as the key, and returns the height of the whole. */
    private double numbersAtRisk() {
        double top = bottom + 48;
        text(2, top, "start", "At risk", " font-weight=\"600\"");
        for (Map.Entry<String, DoubleUnaryOperator> row : chart.atRisk.entrySet()) {
            int k = Math.max(0, series.indexOf(row.getKey()));
            top += 16;
            stroke(2, top - 4, 16, top - 4, colour(k), pattern(k));
            text(20, top, "start", clip(row.getKey(), 14), "");
            for (double tick : x.ticks(0)) {
                text(
                        x.at(tick),
                        top,
                        "middle",
                        Long.toString(Math.round(row.getValue().applyAsDouble(tick))),
                        "");
            }
        }
        return top + 6;
    }

    /** Draws the key, and returns the height of the whole. */
    private double legend() {
        double left = x.from();
        double top = bottom + 42;
        boolean any = false;
        for (int k = 0; k < series.size() && chart.legend; k++) {
            String name = clip(series.get(k), 58);
            String own = series.get(k);
            Chart.Shape shape = chart.marks.stream()
                    .filter(mark -> mark.series().equals(own))
                    .findFirst()
                    .orElseThrow()
                    .shape();
            double length = 34 + CHARACTER * name.length();
            if (!name.isEmpty()) {
                top += !any || left + length > width ? 16 : 0;
                left = left + length > width ? x.from() : left;
                if (shape == Chart.Shape.DOT || shape == Chart.Shape.RING) {
                    point(shape, left + 12, top - 4, colour(k));
                } else {
                    stroke(left, top - 4, left + 18, top - 4, colour(k), pattern(k));
                }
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

    private void point(Chart.Shape shape, double cx, double cy, String colour) {
        if (shape == Chart.Shape.RING) {
            out.append("<circle cx=\"" + px(cx) + "\" cy=\"" + px(cy)
                    + "\" r=\"5\" fill=\"none\" stroke=\"#333333\" stroke-width=\"0.7\"/>");
        } else {
            circle(cx, cy, 2.5, colour);
        }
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

    private static String clip(String label, int length) {
        return label.codePointCount(0, label.length()) <= length
                ? label
                : label.substring(0, label.offsetByCodePoints(0, length - 3)) + "...";
    }
}
