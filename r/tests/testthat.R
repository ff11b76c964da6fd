library(testthat)
library(mescore)

test_check("mescore")
