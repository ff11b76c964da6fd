# Finds Java, and says how to start the bridge on it.

oldest_java <- 17L

needs_java <- function(found) {
  fail(
    "mescore needs Java ", oldest_java, " or later, and ", found, ". Install one, such as Temurin, Debian's ",
    "default-jre-headless or conda-forge's openjdk, and put it on the PATH or name its folder in JAVA_HOME.",
    class = "mescore_java_error"
  )
}

is_windows <- function() .Platform$OS.type == "windows"

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(home)) file.path(home, "bin", if (is_windows()) "java.exe" else "java") else Sys.which("java")
  if (!file.exists(java)) {
    needs_java(if (nzchar(home)) paste0("JAVA_HOME is ", home, ", which has none") else "none was found")
  }
  unname(java)
}

# The shell's command, which sends the replies to one file and the error output to another.
bridge_command <- function(java, options, replies, errors) {
  jars <- system.file("java", package = "mescore", mustWork = TRUE)
  elsewhere <- Sys.getenv(c("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"))
  line <- paste(
    shQuote(java),
    paste(shQuote(paste0("@", file.path(jars, c("jvm.options", "bridge.options")))), collapse = " "),
    if (!any(grepl("[+]Use\\w*GC", c(options, elsewhere)))) "-XX:+UseSerialGC -Xmn48m",
    paste(shQuote(scan(text = options, what = "", quiet = TRUE)), collapse = " "),
    "-jar", shQuote(file.path(jars, "bridge.jar")), Sys.getpid(), ">", shQuote(replies), "2>", shQuote(errors)
  )
  if (is_polled()) {
    line <- paste(line, if (is_windows()) "&" else ";", "echo ended >", shQuote(paste0(replies, ".ended")))
  }
  if (is_windows()) {
    # cmd.exe takes the outermost quotes off.
    return(paste0("\"", line, "\""))
  }
  # In the plain C locale, Java 17 cannot open a file with an accent in its name. Ctrl-C is for R alone.
  plain <- Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  paste(if (plain) "export LC_ALL=C.UTF-8;", "trap '' INT;", if (!is_polled()) "exec", line)
}

fail_to_start <- function(java, output) {
  told <- tryCatch(suppressWarnings(system2(java, "-version", stdout = TRUE, stderr = TRUE)), error = function(e) "")
  version <- as.integer(sub(".*version \"(1[.])?([0-9]+).*", "\\2", grep("version \"[0-9]", told, value = TRUE)[1]))
  if (is.na(version)) needs_java(paste(java, "is no working Java"))
  if (version < oldest_java) needs_java(paste(java, "is Java", version))
  fail("Java did not start. It said:\n", output, class = "mescore_java_error")
}
