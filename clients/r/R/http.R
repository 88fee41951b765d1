# The API as JSON over HTTP.

retry_seconds <- 60

ist_call <- function(ledger, path, query = list(), body = NULL) {
  tidy(parse_body(request(ledger, path, query, body)$content))
}

# For a call that is safe to repeat: it outlasts a dropped connection or a server's restart.
patiently <- function(call) {
  deadline <- Sys.time() + retry_seconds
  repeat {
    answer <- tryCatch(call(), ist_error = function(error) if (error$reason != "UNAVAILABLE" || Sys.time() > deadline) stop(error))
    if (!is.null(answer)) {
      return(answer)
    }
    Sys.sleep(0.5)
  }
}

all_pages <- function(ledger, path, query = list()) {
  pages <- list(ist_call(ledger, path, query))
  while (nzchar(token <- pages[[length(pages)]]$next_page_token)) {
    pages <- c(pages, list(ist_call(ledger, path, c(query, page_token = token))))
  }
  pages
}

route <- function(collection, name, ...) {
  if (!is.character(name) || length(name) != 1 || is.na(name) || !nzchar(name)) {
    stop("Expected the name or id of one of the ", collection, ".", call. = FALSE)
  }
  paste(collection, curl::curl_escape(name), ..., sep = "/")
}

# With `file`, the answer's body goes there.
request <- function(ledger, path, query = list(), body = NULL, file = NULL) {
  if (!inherits(ledger, "ist_ledger")) {
    stop("The first argument must come from ist_local() or ist_connect().", call. = FALSE)
  }
  url <- paste0(ledger$url, "/v1/", path, query_string(query))
  handle <- prepare_handle(ledger, body)
  response <- tryCatch(
    if (is.null(file)) curl::curl_fetch_memory(url, handle) else curl::curl_fetch_disk(url, file, handle),
    error = function(error) stop(ist_error(paste0(ledger$url, " gave no answer: ", conditionMessage(error)), "UNAVAILABLE"))
  )
  if (response$status_code != 200) {
    stop(refusal(ledger, response$status_code, if (is.null(file)) response$content else read_bytes(file)))
  }
  response
}

prepare_handle <- function(ledger, body) {
  handle <- ledger$handle
  curl::handle_reset(handle)
  curl::handle_setopt(handle, followlocation = FALSE, noproxy = paste0("localhost,127.0.0.1,::1,", Sys.getenv("no_proxy")))
  if (nzchar(authority <- Sys.getenv("SSL_CERT_FILE"))) {
    curl::handle_setopt(handle, cainfo = authority)
  }
  if (!is.null(body)) {
    curl::handle_setopt(handle, copypostfields = body_text(body))
  }
  headers <- list("Content-Type" = "application/json", Authorization = if (nzchar(ledger$token)) paste("Bearer", ledger$token))
  curl::handle_setheaders(handle, .list = Filter(length, headers))
}

refusal <- function(ledger, code, content) {
  status <- tryCatch(tidy(parse_body(content)), error = function(error) NULL)
  if (is.list(status) && is.character(status$message)) {
    return(status_error(status))
  }
  if (code == 414) {
    return(ist_error("The request is too long for an address. Name fewer trials, variants or statistics at a time.", "LIMIT_EXCEEDED"))
  }
  message <- sprintf("%s answered with status %d. It must be the HTTP port of a server of release 0.2.0 or later.", ledger$url, code)
  ist_error(message, if (code %in% 502:504) "UNAVAILABLE" else "UNKNOWN")
}

# A field is repeated for each of its values.
query_string <- function(query) {
  pairs <- Map(function(name, values) paste0(name, "=", curl::curl_escape(spell(values)), recycle0 = TRUE), names(query), query)
  paste0(if (length(unlist(pairs)) > 0) "?", paste(unlist(pairs), collapse = "&"))
}

body_text <- function(body) {
  if (inherits(body, "json")) unclass(body) else if (length(body) == 0) "{}" else to_json(body)
}

to_json <- function(value) {
  as.character(jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(17), null = "null"))
}

parse_body <- function(bytes, ...) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(text, ...)
}

read_bytes <- function(path) {
  readBin(path, "raw", file.size(path))
}

# JSON has these as text.
long_integers <- c("seed", "fits_done", "fits_total", "projections_done", "projections_total", "streams", "events", "artifacts",
                   "unsealed_events")
enum_fields <- c("grade", "kind", "point", "purpose", "recommendation", "role", "state", "topic", "trust", "weight")
enum_prefix <- paste0(
  "^(ENGINE_TRUST|GRADE|LIMIT_KIND|NOTE_KIND|OPERATION_KIND|OPERATION_STATE|POINT|QUANTITY_ROLE|RECOMMENDATION|ROLE|RUN_PURPOSE|TOPIC|",
  "WEIGHT)_"
)

# Gives a message the field names of its proto, NaN as a number, and enumerations in lower case.
tidy <- function(value, field = "") {
  if (is.list(value)) {
    if (is.null(names(value))) {
      return(lapply(value, tidy, field))
    }
    names(value) <- tolower(gsub("([A-Z])", "_\\1", names(value)))
    return(Map(tidy, value, names(value)))
  }
  if (is.character(value)) tidy_text(value, field) else value
}

tidy_text <- function(text, field) {
  if (field %in% long_integers || (text %in% c("NaN", "Infinity", "-Infinity") && !field %in% c("trial", "variant", "scope", "name"))) {
    as.numeric(text)
  } else if (field %in% enum_fields && grepl(enum_prefix, text)) {
    if (endsWith(text, "_UNSPECIFIED")) NA_character_ else tolower(sub(enum_prefix, "", text))
  } else {
    text
  }
}
