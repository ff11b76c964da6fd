test_that("separated data gets logistf's estimates, limits and tests", {
  fit <- mescore(HG ~ NV + PI + EH, data = patients)
  expect_equal(unname(coef(fit)), c(3.77455971, 2.92927335, -0.03475176, -2.60416393), tolerance = 1e-6)
  expect_equal(confint(fit)["NV", ], c(`2.5 %` = 0.6097274, `97.5 %` = 7.8546317), tolerance = 1e-4)
  expect_equal(coef(summary(fit))["NV", "p-value"], 0.009123668, tolerance = 1e-4)
  expect_equal(confint(fit, "NV", 0.9), confint(update(fit, level = 0.9), "NV"))
  expect_output(print(fit), "NV separates 13 rows")
  expect_output(print(summary(fit)), "Odds ratio")
})

test_that("formulas mean what they do in glm", {
  twice <- function(v) 2 * v
  outside <- rows$z^2
  spaced <- transform(rows, odd = ifelse(flag, "a", " a"), day = as.Date("2020-01-01") + id)
  spaced$`body mass` <- rows$z
  spaced$week <- factor(spaced$day - spaced$id %% 7)
  spaced$gap <- addNA(factor(ifelse(rows$id < 6, NA, rows$text)))
  formulas <- c(
    y ~ 1, y ~ x * g + flag + text, y ~ 0 + g + x:text, y ~ twice(x) + outside + log(z):g, y ~ o * x + g,
    y ~ poly(x, 2) * text + factor(w), y ~ splines::ns(z, 3) + scale(x), y ~ text:g + g + text, y ~ g / x,
    y ~ 0 + o + x, y ~ `body mass` * odd, y ~ day + gap, y ~ week, y ~ x + I(2 * x) + z, y ~ x + offset(z / 4),
    I(count > 1) ~ cut(z, 3), text ~ x, cbind(count, w) ~ x + g, y ~ C(g, contr.sum) + x, y ~ x + g - x,
    y ~ I(x > 0 | flag)
  )
  for (formula in formulas) {
    data <- spaced
    if (formula[[2]] == "text") data$text <- factor(data$text, c("b", "a"))
    data$g <- droplevels(data$g)
    own <- quietly(mescore(formula, data))
    peer <- glm(formula, binomial, data, control = glm.control(epsilon = 1e-10))
    expect_equal(coef(own), coef(peer), tolerance = 1e-6, label = deparse1(formula))
    expect_equal(vcov(own), vcov(peer), tolerance = 1e-4, ignore_attr = TRUE)
    expect_equal(logLik(own), logLik(peer))
    for (type in c("deviance", "pearson", "response", "working")) {
      expect_equal(residuals(own, type), residuals(peer, type), tolerance = 1e-6)
    }
    expect_equal(
      suppressWarnings(predict(own, data, "response", se.fit = TRUE)),
      suppressWarnings(predict(peer, data, "response", se.fit = TRUE)),
      tolerance = 1e-4
    )
    expect_equal(quietly(predict(own)), predict(peer), tolerance = 1e-6)
  }
})

test_that("weights, subset, offset, na.action and contrasts are glm's in every family", {
  rows$x[c(3, 8)] <- NA
  cases <- list(
    list(y ~ x + g, binomial("probit")), list(count ~ x + g, poisson), list(count ~ x + g, quasipoisson),
    list(size ~ x + g, gaussian), list(size ~ x + g, Gamma("log")), list(y ~ x + g, quasibinomial),
    list(count / 6 ~ x + g, binomial)
  )
  for (case in cases) {
    formula <- case[[1]]
    call <- quote(glm(
      formula, family = case[[2]], data = rows, weights = 6 * (id %% 4), subset = id > 1, offset = z / 5,
      na.action = na.exclude, contrasts = list(g = "contr.helmert")
    ))
    peer <- eval(as.call(c(as.list(call), control = quote(tight))))
    call[[1]] <- quote(mescore)
    own <- quietly(eval(call))
    expect_equal(coef(own), coef(peer), tolerance = 1e-6)
    expect_equal(vcov(own), suppressWarnings(vcov(peer)), tolerance = 1e-5)
    expect_equal(fitted(own), fitted(peer), tolerance = 1e-6)
    expect_equal(nobs(own), nobs(peer))
    expect_equal(quietly(predict(own, rows[1:4, ])), predict(peer, rows[1:4, ]), tolerance = 1e-6)
  }
})

test_that("messages count rows as the data does", {
  patients$PI[1:3] <- NA
  rownames(patients) <- paste0("p", 1:79)
  found <- separation(HG ~ NV + PI + EH, patients, subset = -(5:10))
  expect_equal(found$rows, rownames(patients)[patients$NV == 1])
  expect_output(print(found), "All 13 with NV = 1 had the event")
  expect_match(quietly(mescore(HG ~ NV + PI + EH, patients, subset = -(5:10), verbose = TRUE))$text, "rows 22-26")
  expect_equal(found$states[["NV"]], "+inf")
  expect_output(print(summary(mescore(HG ~ NV + PI, patients))), "3 observations deleted")
})

test_that("survival times, strata and absorbed factors are fitted as survival and glm fit them", {
  own <- quietly(mescore(Surv(size, y) ~ x + o + strata(text), rows))
  strata <- survival::strata
  peer <- survival::coxph(survival::Surv(size, y) ~ x + o + strata(text), rows)
  expect_equal(coef(own), coef(peer), tolerance = 1e-6)
  expect_equal(BIC(own), BIC(peer))
  expect_equal(
    quietly(predict(own, rows[1, ], times = c(2, 3)))[1, ],
    summary(survival::survfit(peer, rows[1, ]), times = c(2, 3))$surv,
    tolerance = 1e-6, ignore_attr = TRUE
  )
  absorbed <- update(quietly(mescore(count ~ x | g^text, rows, poisson)), . ~ . + log(z))
  listed <- glm(count ~ x + log(z) + g * text, poisson, rows)
  expect_equal(coef(absorbed), coef(listed)[2:3], tolerance = 1e-6)
  expect_equal(quietly(predict(absorbed, rows[1:3, ])), predict(listed, rows[1:3, ]), tolerance = 1e-6)
})

test_that("a response of levels keeps their order", {
  fit <- mescore(g ~ 1, rows[-(1:4), ], "multinomial")
  shares <- c(prop.table(table(droplevels(rows$g[-(1:4)]))))
  expect_equal(predict(fit, rows[1, ])[1, ], shares, tolerance = 1e-6)
  expect_equal(names(coef(mescore(g ~ x, rows, "ordinal")))[1:2], c("mid|low", "low|high"))
  expect_equal(levels(predict(fit, rows[1:2, ], "class")), c("mid", "low", "high"))
})

test_that("the command's options are arguments", {
  fit <- quietly(mescore(y ~ x + factor(w), rows, cluster = ~id, margins = "w", contrast = "x - `factor(w)2`"))
  expect_equal(fit$result$clusters, 20)
  expect_length(fit$result$margins, 2)
  expect_equal(fit$result$contrasts[[1]]$estimate, coef(fit)[[2]] - coef(fit)[[3]])
  expect_named(coef(mescore(y ~ g, rows, reference = c(g = "high"))), c("(Intercept)", "gmid", "glow"))
  expect_equal(mescore(y ~ x, rows, method = "ridge", set = list(lambda = 2))$result$details$lambda, 2)
  expect_equal(compare_methods(y ~ x, rows, methods = c("firth", "newton"), cv = 3)$method, c("firth", "newton"))
})

test_that("what cannot be done is refused in R's words", {
  expect_error(mescore(y ~ x, rows, metod = "firth"), "no argument 'metod'.*method", class = "mescore_input_error")
  expect_error(mescore(y ~ x, rows, weight_type = "sampling"), "name it with weights=")
  expect_error(mescore(y ~ x + (1 | x), rows), "holds fractions")
  expect_error(mescore(Surv(size, y) ~ x + cluster(id), rows), "argument cluster")
  expect_error(mescore(y ~ x + I(x^2), rows, margins = "x"), "cannot follow x")
  expect_warning(fit <- mescore(HG ~ NV, patients, method = "newton"), "no-finite-estimate", class = "mescore_warning")
  expect_equal(coef(fit)[["NV"]], Inf)
  expect_error(predict(fit), "cannot predict")
})

test_that("glm takes it as a method", {
  fit <- glm(HG ~ NV + PI + poly(EH, 2) + offset(PI / 50), binomial, patients, method = mescore_fit)
  own <- mescore(formula(fit), patients)
  expect_s3_class(fit, "glm")
  expect_equal(coef(summary(fit)), coef(summary(own)))
  expect_equal(confint(fit, level = 0.8), confint(own, level = 0.8))
  expect_equal(predict(fit, patients[1:3, ]), predict(own, patients[1:3, ]))
  expect_equal(drop1(fit), drop1(own))
  plain <- glm(y ~ x + g, binomial, rows, control = tight)
  same <- update(plain, method = mescore_fit, control = list(ci = "wald"))
  for (name in c("null.deviance", "deviance", "aic", "df.null", "df.residual", "weights", "residuals")) {
    expect_equal(same[[name]], plain[[name]], tolerance = 1e-6)
  }
})
