package org.mescore.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mescore.analysis.Analysis;
import org.mescore.api.Fit;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.Wording;
import org.mescore.cli.output.TextTable;
import org.mescore.core.kit.Dense;
import org.mescore.data.Table;

/** Sets models with random effects beside glmmTMB and glmer. */
final class MixedModels {
    /** The peers' optimisers stop at about this distance from the top. */
    private static final double AGREEMENT = 2e-3;

    /** A log-likelihood is lower than another if by more than this. */
    private static final double LOWER = 1e-5;

    private MixedModels() {}

    /** Times whole commands beside the peers' fits alone, and a small fit with all its profiles. */
    static void time(List<String> peers) throws IOException, InterruptedException {
        TextTable table = new TextTable().add(List.of("Work", "Seconds", "Beside", "Its seconds", "Ratio"));
        for (boolean crossed : List.of(false, true)) {
            GroupedData data = GroupedData.large(100_000, crossed);
            double ours = Commands.best(4, "./mescore", "fit", data.file().toString(), data.formula());
            Fit laplace = data.analysis().withQuadrature(1).fit().result();
            for (String peer : peers) {
                double[] theirs = GroupedData.fittedBy(peer, List.of(data)).get(0);
                Suites.requireAgreement(
                        peer,
                        Arrays.copyOfRange(theirs, 1, theirs.length),
                        Dense.join(new double[1], laplace.estimates()),
                        AGREEMENT);
                table.add(List.of(
                        crossed ? "Crossed" : "One intercept",
                        Wording.rounded(ours, 3),
                        peer,
                        Wording.rounded(theirs[0], 3),
                        Wording.rounded(theirs[0] / ours, 2)));
            }
        }
        for (boolean crossed : List.of(false, true)) {
            GroupedData data = GroupedData.large(1_000_000, crossed);
            double seconds = Suites.seconds(
                    Commands.OUT,
                    Map.of("JAVA_OPTS", "-Xmx800m"),
                    "./mescore",
                    "fit",
                    data.file().toString(),
                    data.formula());
            table.add(List.of(
                    (crossed ? "Crossed" : "One intercept") + ", 1,000,000 rows in 800 MB",
                    Wording.rounded(seconds, 3)));
            Files.delete(data.file());
        }
        Analysis centres = Analysis.of(Table.read(Path.of("examples/centres.csv")), "died ~ arm + age + (1 | centre)");
        long start = 0;
        for (int fit = 0; fit < 200; fit++) {
            start = fit == 100 ? System.nanoTime() : start;
            centres.fit();
        }
        System.out.print(table.add(
                List.of("centres.csv, fits 101 to 200", Wording.rounded((System.nanoTime() - start) / 1e11, 3))));
    }

    /** Fits sparse sets by default, and by Laplace's approximation beside glmmTMB wherever maximum likelihood has an answer. */
    static void sweep(int count) throws IOException, InterruptedException {
        List<GroupedData> all = new ArrayList<>();
        for (int seed = 0; seed < count; seed++) {
            all.add(GroupedData.sparse(seed));
        }
        List<double[]> theirs = GroupedData.fittedBy("glmmTMB", all);
        Map<String, Integer> counts = new TreeMap<>();
        for (int k = 0; k < count; k++) {
            for (String finding : findings(all.get(k), theirs.get(k))) {
                counts.merge(finding, 1, Integer::sum);
                if (finding.startsWith("Fault")) {
                    System.out.println(finding + ": " + all.get(k));
                }
            }
        }
        counts.forEach((finding, number) -> System.out.println(finding + ": " + number));
    }

    private static List<String> findings(GroupedData data, double[] theirs) {
        Fit fit = data.analysis().fit().result();
        List<String> found = new ArrayList<>(
                List.of((fit.status() == Status.CONVERGED ? "Converged by " : "Fault, no answer by ") + fit.method()));
        if (fit.coefficients().stream()
                        .anyMatch(c -> c.state() == State.FINITE && Double.isNaN(c.lower() + c.upper() + c.log10P()))
                || fit.random().deviations().stream().anyMatch(own -> Double.isNaN(own.lower() + own.upper()))) {
            found.add("Fault, a limit is missing");
        }
        if (fit.method().equals("newton") && theirs.length > 1) {
            Fit laplace =
                    data.analysis().withMethod("newton").withQuadrature(1).fit().result();
            double lead = laplace.logLikelihood() - theirs[1];
            found.add(
                    laplace.status() != Status.CONVERGED
                            ? "No maximum of Laplace's approximation, though of the integral"
                            : lead < -LOWER
                                    ? "Fault, lower than glmmTMB"
                                    : lead > 100 * LOWER ? "Higher than glmmTMB" : "As high as glmmTMB");
        }
        return found;
    }
}
