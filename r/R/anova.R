# Tests of terms. Each is made within the larger model, so that Firth's penalty is the same on both sides.

# The larger model's own method, with likelihood-ratio tests unless its errors are robust or Wald's are asked for.
test_options <- function(object, test) {
  test <- match.arg(test, c("LRT", "Chisq", "F", "Wald"))
  own <- object$options[["method"]] %||% "auto"
  list(
    method = if (own == "auto") object$result$method else own,
    ci = if (test == "Wald" || object$result$standardErrors != "model") "wald" else "profile"
  )
}

# A result of some columns of the model matrix, whose terms are numbered by assign.
fit_columns <- function(object, x, assign, labels, options) {
  attr(x, "assign") <- assign
  design <- matrix_terms(x, labels, setdiff(assign, 0))
  result <- tryCatch(refit(object, options, design), mescore_input_error = function(e) {
    # A method that has no profile says so; any other fault comes again.
    refit(object, options["method"], design)
  })$result
  result$columns <- split(colnames(x), factor(assign, seq_along(labels)))
  result
}

# One term's degrees of freedom, statistic and p-value.
term_test <- function(result, label, term) {
  joint <- Filter(function(test) test$term == label, result$termTests)
  if (length(joint)) {
    return(c(joint[[1]]$df, joint[[1]]$statistic %||% NA, joint[[1]]$pValue %||% NA))
  }
  own <- Filter(function(row) row$term %in% result$columns[[term]] && row$state != "aliased", result$coefficients)
  if (length(own) == 1) c(1, signed_root(own, result)^2, field(own, "pValue")) else c(length(own), NA, NA)
}

# The normal or t deviate that has each coefficient's p-value. For a Wald test it is the estimate over its error.
signed_root <- function(rows, result) {
  df <- field(rows, "degreesOfFreedom")
  df[is.na(df)] <- result$degreesOfFreedom %||% Inf
  -sign(field(rows, "estimate")) * qt(field(rows, "log10P") * log(10) - log(2), df, log.p = TRUE)
}

test_table <- function(tests, labels, results, title) {
  table <- as.data.frame(matrix(as.double(unlist(tests)), ncol = 3, byrow = TRUE), row.names = labels)
  exact <- length(results) && !is.null(results[[1]]$degreesOfFreedom)
  names(table) <- if (exact) c("Df", "F value", "Pr(>F)") else c("Df", "Chisq", "Pr(>Chi)")
  if (exact) table[[2]] <- table[[2]] / table$Df
  named <- function(name) toString(unique(vapply(results, `[[`, "", name)))
  heading <- c(title, paste0("Method: ", named("method"), ". Tests: ", named("tests"), ".\n"))
  if (anyNA(table[[3]])) warn("There is no test of ", toString(labels[is.na(table[[3]])]), ".")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

drop1.mescore <- function(object, scope = drop.scope(object$terms), test = "LRT", ...) {
  labels <- attr(object$terms, "term.labels")
  if (!is.character(scope)) scope <- attr(terms(update(formula(object$terms), scope)), "term.labels")
  if (!all(scope %in% labels)) fail("The model has no term ", toString(setdiff(scope, labels)), ".")
  x <- model.matrix(object)
  result <- fit_columns(object, x, attr(x, "assign"), labels, test_options(object, test))
  tests <- lapply(scope, function(label) term_test(result, label, match(label, labels)))
  test_table(tests, scope, list(result), "Each term, given all the others")
}

add1.mescore <- function(object, scope, ...) fail("Fit the larger model, and give both to anova().")

anova.mescore <- function(object, ..., test = "LRT") {
  others <- list(...)
  if (length(others)) {
    return(nested_tests(c(list(object), others), test))
  }
  labels <- attr(object$terms, "term.labels")
  x <- model.matrix(object)
  assign <- attr(x, "assign")
  results <- lapply(seq_along(labels), function(k) {
    fit_columns(object, x[, assign <= k, drop = FALSE], assign[assign <= k], labels[1:k], test_options(object, test))
  })
  test_table(Map(term_test, results, labels, seq_along(labels)), labels, results, "Each term, given those before it")
}

nested_tests <- function(fits, test) {
  if (!all(vapply(fits, inherits, NA, "mescore"))) fail("Every model must be a fit by mescore.")
  results <- Map(nested_fit, fits[-length(fits)], fits[-1], test)
  tests <- lapply(results, term_test, "(added)", 2)
  formulas <- vapply(fits, function(fit) deparse1(formula(fit)), "")
  title <- paste0("Model ", seq_along(fits), ": ", formulas, collapse = "\n")
  test_table(tests, paste(seq_along(results), "against", seq_along(results) + 1), results, title)
}

# The larger of two models, written as the smaller and one further term.
nested_fit <- function(one, other, test) {
  small <- if (one$rank <= other$rank) one else other
  large <- if (one$rank <= other$rank) other else one
  if (!identical(one$groups$random, other$groups$random)) {
    fail("The models need the same random terms. To judge one, see whether its limits in VarCorr() reach 0.")
  }
  setting <- function(fit) {
    frame <- model.frame(fit)
    kind <- c(fit$result[c("family", "link")], attr(fit$terms, "intercept"))
    list(rownames(frame), fit$y, fit$prior.weights, model.offset(frame), fit$groups, kind)
  }
  if (!isTRUE(all.equal(setting(small), setting(large)))) {
    fail("The models need the same rows, response, family, weights, offset, intercept, and strata or groups.")
  }
  x <- model.matrix(small)
  all <- model.matrix(large)
  if (small$rank == large$rank || qr(cbind(all, x))$rank > qr(all)$rank) fail("The models are not nested.")
  added <- all[, !colnames(all) %in% colnames(x), drop = FALSE]
  assign <- c(pmin(attr(x, "assign"), 1), rep(2, ncol(added)))
  result <- fit_columns(large, cbind(x, added), assign, c("(kept)", "(added)"), test_options(large, test))
  figures <- c("deviance", "logLikelihood")
  if (!isTRUE(all.equal(result[figures], large$result[figures], tolerance = 1e-5))) {
    fail("By ", result$method, " the larger model changes when it is written with the smaller one's columns.")
  }
  result
}
