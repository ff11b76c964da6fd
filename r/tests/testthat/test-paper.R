clinics <- example("clinics")

test_that("labels come from the columns or from the call, and follow R's own terms", {
  attr(clinics$age, "label") <- "Age (years)"
  fit <- mescore(y ~ factor(treated) + I(age / 10), clinics, label = c(treated = "Antibiotic", clinic = "Unused"))
  expect_match(fit$text, "\nAntibiotic.*\nAge \\(per 10 years\\) +400 +53")
  expect_s3_class(anova(fit), "anova")
  expect_error(mescore(y ~ age, clinics, label = c(agee = "Age")), "agee", class = "mescore_error")
})

test_that("the methods count the rows that R left out", {
  clinics$age[clinics$year > 2019][1:98] <- NA
  file <- tempfile(fileext = ".txt")
  mescore(y ~ treated + age, clinics, subset = year > 2019, report = file)
  expect_match(
    paste(readLines(file), collapse = " "),
    "Of 400 records, we excluded 92 that did not meet the condition year > 2019 and 98 that lacked a value of age."
  )
})

test_that("subgroups are those of glm's nested model, on the fit's own rows", {
  clinics$age[c(3, 50)] <- NA
  fit <- mescore(y ~ factor(treated) + poly(year, 2) + age, clinics, by = "clinic > 10")
  nested <- glm(y ~ poly(year, 2) + age + I(clinic > 10) / treated, binomial, clinics, control = tight)
  expect_equal(fit$subgroups$estimate, unname(tail(coef(nested), 2)), tolerance = 1e-7)
  expect_equal(fit$subgroups$p.value, unname(tail(coef(summary(nested))[, 4], 2)), tolerance = 1e-6)
  expect_error(mescore(y ~ treated, clinics, by = "sex"), "no column sex", class = "mescore_error")
})
