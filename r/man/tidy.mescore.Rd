\name{tidy.mescore}
\alias{tidy.mescore}
\alias{glance.mescore}
\alias{tidy}
\alias{glance}
\title{Fits in other packages}
\description{\code{tidy} gives the coefficients with the fit's own limits and p-values, and \code{glance} one row of figures.}
\usage{
\method{tidy}{mescore}(x, conf.int = TRUE, conf.level = NULL, exponentiate = FALSE,
     effects = "fixed", ...)
\method{glance}{mescore}(x, ...)
}
\arguments{
  \item{x}{A fit.}
  \item{conf.int, conf.level}{Whether to add limits, and their level; by default the fit's.}
  \item{exponentiate}{Whether to give ratios.}
  \item{effects}{With random effects, \code{"ran_pars"} gives their standard deviations, and \code{"ran_vals"} each level's.}
  \item{...}{Ignored.}
}
\details{
\code{mice::pool} takes any fit. \pkg{emmeans}, \pkg{marginaleffects} and \pkg{sandwich} take those that have one linear
predictor and no absorbed factor, and \pkg{sandwich} only generalised linear models. Of these, only \pkg{emmeans} takes
random effects, which it sets to 0.

They all make Wald limits, which on separated data can be far from the profile's. A warning then gives both.
}
\value{A data frame. Its \code{statistic} is the normal or t deviate that has the p-value.}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
fit <- mescore(HG ~ NV + PI + EH, data = patients)
tidy(fit, exponentiate = TRUE)
glance(fit)
}
