ist_check <- function(ledger, study, strict = FALSE) {
  # Under an unused name the study is set against no review.
  warnings <- warnings_frame(submit(ledger, "plans", prepare(ledger, study, review = paste0("check-", random_id()), strict = strict)))
  if (nrow(warnings) > 0) warnings else invisible(warnings)
}

ist_plan <- function(ledger, study, trials = NULL, variants = NULL, ...) {
  plan <- submit(ledger, "plans", prepare(ledger, study, ...), selection(trials, variants))
  changes <- as_frame(plan$changes, c(columns_of("", "topic", "subject", "before", "after", "file"), line = 0L, description = ""))
  tables <- list(changes = changes, trials = work_frame(plan, reasons = ""), warnings = warnings_frame(plan))
  c(plan[c("review", "revision", "new_revision", "needs_reason", "needs_role")], tables)
}

ist_run <- function(ledger, study, trials = NULL, variants = NULL, ..., progress = interactive()) {
  complete(ledger, "runs", prepare(ledger, study, ...), selection(trials, variants), progress)
}

ist_start <- function(ledger, study, trials = NULL, variants = NULL, ...) {
  package <- prepare(ledger, study, ...)
  if (length(package$procedures) > 0) {
    stop("This study has functions, which answer only while ist_run() or ist_tune() waits.", call. = FALSE)
  }
  start_operation(ledger, "runs", package, selection(trials, variants))$id
}

ist_follow <- function(ledger, operation, progress = interactive()) {
  outcome(follow(ledger, ist_call(ledger, route("operations", operation)), progress))
}

ist_cancel <- function(ledger, operation) {
  invisible(ist_call(ledger, route("operations", operation, "cancel"), body = list()))
}

ist_tune <- function(ledger, study, target = NULL, maximise = NULL, objectives = NULL, trials = NULL, variant = NULL, control = NULL,
                     statistic = NULL, scope = NULL, point = NULL, worst = NULL, low = NULL, high = NULL, tolerance = NULL, ...,
                     progress = interactive()) {
  if (!is.null(maximise) && !is.null(statistic)) {
    stop("Give `statistic` or `maximise`, not both.", call. = FALSE)
  }
  goal <- list(
    trial = paste(trials, collapse = ","), variant = variant, control = control, statistic = maximise %||% statistic,
    scope = spell(scope), target = target, maximise = !is.null(maximise), objectives = as.list(unname(objectives)),
    point = if (is.character(point)) paste0("POINT_", toupper(match.arg(point, c("mean", "median")))),
    percentile = if (is.numeric(point)) point, low = low, high = high, tolerance = tolerance,
    highest_is_worst = if (!is.null(worst)) match.arg(worst, c("lowest", "highest")) == "highest"
  )
  complete(ledger, "tunings", prepare(ledger, study, ...), list(goal = Filter(length, goal)), progress)
}

selection <- function(trials, variants) {
  list(trials = as.list(spell(trials)), variants = as.list(spell(variants)))
}

# Starts an operation, answers for its functions, and waits. An interrupt cancels it.
complete <- function(ledger, path, package, body, progress) {
  answerer <- if (length(package$procedures) > 0) new_answerer(ledger, package$procedures)
  on.exit(if (!is.null(answerer)) close_session(answerer))
  started <- start_operation(ledger, path, package, body)
  operation <- withCallingHandlers(follow(ledger, started, progress, answerer), interrupt = function(signal) ist_cancel(ledger, started$id))
  if (!is.null(answerer$unnamed)) {
    warn(paste0("A procedure's limits had no names, so they went to ", toString(answerer$unnamed), ", in that order. ",
                "To be sure, name them by area."))
  }
  warnings <- (operation[["run"]] %||% operation[["tuning"]])$warnings
  # Those of the files were refused, so these are of the fits. A bound that the study states may be meant.
  refused <- Filter(function(each) each$kind != "on_stated_bound", warnings)
  if (package$submission$strict && length(refused) > 0) {
    stop(study_error(refused, package$files))
  }
  for (each in warnings) warn(locate(each))
  outcome(operation)
}

follow <- function(ledger, operation, progress, answerer = NULL) {
  bar <- if (progress && !operation$done) utils::txtProgressBar(style = 3, file = stderr())
  on.exit(if (!is.null(bar)) close(bar))
  pause <- 0.02
  while (!operation$done) {
    if (is.null(answerer)) Sys.sleep(pause <- min(1.3 * pause, 0.5)) else answer_for_a_while(answerer)
    operation <- patiently(function() ist_call(ledger, route("operations", operation$id)))
    if (!is.null(bar)) utils::setTxtProgressBar(bar, if (operation$done) 1 else operation$progress$fraction %||% 0)
  }
  stop_for_failure(operation, answerer$cause)
  operation
}

stop_for_failure <- function(operation, cause) {
  fail <- function(message, reason) stop(ist_error(message, reason, "ist_run_error", details = operation, parent = cause))
  if (!is.null(operation[["error"]])) {
    attempts <- lapply(utils::head(operation$failed_attempts, 5), function(each) paste0(each$what, ": ", each$error))
    fail(paste(c(operation$error$message, attempts), collapse = "\n  "), status_error(operation$error)$reason)
  }
  if (length(trials <- operation[["run"]]$unusable_trials) > 0) {
    fail(paste0("Every replicate failed in ", toString(trials), "."), "UNUSABLE_TRIALS")
  }
  if (nzchar(failure <- operation[["tuning"]]$tuning$failure %||% "")) {
    fail(paste("The tuning failed:", failure), "TARGET_MISSED")
  }
}

outcome <- function(operation) {
  if (!is.null(run <- operation[["run"]])) {
    tables <- list(trials = work_frame(run), warnings = warnings_frame(run))
    structure(c(operation[c("review", "revision")], seal = run$seal$code, run[c("results_digest", "partial")], tables), class = "ist_run")
  } else if (!is.null(found <- operation[["tuning"]]$tuning)) {
    columns <- c(columns_of(0, "control_value", "statistic_value"), columns_of("", "result_id", "trial", "scope", "unmet_objective"))
    fields <- found[c("id", "control_value", "statistic_value", "goal")]
    structure(c(operation["review"], fields, list(steps = as_frame(found$steps, columns))), class = "ist_tuning")
  } else {
    operation[["limits"]]
  }
}

print.ist_run <- function(x, ...) {
  cat("Review ", x$review, ", revision ", x$revision, if (x$partial) ", partial", ". Seal ", x$seal, "\n", sep = "")
  print(x$trials, row.names = FALSE)
  invisible(x)
}

print.ist_tuning <- function(x, ...) {
  goal <- x$goal
  cat(sprintf("%s: %s = %.6g gives %s %.6g on %s\n", goal$variant, goal$control, x$control_value, goal$statistic, x$statistic_value,
              goal$trial))
  invisible(x)
}
