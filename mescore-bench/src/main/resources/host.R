# Prints the seconds of the first fit, the mean milliseconds of fits 301 to 600 and 4,701 to 5,000, and the seconds to hand
# over 1,000,000 x 20 and to fit it.
library(mescore)
seconds <- function(code) system.time(code)[["elapsed"]]
patients <- read.csv("examples/endometrial.csv")
fits <- function(count) seconds(for (k in seq_len(count)) mescore(HG ~ NV + PI + EH, patients, method = "firth"))
times <- vapply(c(1, 299, 300, 4100, 300), fits, 0)
big <- as.data.frame(matrix(rnorm(2e7), 1e6))
big$y <- rbinom(1e6, 1, plogis(big$V1 - 1.5))
# An unknown argument is refused once the table has been read.
handed <- min(replicate(3, seconds(try(mescore(y ~ ., big, unknown = 1), silent = TRUE))))
fitted <- min(replicate(3, seconds(mescore(y ~ ., big))))
cat(times[1], times[c(3, 5)] / 0.3, handed, fitted, "\n")
