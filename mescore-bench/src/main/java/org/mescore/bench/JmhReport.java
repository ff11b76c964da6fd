package org.mescore.bench;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mescore.api.Wording;
import org.mescore.cli.output.Chart;
import org.mescore.cli.output.Page;
import org.mescore.cli.output.ReportFile;
import org.mescore.cli.output.TextTable;
import org.openjdk.jmh.results.RunResult;

/** JMH's results as text on standard output, and as a page with plots. Each figure is the best iteration's. */
final class JmhReport {
    private JmhReport() {}

    private static double best(RunResult result) {
        return result.getPrimaryResult().getStatistics().getMin();
    }

    private static List<RunResult> of(Collection<RunResult> results, String benchmark) {
        return results.stream()
                .filter(result -> result.getParams().getBenchmark().contains(benchmark))
                .toList();
    }

    static void write(Collection<RunResult> results) {
        double peak = PeakBench.rate(best(of(results, "dgemm").get(0)));
        Page page = new Page("mescore benchmarks")
                .line("JDK " + Runtime.version() + ", " + Runtime.getRuntime().availableProcessors()
                        + " processors; dgemm reaches " + Wording.rounded(peak, 3) + " GFLOP/s on one.");
        List<Chart> charts = new ArrayList<>();
        kernels(results, peak, page, charts);
        fits(of(results, "FitBench"), peak, page, charts);
        ReportFile.write(Suites.FOLDER.resolve("report.html"), page, List.of(), charts);
        System.out.println(page + "\nWritten to " + Suites.FOLDER);
    }

    private static void kernels(Collection<RunResult> results, double peak, Page page, List<Chart> charts) {
        TextTable table =
                new TextTable().add(List.of("Kernel", "Back end", "Shape", "ns a row", "GFLOP/s", "Share of peak"));
        for (String kernel : List.of("gram", "leverages", "elementwise")) {
            boolean product = !kernel.equals("elementwise");
            Chart chart = new Chart(kernel + " on one thread", "Columns", product ? "GFLOP/s" : "ns a row");
            for (RunResult result : of(results, "KernelBench." + kernel)) {
                String shape = result.getParams().getParam("shape");
                String backEnd = result.getParams().getParam("kernels");
                double perRow = 1e6 * best(result) / Data.rows(shape);
                double rate = product ? Data.columns(shape) * (Data.columns(shape) + 1.0) / perRow : Double.NaN;
                table.add(List.of(
                        kernel,
                        backEnd,
                        shape,
                        Wording.rounded(perRow, 3),
                        Wording.rounded(rate, 2),
                        product ? Math.round(100 * rate / peak) + "%" : ""));
                chart.line(backEnd, Data.columns(shape), product ? rate : perRow);
            }
            charts.add(chart);
        }
        page.table("Kernels. nd4j calls BLAS directly, and indarray goes through ND4J's arrays.", table);
    }

    private static void fits(List<RunResult> results, double peak, Page page, List<Chart> charts) {
        TextTable table =
                new TextTable().add(List.of("Method, data, intervals, threads", "ms", "MB allocated", "Floors"));
        Chart byRows = new Chart("Firth with 20 columns", "log10 of rows", "ms (log scale)").logarithmic();
        Chart byColumns = new Chart("Firth with 100,000 rows", "Columns", "ms");
        Chart solvers = new Chart("Each solver on 200 x 10", "ms", "").verticalRule(0);
        for (RunResult result : results) {
            String work = result.getParams().getParam("work");
            double bytes = Optional.ofNullable(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                    .map(allocation -> allocation.getScore())
                    .orElse(Double.NaN);
            List<String> words = List.of(work.split(" ", -1));
            double floor = words.get(1).matches("\\d+x\\d+")
                    ? floor(words.get(1), peak * Integer.parseInt(words.get(3)))
                    : Double.NaN;
            table.add(List.of(
                    work,
                    Wording.rounded(best(result), 3),
                    Wording.rounded(bytes / 1e6, 3),
                    Wording.rounded(best(result) / floor, 2)));
            Matcher firth = Pattern.compile("firth (\\d+)x(\\d+) wald (\\d+)").matcher(work);
            if (firth.matches()) {
                String threads = Wording.count(Integer.parseInt(firth.group(3)), "thread");
                byRows.line(
                        threads,
                        firth.group(2).equals("20") ? Math.log10(Double.parseDouble(firth.group(1))) : Double.NaN,
                        best(result));
                byColumns.line(
                        threads,
                        firth.group(1).equals("100000") ? Double.parseDouble(firth.group(2)) : Double.NaN,
                        best(result));
            }
            solvers.row(
                    work.substring(0, work.indexOf(' ')),
                    work.contains(" 200x10 ") ? best(result) : Double.NaN,
                    0,
                    best(result),
                    "");
        }
        page.table(
                "Whole fits from arrays. A floor is one Gram matrix and one set of leverages at the rate of dgemm.",
                table);
        charts.addAll(List.of(byRows, byColumns, solvers));
    }

    /** One Gram matrix and one set of leverages of a shape and its intercept, in milliseconds at a rate in GFLOP/s. */
    private static double floor(String shape, double rate) {
        return 2e-6 * Data.rows(shape) * (Data.columns(shape) + 1.0) * (Data.columns(shape) + 2) / rate;
    }
}
