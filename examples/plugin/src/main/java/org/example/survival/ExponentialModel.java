package org.example.survival;

import java.util.Optional;
import org.mescore.api.Details;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.core.Link;
import org.mescore.core.Predictor;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Scratch;

/** Survival times with a constant hazard exp(η). A row followed for the time t adds dη − t·exp(η), with d its event. */
public final class ExponentialModel implements ModelType {
    @Override
    public String id() {
        return "exponential";
    }

    @Override
    public Response response() {
        return Response.SURVIVAL;
    }

    @Override
    public Optional<String> ratioName() {
        return Optional.of("Hazard ratio");
    }

    @Override
    public Likelihood likelihood(ModelData data) {
        if (data.response().size() != 2) {
            throw new InputException("The exponential model takes Surv(time, event).");
        }
        double[] time = data.require("The time", data.response().get(0), "must be positive", t -> t > 0);
        double[] event = data.require("The event", data.response().get(1), "must be 0 or 1", d -> d == 0 || d == 1);
        return RowLikelihood.of(new Hazards(), data, event, time);
    }

    /** Predicts the mean survival time, which is one over the hazard. */
    @Override
    public Predictor predictor(Fit fit, Details state) {
        Predictor hazard = Predictor.linear(fit, Link.LOG);
        return (x, offset) -> hazard.predict(x, offset).map(rate -> 1 / rate);
    }

    /** A block's response is the event, and its one extra column is the time. */
    private record Hazards() implements RowModel {
        @Override
        public double evaluate(Block block, Scratch scratch) {
            double sum = 0;
            for (int i = 0; i < block.rows(); i++) {
                double copies = block.weight()[i];
                double expected = block.extra(0)[i] * Math.exp(scratch.eta[i]);
                scratch.score[i] = copies * (block.y()[i] - expected);
                scratch.weight[i] = copies * expected;
                sum += copies * (block.y()[i] * scratch.eta[i] - expected);
            }
            return sum;
        }

        /** A censored row fits ever better as its hazard falls. A row with an event has a best hazard. */
        @Override
        public int recession(double event) {
            return event == 0 ? -1 : 0;
        }

        @Override
        public boolean isCanonical() {
            return true;
        }

        @Override
        public double centre(Block block, int row) {
            return Math.log((block.y()[row] + 0.5) / block.extra(0)[row]);
        }
    }
}
