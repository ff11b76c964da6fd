centres <- example("centres")

# The values are from the integral on a fine grid.
test_that("a random intercept is fitted, and read as lme4 reads it", {
  fit <- mescore(died ~ arm + age + (1 | centre), centres)
  expect_equal(fixef(fit)[["armhigh"]], -4.4178279, tolerance = 1e-6)
  expect_equal(VarCorr(fit)$centre[1, 1], 1.5322255^2, tolerance = 1e-5)
  expect_equal(nlme::ranef(fit), ranef(fit))
  expect_equal(tidy(fit, effects = "ran_pars")$term, "sd__(Intercept)")
  expect_equal(attr(logLik(fit), "df"), 5)
  expect_output(print(fit), "Random effects")
  typical <- predict(fit, re.form = NA)
  expect_equal(unname(predict(fit) - typical), ranef(fit)$centre[centres$centre, 1], tolerance = 1e-7)
  expect_equal(predict(fit, type = "response"), fitted(fit))
  expect_equal(drop1(fit)["age", "Pr(>Chi)"], 0.020284554, tolerance = 1e-5)
  expect_equal(coef(mescore(died ~ . + (1 | centre), centres[c("died", "arm", "age", "centre")])), coef(fit))
  expect_warning(new <- predict(fit, data.frame(arm = "control", age = 0), "response"), "over all")
  averaged <- integrate(function(u) plogis(-1.7179172 + 1.5322255 * u) * dnorm(u), -Inf, Inf)$value
  expect_equal(unname(new), averaged, tolerance = 1e-5)
})

test_that("slopes, nested groups and updates keep their terms", {
  fit <- quietly(mescore(count ~ x + (log(z) | id) + (1 | g / text), rows, poisson, method = "firth", ci = "wald"))
  expect_named(VarCorr(fit), c("id", "g", "g:text"))
  expect_named(ranef(fit)$id, c("(Intercept)", "log(z)"))
  expect_equal(cov2cor(VarCorr(fit)$id)[1, 2], fit$result$correlations[[1]]$estimate)
  expect_equal(quietly(predict(fit, rows[3:4, ], "response")), fitted(fit)[3:4])
  smaller <- quietly(update(fit, . ~ . - (1 | g / text) - (log(z) | id) + (x || id)))
  expect_equal(VarCorr(smaller)$id[1, 2], 0)
  expect_error(mescore(count ~ z + (log(z) | id), rows, poisson, margins = "z"), "cannot follow")
})

test_that("new rows keep the centres and knots of a slope, and give their group in any type", {
  rows$id <- factor(rows$id %% 6)
  for (formula in c(count ~ x + (scale(z) | id), count ~ poly(z, 2) + (poly(z, 2) || id))) {
    fit <- quietly(mescore(formula, rows, poisson, method = "firth", ci = "wald"))
    new <- transform(rows[1:2, ], id = as.character(id))
    expect_equal(predict(fit, new, "response"), fitted(fit)[1:2])
    expect_equal(predict(fit, transform(new, id = as.numeric(id)), "response"), fitted(fit)[1:2])
  }
  expect_error(anova(fit, update(fit, . ~ poly(z, 2))), "same random terms")
})

test_that("an infinite variance is diagnosed", {
  found <- separation(I(id < 8) ~ x + (1 | id), rows)
  expect_equal(found$variances, c("(Intercept) | id" = "+inf"))
  expect_error(ranef(mescore(y ~ x, rows)), "no random effects")
})

test_that("emmeans sets the effects to 0", {
  skip_if_not_installed("emmeans")
  fit <- mescore(died ~ arm + (1 | centre), centres)
  expect_equal(summary(quietly(emmeans::emmeans(fit, "arm")))$emmean[1], coef(fit)[[1]])
})
