package org.mescore.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Problem;
import org.mescore.api.Request;
import org.mescore.api.Separation;
import org.mescore.api.Solver;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.core.Link;
import org.mescore.data.Column;
import org.mescore.data.Table;

/** What a third party's model gets from the engine. The values are from R: clogit, and optim on the penalised likelihood. */
class OwnModelTest {
    private static final Table TABLE = Table.of(
            Column.of("y", 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0),
            Column.of("a", 2, 0, 1, 2, 1, 3, 0, 2, 1, 1, 1, 0, 3, 1, 2),
            Column.of("b", 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0));

    private static final Analysis ANALYSIS = Analysis.of(TABLE, "y ~ 0 + a + b").withModel(new Choices.Type());

    @Test
    void isDiagnosed() {
        Separation separation = ANALYSIS.check().separation();
        assertThat(separation.kind()).isEqualTo(Separation.Kind.QUASI_COMPLETE);
        assertThat(separation.rows()).containsExactly(4, 10);
        assertThat(separation.states()).isEqualTo(Map.of("a", State.FINITE, "b", State.PLUS_INFINITY));
    }

    @Test
    void newtonGivesTheLimitingModel() {
        Fit fit = ANALYSIS.withMethod("newton").fit().result();
        assertThat(fit.status()).isEqualTo(Status.NO_FINITE_ESTIMATE);
        assertThat(fit.coefficient("a").estimate()).isCloseTo(0.5224422853, within(1e-7));
        assertThat(fit.logLikelihood()).isCloseTo(-3.0403662418, within(1e-9));
    }

    @Test
    void firthNeedsNoLeveragesAndSaysWhatThatCosts() {
        Fit fit = ANALYSIS.fit().result();
        assertThat(fit.method()).isEqualTo("firth");
        assertThat(fit.estimates()).containsExactly(new double[] {0.4136687907, 2.1513944111}, within(1e-6));
        assertThat(fit.coefficient("b").lower()).isCloseTo(-0.3346396081, within(1e-6));
        assertThat(fit.coefficient("b").upper()).isCloseTo(7.0659449720, within(1e-6));
        assertThat(fit.notes()).anyMatch(note -> note.contains("no leverages"));
    }

    @Test
    void maxentHonoursAConstraint() {
        Fit fit = ANALYSIS.withMethod("maxent").withConstraint("b = 2*a").fit().result();
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.coefficient("b").estimate())
                .isPositive()
                .isCloseTo(2 * fit.coefficient("a").estimate(), within(1e-8));
    }

    @Test
    void aSolverWrittenForRegressionsIsRefusedWhateverItAccepts() {
        Solver released = new Solver() {
            @Override
            public String id() {
                return "old";
            }

            @Override
            public String summary() {
                return "Takes any problem.";
            }

            @Override
            public Fit solve(Problem problem, Request request) {
                throw new AssertionError("It must not be asked.");
            }
        };
        assertThatThrownBy(() -> released.fit(ANALYSIS.fit().problem()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("generalised linear models");
        assertThatThrownBy(() -> ANALYSIS.withMethod("flac").fit())
                .hasMessageContaining("firth")
                .hasMessageContaining("newton");
    }

    @Test
    void whatItLacksIsRefusedByName(@TempDir Path folder) {
        assertThatThrownBy(() -> ANALYSIS.withMethod("firth(type=median)").fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("median");
        assertThatThrownBy(() -> ANALYSIS.withLink(Link.PROBIT).fit()).hasMessageContaining("no choice of link");
        assertThatThrownBy(() -> ANALYSIS.fit().family()).hasMessageContaining("choices");
        ANALYSIS.fit().save(folder.resolve("m.json"));
        assertThat(folder.resolve("m.json")).content().contains("\"mescoreModel\": 2");
        assertThatThrownBy(() -> Model.load(folder.resolve("m.json")))
                .hasMessageStartingWith("There is no family 'choices'");
    }
}
