# Reads a CSV whose first column is y, fits it by Firth's method, and prints the estimates.
data <- data.table::fread(commandArgs(trailingOnly = TRUE)[1], nThread = 2)
fit <- glm(y ~ ., binomial, data, method = brglm2::brglmFit, type = "AS_mean")
writeLines(sprintf("%.17g", coef(summary(fit))[, 1]))
