# This process's one Java child, and the requests to it.

state <- new.env(parent = emptyenv())

greeting <- 0x3143534DL

# Windows has no named pipe that a shell can write to. There the replies go to a file, which is renewed at this size.
is_polled <- function() is_windows() || isTRUE(state$polled)
longest_file <- 2^28

fail <- function(..., class = "mescore_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "mescore_error")))
}

warn <- function(...) warning(warningCondition(paste0(...), class = "mescore_warning"))

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x # nolint: object_name_linter.

start_child <- function(options) {
  child <- list2env(list(java = find_java(), options = options, host = Sys.getpid(), requests = 0L, position = 0))
  child$polled <- is_polled()
  child$file <- tempfile("replies", tempdir(check = TRUE))
  child$errors <- tempfile("errors")
  if (child$polled) file.create(child$file) else close(fifo(child$file, "w+b"))
  child$input <- pipe(bridge_command(child$java, options, child$file, child$errors), "wb")
  child$output <- file(child$file, "rb", raw = TRUE)
  child
}

# closeAllConnections() leaves numbers that may since have gone to other connections.
is_open <- function(connection) {
  connection %in% getAllConnections() &&
    identical(attr(getConnection(connection), "conn_id"), attr(connection, "conn_id"))
}

# Ends the child, and returns the last of its error output.
stop_child <- function() {
  child <- state$child
  state$child <- NULL
  if (is.null(child)) {
    return("")
  }
  if (child$host != Sys.getpid()) {
    # After a fork the connections are the parent's, and must not even be collected.
    state$inherited <- c(state$inherited, child)
    return("")
  }
  if (is_open(child$input) && !is.null(child$pid)) tools::pskill(child$pid)
  # Closing a pipe to a child that has gone fails once, on what was left to write.
  for (connection in list(child$output, child$input, child$input)) {
    if (is_open(connection)) try(suppressWarnings(close(connection)), silent = TRUE)
  }
  output <- if (file.exists(child$errors)) utils::tail(readLines(child$errors, warn = FALSE), 40)
  unlink(c(child$errors, child$file, paste0(child$file, ".ended")))
  paste(output, collapse = "\n")
}

current_child <- function() {
  child <- state$child
  options <- Sys.getenv("JAVA_OPTS")
  usable <- !is.null(child) && child$host == Sys.getpid() && child$options == options &&
    child$position < longest_file && is_open(child$input) && is_open(child$output)
  if (!usable) {
    stop_child()
    state$child <- start_child(options)
  }
  state$child
}

receive <- function(child, what, count, size) {
  if (child$polled) {
    child$position <- child$position + count * size
    while (file.size(child$file) < child$position) {
      if (file.exists(paste0(child$file, ".ended"))) stop("no reply")
      Sys.sleep(2e-4)
    }
  }
  values <- readBin(child$output, what, count, size, endian = "little")
  if (length(values) < count) stop("no reply")
  values
}

# The kind of a column, as the bridge numbers them.
kind_of <- function(column) if (is.factor(column)) 3L else if (is.integer(column)) 4L else 0L

send <- function(child, words, columns) {
  put <- function(values) writeBin(values, child$input, endian = "little", useBytes = TRUE)
  child$requests <- child$requests + 1L
  put(c(child$requests, length(words), length(columns), length(columns[[1]])))
  put(enc2utf8(c(words, names(columns))))
  put(vapply(columns, kind_of, 0L, USE.NAMES = FALSE))
  for (column in columns) {
    if (is.factor(column)) {
      put(nlevels(column))
      put(enc2utf8(levels(column)))
      column <- as.integer(column)
    }
    put(column)
  }
  flush(child$input)
}

exchange <- function(child, words, columns) {
  if (is.null(child$pid)) {
    hello <- receive(child, "integer", 2L, 4L)
    stopifnot(hello[1] == greeting)
    child$pid <- hello[2]
  }
  send(child, words, columns)
  # A busy child sends zeros now and then, which lets R notice Ctrl-C.
  while ((head <- receive(child, "integer", 2L, 4L))[1] == 0L) Sys.sleep(0)
  stopifnot(head[1] == child$requests)
  json <- rawToChar(receive(child, "raw", head[2], 1L))
  Encoding(json) <- "UTF-8"
  reply <- jsonlite::parse_json(json)
  reply$arrays <- lapply(reply$arrays, function(count) receive(child, "double", count, 8L))
  reply
}

as_words <- function(name, value) {
  if (is.list(value)) value <- unlist(lapply(value, function(item) as_words("", item)[2]))
  if (anyNA(value) || !is.atomic(value)) fail("The argument ", name, " must hold texts or numbers, and none missing.")
  text <- if (is.logical(value)) tolower(value) else if (is.numeric(value)) sprintf("%.15g", value) else paste(value)
  if (name == "set" && !is.null(names(value))) text <- paste0(names(value), "=", text)
  c(rbind(rep(name, length(text)), text))
}

# Runs a command on doubles, factors and, as integers, the rows' numbers. It raises the error or passes on the warnings.
ask <- function(command, arguments, columns, quiet = FALSE) {
  arguments <- arguments[lengths(arguments) > 0]
  words <- c(command, getwd(), unlist(Map(as_words, names(arguments), arguments), use.names = FALSE))
  force(columns)
  child <- current_child()
  # Ctrl-C may come anywhere in a message, and ending the child also cancels its work.
  on.exit(stop_child())
  reply <- tryCatch(exchange(child, words, columns), warning = identity, error = identity)
  if (inherits(reply, "condition")) {
    output <- stop_child()
    if (is.null(child$pid)) fail_to_start(child$java, output)
    fail(
      "mescore's Java process ended (", conditionMessage(reply), "), and the next call starts another.",
      if (nzchar(output)) " It said:\n", output,
      class = "mescore_java_error"
    )
  }
  on.exit()
  if (!is.null(reply$error)) fail(reply$error, class = paste0("mescore_", reply$kind, "_error"))
  if (!quiet) {
    for (line in reply$log) message(line)
    for (sentence in reply$warnings) warn(sentence)
  }
  reply
}

# The columns of a reply.
reply_frame <- function(reply) {
  texts <- lapply(reply$texts, function(cells) unlist(lapply(cells, `%||%`, NA)))
  list2DF(c(reply$arrays, texts)[unlist(reply$columns)])
}

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  reg.finalizer(state, function(state) stop_child(), onexit = TRUE)
  options(marginaleffects_model_classes = union(getOption("marginaleffects_model_classes"), "mescore"))
}

.onUnload <- function(libpath) stop_child() # nolint: object_name_linter.
