\name{predict.mescore}
\alias{predict.mescore}
\alias{residuals.mescore}
\alias{confint.mescore}
\alias{anova.mescore}
\alias{drop1.mescore}
\alias{profile.mescore}
\alias{plot.mescore}
\title{Predictions, limits, tests and pictures of a fit}
\description{
A fit also has \code{print}, \code{summary}, \code{coef}, \code{vcov}, \code{fitted}, \code{logLik}, \code{nobs} and
\code{update}.
}
\usage{
\method{predict}{mescore}(object, newdata = NULL, type = NULL, se.fit = FALSE,
        interval = c("none", "confidence"), times = NULL,
        re.form = NULL, ...)
\method{residuals}{mescore}(object, type = NULL, ...)
\method{confint}{mescore}(object, parm, level = NULL, ...)
\method{anova}{mescore}(object, ..., test = "LRT")
\method{drop1}{mescore}(object, scope = drop.scope(object$terms), test = "LRT", ...)
\method{profile}{mescore}(fitted, which = NULL, ...)
\method{plot}{mescore}(x, xlab = NULL, ...)
}
\arguments{
  \item{object, fitted, x}{A fit.}
  \item{newdata}{New rows; by default the fit's own.}
  \item{type}{Of a prediction: \code{"link"}, the default for one mean; \code{"response"}; \code{"class"};
    \code{"survival"}; \code{"incidence"}, under competing risks; \code{"score"}, which measures the predictions
    against the response of \code{newdata}; or \code{"all"}, a data frame with every quantity that the model gives. A Cox model's ratio is
    against the average row, and also goes by \code{"risk"}, with \code{"lp"} for its logarithm. Of a residual: \code{"deviance"}, \code{"pearson"}, \code{"response"} or \code{"working"}.}
  \item{se.fit, interval}{Whether to add standard errors, or limits at the fit's level. Survival with limits is a list of the
    matrices \code{fit}, \code{lwr} and \code{upr}.}
  \item{times}{The times at which to predict survival or incidence.}
  \item{re.form}{With random effects, \code{NULL} takes each row's own groups, and the mean over the effects of a group that
    is new or absent. \code{NA} sets every effect to 0, as in lme4.}
  \item{parm, which}{Names or numbers of coefficients; by default all.}
  \item{level}{By default the fit's. Another takes another fit.}
  \item{test}{\code{"Wald"} for Wald tests. \code{"LRT"}, \code{"Chisq"} and \code{"F"} all give likelihood-ratio tests,
    which are F tests where a dispersion is estimated. Robust errors, and methods that have no profile, get Wald tests.
    The heading says which were made.}
  \item{scope}{The terms to test, as labels or a formula.}
  \item{xlab}{The title of the axis.}
  \item{...}{For \code{anova}, further fits, each nested with the next. For \code{plot}, graphical parameters. For a score,
    \code{weights} and \code{report}.}
}
\details{
\code{confint} gives the fit's own limits: from the profile for Firth's method, and otherwise Wald's unless
\code{ci = "profile"} was given.

Each test is made within the larger of its two models, so that Firth's penalty is the same on both sides. Given one fit,
\code{anova} adds the terms in turn; each step then has its own dispersion. \code{logLik} is without the penalty.

\code{plot} draws the estimates with their limits. \code{profile} gives the likelihood-ratio statistic at some values of
each coefficient, and its result can be plotted.
}
\value{As for a \code{glm}, except that the tables of tests have one row for each test, and a profile is a data frame.}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
fit <- mescore(HG ~ NV + PI + EH, data = patients)
predict(fit, data.frame(NV = 0:1, PI = 15, EH = 1.5), "response", interval = "confidence")
drop1(fit)
anova(update(fit, . ~ EH), fit)
plot(fit)
plot(profile(fit))
}
