# Builds the jars in a checkout, and puts them and the example data into inst/. It runs in this folder.
local({
  maven <- Sys.which("mvn")
  if (!nzchar(maven)) {
    stop("Building mescore from a checkout needs Maven and a JDK 17 or later. A built package needs only Java.")
  }
  jars <- file.path("..", "mescore-bridge", "target", "java")
  unlink(c(jars, file.path("inst", "java")), recursive = TRUE)
  options <- "-B -q -f ../pom.xml -Dquick -Dmaven.test.skip -Ddist.format=dir -pl mescore-bridge -am package"
  if (system2(maven, options) != 0) stop("Maven could not build the jars.")
  dir.create(file.path("inst", "extdata"), recursive = TRUE, showWarnings = FALSE)
  examples <- file.path("..", "examples", c("endometrial.csv", "clinics.csv", "trial.csv", "centres.csv"))
  stopifnot(file.copy(jars, "inst", recursive = TRUE), file.copy(examples, file.path("inst", "extdata"), TRUE))
})
