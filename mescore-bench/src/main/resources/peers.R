# Times R's packages on a column-major file of doubles: the response's columns, then the predictors.
# Prints one line for each: its name, its best seconds, and its coefficients.
args <- commandArgs(trailingOnly = TRUE)
n <- as.integer(args[2])
data <- matrix(readBin(args[1], "double", n * as.integer(args[3]), endian = "big"), n)
model <- args[4]
y <- data[, 1]
x <- data[, -seq_len(if (model == "cox") 2 else 1)]
colnames(x) <- paste0("x", seq_len(ncol(x)))

best <- function(name, fit) {
  seconds <- c()
  while (length(seconds) < 2 || (length(seconds) < 30 && sum(seconds) < 4)) {
    start <- Sys.time()
    coefficients <- fit()
    seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  cat(name, min(seconds), sprintf("%.17g", coefficients), "\n")
}

if (model == "cox") {
  best("coxph", function() coef(survival::coxph(survival::Surv(y, data[, 2]) ~ x)))
} else if (model == "absorbed") {
  d <- data.frame(y, a = x[, 1], b = x[, 2], unname(x[, 3:7]))
  fixest::setFixest_nthreads(2)
  best("fixest", function() {
    fit <- fixest::fepois(y ~ X1 + X2 + X3 + X4 + X5 | a + b, d, cluster = ~a, ssc = fixest::ssc(K.adj = FALSE), notes = FALSE)
    c(coef(fit), fixest::se(fit))
  })
} else if (model == "fastglm") {
  x <- cbind(x0 = 1, x)
  # Cholesky's factor is its quickest method.
  best("fastglm", function() fastglm::fastglm(x, y, family = binomial(), method = 2, firth = TRUE)$coefficients)
} else if (model == "multinomial") {
  best("nnet", function() t(summary(nnet::multinom(factor(y) ~ x, trace = FALSE, Hess = TRUE))$coefficients))
} else if (model == "ordinal") {
  best("clm", function() coef(ordinal::clm(factor(y) ~ x)))
} else {
  x <- cbind(x0 = 1, x)
  best("brglm2", function() brglm2::brglmFit(x, y, family = binomial(), control = list(type = "AS_mean"))$coefficients)
  best("glm", function() glm.fit(x, y, family = binomial())$coefficients)
}
