interim_sla <- function(question) {
  latest <- question$surveys[nrow(question$surveys), ]
  question$settings$rate * latest$estimate * exp(-1.645 * latest$cv)
}

test_that("a function gives the built-in results, on a server that never sees it and on a data folder", {
  remote <- server()
  data <- tempfile("data")
  here <- ist_local(data)
  on.exit(ist_close(here))

  for (ledger in list(remote, here)) {
    study <- with_function(interim_sla)
    run <- ist_run(ledger, study)
    built_in <- ist_replicates(ledger, run, variants = "interim")$value
    difference <- abs(ist_replicates(ledger, run, variants = "mine")$value - built_in)

    expect_gt(length(difference), 500)
    expect_lt(max(difference / pmax(1, abs(built_in))), 1e-9)
    expect_false(any(grepl("1.645", recorded_text(ledger, run), fixed = TRUE)))
    expect_true(ist_replay(ledger, ist_results(ledger, run, variants = "mine")$id[[1]])$outside_decisions)
    expect_equal(ist_run(ledger, study)$trials$runs_computed, c(0, 0))
  }
  expect_identical(ist_local(data), here)
  ist_close(here)
  expect_false(file.exists(file.path(data, "owner.address")))
})

test_that("a function is tuned as the built-in one is", {
  ledger <- server()
  study <- with_function(interim_sla)
  tune <- function(...) ist_tune(ledger, study, trials = "Slow", control = "rate", low = 0.001, high = 0.03, ...)

  mine <- tune(variant = "mine", statistic = "final_depletion", point = 10, target = 0.7)

  expect_lte(abs(mine$statistic_value - 0.7), 0.0005)
  expect_equal(mine$control_value, tune(variant = "interim", point = 10, target = 0.7)$control_value, tolerance = 1e-6)
  expect_lt(abs(mine$control_value - tune(variant = "interim", maximise = "n9_30")$control_value), 2e-4)
  expect_equal(ggplot2::layer_data(plot(mine), 3)$x, mine$steps$control_value)
  expect_equal(expect_error(tune(variant = "interim", target = 5), class = "ist_run_error")$reason, "TARGET_MISSED")
})

test_that("state comes back, and random numbers are the question's own", {
  ledger <- server()
  rising <- function(question) {
    limit <- sum(question$state$past) + 1
    list(limit = limit, state = list(past = c(question$state$past, 1), noise = runif(1)))
  }
  set.seed(7)
  before <- .Random.seed

  run <- ist_run(ledger, with_function(rising))

  strikes <- ist_replicates(ledger, run, "trajectories", trials = "Slow", variants = "mine", replicates = 1, series = "strikes")
  expect_equal(strikes$value, rep(1:6, each = 5))
  expect_identical(.Random.seed, before)
})

test_that("a bad answer raises an error", {
  ledger <- server()
  failure <- function(decide, said) {
    expect_error(ist_run(ledger, with_function(decide), trials = "Slow", replicates = 2), said, class = "ist_run_error")
  }

  expect_s3_class(failure(function(question) stop(errorCondition("no \"luck\"", class = "mine")), 'Error: no "luck"')$parent, "mine")
  failure(function(question) NULL, "must return a number")
  failure(function(question) NA_real_, "not a number")
  failure(function(question) Inf, "too large")
})

test_that("limits are put in the order of the areas", {
  expect_equal(write_answer(c(E = 1, W = 0.5), c("W", "E")), '"limits":[0.5,1]')
  expect_error(write_answer(c(E = 1, N = 0.5), c("W", "E")), "not for E, N")
})

test_that("several limits without names give one warning, with the order in which they were taken", {
  ledger <- server()
  run <- function(decide) {
    settings <- list(
      years = list(first = 2000, management = 2001, projected = 10), sub_areas = c("West", "East"),
      biology = list(plus_group = 20, mortality = 0.08, maturity = 7, msyr = 0.01),
      mixing = list(table = data.frame(matrix = "A", stock = 1, sub_area = c("West", "East"), entry = 1), matrix = "A"),
      catches = data.frame(year = 2000, sex = c("female", "male"), West = 1, East = 1),
      conditioning = list(parameters = list(K_1 = 5000))
    )
    ist_run(ledger, ist_study(name = basename(tempfile("two")), model = "whale", replicates = 2, settings = settings,
                              trials = list(A = list(weight = "high")), variants = list(mine = list(procedure = decide))))
  }

  expect_match(capture_warnings(run(function(question) c(1, 2))), "went to East, West, in that order")
  expect_no_warning(run(function(question) c(West = 1, East = 2)))
})

test_that("a fingerprint changes with whatever a function depends on, and with nothing else", {
  source <- "
    rate <- 0.02; unused <- 1; surveys <- 1; table <- data.frame(cap = 5); shift <- 6
    rules <- list(floor = function(x) max(x, 1))
    helper <- function(n) if (n < 1) 3 else helper(n - 1)
    make <- function(z) function(question, power = 4) { # A comment.
      rules$floor(rate * helper(2) * z^power * table$cap * question$surveys) + coef(stats::lm(question$y ~ I(question$x + shift)))
    }
    make(7)"
  after <- function(old, new) {
    fingerprint(eval(parse(text = sub(old, new, source, fixed = TRUE), keep.source = TRUE), new.env(parent = globalenv())))
  }
  edits <- c("0.02" = "0.020000000000000004", "5" = "6", "<- 6" = "<- 7", max = "min", ") 3" = ") 2", "= 4" = "= 5", "(7)" = "(8)")
  others <- c("A comment." = "Another\n", "unused <- 1" = "unused <- 2", "surveys <- 1" = "surveys <- 2")

  expect_false(any(mapply(after, names(edits), edits) == after("rate", "rate")))
  expect_true(all(mapply(after, names(others), others) == after("rate", "rate")))
})
