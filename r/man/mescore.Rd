\name{mescore}
\alias{mescore}
\alias{mescore-package}
\title{Fit a regression that stays finite on separated data}
\description{
Says whether the data are separated, and fits a regression. By default the answer is maximum likelihood's where that
exists, and otherwise Firth's, with profile limits and penalised likelihood-ratio tests.
}
\usage{
mescore(formula, data = NULL, family = NULL, ..., weights, subset, na.action,
        offset, cluster, survey_strata, imputations, contrasts = NULL)
}
\arguments{
  \item{formula}{Any formula that \code{\link[stats]{glm}} takes. A response \code{Surv(time, event)} makes a Cox model,
    and \code{strata()} gives it strata, or a binary response matched sets. Factors after a bar, as in
    \code{y ~ x | clinic + firm:year}, are absorbed.}
  \item{data, subset, na.action, offset, contrasts}{As for \code{glm}.}
  \item{family}{\code{binomial} (the default), \code{poisson}, \code{gaussian}, \code{Gamma}, \code{quasibinomial} or
    \code{quasipoisson}, in any form that \code{glm} takes; or \code{"negbin"}, \code{"multinomial"}, \code{"ordinal"}
    or the name of a plug-in's model.}
  \item{...}{Flags of the command \command{mescore fit}, with an underscore for each hyphen. See below.}
  \item{weights}{As for \code{glm}: numbers of copies or of trials, and inverse variances where a dispersion is
    estimated. Those are rescaled to a mean of 1, which changes the dispersion, deviance and residuals but no estimate
    or error. For survey weights add \code{weight_type = "sampling"}.}
  \item{cluster}{A variable whose values group the rows, for sandwich errors that allow for few clusters.}
  \item{imputations}{The numbers of imputed data sets that are stacked in \code{data}, to be fitted and pooled. \code{data} may
    also be a \code{mids} object of \pkg{mice}, which needs no such argument.}
  \item{survey_strata}{The strata in which a survey drew its clusters, or else its rows.}
}
\section{Further arguments}{
\describe{
  \item{\code{method}}{\code{"auto"}, \code{"newton"}, \code{"firth"}, \code{"flic"}, \code{"flac"}, \code{"maxent"},
    \code{"glmdr"}, \code{"exact"}, \code{"cauchy"}, \code{"ridge"}, \code{"floor"}, \code{"ceiling"} or
    \code{"linear"}. Its options go in brackets, as in \code{"firth(type=median)"}, or in the list \code{set}.}
  \item{\code{ci}, \code{level}}{\code{"profile"}, \code{"wald"} or \code{"none"}; the confidence level.}
  \item{\code{robust}}{\code{TRUE} for sandwich errors.}
  \item{\code{link}, \code{ties}, \code{event}, \code{levels}}{The link; \code{"efron"} or \code{"breslow"}; the level
    of a binary response to model; the order of a response's levels.}
  \item{\code{quadrature}}{The number of nodes for a \link[=ranef]{random intercept}; by default its integral is exact.}
  \item{\code{contrast}}{Sums of coefficients to estimate and test, such as \code{"armc - armb"}. A name with brackets
    takes back-quotes.}
  \item{\code{margins}}{Variables whose risk differences and ratios are wanted.}
  \item{\code{crude}}{\code{TRUE} also fits each term on its own.}
  \item{\code{label}}{What tables call the variables, as in \code{c(lwt = "Weight (lb)")}. A column's own
    attribute \code{label}, as \pkg{haven} and \pkg{Hmisc} set it, is used unless this replaces it.}
  \item{\code{by}, \code{effect}}{Columns or conditions, in quotes, in whose subgroups to give the effect of the
    leading term, or of the one that \code{effect} names. The element \code{subgroups} has the table.}
  \item{\code{subject}}{The name of the column by which to count subjects that have several rows.}
  \item{\code{censored}, \code{hazard}}{For competing risks, the outcome that means censoring; \code{"cause"} or
    \code{"subdistribution"}.}
  \item{\code{report}}{A file to write, with tables and a paragraph on the methods: HTML, which has charts too, or
    else Markdown or LaTeX if its name ends in \file{.md} or \file{.tex}.}
  \item{\code{verbose}}{\code{TRUE} adds row numbers, options and iterations to the summary.}
  \item{\code{plugins}, \code{threads}}{A folder of jars that add methods or models; the most threads to use.}
}
}
\section{Java}{
The work is done by a Java process, which starts on first use and ends with R. It needs Java 17 or later, from
\env{JAVA_HOME} or the path, and may use three quarters of the memory; \code{Sys.setenv(JAVA_OPTS = "-Xmx8g")} sets
another limit. An interrupt cancels a fit. Errors have the class \code{mescore_error}, and warnings
\code{mescore_warning}. The package is tested on Linux alone.
}
\value{
A list of class \code{mescore}, which can be saved and used in another process. It has the usual
\link[=predict.mescore]{methods}. Its element \code{result} holds all that the command gives as JSON, such as
\code{result$method}, \code{result$contrasts} and \code{result$margins}. A method that has no answer gives a warning,
and infinite estimates are then \code{Inf} or \code{-Inf}.
}
\references{
Firth, D. (1993). Bias reduction of maximum likelihood estimates. \emph{Biometrika} 80, 27--38.

Heinze, G. and Schemper, M. (2002). A solution to the problem of separation in logistic regression. \emph{Statistics in
Medicine} 21, 2409--2419. The endometrial data are from this paper.
}
\seealso{\code{\link{separation}}, \code{\link{mescore_fit}}, \code{vignette("mescore")}}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
fit <- mescore(HG ~ NV + PI + EH, data = patients)
summary(fit)
exp(confint(fit))
}
