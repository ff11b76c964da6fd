\name{separation}
\alias{separation}
\title{Say whether the data are separated}
\description{Decides whether the maximum-likelihood estimate exists, without fitting.}
\usage{
separation(formula, data = NULL, family = NULL, ..., weights, subset,
           na.action, offset, contrasts = NULL)
}
\arguments{
  \item{formula}{As for \code{\link{mescore}}, or a fit.}
  \item{data, family, ..., weights, subset, na.action, offset, contrasts}{As for \code{\link{mescore}}.}
}
\value{
A list that prints in plain words.
  \item{separated}{Whether the data were found to be separated.}
  \item{kind}{\code{"none"}, \code{"quasi-complete"}, \code{"complete"} or \code{"undecided"}.}
  \item{rows}{The names of the rows that are predicted perfectly.}
  \item{states}{For each coefficient \code{"finite"}, \code{"+inf"}, \code{"-inf"}, \code{"undetermined"} or
    \code{"aliased"}.}
  \item{variances}{The same for the variance of each random term.}
  \item{diagnosis}{The sentences. They call rows by their positions in \code{data}, or in the subset if that repeats
    or reorders them.}
}
\examples{
patients <- read.csv(system.file("extdata", "endometrial.csv", package = "mescore"))
separation(HG ~ NV + PI + EH, data = patients)
}
