package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** A small chart: named series on two axes, or labelled rows on one. Marks that are not finite are left out. */
public final class Chart {
    /** How a mark is drawn. */
    enum Shape {
        /** A dot, joined to its neighbours in the series. */
        LINE,
        DOT,
        /** A level that holds until the series' next one. */
        STEP,
        /** A vertical stroke from y to {@code end}. */
        WHISKER,
        /** A shaded stretch from y to {@code end}, joined to its neighbours. */
        BAND,
        /** A circle around a dot. */
        RING
    }

    record Mark(Shape shape, String series, double x, double y, double end) {}

    /** A labelled interval, with a word in place of a missing estimate, and perhaps its figures in writing. */
    record Span(String label, double value, double lower, double upper, String word, String figures) {}

    final String title;
    final String xLabel;
    final String yLabel;
    final List<Mark> marks = new ArrayList<>();
    final List<Mark> labels = new ArrayList<>();
    final List<Span> spans = new ArrayList<>();
    double ruleX = Double.NaN;
    double ruleY = Double.NaN;
    boolean logarithmic;
    boolean ratios;
    List<String> xNames = List.of();
    List<String> yNames = List.of();
    boolean wholeSteps;
    boolean wide;
    boolean legend = true;
    boolean chances;

    /** For each series, its number at risk at a time. */
    final Map<String, DoubleUnaryOperator> atRisk = new LinkedHashMap<>();

    public Chart(String title, String xLabel, String yLabel) {
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    public Chart line(String series, double x, double y) {
        return add(new Mark(Shape.LINE, series, x, y, y));
    }

    public Chart dot(String series, double x, double y) {
        return add(new Mark(Shape.DOT, series, x, y, y));
    }

    public Chart whisker(String series, double x, double from, double to) {
        return add(new Mark(Shape.WHISKER, series, x, from, to));
    }

    private Chart add(Mark mark) {
        if (Double.isFinite(mark.x + mark.y + mark.end) && (!logarithmic || Math.min(mark.y, mark.end) > 0)) {
            marks.add(mark);
        }
        return this;
    }

    public Chart row(String label, double value, double lower, double upper, String word) {
        if (!Double.isNaN(value) || !word.isEmpty()) {
            spans.add(new Span(label, value, lower, upper, word, ""));
        }
        return this;
    }

    /** A row of a forest plot. With no value and no word it is a heading. */
    Chart row(String label, double value, double lower, double upper, String word, String figures) {
        spans.add(new Span(label, value, lower, upper, word, figures));
        wide = true;
        return this;
    }

    Chart step(String series, double x, double y) {
        return add(new Mark(Shape.STEP, series, x, y, y));
    }

    /** Shows the vertical axis from 0 to 1, whatever the marks. */
    Chart ofChances() {
        chances = true;
        return this;
    }

    /** Writes a series' number at risk below each tick. */
    Chart atRisk(String series, DoubleUnaryOperator count) {
        atRisk.put(series, count);
        return this;
    }

    Chart band(String series, double x, double from, double to) {
        return add(new Mark(Shape.BAND, series, x, from, to));
    }

    /** Writes a text beside a point. */
    Chart label(String text, double x, double y) {
        labels.add(new Mark(Shape.DOT, text, x, y, y));
        return this;
    }

    Chart ring(String series, double x, double y) {
        return add(new Mark(Shape.RING, series, x, y, y));
    }

    /** Puts the horizontal axis on a log scale. */
    Chart ofRatios() {
        ratios = true;
        return this;
    }

    /** Names the places 0, 1, 2 and so on of each axis; an empty list leaves its numbers. */
    Chart named(List<String> across, List<String> up) {
        xNames = across;
        yNames = up;
        return this;
    }

    public Chart verticalRule(double x) {
        ruleX = x;
        return this;
    }

    public Chart horizontalRule(double y) {
        ruleY = y;
        return this;
    }

    /** Puts the vertical axis on a log scale. */
    public Chart logarithmic() {
        logarithmic = true;
        return this;
    }

    /** Keeps the horizontal ticks on whole numbers. */
    public Chart wholeSteps() {
        wholeSteps = true;
        return this;
    }

    /** Takes the page's full width, with series told apart by two colours in turn and named along the axis. */
    public Chart panorama() {
        wide = true;
        legend = false;
        return this;
    }

    boolean isEmpty() {
        return marks.isEmpty() && spans.isEmpty();
    }
}
