# Profiles and pictures.

profile.mescore <- function(fitted, which = NULL, ...) {
  reply <- refit(fitted, list(method = test_options(fitted, "LRT")$method, ci = "profile", profiles = TRUE))
  points <- data.frame(
    term = names(field(reply$profiles, "value")), value = unname(field(reply$profiles, "value")),
    statistic = unname(field(reply$profiles, "statistic"))
  )
  terms <- names(coef(fitted)[which %||% TRUE])
  if (anyNA(terms)) fail("which must name or number some coefficients.")
  level <- reply$result$level
  critical <- qt((1 + level) / 2, reply$result$degreesOfFreedom %||% Inf)^2
  structure(points[points$term %in% terms, ], critical = critical, class = c("mescore_profile", "data.frame"))
}

plot.mescore_profile <- function(x, ...) {
  terms <- unique(x$term)
  old <- graphics::par(mfrow = grDevices::n2mfrow(min(length(terms), 9)), mar = c(4, 4, 1, 1))
  on.exit(graphics::par(old))
  for (term in terms) {
    own <- x[x$term == term, ]
    plot(own$value, own$statistic, xlab = term, ylab = "Likelihood-ratio statistic", pch = 20, ...)
    graphics::lines(spline(own$value, own$statistic, n = 101))
    graphics::abline(h = attr(x, "critical"), lty = 2)
  }
  invisible(x)
}

plot.mescore <- function(x, xlab = NULL, ...) {
  roles <- vapply(x$result$coefficients, `[[`, "", "role")
  shown <- rev(which(!is_aliased(x) & (roles == "coefficient" | !any(roles == "coefficient"))))
  ratio <- !is.null(x$result$ratioName)
  values <- cbind(coef(x), confint(x))[shown, , drop = FALSE]
  old <- graphics::par(mai = c(1, max(graphics::strwidth(rownames(values), "inches")) + 0.4, 0.4, 0.3))
  on.exit(graphics::par(old))
  notation <- options(scipen = 3)
  on.exit(options(notation), add = TRUE)
  ends <- range(0, values[is.finite(values)])
  ends <- grDevices::extendrange(if (diff(ends) > 0) ends else c(-1, 1), f = 0.08)
  scale <- if (ratio) exp else identity
  xlab <- xlab %||% paste0(x$result$ratioName %||% "Estimate", ", with ", 100 * x$result$level, "% limits")
  places <- seq_along(shown)
  plot(
    scale(values[, 1]), places,
    xlim = scale(ends), ylim = c(0.5, length(shown) + 0.5), log = if (ratio) "x" else "", yaxt = "n", xlab = xlab,
    ylab = "", pch = 15, ...
  )
  graphics::axis(2, places, rownames(values), las = 1, tick = FALSE)
  graphics::abline(v = scale(0), lty = 3)
  # An infinite limit runs off the edge.
  far <- grDevices::extendrange(ends, f = 0.1)
  graphics::segments(scale(pmax(values[, 2], far[1])), places, scale(pmin(values[, 3], far[2])), places)
  invisible(x)
}
