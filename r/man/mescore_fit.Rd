\name{mescore_fit}
\alias{mescore_fit}
\title{A fitting method for glm}
\description{
With \code{method = mescore_fit}, \code{\link[stats]{glm}} fits as \code{\link{mescore}} does. The result is a
\code{glm} object, whose \code{summary}, \code{confint}, \code{anova} and other \link[=predict.mescore]{methods} are
mescore's.
}
\usage{
mescore_fit(x, y, weights = NULL, start = NULL, etastart = NULL,
            mustart = NULL, offset = NULL, family = binomial(),
            control = list(), intercept = TRUE, singular.ok = TRUE)
}
\arguments{
  \item{x, y, weights, offset, family, intercept, singular.ok}{As for \code{\link[stats]{glm.fit}}.}
  \item{start, etastart, mustart}{Ignored, with a warning.}
  \item{control}{Further arguments of \code{mescore}, such as \code{list(method = "firth")}. Margins need
    \code{mescore} itself, since \code{glm} passes on only the model matrix.}
}
\value{The list that \code{glm} expects. Its null deviance is that of maximum likelihood, where that exists.}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
fit <- glm(HG ~ NV + PI + EH, binomial, patients, method = mescore_fit)
confint(fit)
}
