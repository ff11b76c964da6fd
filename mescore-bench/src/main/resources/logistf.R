# Fits a CSV by a formula twice so many times. Prints the later fits' mean milliseconds, then each estimate and its limits.
args <- commandArgs(trailingOnly = TRUE)
data <- read.csv(args[1])
formula <- formula(terms(as.formula(args[2]), data = data))
fits <- as.integer(args[3])
for (round in 1:2) {
  seconds <- system.time(for (k in seq_len(fits)) fit <- logistf::logistf(formula, data))[["elapsed"]]
}
cat(1000 * seconds / fits, sprintf("%.17g", rbind(coef(fit), fit$ci.lower, fit$ci.upper)), "\n")
