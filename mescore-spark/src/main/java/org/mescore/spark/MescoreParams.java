package org.mescore.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The parameters that {@link MescoreRegression} and its model share. */
public interface MescoreParams extends Params {
    default Param<String> featuresCol() {
        return new Param<>(this, "featuresCol", "the vector of predictors");
    }

    default Param<String> offsetCol() {
        return new Param<>(this, "offsetCol", "a known part of the linear predictor; empty for none");
    }

    default Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column that receives the predicted mean");
    }

    default Param<String> labelCol() {
        return new Param<>(this, "labelCol", "the response");
    }

    default Param<String> weightCol() {
        return new Param<>(this, "weightCol", "frequencies; empty for none");
    }

    default Param<String> method() {
        return new Param<>(this, "method", "auto, newton, firth or maxent, with options as in maxent(mode=relaxed)");
    }

    default Param<String> family() {
        return new Param<>(this, "family", "binomial, poisson, gaussian or gamma");
    }

    default Param<String> link() {
        return new Param<>(this, "link", "the link; empty for the canonical one");
    }

    default Param<String> intervals() {
        return new Param<>(
                this, "intervals", "wald, none, or profile, which takes dozens of jobs for each coefficient");
    }

    default BooleanParam fitIntercept() {
        return new BooleanParam(this, "fitIntercept", "whether the model has an intercept");
    }

    default Param<String> rawPredictionCol() {
        return new Param<>(
                this,
                "rawPredictionCol",
                "the column that receives minus and plus a binomial model's linear predictor; empty for none. Unless it is set, it is rawPrediction, if that name is free");
    }

    default Param<String> predictedClassCol() {
        return new Param<>(
                this,
                "predictedClassCol",
                "the column that receives a binomial model's label, 1 from a probability of one half and else 0; empty for none. Unless it is set, it is predictedClass, if that name is free");
    }
}
