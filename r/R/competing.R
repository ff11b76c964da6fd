# Survival times whose outcome is a factor. As in survival, its first level means censoring, unless another is named.

# Surv() would read the numbers 0, 1 and 2 as missing, censored and the event, and refuses text.
surv_of_outcomes <- function(...) {
  parts <- list(...)
  last <- if ("event" %in% names(parts)) "event" else length(parts)
  parts[[last]] <- as.factor(parts[[last]])
  do.call(survival::Surv, parts)
}

outcomes_of <- function(y) {
  states <- attr(y, "states")
  first <- attr(y, "inputAttributes")$event$levels[1] %||% "(censored)"
  factor(unclass(y)[, ncol(y)], 0:length(states), c(first, states))
}

# The library takes an empty text for a level that no row has.
censored_level <- function(outcomes, named) {
  level <- paste(named %||% levels(outcomes)[1])
  if (level %in% levels(outcomes) && !level %in% outcomes) "" else level
}

# R has evaluated an event such as status == 2 before the library sees it, so this warning is given here.
warn_of_competing <- function(formula, data, frame) {
  y <- .subset2(frame, 1)
  event <- if (is_call_to(formula[[2]], "Surv") && is.null(attr(y, "states"))) formula[[2]][[length(formula[[2]])]]
  if (!is.call(event) || length(name <- all.vars(event)) != 1) {
    return(invisible())
  }
  values <- eval(as.name(name), data, environment(formula))[row_numbers(frame)]
  left <- sort(unique(values[unclass(y)[, ncol(y)] == 0]))
  if (length(left) > 1 && length(unique(values)) <= 20) {
    warn(
      "Rows whose ", name, " is ", paste(sQuote(left, FALSE), collapse = " or "), " all count as censored. If one of ",
      "these competes with the event, the hazard ratios are cause-specific and predicted survival overstates the ",
      "risk. For competing risks, give ", name, " itself as the outcome, with event= and censored=."
    )
  }
}
