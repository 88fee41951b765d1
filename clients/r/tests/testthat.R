library(testthat)
library(istplatform)

test_check("istplatform")
