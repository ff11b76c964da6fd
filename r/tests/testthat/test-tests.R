test_that("without a penalty, anova and drop1 are glm's", {
  for (case in list(list(y ~ x * g + o, binomial, "LRT"), list(size ~ x + g, gaussian, "F"))) {
    own <- mescore(case[[1]], rows, case[[2]])
    peer <- glm(case[[1]], case[[2]], rows)
    last <- function(table) unname(table[[ncol(table)]])
    expect_equal(last(drop1(own)), last(drop1(peer, test = case[[3]]))[-1], tolerance = 1e-5)
    if (case[[3]] == "LRT") expect_equal(last(anova(own)), last(anova(peer, test = "LRT"))[-1], tolerance = 1e-5)
    for (smaller in c(. ~ 1, . ~ I(g == "low"))) {
      expect_equal(
        last(anova(update(own, smaller), own)), last(anova(update(peer, smaller), peer, test = case[[3]]))[2],
        tolerance = 1e-5
      )
    }
  }
})

test_that("with Firth's penalty they are logistf's", {
  fit <- mescore(HG ~ NV + PI + EH, patients)
  expect_equal(drop1(fit)$Chisq, c(6.798457, 0.7468285, 17.75932), tolerance = 1e-5)
  expect_equal(anova(update(fit, . ~ EH), fit)$Chisq, 7.065826, tolerance = 1e-5)
})

test_that("models that cannot be compared are refused", {
  fit <- mescore(y ~ x + z, rows)
  expect_error(anova(update(fit, . ~ w), fit), "not nested")
  expect_error(anova(update(fit, . ~ x, subset = -1), fit), "same rows")
})

test_that("a profile crosses its line at the limits, and both pictures draw", {
  fit <- mescore(HG ~ NV + PI + EH, patients)
  curve <- profile(fit, "NV")
  expect_equal(curve$value[abs(curve$statistic - qchisq(0.95, 1)) < 1e-6], c(confint(fit, "NV")))
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(curve))
  expect_silent(plot(fit))
  expect_silent(plot(quietly(update(fit, method = "glmdr"))))
})

test_that("a survey's strata are a column, as its clusters are", {
  fit <- quietly(mescore(size ~ 1, rows, gaussian, cluster = id, survey_strata = flag))
  totals <- tapply(rows$size - mean(rows$size), rows$id, sum)
  spread <- tapply(totals, 0:19 %% 5 < 2, function(own) length(own) * var(own))
  expect_equal(vcov(fit)[[1]], sum(spread) / 60^2)
  expect_equal(fit$df.residual, 18)
})
