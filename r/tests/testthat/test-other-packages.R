used <- droplevels(rows)
own <- mescore(y ~ x + g, data = used)
peer <- glm(y ~ x + g, binomial, used, control = tight)
firth <- mescore(HG ~ NV + PI + EH, data = patients)

test_that("broom's tables carry the profile limits", {
  skip_if_not_installed("broom")
  expect_equal(broom::tidy(own, FALSE), as.data.frame(broom::tidy(peer)), tolerance = 1e-6)
  expect_equal(broom::tidy(firth, exponentiate = TRUE)$conf.low[2], exp(0.6097274), tolerance = 1e-4)
  expect_equal(broom::glance(own)[1:6], as.data.frame(broom::glance(peer))[3:8])
  expect_equal(broom::glance(firth)$intervals, "profile")
})

test_that("emmeans works, and says when its limits mislead", {
  skip_if_not_installed("emmeans")
  means <- function(fit, ...) as.data.frame(emmeans::emmeans(fit, ..., type = "response"))
  expect_equal(means(own, ~g), means(peer, ~g), tolerance = 1e-6)
  expect_warning(means(firth, ~NV), "for NV they are -0.11 to 5.97, and the fit's own are 0.61 to 7.85")
  empty <- rows[rows$g != "low" | rows$flag, ]
  expect_equal(
    means(quietly(mescore(count ~ g * flag, empty, poisson)), ~ g * flag)$rate,
    means(glm(count ~ g * flag, poisson, empty), ~ g * flag)$rate
  )
})

test_that("marginaleffects works, errors included", {
  skip_if_not_installed("marginaleffects")
  effects <- function(fit) as.data.frame(marginaleffects::avg_comparisons(fit))[c("term", "estimate", "std.error")]
  expect_equal(effects(own), effects(peer), tolerance = 1e-4, ignore_attr = TRUE)
  expect_warning(effects(firth), "Wald")
  expect_error(quietly(effects(update(own, method = "linear"))), "one linear predictor")
})

test_that("sandwich works", {
  skip_if_not_installed("sandwich")
  expect_equal(sandwich::vcovHC(own), sandwich::vcovHC(peer), tolerance = 1e-6)
  expect_equal(sandwich::vcovCL(own, rows$id), sandwich::vcovCL(peer, rows$id), tolerance = 1e-6)
  weighted <- mescore(size ~ x, rows, gaussian, weights = z)
  expect_equal(sandwich::sandwich(weighted), sandwich::sandwich(lm(size ~ x, rows, weights = z)))
  expect_match(capture_warnings(sandwich::sandwich(firth)), "too small")
})

test_that("mice pools fits, with one warning", {
  skip_if_not_installed("mice")
  patients$PI[seq(1, 79, 6)] <- NA
  sets <- mice::mice(patients, m = 3, seed = 1, printFlag = FALSE)
  expect_equal(
    summary(mice::pool(with(sets, mescore(HG ~ PI + EH)))),
    summary(mice::pool(with(sets, glm(HG ~ PI + EH, binomial, control = tight)))),
    tolerance = 1e-5
  )
  expect_length(grep("Wald", capture_warnings(mice::pool(with(sets, mescore(HG ~ NV + PI + EH))))), 1)
})

test_that("a mids object is pooled as mice pools it", {
  skip_if_not_installed("mice")
  gaps <- rows[c("y", "x", "g")]
  gaps$g <- droplevels(gaps$g)
  gaps$x[1:10 * 5] <- NA
  imputed <- mice::mice(gaps, m = 4, seed = 1, printFlag = FALSE)
  theirs <- summary(mice::pool(with(imputed, glm(y ~ x + g, binomial, control = tight))))
  fit <- mescore(y ~ ., imputed)
  expect_equal(tidy(fit)$std.error, theirs$std.error, tolerance = 1e-6)
  expect_equal(tidy(fit)$p.value, theirs$p.value, tolerance = 1e-3)
  expect_equal(nobs(fit), 60)
  expect_equal(nrow(drop1(fit)), 2)
  expect_equal(unname(predict(fit, data.frame(x = 0, g = "mid"))), coef(fit)[[1]])
  long <- mice::complete(imputed, "long", include = TRUE)
  expect_equal(coef(mescore(y ~ x + g, long, imputations = .imp)), coef(fit))
  expect_warning(mescore(y ~ x + g, long), "number of an imputation")
})
