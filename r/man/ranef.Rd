\name{ranef}
\alias{ranef}
\alias{fixef}
\alias{VarCorr}
\title{The Random Effects of a Fit}
\description{
A formula of \code{\link{mescore}} may hold random terms in the notation of lme4, such as \code{(1 | g)},
\code{(1 + x | g)}, \code{(x || g)} and \code{(1 | a/b)}, for a binomial or Poisson response. These functions read the
fit. Any other object is handed to the generic of the same name in nlme, and those generics take a fit of mescore too.
}
\usage{
ranef(object, ...)
fixef(object, ...)
VarCorr(x, ...)
}
\arguments{
\item{object, x}{A fit.}
\item{...}{Arguments for the methods of other classes.}
}
\value{
\code{ranef} gives a data frame for each group, with each level's likeliest effects. Its attribute \code{std.error} has
their errors, which allow for those of the model's parameters.

\code{VarCorr} gives each group's covariance matrix, with the attributes \code{stddev} and \code{correlation}. It prints the
standard deviations with their profile limits. \code{fixef} gives the coefficients.
}
\seealso{\code{\link{predict.mescore}}, \code{\link{tidy.mescore}}}
\examples{
fit <- mescore(ncases ~ alcgp + (1 | agegp), data = esoph, family = poisson)
VarCorr(fit)
ranef(fit)
}
