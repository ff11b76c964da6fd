# Random effects: their terms in a formula, and lme4's ways to read them from a fit.

side_terms <- function(expression) terms(as.formula(call("~", expression)))

# The variables whose slopes vary, and those that group the rows.
slope_variables <- function(bars) unlist(lapply(bars, function(bar) variables_of(side_terms(bar[[2]]))))
grouping_variables <- function(bars) unlist(lapply(bars, function(bar) crossings(bar[[3]])))

# The calls that give new rows their slopes' columns, with the centres and knots of the fit's data.
learnt_slopes <- function(bars, data, env) {
  lapply(Filter(is.call, group_variables(list(strata = slope_variables(bars)))), function(variable) {
    makepredictcall(eval(variable, data, env), variable)
  })
}

# A variable as columns, under the names that a model matrix gives them.
variable_columns <- function(name, values) {
  if (NCOL(values) == 1) {
    return(setNames(list(as_sent(values)), name))
  }
  places <- seq_len(ncol(values))
  setNames(lapply(places, function(j) as.double(values[, j])), paste0(name, colnames(values) %||% places))
}

# The library's terms for one bar: one for each of its groups, of which a/b has two.
random_text <- function(bar, columns) {
  written <- function(variable) labelled(deparse1(variable, backtick = TRUE), names(columns[[column_name(variable)]]))
  slopes <- vapply(crossings(bar[[2]]), function(term) paste(vapply(term, written, ""), collapse = ":"), "")
  effects <- paste(c(attr(side_terms(bar[[2]]), "intercept"), slopes), collapse = " + ")
  groups <- vapply(crossings(bar[[3]]), join_columns, "", ":")
  if (!length(groups)) fail("The random term (", deparse1(bar), ") needs a group after its bar.")
  paste0("(", effects, " ", as.character(bar[[1]]), " ", groups, ")")
}

is_mixed <- function(object) length(object$groups$random) > 0

# Some fields of one of a fit's lists of rows.
random_rows <- function(object, name, texts, numbers) {
  if (!is_mixed(object)) fail("This model has no random effects.")
  rows <- object$result[[name]]
  column <- function(key) vapply(rows, function(row) row[[key]] %||% if (key %in% row$unbounded) Inf else NA_real_, 0)
  data.frame(c(
    sapply(texts, function(key) vapply(rows, `[[`, "", key), simplify = FALSE),
    sapply(numbers, column, simplify = FALSE)
  ))
}

deviations <- function(object) random_rows(object, "random", c("group", "term"), c("sd", "lower", "upper"))

group_effects <- function(object) {
  random_rows(object, "groupEffects", c("group", "level", "term"), c("estimate", "stdError"))
}

by_group <- function(rows, each) lapply(split(rows, factor(rows$group, unique(rows$group))), each)

# nlme has generics of these names, but loading it would slow every first fit.
fixef <- function(object, ...) if (inherits(object, "mescore")) coef(object) else nlme::fixef(object, ...)
ranef <- function(object, ...) if (inherits(object, "mescore")) ranef_of(object) else nlme::ranef(object, ...)
VarCorr <- function(x, ...) { # nolint: object_name_linter.
  if (inherits(x, "mescore")) varcorr_of(x) else nlme::VarCorr(x, ...)
}

fixef_of <- function(object, ...) coef(object)

ranef_of <- function(object, ...) {
  by_group(group_effects(object), function(rows) {
    names <- list(unique(rows$level), unique(rows$term))
    table <- function(values) as.data.frame(matrix(values, length(names[[1]]), dimnames = names))
    structure(table(rows$estimate), std.error = table(rows$stdError))
  })
}

varcorr_of <- function(x, sigma = 1, ...) {
  pairs <- random_rows(x, "correlations", c("group", "term", "other"), "estimate")
  all <- by_group(deviations(x), function(rows) {
    own <- pairs[pairs$group == rows$group[1], ]
    correlation <- diag(nrow(rows))
    dimnames(correlation) <- list(rows$term, rows$term)
    correlation[cbind(c(own$term, own$other), c(own$other, own$term))] <- own$estimate
    scale <- outer(rows$sd, rows$sd)
    covariance <- correlation * scale
    covariance[which(scale == 0)] <- 0
    structure(covariance, stddev = setNames(rows$sd, rows$term), correlation = correlation)
  })
  structure(all, deviations = deviations(x), correlations = pairs, class = "mescore_varcorr")
}

print.mescore_varcorr <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print(attr(x, "deviations"), digits = digits, row.names = FALSE)
  if (nrow(attr(x, "correlations"))) {
    cat("Correlations:\n")
    print(attr(x, "correlations"), digits = digits, row.names = FALSE)
  }
  invisible(x)
}

# The tables that broom.mixed calls ran_pars and ran_vals.
tidy_random <- function(x, effects) {
  if (effects == "ran_vals") {
    return(setNames(group_effects(x), c("group", "level", "term", "estimate", "std.error")))
  }
  table <- setNames(deviations(x), c("group", "term", "estimate", "conf.low", "conf.high"))
  table$term <- paste0("sd__", table$term)
  table
}

# With re.form = NA every random effect is 0, as in lme4.
predict_typical <- function(object, newdata, re.form, link) {
  if (!(identical(re.form, NA) || (inherits(re.form, "formula") && identical(re.form[[length(re.form)]], 0)))) {
    fail("re.form takes NULL for the groups' own effects, or NA for effects of 0.")
  }
  if (!object$converged) fail("A fit with the status ", object$result$status, " has no answer, so it cannot predict.")
  eta <- linear_predictor(object, if (is.null(newdata)) model.frame(object) else new_frame(object, newdata))
  values <- if (link) eta else family(object)$linkinv(eta)
  if (is.null(newdata)) napredict(object$na.action, values) else values
}
