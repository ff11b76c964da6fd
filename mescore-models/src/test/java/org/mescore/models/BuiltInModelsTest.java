package org.mescore.models;

import java.util.List;
import org.junit.jupiter.api.Nested;
import org.mescore.contract.ModelContract;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.models.cox.CoxModel;
import org.mescore.models.matched.MatchedModel;
import org.mescore.models.multinomial.MultinomialModel;
import org.mescore.models.negbin.NegativeBinomialModel;
import org.mescore.models.ordinal.OrdinalModel;

/** Every built-in model keeps the contract that a plug-in's must. */
class BuiltInModelsTest {
    @Nested
    class Logistic extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.BINOMIAL, Link.LOGIT);
        }
    }

    @Nested
    class Probit extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.BINOMIAL, Link.PROBIT);
        }
    }

    @Nested
    class Cloglog extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.BINOMIAL, Link.CLOGLOG);
        }
    }

    @Nested
    class GroupedBinomial extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.BINOMIAL, Link.LOGIT);
        }

        @Override
        protected double[] response(Row row) {
            return new double[] {Math.min(4, row.outcome()), 4};
        }
    }

    @Nested
    class Poisson extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.POISSON, Link.LOG);
        }
    }

    @Nested
    class Gaussian extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.GAUSSIAN, Link.IDENTITY);
        }
    }

    @Nested
    class Gamma extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.GAMMA, Link.INVERSE);
        }
    }

    @Nested
    class LogGamma extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.GAMMA, Link.LOG);
        }
    }

    @Nested
    class QuasiPoisson extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.quasi(Family.POISSON);
        }

        @Override
        protected double[] response(Row row) {
            return new double[] {0.7 * row.outcome()};
        }

        @Override
        protected boolean promisesSeparation() {
            return true;
        }
    }

    @Nested
    class QuasiBinomial extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.quasi(Family.BINOMIAL);
        }

        @Override
        protected double[] response(Row row) {
            return new double[] {Math.min(1, row.outcome() / 4.5)};
        }
    }

    @Nested
    class AbsorbedLogistic extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.BINOMIAL, Link.LOGIT);
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data.withAbsorbed(List.of(groups));
        }
    }

    @Nested
    class AbsorbedPoisson extends ModelContract {
        @Override
        protected ModelType type() {
            return ModelType.of(Family.POISSON, Link.LOG);
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data.withAbsorbed(List.of(groups));
        }
    }

    @Nested
    class AbsorbedNegbin extends ModelContract {
        @Override
        protected ModelType type() {
            return new NegativeBinomialModel();
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data.withAbsorbed(List.of(groups));
        }
    }

    @Nested
    class CoxEfron extends ModelContract {
        @Override
        protected ModelType type() {
            return new CoxModel();
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data;
        }
    }

    @Nested
    class CoxBreslow extends ModelContract {
        @Override
        protected ModelType type() {
            return new CoxModel().with("ties", "breslow");
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data;
        }
    }

    @Nested
    class CoxWithStrata extends ModelContract {
        @Override
        protected ModelType type() {
            return new CoxModel();
        }
    }

    @Nested
    class CoxWithLateEntry extends ModelContract {
        @Override
        protected ModelType type() {
            return new CoxModel();
        }

        @Override
        protected double[] response(Row row) {
            return new double[] {row.time() - 1 - Math.floor(row.age()) % 6, row.time(), Math.min(1, row.outcome())};
        }

        @Override
        protected ModelData grouped(ModelData data, ModelData.Factor groups) {
            return data;
        }
    }

    @Nested
    class CoxBreslowWithLateEntryAndStrata extends ModelContract {
        @Override
        protected ModelType type() {
            return new CoxModel().with("ties", "breslow");
        }

        @Override
        protected double[] response(Row row) {
            return new double[] {row.time() - 1 - Math.floor(row.age()) % 6, row.time(), Math.min(1, row.outcome())};
        }
    }

    @Nested
    class MatchedSets extends ModelContract {
        @Override
        protected ModelType type() {
            return new MatchedModel();
        }
    }

    @Nested
    class MultinomialLogit extends ModelContract {
        @Override
        protected ModelType type() {
            return new MultinomialModel();
        }
    }

    @Nested
    class OrdinalLogit extends ModelContract {
        @Override
        protected ModelType type() {
            return new OrdinalModel();
        }
    }

    @Nested
    class OrdinalProbit extends ModelContract {
        @Override
        protected ModelType type() {
            return new OrdinalModel().withLink(Link.PROBIT);
        }
    }

    @Nested
    class OrdinalCloglog extends ModelContract {
        @Override
        protected ModelType type() {
            return new OrdinalModel().withLink(Link.CLOGLOG);
        }
    }

    @Nested
    class Negbin extends ModelContract {
        @Override
        protected ModelType type() {
            return new NegativeBinomialModel();
        }
    }
}
