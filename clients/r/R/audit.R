ist_explain <- function(ledger, id, replicate = NULL) {
  ist_call(ledger, route("results", id, "explanation"), list(replicate = replicate))
}

ist_replay <- function(ledger, id) {
  replay <- ist_call(ledger, route("results", id, "replay"), body = list())
  if (!replay$identical) {
    stop(ist_error(replay$description, "NOT_IDENTICAL", "ist_verification_error", details = replay))
  }
  replay
}

ist_verify <- function(ledger, review, expect = NULL, replay = 0) {
  replays <- if (identical(replay, "all")) list(replay_all = TRUE) else list(replay_count = replay)
  found <- ist_call(ledger, review_route(review, "verify"), body = c(replays, expected_seal = expect))
  if (!found$intact) {
    differences <- lapply(Filter(function(each) !each$identical, found$replays), `[[`, "description")
    message <- paste(c(paste("Review", review_name(review), "is not intact:"), found$problems, differences), collapse = "\n  ")
    stop(ist_error(message, "NOT_INTACT", "ist_verification_error", details = found))
  }
  found
}
