# Fits mixed models by a peer. Arguments: the peer, and a table of files, families, links and formulas.
# Each model gets a line: its seconds, its log-likelihood and its coefficients.
arguments <- commandArgs(TRUE)
work <- read.delim(arguments[2], header = FALSE, col.names = c("file", "family", "link", "formula"))
peer <- if (arguments[1] == "glmer") lme4::glmer else glmmTMB::glmmTMB
for (k in seq_len(nrow(work))) {
  rows <- read.csv(work$file[k])
  family <- get(work$family[k])(work$link[k])
  seconds <- system.time(fit <- suppressMessages(suppressWarnings(try(
    peer(as.formula(work$formula[k]), data = rows, family = family),
    silent = TRUE
  ))))[["elapsed"]]
  answer <- if (inherits(fit, "try-error")) {
    NaN
  } else if (arguments[1] == "glmer") {
    c(logLik(fit), lme4::fixef(fit))
  } else {
    c(-fit$fit$objective, glmmTMB::fixef(fit)$cond)
  }
  cat(sprintf("%.12g", c(seconds, answer)), "\n")
}
