# Predictions, by the library from the saved model.

ask_saved <- function(object, arguments, columns) {
  if (!object$converged) fail("A fit with the status ", object$result$status, " has no answer, so it cannot predict.")
  if (is.null(object$saved)) fail("The method ", object$result$method, " estimates too little to predict.")
  shared <- object$options[names(object$options) %in% c("plugins", "threads", "kernels")]
  ask("predict", c(shared, arguments, list(model = object$saved)), columns)
}

input_columns <- function(object, frame) {
  with_columns(frame_terms(object, frame)$columns, other_terms(object, frame)$columns)
}

# How well the fit predicts new rows that have the response.
scores <- function(object, newdata, weights = NULL, report = NULL) {
  if (is.null(newdata)) fail("A score needs newdata. For the fit's own rows, use compare_methods(cv = \"bootstrap\").")
  written <- object$terms[[2]]
  absent <- setdiff(all.vars(written), names(newdata))
  if (length(absent)) fail("A score needs the response, but newdata has no column ", absent[1], ".")
  y <- eval(written, newdata, environment(object$terms))
  known <- model.response(model.frame(object))
  if (is.factor(known)) y <- factor(y, union(levels(known), sort(unique(as.character(y)))))
  response <- response_term(y, written, names(model.frame(object))[1], is_binary(object$options$family))
  columns <- with_columns(response$columns, input_columns(object, new_frame(object, newdata, TRUE)))
  if (!is.null(weights)) columns[["(weights)"]] <- as.double(weights)
  arguments <- list(score = TRUE, report = report, weights = if (!is.null(weights)) "(weights)")
  reply <- ask_saved(object, arguments, columns)
  structure(reply_frame(reply), result = reply$result)
}

predicted_rows <- function(object, frame, times) {
  columns <- input_columns(object, frame)
  columns[["(place)"]] <- as.double(seq_len(nrow(frame)))
  rows <- reply_frame(ask_saved(object, list(times = times), columns))
  rows$row <- NULL
  if (nrow(frame)) rownames(rows) <- rownames(frame)
  rows
}

# The model matrix with one column for each coefficient, where they give each row one linear predictor.
coefficient_matrix <- function(object, frame = model.frame(object)) {
  x <- design_matrix(object, frame)
  if (ncol(x) == length(coef(object)) + 1 && !"(Intercept)" %in% names(coef(object))) x <- x[, -1, drop = FALSE]
  if (ncol(x) == length(coef(object)) && !length(object$groups$absorbed) && !length(object$levels)) x
}

linear_predictor <- function(object, frame, x = coefficient_matrix(object, frame)) {
  kept <- !is_aliased(object)
  drop(x[, kept, drop = FALSE] %*% coef(object)[kept]) + (model.offset(frame) %||% 0)
}

# Whether the fitted means are the inverse link of the model matrix times the coefficients. Not every method's are.
is_linear <- function(object) {
  frame <- model.frame(object)
  x <- coefficient_matrix(object, frame)
  if (is.null(x) || !object$converged || !all(is.finite(coef(object)) | is_aliased(object))) {
    return(FALSE)
  }
  own <- family(object)$linkinv(linear_predictor(object, frame, x))
  !any(abs(own - object$fitted.values) > 1e-6 * (1e-6 + abs(own)), na.rm = TRUE)
}

require_linear <- function(object, who) {
  if (!is_linear(object)) {
    fail(
      who, " needs one linear predictor in finite coefficients, with no absorbed or random effects. This fit of a ",
      object$title, " by ", object$result$method,
      " has none. mescore's own arguments margins, contrast and cluster may serve."
    )
  }
}

predict.mescore <- function(object, newdata = NULL, type = NULL, se.fit = FALSE, interval = c("none", "confidence"),
                            times = NULL, re.form = NULL, ...) {
  if (identical(type, "score")) {
    return(scores(object, newdata, ...))
  }
  several <- length(object$levels) > 0
  curve <- if (is.null(object$result$details$hazard)) "survival" else "incidence"
  usual <- if (length(times)) curve else if (several) "response" else "link"
  if (isTRUE(type %in% c("lp", "risk"))) type <- if (type == "lp") "link" else "response"
  type <- match.arg(type, unique(c(usual, "link", "response", "probs", "class", "survival", "incidence", "all")))
  limits <- match.arg(interval) == "confidence"
  if (!is.null(list(...)$level)) fail("Limits of predictions have the fit's level; give level to mescore().")
  if (type %in% c("survival", "incidence")) {
    if (!length(times)) fail("The ", type, " is predicted at some times; give times.")
    if (type != curve) fail("The ", object$title, " predicts the ", curve, ", not the ", type, ".")
  }
  if ((se.fit || (limits && type != "survival")) && (several || !type %in% c("link", "response"))) {
    fail("se.fit and interval are for the types link and response of a model with one mean, and interval for survival.")
  }
  if (is_mixed(object) && !is.null(re.form)) {
    if (se.fit || limits || !type %in% c("link", "response")) fail("re.form gives only the link or the response.")
    return(predict_typical(object, newdata, re.form, type == "link"))
  }
  frame <- if (is.null(newdata)) model.frame(object) else new_frame(object, newdata, length(times) > 0)
  rows <- predicted_rows(object, frame, times)
  restore <- function(values) if (is.null(newdata)) napredict(object$na.action, values) else values
  prefixed <- function(prefix) {
    table <- as.matrix(rows[startsWith(names(rows), prefix)], rownames.force = TRUE)
    colnames(table) <- substring(colnames(table), nchar(prefix) + 1)
    restore(table)
  }
  if (type == "all") {
    rows[restore(seq_len(nrow(rows))), , drop = FALSE]
  } else if (type == curve && limits) {
    list(fit = prefixed("survival:"), lwr = prefixed("survivalLower:"), upr = prefixed("survivalUpper:"))
  } else if (type == curve) {
    prefixed(paste0(curve, ":"))
  } else if (type == "class") {
    labels <- rows[["label"]] %||% fail("The ", object$title, " predicts no class.")
    restore(setNames(factor(labels, object$levels %||% classes(object)), rownames(frame)))
  } else if (several) {
    if (type == "link") fail("A response of several levels has no one linear predictor.")
    prefixed("probability:")
  } else {
    found <- predicted_means(object, frame, rows, type == "link", se.fit)
    fit <- restore(if (limits) found$table else setNames(found$table[, 1], rownames(frame)))
    if (se.fit) list(fit = fit, se.fit = restore(found$se), residual.scale = sqrt(object$result$dispersion)) else fit
  }
}

classes <- function(object) {
  y <- model.response(model.frame(object))
  levels(as.factor(if (is.logical(y) || is.matrix(y)) 0:1 else y))
}

# Each row's mean or linear predictor with its limits, and its error if that is wanted.
predicted_means <- function(object, frame, rows, link, se.fit) {
  centred <- "relative" %in% names(rows)
  names <- if (centred) c("relative", "relativeLower", "relativeUpper") else c("mean", "lower", "upper")
  table <- matrix(as.double(unlist(rows[intersect(names, names(rows))])), ncol = 3)
  dimnames(table) <- list(rownames(frame), c("fit", "lwr", "upr"))
  family <- family(object)
  linear <- (link || se.fit) && !centred && is_linear(object)
  if (se.fit && !linear) fail("This fit gives no errors of predictions; interval = \"confidence\" gives their limits.")
  # A probability close to 1 has lost the digits of its linear predictor.
  eta <- if (linear) linear_predictor(object, frame) + 0 * table[, 1]
  if (link && nrow(table)) {
    table[] <- family$linkfun(table)
    table[, 2:3] <- c(pmin(table[, 2], table[, 3]), pmax(table[, 2], table[, 3]))
    table[, 1] <- eta %||% table[, 1]
  }
  x <- if (se.fit) coefficient_matrix(object, frame)[, !is_aliased(object), drop = FALSE]
  se <- if (se.fit) sqrt(rowSums(x %*% vcov(object, FALSE) * x)) * (if (link) 1 + 0 * eta else abs(family$mu.eta(eta)))
  list(table = table, se = se)
}
