ist_explain <- function(ledger, id, replicate = NULL) {
  ist_call(ledger, route("results", id, "explanation"), list(replicate = replicate))
}

ist_replay <- function(ledger, id) {
  replay <- ist_call(ledger, route("results", id, "replay"), body = list())
  if (!replay$identical) {
    reason <- if (isTRUE(replay$could_not_run)) "NOT_CHECKED" else "NOT_IDENTICAL"
    stop(ist_error(replay$description, reason, "ist_verification_error", details = replay))
  }
  replay
}

ist_verify <- function(ledger, review, expect = NULL, replay = 0) {
  replays <- if (identical(replay, "all")) list(replay_all = TRUE) else list(replay_count = replay)
  found <- ist_call(ledger, review_route(review, "verify"), body = c(replays, expected_seal = expect))
  if (!found$intact) {
    failed <- Filter(function(each) !each$identical, found$replays)
    is_damaged <- length(found$problems) > 0 || !all(vapply(failed, function(each) isTRUE(each$could_not_run), NA))
    heading <- paste("Review", review_name(review), if (is_damaged) "is not intact:" else "could not be checked in full:")
    message <- paste(c(heading, found$problems, lapply(failed, `[[`, "description")), collapse = "\n  ")
    stop(ist_error(message, if (is_damaged) "NOT_INTACT" else "NOT_CHECKED", "ist_verification_error", details = found))
  }
  found
}
