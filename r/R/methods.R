# What the usual generics read from a fit.

print.mescore <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  cat("Call:  ", paste(deparse(x$call), collapse = "\n"), "\n\n", sep = "")
  writeLines(strwrap(x$result$diagnosis))
  cat("\n", x$nobs, " rows, ", x$title, ", by the method ", x$result$method, sep = "")
  cat(if (!x$converged) ", which has no answer", ":\n", sep = "")
  print(format(coef(x), digits = digits), print.gap = 2, quote = FALSE)
  if (is_mixed(x) && x$converged) {
    cat("\nRandom effects:\n")
    print(varcorr_of(x), digits = digits)
  }
  print_dropped(x$na.action)
  invisible(x)
}

print_dropped <- function(na.action) if (length(na.action)) cat("(", naprint(na.action), ")\n", sep = "")

summary.mescore <- function(object, ...) {
  rows <- object$result$coefficients
  table <- cbind(
    Estimate = coef(object), `Std. Error` = field(rows, "stdError"), Lower = field(rows, "lower"),
    Upper = field(rows, "upper"), `p-value` = field(rows, "pValue")
  )
  structure(
    list(
      call = object$call, coefficients = table, dispersion = object$result$dispersion, text = object$text,
      warnings = unlist(object$result$warnings), na.action = object$na.action
    ),
    class = "summary.mescore"
  )
}

print.summary.mescore <- function(x, ...) {
  cat(x$text)
  print_dropped(x$na.action)
  writeLines(strwrap(paste("Warning:", x$warnings, recycle0 = TRUE)))
  invisible(x)
}

is_aliased <- function(object) is.na(coef(object)) & !is.nan(coef(object))

vcov.mescore <- function(object, complete = TRUE, ...) {
  kept <- complete | !is_aliased(object)
  object$covariance[kept, kept, drop = FALSE]
}

confint.mescore <- function(object, parm, level = NULL, ...) {
  result <- object$result
  level <- level %||% result$level
  if (abs(level - result$level) > 1e-12) result <- refit(object, list(level = level))$result
  limits <- cbind(field(result$coefficients, "lower"), field(result$coefficients, "upper"))
  colnames(limits) <- paste(format(50 + c(-50, 50) * level, trim = TRUE, digits = 3, scientific = FALSE), "%")
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

fitted.mescore <- function(object, ...) {
  if (length(object$levels)) predict(object) else napredict(object$na.action, object$fitted.values)
}

nobs.mescore <- function(object, ...) object$nobs

logLik.mescore <- function(object, ...) {
  value <- object$result$logLikelihood %||% NA_real_
  # The criterion counts absorbed levels and ancillary parameters too.
  df <- if (is.na(object$aic)) object$rank else round(object$aic / 2 + value)
  structure(value, df = df, nobs = object$result$details[["events"]] %||% object$nobs, class = "logLik")
}

formula.mescore <- function(x, ...) if (length(unlist(x$groups))) x$formula else formula(x$terms)

model.frame.mescore <- function(formula, ...) formula[["model"]] %||% NextMethod()

model.matrix.mescore <- function(object, ...) design_matrix(object, model.frame(object))

weights.mescore <- function(object, type = c("prior", "working"), ...) {
  naresid(object$na.action, if (match.arg(type) == "prior") object$prior.weights else working(object)$weights)
}

family.mescore <- function(object, ...) {
  name <- object$result$family
  link <- object$result$link
  if (name %in% c("binomial", "poisson", "gaussian", "gamma", "quasibinomial", "quasipoisson")) {
    return(do.call(getExportedValue("stats", sub("gamma", "Gamma", name)), list(link = link)))
  }
  structure(c(list(family = name, link = link %||% "log"), make.link(link %||% "log")[1:3]), class = "family")
}

# The weighted linear model that a generalised one is close to at its estimate.
working <- function(object) {
  family <- family(object)
  if (is.null(family$variance)) fail("The ", object$title, " has no working residuals and weights.")
  mean <- object$fitted.values %||% fail("This fit has no answer.")
  slope <- family$mu.eta(family$linkfun(mean))
  list(residuals = (object$y - mean) / slope, weights = object$prior.weights * slope^2 / family$variance(mean))
}

residuals.mescore <- function(object, type = NULL, ...) {
  kinds <- object$residual_kinds
  if (!length(kinds)) fail("This fit of a ", object$title, " has no residuals.")
  type <- match.arg(type, unique(c(intersect("deviance", names(kinds)), names(kinds), "working")))
  naresid(object$na.action, if (type == "working") working(object)$residuals else kinds[[type]])
}

# update.formula would put brackets around a bar.
update.mescore <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  call <- object$call
  if (!missing(formula.)) {
    old <- split_bar(formula(object))
    new <- split_bar(as.formula(formula.))
    formula <- update(old$main, new$main)
    absorbed <- do.call(substitute, list(new$absorbed %||% old$absorbed, list(. = old$absorbed)))
    if (!is.null(absorbed)) formula[[3]] <- call("|", formula[[3]], absorbed)
    call$formula <- formula
  }
  changes <- match.call(expand.dots = FALSE)$...
  if (sum(nzchar(names(changes))) < length(changes)) fail("Every argument after the formula needs its name.")
  for (name in names(changes)) if (name %in% names(call) || !is.null(changes[[name]])) call[[name]] <- changes[[name]]
  if (evaluate) eval(call, parent.frame()) else call
}
