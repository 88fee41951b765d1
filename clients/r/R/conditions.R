# What the package raises. Every error has the class ist_error and a stable `reason`.

ist_error <- function(message, reason, class = NULL, ...) {
  errorCondition(message, reason = reason, ..., class = c(class, "ist_error"))
}

# The error that a google.rpc.Status stands for, with the fields of all its details.
status_error <- function(status) {
  details <- do.call(c, status$details)
  ist_error(status$message, details$reason %||% "UNKNOWN", details = details)
}

# The line is quoted because a file that was made from a data frame or a list cannot be opened.
study_error <- function(faults, files = list(), omitted = 0) {
  quote_line <- function(fault) {
    content <- files[[fault$file]] %||% raw()
    lines <- if (!any(content == 0)) strsplit(iconv(list(content), "UTF-8", "UTF-8", sub = "?"), "\n")[[1]]
    if (fault$line %in% seq_along(lines)) paste0("      ", substr(trimws(lines[[fault$line]]), 1, 200))
  }
  count <- length(faults) + omitted
  lines <- unlist(lapply(faults, function(fault) c(paste0("  ", locate(fault)), quote_line(fault))))
  heading <- sprintf("The study has %d %s:", count, if (count == 1) "fault" else "faults")
  table <- as_frame(faults, list(file = "", line = 0L, cause = ""))
  ist_error(paste(c(heading, lines), collapse = "\n"), "STUDY_FAULTY", "ist_study_error", faults = table)
}

stop_for_fault <- function(file, cause, line = 0L) {
  stop(study_error(list(list(file = file, line = line, cause = cause))))
}

locate <- function(fault) {
  paste0(fault$file, if (fault$line > 0) paste0(":", fault$line), ": ", fault$cause)
}

warn <- function(message) {
  warning(warningCondition(message, class = "ist_warning"))
}

`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
