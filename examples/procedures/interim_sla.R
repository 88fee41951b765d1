# The interim Strike Limit Algorithm as a program: one line of JSON in, one out.
library(jsonlite)

# rate * N * exp(-z * CV), from the area's latest survey.
limit <- function(area, question) {
  surveys <- Filter(function(survey) survey$area == area, question$surveys)
  if (length(surveys) == 0) return(0)
  latest <- surveys[[length(surveys)]]
  settings <- modifyList(list(rate = 0.02, z = 1.645), question$settings)
  settings$rate * latest$estimate * exp(-settings$z * latest$cv)
}

input <- file("stdin", open = "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  question <- parse_json(line)
  limits <- sapply(unlist(question$areas), limit, question, simplify = FALSE)

  # Left to itself, toJSON rounds to four decimals.
  cat(toJSON(list(limits = limits), auto_unbox = TRUE, digits = I(17)), "\n", sep = "")
  flush(stdout())
}
