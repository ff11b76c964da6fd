package org.mescore.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The works that a paragraph on methods cites, numbered as they appear. A model and a solver name their own. */
final class Sources {
    static final String PROFILE =
            "Venzon DJ, Moolgavkar SH (1988). A method for computing profile-likelihood-based confidence intervals. Applied Statistics 37, 87-94.";
    static final String ROBUST =
            "White H (1982). Maximum likelihood estimation of misspecified models. Econometrica 50, 1-25.";
    static final String CLUSTERS =
            "Liang KY, Zeger SL (1986). Longitudinal data analysis using generalized linear models. Biometrika 73, 13-22.";
    static final String SURVEY =
            "Binder DA (1983). On the variances of asymptotically normal estimators from complex surveys. International Statistical Review 51, 279-292.";
    static final String RISK_RATIOS =
            "Zou G (2004). A modified Poisson regression approach to prospective studies with binary data. American Journal of Epidemiology 159, 702-706.";
    static final String FEW_CLUSTERS =
            "Pustejovsky JE, Tipton E (2018). Small-sample methods for cluster-robust variance estimation and hypothesis testing in fixed effects models. Journal of Business and Economic Statistics 36, 672-683.";
    static final String RUBIN = "Rubin DB (1987). Multiple Imputation for Nonresponse in Surveys. Wiley.";
    static final String POOLED_DEGREES =
            "Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation. Biometrika 86, 948-955.";
    static final String COMBINED_PROFILES =
            "Heinze G, Ploner M, Beyea J (2013). Confidence intervals after multiple imputation: combining profile likelihood information from logistic regressions. Statistics in Medicine 32, 5062-5076.";
    static final String HAZARDS =
            "Grambsch PM, Therneau TM (1994). Proportional hazards tests and diagnostics based on weighted residuals. Biometrika 81, 515-526.";
    static final String RECURRENCES =
            "Andersen PK, Gill RD (1982). Cox's regression model for counting processes: a large sample study. Annals of Statistics 10, 1100-1120.";
    static final String JEFFREYS =
            "Kosmidis I, Firth D (2021). Jeffreys-prior penalty, finiteness and shrinkage in binomial-response generalized linear models. Biometrika 108, 71-82.";

    private final List<String> works = new ArrayList<>();

    String cite(String work) {
        return cite(List.of(work));
    }

    /** The numbers in brackets, after a space; empty for no works. */
    String cite(List<String> some) {
        some.stream().distinct().filter(work -> !works.contains(work)).forEachOrdered(works::add);
        return some.isEmpty()
                ? ""
                : some.stream()
                        .distinct()
                        .map(work -> String.valueOf(works.indexOf(work) + 1))
                        .collect(Collectors.joining(", ", " [", "]"));
    }

    void addTo(Page page) {
        IntStream.range(0, works.size()).forEach(k -> page.small("[" + (k + 1) + "] " + works.get(k)));
    }
}
