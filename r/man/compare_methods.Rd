\name{compare_methods}
\alias{compare_methods}
\title{Set methods side by side}
\description{Fits a model by several methods, and scores their predictions.}
\usage{
compare_methods(formula, data = NULL, family = NULL, ..., weights, subset,
                na.action, offset, cluster, contrasts = NULL)
}
\arguments{
  \item{formula, data, family, weights, subset, na.action, offset, cluster, contrasts}{As for \code{\link{mescore}}.}
  \item{...}{Flags of the command \command{mescore compare}, such as \code{methods}, \code{seed}, \code{report}, and
    \code{cv}, which is \code{"loo"} or a number of folds.}
}
\value{A data frame with a row for each method. Its attribute \code{result} holds all that the command gives as JSON.}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
scores <- compare_methods(HG ~ ., patients, methods = c("firth", "cauchy"), cv = "loo")
scores[c("method", "accuracy", "brier")]
}
