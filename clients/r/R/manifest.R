# Reads and writes study.yaml. Every value stays the text that was written, since YAML's own types would turn N and 010 into others.

manifest_name <- "study.yaml"

read_manifest <- function(bytes) {
  scalars <- c(
    "bool", "bool#yes", "bool#no", "bool#na", "int", "int#hex", "int#oct", "int#base60", "int#na", "float", "float#fix", "float#exp",
    "float#base60", "float#inf", "float#neginf", "float#nan", "float#na", "str#na"
  )
  handlers <- c(columns_of(identity, scalars), seq = as.list, null = read_null)
  manifest <- tryCatch(
    yaml::yaml.load(iconv(list(bytes), "UTF-8", "UTF-8"), handlers = handlers, eval.expr = FALSE),
    error = function(error) {
      lines <- regmatches(conditionMessage(error), gregexpr("(?<=line )[0-9]+", conditionMessage(error), perl = TRUE))[[1]]
      stop_for_fault(manifest_name, trimws(conditionMessage(error)), max(0L, as.integer(lines)))
    }
  )
  if (!is_map(manifest)) {
    stop_for_fault(manifest_name, "expected settings such as name:, model: and trials:, in UTF-8")
  }
  without_blanks(manifest)
}

read_null <- function(text) {
  if (!nzchar(text)) NA else if (!text %in% c("~", "null")) text
}

# YAML reads {catch: 1,200} as a catch of 1 and a key 200. The server refuses that, but could not see it in a file written again.
without_blanks <- function(value) {
  if (!is.list(value)) {
    return(if (!identical(value, NA)) value)
  }
  for (key in grep("^[0-9]+$", names(Filter(function(item) identical(item, NA), value)), value = TRUE)) {
    stop_for_fault(manifest_name, sprintf("'%s' has no value; write name: value, and a number with no comma", key))
  }
  if (identical(value, list())) character() else lapply(value, without_blanks)
}

is_map <- function(value) {
  (is.list(value) || is.atomic(value)) && !is.data.frame(value) && !is.null(names(value))
}

# Maps are merged key by key. Any other value replaces the old one.
merge_keys <- function(base, changes) {
  if (length(changes) > 0 && (!is_map(changes) || !all(nzchar(names(changes))) || anyDuplicated(names(changes)))) {
    stop("Each setting of a study needs a name, and may stand once. These are: ", toString(names(changes)), call. = FALSE)
  }
  merged <- if (is_map(base)) as.list(base) else structure(list(), names = character())
  for (key in names(changes)) {
    new <- changes[[key]]
    merged[key] <- list(if (is_map(new)) merge_keys(merged[[key]], new) else new)
  }
  merged
}

write_manifest <- function(manifest) {
  as_bytes(block_lines(manifest, ""))
}

block_lines <- function(map, indent) {
  entry <- function(key, value) {
    start <- paste0(indent, scalar_text(key), ":")
    if (is_map(value) && length(value) > 0) c(start, block_lines(value, paste0(indent, "  "))) else paste(start, flow_text(value))
  }
  unlist(Map(entry, names(map), map), use.names = FALSE)
}

# An empty list is taken for an empty map, as in `likelihood = list(abundance = list())`. An empty vector is an empty list.
flow_text <- function(value) {
  if (is.null(value)) {
    "~"
  } else if (is_map(value) || identical(value, list())) {
    paste0("{", paste(vapply(names(value), scalar_text, ""), vapply(value, flow_text, ""), sep = ": ", collapse = ", "), "}")
  } else if (is.list(value) || length(value) != 1) {
    paste0("[", toString(vapply(as.list(value), flow_text, "")), "]")
  } else {
    scalar_text(value)
  }
}

scalar_text <- function(value) {
  if (!is.atomic(value) || is.na(value)) {
    stop("A study cannot hold ", substr(deparse1(value), 1, 60), ", which is no text, number or truth value.", call. = FALSE)
  }
  text <- spell(value)
  if (grepl("^-?[A-Za-z0-9_.][A-Za-z0-9_./+-]*$", text) && text != "null") text else to_json(text)
}

# A number gets as few digits as keep all its bits. R's own reader of numbers is not exact enough to judge that.
spell <- function(values) {
  if (is.logical(values)) {
    return(tolower(values))
  }
  if (!is.numeric(values)) {
    return(enc2utf8(as.character(values)))
  }
  text <- sprintf("%.15g", values)
  finite <- which(is.finite(values))
  again <- as.numeric(unlist(jsonlite::parse_json(paste0("[", paste(text[finite], collapse = ","), "]"))))
  inexact <- finite[again != values[finite]]
  text[inexact] <- sprintf("%.17g", values[inexact])
  replace(text, is.na(values), NA)
}

as_bytes <- function(lines) {
  charToRaw(paste0(enc2utf8(lines), "\n", collapse = ""))
}
