package org.mescore.spark;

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
}
