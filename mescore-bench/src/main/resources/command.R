# Reads a CSV, fits it, and prints the estimates: by Firth's method if its first column is y, and else by coxph.
data <- data.table::fread(commandArgs(trailingOnly = TRUE)[1], nThread = 2)
fit <- if (names(data)[1] == "y") {
  glm(y ~ ., binomial, data, method = brglm2::brglmFit, type = "AS_mean")
} else {
  survival::coxph(survival::Surv(time, y) ~ ., data)
}
writeLines(sprintf("%.17g", coef(summary(fit))[, 1]))
