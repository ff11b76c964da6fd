# Writes an evaluated model as columns and a formula of the library's.
#
# A number, or a factor with treatment contrasts, goes as it is, so that the library can speak of its levels. Any other
# term goes as its columns of the model matrix.

quoted <- function(text, mark = "`") {
  special <- grepl("\\", text, fixed = TRUE) | grepl(mark, text, fixed = TRUE)
  if (any(special)) text[special] <- gsub("([\\\\`\"])", "\\\\\\1", text[special])
  paste0(mark, text, mark, recycle0 = TRUE)
}

labelled <- function(label, names) {
  if (identical(label, names) && label == make.names(label)) {
    return(quoted(label))
  }
  paste0("term(", quoted(label, "\""), ", ", paste(quoted(names), collapse = ", "), ")")
}

as_sent <- function(values) {
  if (is.logical(values)) {
    factor(values, c(FALSE, TRUE))
  } else if (is_categorical(values)) {
    values <- as.factor(values)
    attr(values, "levels") <- paste(levels(values))
    values
  } else {
    as.double(values)
  }
}

# Adds columns, each name once.
with_columns <- function(columns, more) {
  all <- c(columns, more)
  for (k in which(duplicated(names(all)))) {
    if (!identical(all[[k]], all[[names(all)[k]]])) {
      fail("Two different columns of the model are called ", names(all)[k], "; rename a variable or a level.")
    }
  }
  all[!duplicated(names(all))]
}

# How each categorical predictor is coded, fixed now so that later options do not change it.
contrasts_of <- function(frame, given) {
  terms <- attr(frame, "terms")
  predictors <- .subset(frame, seq_along(variables_of(terms))[-1])
  factors <- predictors[vapply(predictors, is_categorical, NA)]
  for (name in names(given)) if (is.null(factors[[name]])) warn("contrasts names ", name, ", which is no factor here.")
  Map(function(name, values) {
    given[[name]] %||% attr(values, "contrasts") %||% getOption("contrasts")[[1 + is.ordered(values)]]
  }, names(factors), factors)
}

is_plain <- function(values, contrast) {
  if (inherits(values, "coxph.penalty")) fail("Penalised terms, such as pspline() and frailty(), are not supported.")
  if (!is_categorical(values)) {
    return(is.null(dim(values)))
  }
  # The library tidies the spaces in a level.
  identical(contrast, "contr.treatment") && is.null(dim(values)) &&
    !any(grepl("^$|^ | $|  |[^[:graph:] ]", levels(as_sent(values))))
}

# Which terms can go as their variables.
plain_terms <- function(terms, frame, contrasts) {
  uses <- attr(terms, "factors") > 0
  order <- attr(terms, "order")
  plain <- vapply(seq_len(nrow(uses)), function(v) {
    !any(uses[v, ]) || is_plain(.subset2(frame, v), contrasts[[names(frame)[v]]])
  }, NA)
  # The library orders an interaction's variables as it meets them.
  met <- unique(row(uses)[uses])
  crossed <- met[rowSums(uses[met, order > 1, drop = FALSE]) > 0]
  if (all(plain) && !is.unsorted(order) && !is.unsorted(crossed)) {
    return(rep(TRUE, length(order)))
  }
  order == 1 & attr(terms, "intercept") == 1 & colSums(uses & !plain) == 0
}

# The text and the columns of some terms of a model matrix. A term's number is in the attribute assign.
matrix_terms <- function(x, labels, wanted = seq_along(labels)) {
  places <- lapply(wanted, function(term) which(attr(x, "assign") == term))
  names <- colnames(x)
  dimnames(x) <- NULL
  list(
    text = vapply(seq_along(wanted), function(k) labelled(labels[wanted[k]], names[places[[k]]]), ""),
    columns = setNames(lapply(unlist(places), function(j) as.double(x[, j])), names[unlist(places)])
  )
}

# The same of a frame's terms, with the names of the variables that only those terms hold which go as they are.
frame_terms <- function(spec, frame) {
  terms <- attr(frame, "terms")
  labels <- attr(terms, "term.labels")
  if (!length(labels)) {
    return(list(text = character(), columns = list()))
  }
  uses <- attr(terms, "factors") > 0
  plain <- if (isTRUE(spec$as_matrix)) logical(length(labels)) else plain_terms(terms, frame, spec$contrasts)
  sent <- which(rowSums(uses[, plain, drop = FALSE]) > 0)
  written <- quoted(names(frame)[seq_len(nrow(uses))])
  for (v in sent[!vapply(variables_of(terms)[sent], is.name, NA)]) {
    written[v] <- labelled(rownames(uses)[v], names(frame)[v])
  }
  text <- vapply(seq_along(labels), function(term) paste(written[uses[, term]], collapse = ":"), "")
  columns <- lapply(.subset(frame, sent), as_sent)
  if (!all(plain)) {
    blocks <- matrix_terms(design_matrix(spec, frame), labels, which(!plain))
    text[!plain] <- blocks$text
    columns <- with_columns(columns, blocks$columns)
  }
  list(text = text, columns = columns, whole = sent[rowSums(uses[sent, !plain, drop = FALSE]) == 0])
}

design_matrix <- function(spec, frame) {
  model.matrix(attr(frame, "terms"), frame, if (length(spec$contrasts)) spec$contrasts)
}

column_name <- function(variable) if (is.name(variable)) as.character(variable) else deparse1(variable)

join_columns <- function(variables, sign) paste(quoted(vapply(variables, column_name, "")), collapse = sign)

# The text and the columns of the offset, the strata, the absorbed factors and the random terms.
other_terms <- function(spec, frame) {
  if (!length(unlist(spec$groups)) && is.null(model.offset(frame))) {
    return(list())
  }
  variables <- group_variables(spec$groups)
  variables <- variables[paste0("(", names(variables), ")") %in% names(frame)]
  own <- vapply(variables, column_name, "", USE.NAMES = FALSE)
  # A variable that is also in a fixed term has that term's levels.
  values <- .subset(frame, ifelse(own %in% names(frame), own, sprintf("(%s)", names(variables))))
  by_variable <- Map(variable_columns, own, values)
  columns <- do.call(c, c(list(list()), unname(by_variable)))
  text <- c(
    if (length(spec$groups$strata)) paste0("strata(", join_columns(spec$groups$strata, ", "), ")"),
    unlist(lapply(spec$groups$random, random_text, by_variable))
  )
  if (!is.null(offset <- model.offset(frame))) {
    terms <- attr(frame, "terms")
    parts <- vapply(variables_of(terms)[attr(terms, "offset")], function(call) deparse1(call[[2]]), "")
    label <- paste(c(parts, if (!is.null(frame[["(offset)"]])) "offset"), collapse = " + ")
    text <- c(text, paste0("offset(", labelled(label, "(offset)"), ")"))
    columns[["(offset)"]] <- as.double(offset)
  }
  absorbed <- vapply(spec$groups$absorbed, join_columns, "", ":")
  list(text = text, bar = if (length(absorbed)) paste(" |", paste(absorbed, collapse = " + ")), columns = columns)
}

# The text and the columns of a response, and the event of a factor of two levels.
response_term <- function(y, expression, name, binary) {
  if (is.matrix(y) && ncol(y) > 1) {
    survival <- inherits(y, "Surv")
    if (survival && !attr(y, "type") %in% c("right", "counting", "mright", "mcounting")) {
      fail("Times must be right-censored, with or without late entry; these are of the type ", attr(y, "type"), ".")
    }
    written <- is_call_to(expression, c("Surv", "cbind")) && length(expression) == ncol(y) + 1 &&
      is.null(names(expression))
    names <- if (written) as.character(expression)[-1] else paste0(name, "[, ", seq_len(ncol(y)), "]")
    columns <- setNames(lapply(seq_len(ncol(y)), function(j) as.double(unclass(y)[, j])), names)
    if (!is.null(attr(y, "states"))) columns[[ncol(y)]] <- outcomes_of(y)
    text <- paste0(if (survival) "Surv(" else "cbind(", paste(quoted(names), collapse = ", "), ")")
    return(list(text = text, columns = columns))
  }
  y <- if (is.logical(y)) as.double(y) else as_sent(y)
  if (isTRUE(binary) && nlevels(y) > 2) {
    warn("As in glm, every level of ", name, " but '", levels(y)[1], "' is the event. See the family \"multinomial\".")
    y <- factor(y != levels(y)[1], c(FALSE, TRUE), c(levels(y)[1], paste("not", levels(y)[1])))
  }
  event <- if (!isFALSE(binary) && nlevels(y) == 2) levels(y)[2]
  list(text = quoted(name), columns = setNames(list(y), name), event = event)
}

# The variables whose margins the library can take: it must see every term that changes with one.
margin_names <- function(wanted, frame, whole, slopes) {
  hidden <- unlist(lapply(Filter(is.call, slopes), all.vars))
  sources <- lapply(variables_of(attr(frame, "terms")), all.vars)
  vapply(wanted, function(name) {
    own <- match(name, names(frame)[seq_along(sources)])
    users <- which(vapply(sources, function(used) any((if (is.na(own)) name else sources[[own]]) %in% used), NA))
    if (!length(users) && !name %in% hidden) {
      return(name)
    }
    if (name %in% hidden || length(users) > 1 || !users %in% whole ||
          (is.na(own) && !is_categorical(frame[[users]]))) {
      fail(
        "margins cannot follow ", name, " through R's own functions and contrasts; ",
        "use marginaleffects::avg_comparisons() on the fit."
      )
    }
    names(frame)[users]
  }, "", USE.NAMES = FALSE)
}

is_binary <- function(family) if (is.null(family)) NA else family %in% c("binomial", "quasibinomial")

# The arguments and the columns of a request. Other terms than the frame's may be given.
request <- function(spec, design = frame_terms(spec, frame), frame = model.frame.mescore(spec)) {
  terms <- attr(frame, "terms")
  options <- spec$options
  y <- .subset2(frame, 1)
  response <- response_term(y, terms[[2]], names(frame)[1], is_binary(options$family))
  others <- other_terms(spec, frame)
  columns <- with_columns(response$columns, c(design$columns, others$columns))
  for (role in column_roles) {
    if (!is.null(values <- .subset2(frame, paste0("(", role, ")")))) {
      written <- as_column(spec$call[[role]])
      name <- if (is.name(written) && !paste(written) %in% names(columns)) paste(written) else paste0("(", role, ")")
      if (role == "imputations" && is.factor(values)) values <- as.double(paste(values))
      columns[[options[[role]] <- name]] <- as_sent(values)
    }
  }
  if (!is.null(options[["weights"]]) && has_precision_weights(options$family, y)) {
    options$weight_type <- options$weight_type %||% "precision"
  }
  options$event <- options$event %||% response$event
  if (!is.null(attr(y, "states"))) options$censored <- censored_level(outcomes_of(y), options$censored)
  if (length(options$margins)) {
    options$margins <- margin_names(options$margins, frame, design$whole, slope_variables(spec$groups$random))
  }
  right <- c(if (attr(terms, "intercept") == 0) "0" else if (!length(design$text)) "1", design$text, others$text)
  options$formula <- paste0(response$text, " ~ ", paste(right, collapse = " + "), others$bar)
  numbers <- row_numbers(frame)
  if (length(numbers) && numbers[length(numbers)] != length(numbers)) columns[["(row)"]] <- numbers
  list(arguments = options, columns = columns, numbers = numbers)
}

# Where a dispersion is estimated, glm takes weights as inverse variances. Those of shares are their trials.
has_precision_weights <- function(family, y) {
  isTRUE(family %in% c("gaussian", "gamma", "quasipoisson")) ||
    (identical(family, "quasibinomial") && (!is.numeric(y) || is.matrix(y) || all(y %in% 0:1)))
}
