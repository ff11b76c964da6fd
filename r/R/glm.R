# A fitting method for glm.

mescore_fit <- function(x, y, weights = NULL, start = NULL, etastart = NULL, mustart = NULL, offset = NULL,
                        family = binomial(), control = list(), intercept = TRUE, singular.ok = TRUE) {
  # With an offset, glm calls again with the intercept alone, for the null deviance.
  null_model <- is.null(attr(x, "assign")) && identical(colnames(x), "(Intercept)")
  if (!null_model && length(c(start, etastart, mustart))) warn("mescore chooses its own start, and ignores yours.")
  options <- options_of(family, if (null_model) control[names(control) == "event"] else control)
  x <- as.matrix(x)
  colnames(x) <- colnames(x) %||% paste0("x", seq_len(ncol(x)))
  constant <- intercept && ncol(x) > 0 && all(x[, 1] == 1)
  assign <- attr(x, "assign") <- attr(x, "assign") %||% (seq_len(ncol(x)) - constant)
  # glm does not pass its terms on, and only their labels are wanted here.
  terms <- get0("mt", parent.frame(), inherits = FALSE)
  known <- !null_model && inherits(terms, "terms") && length(attr(terms, "term.labels")) == max(0, assign)
  labels <- if (known) attr(terms, "term.labels") else colnames(x)[match(seq_len(max(0, assign)), assign)]
  frame <- model.frame(if (constant) y ~ 1 else y ~ 0, weights = weights, offset = offset, na.action = na.fail)
  names(frame)[1] <- if (known) deparse1(terms[[2]]) else "(y)"
  own <- get0("mf", parent.frame(), inherits = FALSE)
  if (known && is.data.frame(own)) frame <- structure(frame, na.action = attr(own, "na.action"))
  if (!is.null(rownames(x))) rownames(frame) <- rownames(x)
  spec <- list(options = options, as_matrix = TRUE)
  asked <- request(spec, matrix_terms(x, labels), frame)
  fit <- results(ask("fit", asked$arguments, asked$columns, quiet = null_model), asked$numbers, frame)
  if (!singular.ok && fit$rank < ncol(x)) fail("Some columns are aliased, and singular.ok is FALSE.")
  c(fit, spec, glm_fields(fit, x, family, offset, constant), class = "mescore")
}

# What the functions that know only glm objects look for.
glm_fields <- function(fit, x, family, offset, constant) {
  weights <- fit$prior.weights
  null_mean <- if (constant) weighted.mean(fit$y, weights) else family$linkinv(offset %||% 0)
  fields <- list(
    family = family, boundary = FALSE, df.null = fit$nobs - constant,
    null.deviance = sum(family$dev.resids(fit$y, rep_len(null_mean, length(weights)), weights))
  )
  if (!fit$converged) {
    return(fields)
  }
  eta <- family$linkfun(fit$fitted.values)
  working <- weights * family$mu.eta(eta)^2 / family$variance(fit$fitted.values)
  working[!is.finite(working)] <- 0
  c(fields, list(
    linear.predictors = eta, weights = working, residuals = (fit$y - fit$fitted.values) / family$mu.eta(eta),
    qr = qr((x * sqrt(working))[weights > 0, , drop = FALSE], tol = 1e-11)
  ))
}
