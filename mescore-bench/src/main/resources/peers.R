# Times brglm2 and glm on a column-major file of doubles: the response, then the predictors.
# Prints one line for each: its name, its best seconds, and its coefficients.
args <- commandArgs(trailingOnly = TRUE)
n <- as.integer(args[2])
p <- as.integer(args[3])
data <- matrix(readBin(args[1], "double", n * (p + 1), endian = "big"), n)
y <- data[, 1]
x <- cbind(1, data[, -1])
colnames(x) <- paste0("x", 0:p)

best <- function(name, fit) {
  seconds <- c()
  while (length(seconds) < 30 && sum(seconds) < 4) {
    start <- Sys.time()
    coefficients <- fit()$coefficients
    seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  cat(name, min(seconds), sprintf("%.17g", coefficients), "\n")
}

invisible(loadNamespace("brglm2"))
best("brglm2", function() brglm2::brglmFit(x, y, family = binomial(), control = list(type = "AS_mean")))
best("glm", function() glm.fit(x, y, family = binomial()))
