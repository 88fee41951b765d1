test_that("data frames give the same results as files", {
  ledger <- server()
  folder <- new_folder()
  take <- function(name) {
    on.exit(unlink(file.path(folder, name)))
    read.csv(file.path(folder, name), stringsAsFactors = TRUE)
  }
  settings <- list(catches = take("catches.csv"), hunts = list(table = list(file = take("hunts.csv"))))
  study <- ist_study(folder, settings = settings, files = list(abundance.csv = take("abundance.csv")))

  expect_equal(ist_run(ledger, study)$results_digest, shared_run()$results_digest)
})

test_that("every fault is raised with its line", {
  ledger <- server()
  study <- ist_study(new_folder(), settings = list(catches = data.frame(year = 2000:2001, catch = c(5, -7))))

  raised <- expect_error(ist_run(ledger, study), "2001,-7", class = "ist_study_error")

  expect_equal(raised$faults[c("file", "line")], data.frame(file = "tables/catches.csv", line = 3L))
})

test_that("warnings are listed, and strictness makes them faults", {
  ledger <- server()
  study <- ist_study(new_folder(), settings = list(subsistence = list(block_years = 50)))

  expect_equal(nrow(ist_check(ledger, new_folder())), 0)
  expect_gt(nrow(ist_check(ledger, study)), 0)
  expect_error(ist_check(ledger, study, strict = TRUE), class = "ist_study_error")
  expect_warning(ist_run(ledger, study, replicates = 1), class = "ist_warning")
})

test_that("a change is planned, needs a reason and makes other copies stale", {
  ledger <- server()
  folder <- new_folder()
  first <- ist_follow(ledger, ist_start(ledger, folder, trials = "Slow"))
  expect_message(ist_results(ledger, first), "partial")
  copy <- copy_folder(folder)
  names <- c("NO", "1E2", "007", "null")
  study <- ist_study(folder, variants = Map(function(name, n) list(procedure = "interim_sla", rate = 0.1 / n), names, 7:10))

  plan <- ist_plan(ledger, study, trials = "Slow")

  expect_equal(c(plan$revision, plan$needs_reason, plan$trials$replicates_computed, plan$trials$runs_computed), c(2, TRUE, 0, 4))
  expect_equal(expect_error(ist_run(ledger, study))$reason, "REASON_REQUIRED")
  expect_equal(unique(ist_results(ledger, ist_run(ledger, study, reason = "More variants"))$variant), c("interim", names))
  expect_equal(expect_error(ist_run(ledger, copy, reason = "Back again"))$reason, "STALE_BASE")
  expect_equal(ist_run(ledger, copy, reason = "Back again", base = 2)$revision, 3)
})

test_that("a program's files stay here, and keep their hashes", {
  ledger <- server()
  folder <- new_folder()
  dir.create(file.path(folder, "lib"))
  for (path in c("sla.py", "lib/more.py", ".hidden")) writeBin(charToRaw("secret\r\n"), file.path(folder, path))
  study <- ist_study(folder, variants = list(mine = list(procedure = "program", command = "python3 ./sla.py", files = "lib")))

  expect_false(any(grepl("secret", recorded_text(ledger, ist_run(ledger, study, variants = "interim")))))
  shared <- ist_plan(ledger, update(study, variants = list(mine = list(share_files = TRUE))))
  expect_true(shared$new_revision)
  expect_false(any(grepl("procedure file", shared$changes$subject)))
})

test_that("a manifest that is written again keeps every value as it was", {
  written <- 'a: {N: [y, 010, 1e2, .5, "null", NULL, "x: y"], off: ~, one: [1], none: [], map: {}, rows: [{b: 1}]}'
  manifest <- read_manifest(as_bytes(written))

  expect_equal(manifest$a$N, list("y", "010", "1e2", ".5", "null", "NULL", "x: y"))
  expect_equal(manifest$a[c("off", "one")], list(off = NULL, one = list("1")))
  expect_identical(read_manifest(write_manifest(manifest)), manifest)
  for (line in c("seed: [1", "name: b", "catch: {Bay: 1,200}")) {
    expect_error(read_manifest(as_bytes(c("name: a", line))), class = "ist_study_error")
  }
})

test_that("numbers keep every bit", {
  set.seed(1)
  numbers <- c(0.1, 1e5, 1 / 3, rnorm(1000) * 10^runif(1000, -20, 20))

  expect_equal(spell(numbers[1:2]), c("0.1", "100000"))
  expect_identical(jsonlite::fromJSON(paste0("[", toString(spell(numbers)), "]")), numbers)
})
