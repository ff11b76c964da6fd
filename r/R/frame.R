# Evaluates a call's formula and data as glm does, with strata, absorbed factors and random terms set aside.

is_call_to <- function(expression, functions) {
  is.call(expression) && as.character(expression[[1]])[length(expression[[1]])] %in% functions
}

# The formula without its bar, and what stood after it.
split_bar <- function(formula) {
  right <- formula[[length(formula)]]
  if (!is_call_to(right, "|")) {
    return(list(main = formula))
  }
  formula[[length(formula)]] <- right[[2]]
  list(main = formula, absorbed = right[[3]])
}

# The names that stand after any bar.
after_bars <- function(expression) {
  own <- if (is_call_to(expression, c("|", "||"))) all.vars(expression[[3]])
  c(own, if (is.call(expression) && !is_call_to(expression, "I")) unlist(lapply(as.list(expression)[-1], after_bars)))
}

variables_of <- function(terms) as.list(attr(terms, "variables"))[-1]

# The terms of the design, and the sets of variables that cross to make the strata and each absorbed factor,
# and the bars of the random terms.
read_formula <- function(formula, data) {
  if (length(formula) != 3) fail("A formula is a response, a ~ and the terms, such as y ~ a + b.")
  parts <- split_bar(formula)
  main <- parts$main
  used <- all.names(main)
  if ("Surv" %in% used && !exists("Surv", environment(main), mode = "function")) {
    environment(main) <- list2env(list(Surv = survival::Surv), parent = environment(main))
  }
  terms <- terms(main, data = if ("." %in% used) data[setdiff(names(data), after_bars(formula))])
  groups <- list(absorbed = if (!is.null(parts$absorbed)) crossings(parts$absorbed))
  for (variable in if (any(c("|", "||", "strata", "cluster", "tt") %in% used)) variables_of(terms)[-1]) {
    label <- deparse1(variable)
    if (is_call_to(variable, "cluster")) fail("In place of ", label, " use the argument cluster.")
    if (is_call_to(variable, "tt")) fail("Time transforms, as in ", label, ", are not supported.")
    if (is_call_to(variable, c("strata", "|", "||"))) {
      if (any(attr(terms, "order")[attr(terms, "factors")[label, ] > 0] > 1)) {
        fail(label, " cannot be part of an interaction.")
      }
      if (is_call_to(variable, "strata")) {
        groups$strata <- c(groups$strata, as.list(variable)[-1])
      } else {
        groups$random <- c(groups$random, variable)
      }
      terms <- terms(update(formula(terms), bquote(. ~ . - (.(variable)))))
    }
  }
  list(terms = terms, groups = groups)
}

crossings <- function(expression) {
  terms <- terms(as.formula(call("~", do.call(substitute, list(expression, list(`^` = as.name(":")))))))
  lapply(attr(terms, "term.labels"), function(label) variables_of(terms)[attr(terms, "factors")[, label] > 0])
}

# The variables that were set aside, by the names that they have as extras of a model frame.
group_variables <- function(groups) {
  if (!length(unlist(groups))) {
    return(list())
  }
  variables <- unique(c(
    unlist(groups$absorbed), groups$strata, slope_variables(groups$random), grouping_variables(groups$random)
  ))
  setNames(as.list(variables), sprintf("group %s", vapply(variables, deparse1, "")))
}

column_roles <- c("weights", "cluster", "survey_strata", "imputations")

# A column may also be named as "id" or ~id.
as_column <- function(expression) {
  if (is.character(expression) && length(expression) == 1) {
    return(as.name(expression))
  }
  if (!is_call_to(expression, "~")) {
    return(expression)
  }
  if (length(all.vars(expression)) != 1) fail("weights, cluster, survey_strata and imputations take one column each.")
  expression[[length(expression)]]
}

# na.omit copies every column, even if it omits nothing.
omit_if_any <- function(frame) if (anyNA(unclass(frame), recursive = TRUE)) na.omit(frame) else frame

# All that is known of a model before it is fitted. A fit has the same fields.
specify <- function(call, formula, data, options, contrasts, env) {
  formula <- as.formula(formula, env)
  if (inherits(data, "mids")) {
    data <- mice::complete(data, "long")
    call$imputations <- quote(.imp)
  }
  if (!is.null(options$censored) && length(formula) == 3 && is_call_to(formula[[2]], "Surv")) {
    formula[[2]][[1]] <- quote(Surv)
    environment(formula) <- list2env(list(Surv = surv_of_outcomes), parent = environment(formula))
  }
  numbering <- grep("^([.]imp|_mi_m|_?imputation_?)$", names(data), ignore.case = TRUE, value = TRUE)
  aside <- if (!is.null(call$imputations)) c(all.vars(as_column(call$imputations)), ".id", "_mi_id")
  read <- read_formula(formula, if (length(aside)) data[setdiff(names(data), aside)] else data)
  given <- as.list(call)
  extras <- c(
    lapply(given[names(given) %in% column_roles], as_column),
    given[names(given) %in% c("subset", "na.action", "offset")],
    if (is.null(given$na.action) && identical(getOption("na.action"), "na.omit")) list(na.action = omit_if_any),
    group_variables(read$groups),
    if (is.null(call$imputations) && length(numbering)) list(numbering = as.name(numbering[1])),
    if (!is.null(given$subset)) list(row = bquote(seq_len(NROW(.(formula[[2]])))))
  )
  # The data is evaluated once, and everything else where the caller would have it evaluated.
  scope <- list2env(list(.data = data), parent = env)
  arguments <- c(list(read$terms, quote(.data), drop.unused.levels = TRUE), extras)
  frame <- eval(as.call(c(quote(stats::model.frame), arguments)), scope)
  if (length(unique(frame[["(numbering)"]])) > 1) {
    warn(numbering[1], " looks like the number of an imputation. To pool the sets, give it as imputations.")
  }
  warn_of_competing(formula, data, frame)
  for (name in names(options$reference)) {
    if (!is_categorical(frame[[name]])) fail("reference names ", name, ", which is no factor of the formula.")
    frame[[name]] <- relevel(as.factor(frame[[name]]), as.character(options$reference[[name]]))
  }
  options$reference <- NULL
  if (!is.null(options$where)) fail("In place of where use the argument subset.")
  list(
    call = call, formula = formula, terms = attr(frame, "terms"), model = frame, groups = read$groups,
    contrasts = contrasts, na.action = attr(frame, "na.action"), options = options,
    learnt = learnt_slopes(read$groups$random, data, environment(formula))
  )
}

is_categorical <- function(values) is.factor(values) || is.character(values) || is.logical(values)

# The numbers of a frame's rows in the data. If subset repeats or reorders rows, they count its rows instead.
row_numbers <- function(frame) {
  numbers <- .subset2(frame, "(row)")
  if (!is.null(numbers) && !anyNA(numbers) && !is.unsorted(numbers, strictly = TRUE)) {
    return(numbers)
  }
  dropped <- as.integer(attr(frame, "na.action"))
  all <- seq_len(nrow(frame) + length(dropped))
  if (length(dropped)) all[-dropped] else all
}

# The frame of new rows, with NA where they have it.
new_frame <- function(object, newdata, strata = FALSE) {
  groups <- object$groups
  if (!strata) groups$strata <- NULL
  terms <- delete.response(object$terms)
  # Without a random term's group, rows are predicted over all its effects.
  absent <- Filter(function(variable) !all(all.vars(variable) %in% names(newdata)), grouping_variables(groups$random))
  extras <- group_variables(groups)
  extras <- extras[!extras %in% absent]
  extras[names(object$learnt)] <- object$learnt
  extras <- c(extras, offset = object$call$offset)
  frame <- eval(as.call(c(
    quote(stats::model.frame), list(terms, quote(newdata), na.action = na.pass, xlev = object$xlevels), extras
  )))
  # The library matches groups by their labels, whatever their type.
  classes <- attr(terms, "dataClasses")
  .checkMFClasses(classes[!startsWith(names(classes), "(group ")], frame)
  frame
}
