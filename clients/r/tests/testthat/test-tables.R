test_that("results are those of the command line", {
  results <- ist_results(server(), shared_run())
  printed <- system2(Sys.getenv("IST_PROGRAM"), c("results", shared_run()$review, "--format", "csv"), stdout = TRUE, stderr = FALSE)
  expected <- read.csv(text = printed, colClasses = c(notices = "character"))

  expect_equal(as.data.frame(results), expected, ignore_attr = "edition", tolerance = 1e-14)
  expect_equal(attr(results, "edition")$seal, shared_run()$seal)
})

test_that("a probability and a percentile can be counted from the replicates", {
  ledger <- server()
  size <- function(series) ist_replicates(ledger, shared_run(), "trajectories", trials = "Fast", years = 2030, series = series)$value
  values <- ist_replicates(ledger, shared_run(), trials = "Fast", statistics = "final_depletion")$value
  results <- ist_results(ledger, shared_run(), trials = "Fast", statistics = c("final_depletion", "depleted"))

  expect_false(results$probability[[2]] %in% c(0, 1))
  expect_identical(results$probability, c(NA, mean(size("mature_females") / size("pristine_mature_females") < 0.8)))
  expect_identical(c(low = results$p05[[1]], median = results$median[[1]], high = results$p95[[1]]), band(values))
})

test_that("verdicts follow the objectives", {
  verdicts <- ist_verdicts(server(), shared_run(), as_of = Sys.Date())
  objectives <- ist_objectives(server(), shared_run(), as_of = Sys.time())

  expect_equal(verdicts$verdict, c("U", "A"))
  expect_equal(verdicts$unmet_objectives, c("safety", ""))
  expect_identical(objectives$value, ist_results(server(), shared_run(), statistics = "final_depletion", as_of = 1)$p10)
})

test_that("fits and parameters are listed", {
  ledger <- server()
  fits <- ist_fits(ledger, shared_run(), trials = "Slow")

  expect_equal(ist_compare_fits(ledger, shared_run(), trials = "Slow")$median[[1]], median(fits$objective[fits$part == "total"]))
  expect_equal(ist_fits(ledger, shared_run(), trials = "Slow", replicates = 3, residuals = TRUE)$observed, c(5200, 4700))
  expect_setequal(ist_replicates(ledger, shared_run(), "parameters", replicates = 2:3)$replicate, 2:3)
  expect_equal(nrow(ist_replicates(ledger, shared_run(), replicates = 99)), 0)
})

test_that("a filter may list more numbers than an address holds", {
  paths <- function(...) ist_replicates(server(), shared_run(), "trajectories", trials = "Fast", series = "one_plus", ...)

  expect_identical(paths(replicates = c(2, 1001:3000), years = c(1:1000, 2030)), paths(replicates = 2, years = 2030))
  expect_equal(nrow(paths(replicates = 2, years = 2030)), 1)
  expect_error(ist_results(server(), shared_run(), trials = rep("Fast", 2000)), "too long", class = "ist_error")
})

test_that("a result is explained, replayed and verified", {
  ledger <- server()
  result <- ist_results(ledger, shared_run(), statistics = "final_depletion")[1, ]
  explanation <- ist_explain(ledger, result$id, replicate = 2)

  expect_identical(explanation$result$median$value, result$median)
  expect_equal(explanation$replicate$number, 2)
  expect_identical(ist_replay(ledger, result$id)$recomputed$mean, result$mean)
  expect_length(ist_verify(ledger, shared_run(), expect = shared_run()$seal, replay = 2)$replays, 2)
  expect_error(ist_verify(ledger, shared_run(), expect = strrep("0", 32)), class = "ist_verification_error")
})

test_that("a result that no engine can recompute is not called damaged", {
  reasons <- function(could_not_run) {
    replay <- list(identical = FALSE, could_not_run = could_not_run, description = "Why")
    local_mocked_bindings(ist_call = function(...) c(replay, list(intact = FALSE, problems = list(), replays = list(replay))))
    c(expect_error(ist_replay(NULL, "id"), "Why")$reason, expect_error(ist_verify(NULL, "bay"), "Why")$reason)
  }

  expect_equal(reasons(TRUE), c("NOT_CHECKED", "NOT_CHECKED"))
  expect_equal(reasons(FALSE), c("NOT_IDENTICAL", "NOT_INTACT"))
})

test_that("refusals have their reasons", {
  ledger <- server()

  expect_true(shared_run()$review %in% ist_reviews(ledger)$name)
  expect_error(ist_results(ledger, shared_run(), statistics = "final_depleton"), "did you mean 'final_depletion'", class = "ist_error")
  expect_equal(expect_error(ist_fits(ledger, "no such review"))$reason, "NOT_FOUND")
  expect_equal(expect_error(ist_reviews(ist_connect(token = "wrong")))$reason, "TOKEN_REQUIRED")
})

test_that("plots show the tables' numbers", {
  ledger <- server()
  results <- ist_results(ledger, shared_run(), statistics = c("final_depletion", "depleted"))
  paths <- ist_replicates(ledger, shared_run(), "trajectories", trials = "Fast", series = "one_plus")
  drawn <- function(table, layer = 1) ggplot2::layer_data(plot(table), layer)
  by_replicate <- list(
    value = ist_replicates(ledger, shared_run(), trials = "Slow", statistics = "final_depletion"),
    objective = subset(ist_fits(ledger, shared_run(), trials = "Slow"), part == "total"),
    value = subset(ist_replicates(ledger, shared_run(), "parameters", trials = "Slow"), parameter == parameter[[1]])
  )

  expect_setequal(drawn(results)$y, ifelse(results$statistic == "depleted", results$mean, results$median))
  expect_equal(drawn(paths)$ymin, as.vector(tapply(paths$value, paths$year, min)))
  expect_equal(drawn(ist_verdicts(ledger, shared_run()), 2)$label, c("U", "A"))
  expect_equal(nrow(drawn(ist_fits(ledger, shared_run(), residuals = TRUE), 2)), 4)
  for (i in seq_along(by_replicate)) {
    expect_equal(drawn(by_replicate[[i]])$middle, median(by_replicate[[i]][[names(by_replicate)[[i]]]]))
  }
})
