# The functions that fit, diagnose and compare.

# The library's arguments for a family as glm takes it, or for a model's name, and for further options.
options_of <- function(family, options) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("Every argument after family needs its name.")
  }
  names(options) <- chartr(".", "_", names(options))
  if (is.function(family)) family <- family()
  if (inherits(family, "family")) {
    options$link <- options$link %||% family$link
    family <- family$family
  }
  if (!is.null(family) && !(is.character(family) && length(family) == 1)) {
    fail("family must be a family such as binomial, or the name of a model such as \"ordinal\".")
  }
  options$family <- if (identical(family, "Gamma")) "gamma" else family
  options
}

specify_call <- function(call, formula, data, family, contrasts, env, options) {
  spec <- specify(call, formula, data, options_of(family, options), contrasts, env)
  spec$contrasts <- contrasts_of(spec$model, contrasts)
  spec
}

mescore <- function(formula, data = NULL, family = NULL, ..., weights, subset, na.action, offset, cluster,
                    survey_strata, imputations, contrasts = NULL) {
  spec <- specify_call(match.call(), formula, data, family, contrasts, parent.frame(), list(...))
  if (!missing(survey_strata) && !missing(subset)) {
    warn("subset removes rows from the survey's design too. To keep them in it, give them a weight of 0 instead.")
  }
  asked <- request(spec)
  factors <- .subset(spec$model, names(spec$contrasts))
  spec$xlevels <- lapply(factors[!vapply(factors, is.logical, NA)], function(values) levels(as.factor(values)))
  paper <- paper_request(spec, data, asked$columns)
  arguments <- c(asked$arguments[!names(asked$arguments) %in% paper_options], paper$arguments)
  fit <- results(ask("fit", arguments, c(asked$columns, paper$columns)), asked$numbers, spec$model)
  structure(c(fit, spec), class = "mescore")
}

separation <- function(formula, data = NULL, family = NULL, ..., weights, subset, na.action, offset,
                       contrasts = NULL) {
  if (inherits(formula, "mescore")) {
    if (nargs() > 1) fail("The diagnosis of a fit takes no further arguments.")
    return(diagnosis(formula$result, model.frame(formula)))
  }
  spec <- specify_call(match.call(), formula, data, family, contrasts, parent.frame(), list(...))
  asked <- request(spec)
  diagnosis(ask("check", asked$arguments, asked$columns)$result, spec$model)
}

compare_methods <- function(formula, data = NULL, family = NULL, ..., weights, subset, na.action, offset, cluster,
                            contrasts = NULL) {
  asked <- request(specify_call(match.call(), formula, data, family, contrasts, parent.frame(), list(...)))
  if (length(asked$arguments$methods)) asked$arguments$methods <- paste(asked$arguments$methods, collapse = ",")
  reply <- ask("compare", asked$arguments, asked$columns)
  structure(reply_frame(reply), result = reply$result)
}

diagnosis <- function(result, frame) {
  found <- result$separation
  structure(
    list(
      separated = isTRUE(found$kind %in% c("quasi-complete", "complete")), kind = found$kind %||% "none",
      rows = rownames(frame)[match(unlist(found$rows), row_numbers(frame))], states = unlist(found$states),
      variances = vapply(found$variances, `[[`, "", "state") |>
        setNames(vapply(found$variances, function(own) paste(own$term, "|", own$group), "")),
      diagnosis = result$diagnosis
    ),
    class = "mescore_separation"
  )
}

print.mescore_separation <- function(x, ...) {
  writeLines(strwrap(x$diagnosis))
  if (any(x$states != "finite")) {
    cat("\nMaximum-likelihood estimates:\n")
    print(noquote(x$states))
  }
  invisible(x)
}

# One field of the library's rows, by term. JSON has null for every number that is not finite.
field <- function(rows, name) {
  values <- vapply(rows, function(row) {
    row[[name]] %||% if (name == "estimate") {
      switch(row$state, "+inf" = Inf, "-inf" = -Inf, undetermined = NaN, NA_real_)
    } else if (name %in% row$unbounded) {
      if (name == "lower") -Inf else Inf
    } else {
      NA_real_
    }
  }, 0)
  names(values) <- vapply(rows, `[[`, "", "term")
  values
}

# A fit's fields, under glm's names where it has them.
results <- function(reply, numbers, frame) {
  result <- reply$result
  if (result$status != "converged") {
    warn("The method ", result$method, " has no answer for this data: its status is ", result$status, ".")
  }
  arrays <- reply$arrays
  places <- if (length(arrays$rows) < length(numbers)) match(numbers, arrays$rows)
  rows <- rownames(frame)
  by_row <- function(values) if (length(values)) setNames(if (is.null(places)) values else values[places], rows)
  estimates <- field(result$coefficients, "estimate")
  size <- length(estimates)
  rank <- sum(!is.na(estimates) | is.nan(estimates))
  y <- .subset2(frame, 1)
  weights <- (.subset2(frame, "(weights)") %||% rep(1, nrow(frame))) *
    if (is.matrix(y) && ncol(y) == 2 && !inherits(y, "Surv")) rowSums(y) else 1
  used <- result$observations - sum(weights == 0, na.rm = TRUE)
  kinds <- startsWith(names(arrays), "residuals:")
  list(
    coefficients = estimates,
    covariance = matrix(arrays$covariance %||% NA_real_, size, size, dimnames = rep(list(names(estimates)), 2)),
    fitted.values = if (!length(reply$levels)) by_row(arrays$fitted), y = by_row(arrays$response),
    residual_kinds = setNames(lapply(arrays[kinds], by_row), substring(names(arrays)[kinds], 11)),
    prior.weights = setNames(weights, rows), rank = rank, nobs = used,
    df.residual = result$degreesOfFreedom %||% (used - rank), deviance = result$deviance %||% NA_real_,
    aic = result$aic %||% NA_real_, converged = result$status == "converged", iter = result$iterations,
    levels = unlist(reply$levels), predicts = reply$predicts, result = result, title = reply$title,
    text = reply$text, saved = reply$model, subgroups = subgroup_table(result)
  )
}

# The reply for a fit's own rows, with other options or terms. It writes no file and repeats no warning.
refit <- function(object, changes = list(), ...) {
  object$options[c("save", "report", "crude", "margins", "contrast", "trace", "format", paper_options)] <- NULL
  object$options[names(changes)] <- changes
  asked <- suppressWarnings(request(object, ...), "mescore_warning")
  ask("fit", asked$arguments, asked$columns, quiet = TRUE)
}
