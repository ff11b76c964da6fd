example <- function(name) read.csv(system.file("extdata", paste0(name, ".csv"), package = "mescore"))
patients <- example("endometrial")
trial <- example("trial")

# Sixty rows that are not separated, with a factor out of alphabetical order and an ordered one.
rows <- local({
  i <- 1:60
  data.frame(
    x = sin(i * 1.3), z = 2 + cos(i * 0.7), w = 1 + i %% 3, id = i %% 20,
    g = factor(c("mid", "low", "high")[1 + i %% 3], c("mid", "low", "high", "unused")),
    o = ordered(1 + (i %/% 4) %% 3), flag = i %% 5 < 2, text = c("b", "a")[1 + (i %/% 7) %% 2],
    y = as.numeric(sin(i * i) + sin(i * 1.3) / 3 > 0), count = (i * i) %% 7, size = 3 + sin(i * i * 3) + sin(i * 1.3)
  )
})

tight <- glm.control(epsilon = 1e-13)
quietly <- function(code) suppressWarnings(code, "mescore_warning")
