rows$time <- round(3 * rows$size)
rows$code <- (seq_len(60)^2 %/% 3) %% 3
rows$outcome <- factor(rows$code, 0:2, c("none", "relapse", "death"))
new <- data.frame(x = c(-1, 1))

test_that("a factor's first level is censoring, and the incidence is survfit's", {
  fit <- quietly(mescore(Surv(time, outcome) ~ x, rows, event = "relapse", ties = "breslow"))
  peer <- survival::coxph(survival::Surv(time, outcome) ~ x, rows, id = seq_len(60), ties = "breslow")
  expected <- summary(survival::survfit(peer, new), times = c(8, 10))$pstate[, , 2]
  expect_equal(unname(predict(fit, new, times = c(8, 10))), t(expected), tolerance = 1e-6)
  expect_error(predict(fit, new, "survival", times = 8), "predicts the incidence")
})

test_that("Fine and Gray's model takes codes, and rows of which none is censored", {
  fit <- quietly(mescore(Surv(time, code) ~ x, rows, event = 1, censored = 0, hazard = "subdistribution"))
  long <- survival::finegray(survival::Surv(time, outcome) ~ x, rows, etype = "relapse")
  peer <- survival::coxph(survival::Surv(fgstart, fgstop, fgstatus) ~ x, long, weights = fgwt)
  expect_equal(coef(fit), coef(peer), tolerance = 1e-6)
  expect_equal(nobs(quietly(update(fit, subset = code > 0))), sum(rows$code > 0))
  expect_warning(mescore(Surv(time, code == 1) ~ x, rows), "all count as censored")
})

test_that("survival has survfit's limits", {
  found <- predict(quietly(mescore(Surv(time, y) ~ x, rows)), new, times = 9, interval = "confidence")
  curve <- survival::survfit(survival::coxph(survival::Surv(time, y) ~ x, rows), new, conf.type = "log-log")
  expect_equal(c(found$lwr), c(summary(curve, times = 9)$lower), tolerance = 1e-6)
})

test_that("exact limits are those of fisher.test", {
  fit <- mescore(y ~ flag, rows, method = "exact")
  expect_equal(c(exp(confint(fit, "flagTRUE"))), c(fisher.test(rows$flag, rows$y)$conf.int), tolerance = 1e-3)
  expect_output(print(summary(fit)), "exact")
  expect_equal(tidy(fit)$estimate[2], coef(fit)[[2]])
  expect_error(predict(fit), "too little to predict")
})

test_that("a fit is scored on new rows, and by the bootstrap", {
  fit <- mescore(y ~ x + g, rows[1:40, ])
  lp <- predict(fit, rows)
  expect_equal(predict(fit, rows, "score")$calibrationSlope, coef(glm(rows$y ~ lp, binomial))[[2]], tolerance = 1e-6)
  expect_error(predict(fit, rows["x"], "score"), "no column y")
  cox <- quietly(mescore(Surv(time, outcome) ~ x, rows, event = "death"))
  expect_equal(predict(cox, rows, "score")$calibrationSlope, 1, tolerance = 1e-6)
  expect_lt(compare_methods(y ~ x + g, rows, methods = "newton", cv = "bootstrap")$calibrationSlope, 1)
})
