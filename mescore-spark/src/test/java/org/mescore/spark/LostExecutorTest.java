package org.mescore.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.mescore.api.Fit;
import org.mescore.contract.Sample;

class LostExecutorTest {
    private static List<ProcessHandle> executors() {
        return ProcessHandle.current().children().filter(ProcessHandle::isAlive).toList();
    }

    @Test
    void aFitSurvivesLosingOneOfTwoExecutorProcesses() throws IOException, InterruptedException {
        SparkSession spark = Frames.cluster();
        try {
            AtomicInteger jobs = new AtomicInteger();
            AtomicInteger jobsAtLoss = new AtomicInteger();
            spark.sparkContext().addSparkListener(new SparkListener() {
                @Override
                public void onJobEnd(SparkListenerJobEnd end) {
                    if (jobs.incrementAndGet() == 10 && executors().size() == 2) {
                        executors().get(0).destroyForcibly();
                    }
                }

                @Override
                public void onExecutorRemoved(SparkListenerExecutorRemoved removed) {
                    jobsAtLoss.compareAndSet(0, jobs.get());
                }
            });
            Sample sample = Sample.separated(2, 5000, 3);
            Fit fit = new MescoreRegression()
                    .fit(Frames.assembler(sample).transform(Frames.of(spark, sample, 4)))
                    .result();
            assertThat(jobsAtLoss.get()).as("the executor was lost in mid-fit").isBetween(10, jobs.get() - 2);
            Frames.assertSameAsLocal(fit, sample, "auto");
        } finally {
            spark.stop();
        }
    }
}
