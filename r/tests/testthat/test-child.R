intercept <- function(events) coef(mescore(y ~ 1, data.frame(y = 1:100 <= events)))[[1]]
in_new_process <- function(code) system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(code)), stdout = TRUE)

is_running <- function(pid) {
  any(grepl("^ *[^Z ]", suppressWarnings(system2("ps", c("-o", "stat=", "-p", pid), stdout = TRUE))))
}

with_variable <- function(name, value, code) {
  old <- Sys.getenv(name, NA)
  on.exit(if (is.na(old)) Sys.unsetenv(name) else do.call(Sys.setenv, setNames(list(old), name)))
  do.call(Sys.setenv, setNames(list(value), name))
  stop_child()
  code
}

for (polled in c(TRUE, FALSE)) {
  stop_child()
  state$polled <- polled

  test_that("starting the child leaves the seed alone", {
    set.seed(1)
    seed <- .Random.seed
    expect_equal(intercept(5), qlogis(0.05))
    expect_identical(.Random.seed, seed)
  })

  test_that("forks get their own answers", {
    skip_on_os("windows")
    expect_equal(unlist(parallel::mclapply(10:89, intercept, mc.cores = 2)), qlogis(10:89 / 100))
    expect_equal(intercept(7), qlogis(0.07))
  })

  test_that("Ctrl-C cancels a long call", {
    skip_on_os("windows")
    pid <- state$child$pid
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    ended <- tryCatch(compare_methods(HG ~ ., patients, cv = 5, repeats = 10000), interrupt = function(e) "cancelled")
    expect_equal(ended, "cancelled")
    expect_false(is_running(pid))
    expect_equal(intercept(7), qlogis(0.07))
  })

  test_that("a child that dies gives one error", {
    tools::pskill(state$child$pid, tools::SIGKILL)
    Sys.sleep(0.2)
    expect_error(intercept(6), "next call starts another", class = "mescore_java_error")
    expect_equal(intercept(7), qlogis(0.07))
  })
}

test_that("a saved fit predicts in a new process, even after its connections are closed", {
  fit <- mescore(HG ~ NV + poly(EH, 2), patients)
  file <- normalizePath(tempfile(), "/", FALSE)
  saveRDS(list(fit, patients[1, ]), file)
  code <- paste(
    "library(mescore); saved <- readRDS('%s'); fit <- saved[[1]]; first <- predict(fit);",
    "closeAllConnections(); cat(predict(fit, saved[[2]]))"
  )
  expect_equal(as.numeric(in_new_process(sprintf(code, file))), predict(fit)[[1]], tolerance = 1e-6)
})

test_that("no child outlives a host that is killed", {
  skip_on_os("windows")
  code <- "a <- mescore::mescore(am ~ 1, mtcars); cat(mescore:::state$child$pid, '\\n'); tools::pskill(Sys.getpid(), 9)"
  pid <- suppressWarnings(in_new_process(code))
  expect_match(pid, "^[0-9]+")
  for (wait in 1:100) if (is_running(pid)) Sys.sleep(0.1)
  expect_false(is_running(pid))
})

test_that("missing or old Java, and bad options for it, are named", {
  skip_on_os("windows")
  home <- tempfile()
  expect_error(with_variable("JAVA_HOME", home, intercept(5)), "Java 17 or later.*has none. Install")
  dir.create(file.path(home, "bin"), recursive = TRUE)
  writeLines(c("#!/bin/sh", "echo 'openjdk version \"11.0.2\"' >&2; exit 1"), file.path(home, "bin", "java"))
  Sys.chmod(file.path(home, "bin", "java"), "755")
  expect_error(with_variable("JAVA_HOME", home, intercept(5)), "is Java 11. Install")
  expect_error(with_variable("JAVA_OPTS", "-Xmx1k", intercept(5)), "Too small")
})
