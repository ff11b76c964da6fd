package org.mescore.data.internal.frame;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mescore.core.Link;
import org.mescore.core.model.Description;
import org.mescore.core.model.ModelType;
import org.mescore.data.DataSummary;
import org.mescore.data.TermSummary;
import org.mescore.data.internal.formula.Expression;
import org.mescore.data.internal.formula.Functions;
import org.mescore.data.internal.formula.Sides;
import org.mescore.data.internal.formula.TermWords;

/** The summary of a frame's rows. Safe to share between threads. */
public final class FrameSummary implements DataSummary {
    private static final Pattern TIME = Pattern.compile("(?i).*(time|year|follow.?up).*|pyr?|pt|fu|t");
    private static final Pattern UNIT = Pattern.compile("(?i)(day|week|month|year|yr)s");

    private final ModelFrame frame;
    private final ModelType type;
    private final FrameWords words;
    private final @Nullable String where;
    private final @Nullable Subjects subjects;
    /** The variable whose logarithm is the only offset of counts. */
    private final @Nullable Expression exposure;
    /** The matched sets that lack a case or a control. */
    private final BitSet idle = new BitSet();

    private final Map<List<String>, List<Counts>> counted = new ConcurrentHashMap<>();

    FrameSummary(
            ModelFrame frame,
            ModelType type,
            Roles roles,
            @Nullable String subject,
            Function<String, Optional<String>> labels) {
        this.frame = frame;
        this.type = type;
        words = new FrameWords(frame, labels);
        where = roles.where() == null ? null : roles.where().toString();
        subjects = Subjects.of(frame, subject, roles.cluster()).orElse(null);
        List<Expression> offsets = frame.coding().terms().offsets();
        exposure = offsets.size() == 1 && type.link().equals(Optional.of(Link.LOG))
                ? logged(offsets.get(0)).orElse(null)
                : null;
        if (type.response() == ModelType.Response.SHARE
                && type.description().predicts() == Description.Predicts.RATIO) {
            BitSet controls = new BitSet();
            for (int i = 0; i < frame.rows(); i++) {
                if (frame.count(i) > 0) {
                    idle.set(frame.stratum(i), idle.get(frame.stratum(i)) || frame.response(i) > 0);
                    controls.set(
                            frame.stratum(i), controls.get(frame.stratum(i)) || frame.response(i) < frame.trials(i));
                }
            }
            idle.xor(controls);
        }
    }

    private static Optional<Expression> logged(Expression offset) {
        Expression inner = offset.parts().get(0);
        return (inner instanceof Expression.Labelled ? TermWords.parsed(inner.label()) : Optional.of(inner))
                .filter(own -> Functions.isCall(own, "log") && own.parts().size() == 1)
                .map(own -> own.parts().get(0));
    }

    @Override
    public String outcome() {
        return words.outcome();
    }

    @Override
    public String label(String name) {
        return words.of(name);
    }

    @Override
    public String level(TermSummary term, int row) {
        TermSummary.Row own = term.rows().get(row);
        return term.kind() == TermSummary.Kind.INTERACTION ? words.of(own.level()) : TermWords.level(own.level());
    }

    @Override
    public Counts total() {
        return counted.computeIfAbsent(List.of("", ""), key -> count("", i -> 0, 1))
                .get(0);
    }

    @Override
    public Counts counts(TermSummary term, int row) {
        boolean whole = term.kind() == TermSummary.Kind.NUMBER || term.kind() == TermSummary.Kind.CURVE;
        List<Counts> all = counted.computeIfAbsent(
                List.of(term.outcome(), whole ? "" : term.term()),
                key -> whole ? count(term.outcome(), i -> 0, 1) : byLevel(term));
        return all.get(whole ? 0 : row);
    }

    private List<Counts> byLevel(TermSummary term) {
        List<Coding.Product> products = frame.coding().products().stream()
                .filter(own -> own.term().equals(term.term()))
                .toList();
        Optional<Cells> cells = Cells.of(frame, products.get(0).variables());
        if (term.kind() == TermSummary.Kind.FACTOR) {
            return count(term.outcome(), cells.orElseThrow()::of, term.rows().size());
        }
        return products.stream()
                .map(product -> count(term.outcome(), i -> cells.isEmpty() ? 1 : (int) product.at(frame.values(), i), 2)
                        .get(1))
                .toList();
    }

    /** The counts of groups of rows. Of a response with levels, the events are the rows of one of them. */
    List<Counts> count(String outcome, IntUnaryOperator group, int groups) {
        double[][] sums = new double[groups][3];
        Set<Long> seen = new HashSet<>();
        int[] people = new int[groups];
        int level = frame.levels().indexOf(outcome);
        boolean events = frame.levels().isEmpty()
                ? type.response() != ModelType.Response.NUMBER || exposure != null
                : !outcome.isEmpty();
        for (int i = 0; i < frame.rows(); i++) {
            double count = idle.get(frame.stratum(i)) ? 0 : frame.count(i);
            if (count > 0) {
                int k = group.applyAsInt(i);
                sums[k][0] += count;
                sums[k][1] +=
                        count * (level < 0 ? frame.response(i) / frame.trials(i) : frame.response(i) == level ? 1 : 0);
                sums[k][2] += count * time(i);
                people[k] += subjects != null && seen.add((long) subjects.codes()[i] * groups + k) ? 1 : 0;
            }
        }
        return IntStream.range(0, groups)
                .mapToObj(k -> new Counts(
                        subjects == null ? Double.NaN : people[k],
                        sums[k][0],
                        events ? sums[k][1] : Double.NaN,
                        exposure == null && frame.times().isEmpty() ? Double.NaN : sums[k][2]))
                .toList();
    }

    private double time(int i) {
        List<double[]> times = frame.times();
        if (times.isEmpty()) {
            return exposure == null ? 0 : Math.exp(frame.offset(i));
        }
        return times.size() == 1 ? times.get(0)[i] : times.get(1)[i] - times.get(0)[i];
    }

    @Override
    public Optional<String> subjectColumn() {
        return Optional.ofNullable(subjects).map(Subjects::column);
    }

    @Override
    public Optional<String> timeName() {
        List<Expression> response =
                Sides.of(frame.coding().formula()).response().parts();
        Expression time = frame.times().isEmpty() ? exposure : response.get(response.size() - 2);
        if (time == null) {
            return Optional.empty();
        }
        String name = words.of(time);
        Matcher unit = UNIT.matcher(name);
        if (time instanceof Expression.Name && unit.find() && !name.matches(".*[\\d/].*")) {
            return Optional.of("Person-" + unit.group().toLowerCase(Locale.ROOT).replace("yr", "year"));
        }
        return Optional.of(
                exposure == null || TIME.matcher(name).matches()
                        ? "Person-time"
                        : name.equals(time.label()) ? "Total " + name : name);
    }

    @Override
    public boolean hasPeriods() {
        return exposure != null || frame.times().size() > 1;
    }

    @Override
    public List<String> strata() {
        return frame.coding().terms().strata().stream().map(words::of).toList();
    }

    @Override
    public List<String> offsets() {
        return frame.coding().terms().offsets().stream()
                .map(offset -> logged(offset)
                        .map(own -> "the logarithm of " + words.of(own))
                        .orElseGet(() -> words.of(offset.parts().get(0))))
                .toList();
    }

    @Override
    public List<Exclusion> exclusions() {
        Selection selection = frame.selection();
        Map<String, Integer> gaps = selection.missing();
        return Stream.of(
                        new Exclusion(
                                selection.unmet(),
                                where == null ? "" : "did not meet the condition " + words.of(where)),
                        new Exclusion(
                                selection.incomplete(),
                                "lacked a value of "
                                        + gaps.keySet().stream()
                                                .map(name -> words.of(new Expression.Name(name))
                                                        + (gaps.size() > 1 ? " (" + gaps.get(name) + ")" : ""))
                                                .collect(Collectors.joining(" or "))
                                        + (gaps.values().stream()
                                                                .mapToInt(Integer::intValue)
                                                                .sum()
                                                        > selection.incomplete()
                                                ? ", or of several"
                                                : "")),
                        new Exclusion(selection.rows().length - frame.rows(), "had no time at risk"),
                        new Exclusion(
                                IntStream.range(0, frame.rows())
                                        .filter(i -> frame.count(i) == 0)
                                        .count(),
                                frame.isGrouped() ? "had no trials or no weight" : "had a weight of 0"),
                        new Exclusion(
                                IntStream.range(0, frame.rows())
                                        .filter(i -> frame.count(i) > 0 && idle.get(frame.stratum(i)))
                                        .count(),
                                "lay in a set without a case or without a control"))
                .filter(own -> own.rows() > 0)
                .toList();
    }

    /** Sentences on the levels of some terms that lack an outcome. */
    public List<String> emptyCells(Collection<String> terms) {
        return new EmptyCells(frame, type, this).of(terms);
    }

    /** The effect of a term, by default the leading one, in the subgroups that a column or an expression makes. */
    public EffectModifier modifier(String by, @Nullable String effect) {
        return new EffectModifier(frame, this, by, effect);
    }

    FrameWords words() {
        return words;
    }

    @Override
    public long rows() {
        return IntStream.range(0, frame.rows())
                .filter(i -> frame.count(i) > 0 && !idle.get(frame.stratum(i)))
                .count();
    }

    @Override
    public boolean hasRecurrences() {
        Set<Integer> seen = new HashSet<>();
        return subjects != null
                && frame.times().size() > 1
                && IntStream.range(0, frame.rows())
                        .anyMatch(i -> frame.count(i) > 0 && frame.response(i) > 0 && !seen.add(subjects.codes()[i]));
    }
}
