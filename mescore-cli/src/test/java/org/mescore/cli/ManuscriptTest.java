package org.mescore.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes from a fit into a paper: labels, subgroups, the paragraph on methods, and LaTeX. */
class ManuscriptTest {
    private static final String CLINICS = "../examples/clinics.csv";

    @TempDir
    Path folder;

    /** The clinics, of which 98 rows lack their age. */
    private Path incomplete() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Path.of(CLINICS)));
        IntStream.rangeClosed(1, 98)
                .forEach(k -> lines.set(2 * k, lines.get(2 * k).replaceFirst("^([^,]*,[^,]*),[^,]*", "$1,NA")));
        return Files.write(folder.resolve("cohort.csv"), lines);
    }

    private String report(String name, Object... args) throws IOException {
        Run run = Run.of(Stream.concat(Arrays.stream(args), Stream.of("--report", folder.resolve(name)))
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return Files.readString(folder.resolve(name));
    }

    @Test
    void rowNumbersAndOptionsWaitForVerbose() throws IOException {
        Run plain = Run.of("fit", incomplete(), "y ~ arm + age");
        Run verbose = Run.of("fit", incomplete(), "y ~ arm + age", "--verbose");
        assertThat(plain.out())
                .containsSubsequence("with arm = c had an event", "302 rows", "Odds ratio (95% CI)", "Coefficients")
                .doesNotContain("search=", "iteration", "Separated:");
        assertThat(plain.err()).contains("Dropped 98 incomplete rows of 400. Values");
        assertThat(verbose.out() + verbose.err())
                .contains("search=exchange", "iterations", "Separated: rows", "of 400: rows 2, 4");
        assertThat(Run.of("fit", CLINICS, "y ~ arm", "--method", "firth(type=median)")
                        .out())
                .contains("Method firth (type=median)");
    }

    @Test
    void theMethodsNameEveryVariableAndExclusionInWords() throws IOException {
        String page = report(
                        "page.txt",
                        "fit",
                        incomplete(),
                        "y ~ factor(treated) + I(age/10) + arm",
                        "--label",
                        "y=infection",
                        "--label",
                        "age=Age (years)",
                        "--label",
                        "treated=Antibiotic",
                        "--by",
                        "year > 2020")
                .replace('\n', ' ');
        assertThat(page.substring(0, page.indexOf("The fit in detail")))
                .contains(
                        "Of 400 records, we excluded 98 that lacked a value of Age (years).",
                        "302 subjects",
                        "We modelled infection by logistic regression.",
                        "The covariates were Antibiotic, Age (per 10 years) and arm.",
                        "no finite estimate for arm.",
                        "Albert A",
                        "Heinze G, Schemper M (2002)",
                        "the effect of Antibiotic in subgroups")
                .doesNotContain("factor(", "I(", " ~ ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "clinics; y ~ arm; --family poisson --robust; Santos Silva|Zou G|White H; Albert|Heinze",
                "clinics; y ~ arm; --link probit --set type=jeffreys; Kosmidis I, Firth D; Heinze",
                "follow-up; Surv(months, died) ~ age; --cluster centre; Cox DR|Lin DY; Albert|Liang",
                "relapses; Surv(years, outcome) ~ age; --event relapse --censored censored; Prentice RL|Grambsch; Fine JP",
                "households; y ~ x; --weights w --weight-type sampling; Binder; Liang",
                "imputed; y ~ dose; --imputations .imp; Rubin DB (1987)|Barnard; Heinze"
            })
    void eachModelCitesItsOwnSources(String data, String formula, String flags, String cited, String foreign)
            throws IOException {
        assertThat(report(
                        "page.md",
                        Stream.concat(
                                        Stream.of("fit", "../examples/" + data + ".csv", formula),
                                        Stream.of(flags.split(" ")))
                                .toArray()))
                .contains(cited.split("\\|"))
                .doesNotContain(foreign.split("\\|"));
    }

    @Test
    void subgroupsAreInEveryFormatAndHaveAForestPlot() throws IOException {
        Object[] fit = {"fit", CLINICS, "y ~ treated + age", "--by", "year >= 2021"};
        assertThat(report("page.html", fit))
                .containsSubsequence(
                        "13/74", "9/118", "2.59 (1.04 to 6.42)", "<svg", "interaction p = 0.561", "Overall");
        Function<String, Run> as = format -> Run.of(
                Stream.concat(Arrays.stream(fit), Stream.of("--format", format)).toArray());
        assertThat(as.apply("csv").out()).contains(",subgroup,2.588", ",interaction,");
        assertThat(as.apply("json")
                        .json()
                        .get("subgroups")
                        .items(by -> by.get("interaction").get("pValue").number())
                        .get(0))
                .isCloseTo(0.5614094876, within(1e-7));
        assertThat(Run.of("fit", CLINICS, "y ~ treated", "--effect", "treated").err())
                .contains("give --by too");
    }

    @Test
    void subjectsWithSeveralRowsAreNotTakenAsIndependentInSilence() {
        assertThat(Run.of("fit", CLINICS, "y ~ treated", "--subject", "clinic").err())
                .contains("several rows", "--cluster");
    }

    /** Pages with Greek and other signs, 70 levels, long names, wide tables and a hash. */
    private List<String> latexPages() throws IOException {
        Path data = Files.write(
                folder.resolve("a_b.csv"),
                Stream.concat(
                                Stream.of("y,ΔβMI,site,größe,arm"),
                                IntStream.range(0, 1400)
                                        .mapToObj(i -> (i * i % 11 < 4 ? 1 : 0) + "," + i % 13 + ",Hôpital Şt. Đorđe ≥"
                                                + i % 70 + " µg/m² – 北京," + i % 17 + ","
                                                + List.of("α−1", "x≠y_#$%&{}~^\\", "“Ωmega” ±×°")
                                                        .get(i % 3)))
                        .toList());
        return List.of(
                report(
                        "a.tex",
                        "fit",
                        data,
                        "y ~ arm + ΔβMI + site + I(größe != 3)",
                        "--crude",
                        "--margins",
                        "arm",
                        "--by",
                        "größe > 8",
                        "--label",
                        "ΔβMI=" + "A very long label of a change ".repeat(4)),
                report("b.tex", "fit", "../examples/overdispersed.csv", "y ~ .", "--family", "negbin"),
                report(
                        "c.tex",
                        "fit",
                        "../examples/relapses.csv",
                        "Surv(years, outcome) ~ age + carrier",
                        "--event",
                        "relapse",
                        "--censored",
                        "censored",
                        "--hazard",
                        "subdistribution",
                        "--crude"),
                report("d.tex", "compare", Run.ENDOMETRIAL, "HG ~ .", "--cv", "5"),
                report(
                        "e.tex",
                        "fit",
                        "../examples/centres.csv",
                        "died ~ arm + age + (1 | centre)",
                        "--margins",
                        "arm"),
                Run.of("check", data, "y ~ site + arm", "--format", "latex").out());
    }

    @Test
    void latexIsAsciiButForWhatOnlyUnicodeEnginesRead() throws IOException {
        List<String> pages = latexPages();
        assertThat(pages.get(0))
                .contains("$\\Delta$$\\beta$MI", "$\\alpha$$-$1", "$\\neq$", "H\\^{o}pital", "Continued");
        assertThat(pages)
                .allSatisfy(
                        page -> assertThat(page.replaceAll("Umathcode .", "")).isASCII());
    }

    /** The variable names the program; CI sets it. */
    @Test
    @EnabledIfEnvironmentVariable(named = "PDFLATEX", matches = ".+")
    void latexCompilesAloneAndWithinAPaperAndFitsItsPages() throws IOException, InterruptedException {
        for (String page : latexPages()) {
            Files.writeString(folder.resolve("alone.tex"), page);
            Files.writeString(
                    folder.resolve("paper.tex"),
                    "\\documentclass[12pt]{article}\\begin{document}\\input{alone}\\typeout{Still here}\\end{document}");
            for (String name : List.of("alone", "paper")) {
                Process latex = new ProcessBuilder(
                                System.getenv("PDFLATEX"), "-interaction=nonstopmode", "-halt-on-error", name)
                        .directory(folder.toFile())
                        .redirectErrorStream(true)
                        .start();
                String log = new String(latex.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
                assertThat(latex.waitFor()).as(log).isZero();
                assertThat(log)
                        .contains(name.equals("paper") ? "Still here" : "Output written")
                        .doesNotContain("Overfull", "Float too large", "Missing character");
            }
        }
    }

    @Test
    void recurrentEventsAreNamedAndGetNoSurvivalCurves() throws IOException {
        Path data = Files.write(
                folder.resolve("episodes.csv"),
                Stream.concat(
                                Stream.of("id,start,stop,infected,arm"),
                                IntStream.range(0, 60)
                                        .mapToObj(i -> i / 2 + "," + i % 2 * (5 + i / 2) + ","
                                                + (i % 2 * (3 + i % 7) + 5 + i / 2) + "," + (i % 5 < 3 ? 1 : 0) + ","
                                                + i / 2 % 2))
                        .toList());
        assertThat(report("page.md", "fit", data, "Surv(start, stop, infected) ~ arm", "--subject", "id"))
                .contains(
                        "30 subjects in 60 rows",
                        "have several events, which the fit takes as independent",
                        "Andersen PK")
                .doesNotContain("Median");
    }

    @Test
    void theOverdispersionOfAPoissonFitIsPearsons() throws IOException {
        // The counts 0, 2 and 7 have a mean of 3 and a variance of 13.
        assertThat(report(
                        "page.md",
                        "fit",
                        Files.writeString(folder.resolve("counts.csv"), "y\n0\n2\n7\n"),
                        "y ~ 1",
                        "--family",
                        "poisson"))
                .contains("was 4.33 times its degrees");
    }
}
