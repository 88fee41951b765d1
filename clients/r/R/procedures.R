# Answers a server's questions with functions.

spare_seconds <- 10
work_seconds <- 1

# Opens a session of questions. `cause` becomes the first error that a function raised, and `unnamed` the areas of the first answer
# that gave several limits without their names.
new_answerer <- function(ledger, procedures) {
  open_session(list2env(list(ledger = ledger, procedures = procedures, failures = list())))
}

open_session <- function(answerer) {
  idle <- ceiling(max(vapply(answerer$procedures, `[[`, 0, "timeout_seconds"))) + spare_seconds
  body <- list(code_digests = I(names(answerer$procedures)), idle_seconds = idle)
  answerer$session <- ist_call(answerer$ledger, "questions", body = body)$session
  answerer$answers <- character()
  answerer
}

# A session that cannot be closed ends by itself.
close_session <- function(answerer) {
  tryCatch(exchange(answerer, '"close":true'), ist_error = function(error) NULL)
}

# Answers are put together as text, since toJSON() would take longer than most procedures.
exchange <- function(answerer, option) {
  body <- sprintf('{"session":"%s",%s,"answers":[%s]}', answerer$session, option, paste(answerer$answers, collapse = ","))
  questions <- parse_body(request(answerer$ledger, "questions", body = structure(body, class = "json"))$content)$questions
  answerer$answers <- character()
  questions
}

next_questions <- function(answerer) {
  tryCatch(patiently(function() exchange(answerer, '"waitSeconds":0.1')), ist_error = function(error) {
    if (error$reason != "NOT_FOUND") {
      stop(error)
    }
    open_session(answerer) # Another server of a cluster may have taken the run over.
    list()
  })
}

# Answers for about a second, or until no question comes. The server offers again whatever is left.
answer_for_a_while <- function(answerer) {
  random_state <- globalenv()$.Random.seed
  on.exit(restore_random_state(random_state))
  until <- proc.time()[[3]] + work_seconds
  while (proc.time()[[3]] < until && length(questions <- next_questions(answerer)) > 0) {
    for (question in questions) {
      answerer$answers <- c(answerer$answers, sprintf('{"id":"%s",%s}', question$id, answer_members(answerer, question)))
      if (proc.time()[[3]] > until) break
    }
  }
}

restore_random_state <- function(state) {
  if (is.null(state)) suppressWarnings(rm(".Random.seed", envir = globalenv())) else list2env(list(.Random.seed = state), globalenv())
}

answer_members <- function(answerer, sent) {
  answerer$failures[[sent$attempt]] %||% tryCatch(
    {
      question <- read_question(jsonlite::base64_dec(sent$json))
      set.seed(question$seed)
      write_answer(answerer$procedures[[sent$codeDigest]]$decide(question), question$areas, answerer)
    },
    error = function(error) {
      answerer$cause <- answerer$cause %||% error
      # The server records this, so it lacks the error's call: that would quote the code.
      answerer$failures[[sent$attempt]] <- paste0('"failure":', to_json(paste("Error:", substr(conditionMessage(error), 1, 2000))))
    }
  )
}

read_question <- function(json) {
  question <- parse_body(json)
  survey_column <- function(name, type) vapply(question$surveys, `[[`, type, name)
  question$surveys <- list2DF(list(
    area = survey_column("area", ""), year = survey_column("year", 0L), estimate = survey_column("estimate", 0), cv = survey_column("cv", 0)
  ))
  others <- c("areas", "catches", "indices", "compositions", "settings", "state")
  question[others] <- lapply(question[others], with_vectors)
  question
}

# A JSON array of plain values becomes a vector, with NA for null. Numbers are doubles, since integers overflow.
with_vectors <- function(value) {
  if (!is.list(value)) {
    return(if (is.integer(value)) as.numeric(value) else value)
  }
  if (length(value) == 0 || !is.null(names(value)) || any(vapply(value, is.list, NA))) {
    return(lapply(value, with_vectors))
  }
  value[lengths(value) == 0] <- NA
  with_vectors(unlist(value))
}

# Takes the limits, or a list with `limit` or `limits` and any `state`. The server checks their number and their range.
write_answer <- function(given, areas, answerer = new.env()) {
  is_whole <- is.list(given) && sum(c("limit", "limits") %in% names(given)) == 1
  limits <- in_order(unlist(if (is_whole) given[["limit"]] %||% given[["limits"]] else given), areas)
  if (length(limits) > 1 && is.null(names(limits))) {
    answerer$unnamed <- answerer$unnamed %||% areas
  }
  state <- if (is_whole && !is.null(given[["state"]])) paste0(',"state":', to_json(state_json(given[["state"]]))) else ""
  numbers <- ifelse(is.na(limits), '"NaN"', sub("(-?)Inf", '"\\1Infinity"', sprintf("%.17g", limits)))
  sprintf('"limits":[%s]%s', paste(numbers, collapse = ","), state)
}

# R's arithmetic leaves stray names on numbers, so the name of a lone limit is ignored.
in_order <- function(limits, areas) {
  if (!is.numeric(limits)) {
    stop("a procedure must return a number for each of ", toString(areas), ", not ", substr(deparse1(limits), 1, 100))
  }
  if (length(limits) < 2 || is.null(names(limits))) {
    return(limits)
  }
  if (length(limits) != length(areas) || !setequal(names(limits), areas)) {
    stop("the limits must be for ", toString(areas), ", not for ", toString(names(limits)))
  }
  limits[areas]
}

state_json <- function(state) {
  plain <- function(value) {
    if (!is.null(attr(value, "class")) || !is.null(dim(value)) || !(is.list(value) || is.atomic(value) || is.null(value))) {
      stop("a state must be made of numbers, texts, vectors and lists, not of ", class(value)[[1]])
    }
    if (is.list(value) || !is.null(names(value))) lapply(value, plain) else value
  }
  as.character(jsonlite::toJSON(plain(state), auto_unbox = TRUE, digits = I(17), null = "null", na = "null"))
}
