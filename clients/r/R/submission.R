# Sends a study, with the revision that it was last in step with. By that a server refuses a copy that would undo somebody's edit.

bases_header <- "# The revisions that this folder was last in step with: review id, revision, etag. Written by ist."

# Gives the study's package, and in it the `submission` of the API.
prepare <- function(ledger, study, reason = NULL, review = NULL, seed = NULL, replicates = NULL, strict = FALSE, base = NULL) {
  package <- pack(if (is.character(study)) ist_study(study) else study, keep_code_back = is.null(ledger$server))
  files <- Map(function(path, content) list(path = path, content = openssl::base64_encode(content)), names(package$files), package$files)
  package$submission <- Filter(Negate(is.null), list(
    files = unname(files), reason = reason, review = review, seed = if (!is.null(seed)) spell(seed), replicates = replicates,
    strict = strict, base_etag = base_etag(ledger, package$folder, review %||% package$name, base)
  ))
  package
}

submit <- function(ledger, path, package, body = list()) {
  tryCatch(ist_call(ledger, path, body = c(list(study = package$submission), Filter(length, body))), ist_error = function(error) {
    stop(if (error$reason == "STUDY_FAULTY") study_error(error$details$faults, package$files, error$details$omitted) else error)
  })
}

start_operation <- function(ledger, path, package, body) {
  operation <- submit(ledger, path, package, c(body, request_id = random_id()))
  remember_base(ledger, package$folder, operation)
  operation
}

# It leaves the user's stream of random numbers alone.
random_id <- function() {
  sub("(.{8})(.{4}).(.{3}).(.{3})(.{12})", "\\1-\\2-4\\3-8\\4-\\5", paste(openssl::rand_bytes(16), collapse = ""))
}

base_etag <- function(ledger, folder, review, base) {
  if (!is.null(base)) {
    return(ist_call(ledger, review_route(review, "files"), as_of_query(base))$revision$etag)
  }
  lines <- base_lines(ledger, folder)
  # The server ignores the etag of another review, so a lone one can be sent without asking which review this is.
  if (length(lines) > 1 && !is.null(review)) {
    id <- tryCatch(ist_call(ledger, review_route(review))$id, ist_error = function(error) "")
    lines <- lines[startsWith(lines, paste0(id, " "))]
  }
  if (length(lines) > 0) sub(".* ", "", lines[[1]])
}

# A folder's bases are in the file that `ist` keeps there. Those of studies with no folder last as long as the connection.
base_lines <- function(ledger, folder) {
  file <- file.path(folder, ".ist-base")
  if (is.null(folder)) ledger$bases else grep("^[^# ]+ [^ ]+ [^ ]+$", if (file.exists(file)) readLines(file, warn = FALSE), value = TRUE)
}

remember_base <- function(ledger, folder, operation) {
  lines <- c(paste(operation$review_id, operation$revision, operation$revision_etag), base_lines(ledger, folder))
  lines <- utils::head(lines[!duplicated(sub(" .*", "", lines))], 100)
  if (is.null(folder)) {
    ledger$bases <- lines
  } else if (file.access(folder, 2) == 0) {
    draft <- tempfile(".ist-base.", folder)
    writeLines(c(bases_header, lines), draft)
    file.rename(draft, file.path(folder, ".ist-base"))
  }
}
