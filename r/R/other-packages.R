# Methods for broom, mice, emmeans, marginaleffects and sandwich.

tidy.mescore <- function(x, conf.int = TRUE, conf.level = NULL, exponentiate = FALSE, effects = "fixed", ...) {
  if ((effects <- match.arg(effects, c("fixed", "ran_pars", "ran_vals"))) != "fixed") {
    return(tidy_random(x, effects))
  }
  warn_if_pooling(x)
  rows <- x$result$coefficients
  scale <- if (exponentiate) exp else identity
  table <- data.frame(
    term = names(coef(x)), estimate = scale(coef(x)), std.error = field(rows, "stdError"),
    statistic = signed_root(rows, x$result), p.value = field(rows, "pValue"), row.names = NULL
  )
  if (conf.int) table[c("conf.low", "conf.high")] <- unname(scale(confint(x, level = conf.level)))
  table
}

glance.mescore <- function(x, ...) {
  data.frame(
    logLik = as.double(logLik(x)), AIC = x$aic, BIC = if (is.na(x$aic)) NA_real_ else BIC(x), deviance = x$deviance,
    df.residual = x$df.residual, nobs = x$nobs, method = x$result$method, intervals = x$result$intervals,
    separation = x$result$separation$kind %||% "none", converged = x$converged
  )
}

# Limits that differ by less than this share of their interval's length read the same.
same_limits <- 0.05

# Warns, and returns TRUE, if the limits that another package makes from the covariance are not the fit's.
warn_of_wald <- function(object, who) {
  own <- confint(object)
  half <- qt((1 + object$result$level) / 2, object$result$degreesOfFreedom %||% Inf) * sqrt(diag(vcov(object)))
  wald <- cbind(coef(object) - half, coef(object) + half)
  gap <- apply(abs(own - wald), 1, max) / (2 * half)
  if (!any(gap > same_limits, na.rm = TRUE)) {
    return(FALSE)
  }
  worst <- which.max(gap)
  span <- function(limits) paste(signif(limits[worst, ], 3), collapse = " to ")
  warn(
    who, " makes Wald limits and tests, which are unreliable here: for ", rownames(own)[worst], " they are ",
    span(wald), ", and the fit's own are ", span(own), ". ",
    "The argument contrast of mescore() gives the fit's kind for any sum of terms."
  )
  TRUE
}

# mice::pool tidies every imputation's fit, and one warning is enough.
warn_if_pooling <- function(object) {
  for (frame in seq_len(sys.nframe())) {
    if (isNamespaceLoaded("mice") && identical(sys.function(frame), mice::pool)) {
      place <- sys.frame(frame)
      place$.mescore_warned <- isTRUE(place$.mescore_warned) || warn_of_wald(object, "mice::pool")
    }
  }
}

emmeans_data <- function(object, ...) {
  # Its means are then those of a group whose effects are 0, as for lme4.
  if (!is_mixed(object) || !object$converged) require_linear(object, "emmeans")
  emmeans::recover_data(
    object$call, delete.response(object$terms), object$na.action,
    frame = model.frame(object), pwts = model.weights(model.frame(object)), ...
  )
}

emmeans_basis <- function(object, trms, xlev, grid, ...) {
  if (is.null(list(...)$vcov.)) warn_of_wald(object, "emmeans")
  frame <- model.frame(trms, grid, na.action = na.pass, xlev = xlev)
  fitted <- coefficient_matrix(object)[object$prior.weights > 0, , drop = FALSE]
  # The directions in which the rows say nothing.
  unknown <- if (any(is_aliased(object))) svd(fitted, 0, ncol(fitted))$v[, -seq_len(object$rank), drop = FALSE]
  list(
    X = coefficient_matrix(object, frame), bhat = unname(coef(object)), nbasis = unknown %||% matrix(NA),
    V = emmeans::.my.vcov(object, ...), dffun = function(k, dfargs) dfargs$df,
    dfargs = list(df = object$result$degreesOfFreedom %||% Inf),
    misc = emmeans::.std.link.labels(family(object), list())
  )
}

# marginaleffects changes the coefficients to take derivatives, so these predictions cannot come from the saved model.
marginaleffects_predict <- function(model, newdata = model.frame(model), type = "response", ...) {
  unchanged <- model
  unchanged$coefficients <- field(model$result$coefficients, "estimate")
  require_linear(unchanged, "marginaleffects")
  eta <- unname(linear_predictor(model, new_frame(model, newdata)))
  link <- match.arg(type, c("response", "link")) == "link"
  if (!link && model$predicts == "ratio") fail("The ", model$title, " predicts no mean; use type = \"link\".")
  data.frame(rowid = newdata[["rowid"]] %||% seq_along(eta), estimate = if (link) eta else family(model)$linkinv(eta))
}

marginaleffects_vcov <- function(model, vcov = NULL, ...) {
  if (is.null(vcov) || isTRUE(vcov)) warn_of_wald(model, "marginaleffects")
  NextMethod()
}

# The model matrix without aliased columns, and the working linear model.
working_rows <- function(object, who) {
  if (!is.null(object$result$imputations)) fail(who, " takes no pooled imputations.")
  require_linear(object, who)
  c(working(object), list(x = coefficient_matrix(object)[, !is_aliased(object), drop = FALSE]))
}

hatvalues.mescore <- function(model, ...) {
  rows <- working_rows(model, "hatvalues")
  naresid(model$na.action, setNames(hat(rows$x * sqrt(rows$weights), intercept = FALSE), rownames(rows$x)))
}

# The dispersion cancels between the scores and the bread, so both leave it out.
sandwich_scores <- function(x, ...) {
  rows <- working_rows(x, "sandwich")
  if (separation(x)$separated) {
    warn(
      "On separated data a plain sandwich is far too small for the separating terms. ",
      "mescore's own arguments robust and cluster allow for that."
    )
  }
  naresid(x$na.action, rows$x * rows$residuals * rows$weights)
}

sandwich_bread <- function(x, ...) {
  rows <- working_rows(x, "sandwich")
  nrow(rows$x) * solve(crossprod(rows$x * sqrt(rows$weights)))
}
