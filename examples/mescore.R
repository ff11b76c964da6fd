mescore <- function(data, formula, ..., command = "fit") {
  file <- tempfile(fileext = ".csv")
  on.exit(unlink(file))
  write.csv(data, file, row.names = FALSE, na = "", fileEncoding = "UTF-8")
  text <- Filter(function(column) is.factor(column) || is.character(column), data)
  formula <- as.formula(formula)
  used <- all.vars(formula[[3]])
  factors <- Filter(is.factor, data[if ("." %in% used) setdiff(names(data), all.vars(formula[[2]])) else intersect(names(data), used)])
  firsts <- vapply(factors, function(column) levels(droplevels(column))[1], "")
  args <- c(
    command, file, deparse1(formula), sprintf("--reference=%s=%s", names(firsts), firsts), ..., "--format", "csv",
    sprintf("--text=%s", names(text)), if ("NA" %in% unlist(lapply(text, as.character))) "--not-missing=NA"
  )
  out <- suppressWarnings(system2("mescore", shQuote(args), stdout = TRUE))
  status <- attr(out, "status")
  if (!is.null(status) && status != 3) stop("mescore failed; see its message above")
  read.csv(text = out, check.names = FALSE)
}

patients <- read.csv("examples/endometrial.csv")
print(mescore(patients, HG ~ NV + PI + EH, "--method", "firth")[c("term", "estimate", "lower", "upper")])
