package org.mescore.glmdr;

import org.mescore.api.State;
import org.mescore.core.Prediction;
import org.mescore.core.Predictor;
import org.mescore.core.Wald;
import org.mescore.core.kit.Dense;
import org.mescore.core.model.Coordinates;
import org.mescore.separation.Limit;

/** Predicts a count's mean in the limit: the limiting model's where it has one, 0 where every direction leads there. */
record LimitingPredictor(Limit limit, double level) implements Predictor {
    @Override
    public Prediction predict(double[] x, double offset) {
        Coordinates basis = limit.whole().coordinates();
        double[] row = basis.workingRow(x);
        State state = basis.spans(x) ? limit.state(row) : State.UNDETERMINED;
        if (state != State.FINITE) {
            return state == State.MINUS_INFINITY ? new Prediction(0, 0, Double.NaN) : Prediction.NONE;
        }
        double[] own = limit.restrict(row);
        double eta = offset + Dense.dot(own, limit.optimum().point());
        double half = Wald.critical(level, Double.POSITIVE_INFINITY)
                * Dense.norm(limit.optimum().local().metric().whiten(own));
        return new Prediction(eta, eta - half, eta + half).map(Math::exp);
    }
}
