# What a paper's tables need beside the model: labels, further columns, and the rows that R has left out.

paper_options <- c("label", "by", "effect", "subject")

# The arguments and the columns that these add to a request.
paper_request <- function(spec, data, sent) {
  options <- spec$options[intersect(paper_options, names(spec$options))]
  original <- if (inherits(data, "mids")) data$data else data
  if (inherits(data, "mids")) data <- mice::complete(data, "long")
  if (!is.character(c("", options$by, options$subject, options$effect)) || is.list(options$by)) {
    fail("by, effect and subject take names in quotes, as in by = \"sex\".")
  }
  wanted <- unlist(lapply(c(options$by, options$subject), function(text) {
    if (text %in% names(data)) text else tryCatch(all.vars(str2lang(text)), error = function(e) text)
  }))
  places <- if (length(wanted)) places_in(data, spec$model)
  further <- setdiff(wanted, names(sent))
  columns <- lapply(setNames(nm = further), function(name) {
    as_sent((data[[name]] %||% fail("The data has no column ", name, "."))[places])
  })
  labels <- labels_of(original, c(all.vars(spec$terms), all.vars(spec$formula), wanted, names(sent)), options$label)
  warn_of_codes(spec$model)
  options$label <- paste0(names(labels), "=", labels, recycle0 = TRUE)
  options$excluded <- exclusions_of(spec, data, labels)
  list(arguments = options, columns = columns)
}

# haven keeps a file's value labels beside numbers, which a model takes as a slope.
warn_of_codes <- function(frame) {
  coded <- Filter(function(values) {
    inherits(values, "haven_labelled") && length(unique(values)) > 2 && all(unclass(values) %in% attr(values, "labels"))
  }, .subset(frame, seq_along(variables_of(attr(frame, "terms")))[-1]))
  for (name in names(coded)) {
    warn(name, " has labelled codes, and is fitted as a number. For its categories use haven::as_factor() on the data.")
  }
}

places_in <- function(data, frame) {
  places <- if (is.data.frame(data)) match(rownames(frame), rownames(data))
  if (is.null(places) || anyNA(places)) fail("by and subject need a data frame, each of whose rows is used once.")
  places
}

# The labels that haven or Hmisc left on some columns, and those that were given.
labels_of <- function(data, used, given) {
  if (length(given) && (is.null(names(given)) || !all(nzchar(names(given))))) {
    fail("label takes names and texts, as in label = c(lwt = \"Weight (lb)\").")
  }
  own <- lapply(.subset(data, intersect(used, names(data))), attr, "label", exact = TRUE)
  own <- own[vapply(own, function(label) is.character(label) && length(label) == 1 && nzchar(label), NA)]
  own[names(given)] <- as.list(given)
  unlist(own[names(own) %in% used | !names(own) %in% names(data)])
}

# Each is a number of rows and a reason. Of stacked imputations, one set is counted.
exclusions_of <- function(spec, data, labels) {
  frame <- spec$model
  dropped <- attr(frame, "na.action")
  if (!length(dropped) && is.null(spec$call$subset)) {
    return(NULL)
  }
  all <- NROW(eval(as.name(all.vars(spec$formula)[1]), data, environment(spec$formula)))
  kept <- nrow(frame)
  gaps <- if (is.data.frame(data)) match(names(dropped), rownames(data)) else dropped
  if (!is.null(sets <- frame[["(imputations)"]])) {
    numbers <- paste(eval(as_column(spec$call$imputations), data, environment(spec$formula)))
    one <- paste(sets[length(sets)])
    all <- sum(numbers == one)
    kept <- sum(paste(sets) == one)
    gaps <- gaps[numbers[gaps] %in% one]
  }
  roles <- lapply(as.list(spec$call)[names(spec$call) %in% c(column_roles, "offset")], as_column)
  variables <- intersect(unlist(lapply(c(spec$terms, spec$formula, roles), all.vars)), names(data))
  counts <- vapply(variables, function(name) sum(!complete.cases(data[[name]])[gaps], na.rm = TRUE), 0)
  counts <- counts[counts > 0]
  named <- ifelse(names(counts) %in% names(labels), labels[names(counts)], names(counts))
  if (length(counts) > 1) named <- sprintf("%s (%d)", named, counts)
  if (sum(counts) > length(gaps)) named[length(named)] <- paste0(named[length(named)], ", or of several")
  unmet <- all - kept - length(gaps)
  c(
    if (unmet > 0) sprintf("%d did not meet the condition %s", unmet, deparse1(spec$call$subset)),
    if (length(gaps)) sub(" of $", "", paste(length(gaps), "lacked a value of", paste(named, collapse = " or ")))
  )
}

# The effects in subgroups, as one table.
subgroup_table <- function(result) {
  do.call(rbind, lapply(result$subgroups, function(by) {
    rows <- by$effects
    data.frame(
      variable = by$variable, subgroup = vapply(rows, `[[`, "", "subgroup"), term = by$term,
      level = vapply(rows, `[[`, "", "level"), estimate = field(rows, "estimate"), conf.low = field(rows, "lower"),
      conf.high = field(rows, "upper"), p.value = field(rows, "pValue"),
      p.interaction = by$interaction$pValue %||% NA_real_, row.names = NULL
    )
  }))
}
