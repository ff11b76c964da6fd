package org.mescore.separation.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Separation;
import org.mescore.api.State;
import org.mescore.core.internal.family.Response;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.linalg.Cholesky;
import org.mescore.core.internal.linalg.Dense;
import org.mescore.core.internal.linalg.Span;
import org.mescore.core.internal.rows.Block;
import org.mescore.core.internal.rows.Rows;

/** A regression's separation, with the cone that proves it. */
public final class Diagnosis {
    private static final int MAX_ROUNDS = 500;

    /** Working columns are not normalised by row, so a seed must pin every direction more firmly than a tie. */
    private static final double SEED_TIE = 1e-7;

    /** A weight keeps its sign, with a margin for rounding, if the step takes less than this share of it. */
    private static final double KEPT = 0.95;

    private final Glm glm;
    private final Separation separation;
    private final @Nullable Margins margins;
    private final @Nullable Signs signs;

    private Diagnosis(Glm glm, Separation separation, @Nullable Margins margins, @Nullable Signs signs) {
        this.glm = glm;
        this.separation = separation;
        this.margins = margins;
        this.signs = signs;
    }

    public static Diagnosis of(Glm glm) {
        return glm.memoised(Diagnosis.class, model -> {
            try {
                return model.family().hasDispersion()
                                || model.rank() == 0
                                || model.seed()
                                        .filter(seed -> provesOverlap(model, seed))
                                        .isPresent()
                        ? uniform(model, Separation.Kind.NONE, State.FINITE)
                        : search(model);
            } catch (UndecidedException e) {

                return uniform(model, Separation.Kind.UNDECIDED, State.UNDETERMINED);
            }
        });
    }

    /** A scoring step d gives the weights u − W·x'd, whose combination of the rows is zero; see {@link Probe}. */
    private static boolean provesOverlap(Glm glm, Glm.Seed seed) {
        Cholesky information = Cholesky.of(seed.evaluation().information());
        if (!Probe.isFirm(information, SEED_TIE + glm.basis().precision())) {
            return false;
        }
        double[] step = information.solve(seed.evaluation().score());
        Response response = glm.response();
        return glm.rows()
                        .sum(1, 1, (block, s, turned) -> {
                            s.predict(block, seed.gamma());
                            response.evaluate(block, s);
                            s.multiply(block, step, s.spare);
                            for (int i = 0; i < block.rows(); i++) {
                                if (s.weight[i] * s.spare[i] * s.score[i] > KEPT * s.score[i] * s.score[i]
                                        && response.sign(block.y()[i]) != 0) {
                                    turned[0][0]++;
                                }
                            }
                        })[0][0]
                == 0;
    }

    private static Diagnosis search(Glm glm) throws UndecidedException {
        WorkingSet set = new WorkingSet(glm);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Cone cone = Cone.of(
                    set.rows(), glm.rank(), set.geometry().tie(), glm.rows().kernels());
            if (cone.span().length == 0) {
                return uniform(glm, Separation.Kind.NONE, State.FINITE);
            }
            if (!set.addViolators(cone)) {
                return separated(glm, set, cone);
            }
        }
        throw new UndecidedException("the working set did not settle");
    }

    private static Diagnosis separated(Glm glm, WorkingSet set, Cone cone) throws UndecidedException {
        Margins margins = new Margins(set.geometry(), glm.response(), cone);
        Listing rows = list(glm.rows(), margins);
        if (rows.count == 0) {
            throw new UndecidedException("the design is within a tie of being aliased");
        }
        Signs signs = new Signs(set, cone);
        Map<String, State> states = aliased(glm);
        for (int j = 0; j < glm.rank(); j++) {
            states.put(glm.terms().get(j), signs.of(glm.basis().t()[j]));
        }
        Separation.Kind kind =
                rows.count == glm.totals().rows() ? Separation.Kind.COMPLETE : Separation.Kind.QUASI_COMPLETE;
        return new Diagnosis(
                glm,
                new Separation(
                        kind,
                        rows.count,
                        rows.numbers.stream().flatMapToLong(Arrays::stream).toArray(),
                        states),
                margins,
                signs);
    }

    /** A count of rows, and the numbers of as many as may be listed. */
    private static final class Listing implements Serializable {
        private static final long serialVersionUID = 1L;

        private final List<long[]> numbers = new ArrayList<>();
        private long count;

        Listing add(List<long[]> more, long moreCount, long most) {
            if (count < most && moreCount > 0) {
                numbers.addAll(more);
            }
            count += moreCount;
            return this;
        }
    }

    private static Listing list(Rows rows, Margins margins) {
        long most = rows.mostListed();
        return rows.fold(
                Listing::new,
                (block, scratch, out) -> {
                    double[] margin = margins.of(block, scratch);
                    long[] own = IntStream.range(0, block.rows())
                            .filter(i -> margin[i] > margins.geometry().tie())
                            .mapToLong(i -> block.number()[i])
                            .toArray();
                    out.add(List.of(own), own.length, most);
                },
                (earlier, later) -> earlier.add(later.numbers, later.count, most));
    }

    private static Diagnosis uniform(Glm glm, Separation.Kind kind, State state) {
        Map<String, State> states = aliased(glm);
        glm.terms().forEach(term -> states.put(term, state));
        return new Diagnosis(glm, new Separation(kind, 0, new long[0], states), null, null);
    }

    private static Map<String, State> aliased(Glm glm) {
        Map<String, State> states = new LinkedHashMap<>();
        glm.allTerms().forEach(term -> states.put(term, State.ALIASED));
        return states;
    }

    public Separation separation() {
        return separation;
    }

    /** Whether the function c'γ of the working coefficients is zero on every direction of recession. */
    public boolean isEstimable(double[] function) {
        return signs == null || signs.part(function) == null;
    }

    /** The state of the function c'γ of the working coefficients. */
    public State state(double[] function) {
        try {
            return signs == null ? State.FINITE : signs.of(function);
        } catch (UndecidedException e) {
            return State.UNDETERMINED;
        }
    }

    /** Working coefficients that move every separated row its own way and leave the others; zero without any. */
    public double[] direction() {
        return margins == null
                ? new double[glm.rank()]
                : margins.geometry().scale(margins.cone().direction());
    }

    /** A basis, in working coefficients, of the null space of the rows that are not separated. */
    public double[][] nullSpace() {
        return margins == null
                ? new double[0][]
                : Arrays.stream(margins.cone().span())
                        .map(margins.geometry()::scale)
                        .toArray(double[][]::new);
    }

    /** Working columns that stay independent on the rows that are not separated, the intercept among them. */
    public int[] limitingColumns() {
        BitSet columns = new BitSet();
        columns.set(0, glm.rank());
        if (margins != null && separation.kind() == Separation.Kind.COMPLETE) {
            columns.clear();
        } else if (margins != null) {
            double[][] span = margins.cone().span();
            double[][] coordinates = Dense.transpose(span);
            if (glm.hasIntercept()) {
                coordinates[0] = new double[span.length];
            }
            Span.pivoted(coordinates, span.length, 0, columns::clear);
        }
        return columns.stream().toArray();
    }

    /** The separated rows or the others, with the chosen working columns. The data must be separated. */
    public Rows rows(boolean separated, int[] columns) {
        Margins known = Objects.requireNonNull(margins);
        return glm.rows().map(columns.length, (block, scratch) -> {
            Block chosen = known.select(block, scratch, separated);
            return chosen.withColumns(Dense.select(chosen.x(), columns));
        });
    }
}
