receipt_start <- "This file of a procedure was kept back by its owner. Its SHA-256 is "

ist_study <- function(folder = NULL, ..., files = list()) {
  if (!is.null(folder)) {
    folder <- normalizePath(if (basename(folder) == manifest_name) dirname(folder) else folder, mustWork = FALSE)
    if (!file.exists(file.path(folder, manifest_name))) {
      stop("There is no ", manifest_name, " in ", folder, ".", call. = FALSE)
    }
  }
  update(structure(list(folder = folder, keys = list(), files = list()), class = "ist_study"), ..., files = files)
}

update.ist_study <- function(object, ..., files = list()) {
  if (is.data.frame(files) || length(files) != sum(nzchar(names(files)))) {
    stop("`files` must be a list whose names are paths, such as list(catches.csv = catches).", call. = FALSE)
  }
  object$keys <- merge_keys(object$keys, list(...))
  object$files[names(files)] <- files
  object
}

print.ist_study <- function(x, ...) {
  parts <- c(x$folder, if (length(x$keys) > 0) paste("settings", toString(names(x$keys))), names(x$files))
  cat("<Study: ", paste(parts, collapse = "; "), ">\n", sep = "")
  invisible(x)
}

# Gives the `files` that are sent, the study's `name`, and the `procedures` that stay here, by the identity of their code.
pack <- function(study, keep_code_back) {
  package <- list2env(list(files = if (!is.null(study$folder)) read_folder(study$folder) else list(), procedures = list()))
  package$files[names(study$files)] <- lapply(study$files, file_content)
  written <- package$files[[manifest_name]]
  manifest <- merge_keys(if (!is.null(written)) read_manifest(written), study$keys)
  if (keep_code_back) {
    code <- unique(code_files(manifest, setdiff(names(package$files), manifest_name)))
    package$files[code] <- lapply(package$files[code], receipt_for)
  }
  if (length(study$keys) > 0) {
    lifted <- lift(manifest, character(), package)
    package$files[[manifest_name]] <- write_manifest(lifted)
  }
  c(as.list(package), list(name = manifest[["name"]], folder = study$folder))
}

# The same files as `ist` takes.
read_folder <- function(folder, prefix = "") {
  read_entry <- function(name) {
    path <- file.path(folder, name)
    if (nzchar(Sys.readlink(path))) {
      stop_for_fault(paste0(prefix, name), "it is a link, which could lead out of the study; copy the file in instead")
    }
    if (dir.exists(path)) {
      return(read_folder(path, paste0(prefix, name, "/")))
    }
    structure(list(if (file.size(path) > 0) read_bytes(path) else raw()), names = enc2utf8(paste0(prefix, name)))
  }
  do.call(c, lapply(grep("^~[$]|~$", list.files(folder), value = TRUE, invert = TRUE), read_entry))
}

file_content <- function(file) {
  if (!is.data.frame(file)) {
    return(if (is.raw(file)) file else as_bytes(file))
  }
  cells <- function(values) {
    text <- replace(spell(values), is.na(values), "")
    ifelse(grepl("[\",;\t\r\n]", text), paste0('"', gsub('"', '""', text), '"'), text)
  }
  as_bytes(c(paste(cells(names(file)), collapse = ","), do.call(paste, c(unname(lapply(file, cells)), sep = ","))))
}

# Moves data frames and functions out of the settings into `package`, and leaves the names of their files.
lift <- function(value, keys, package) {
  if (is.data.frame(value)) {
    stem <- gsub("[^A-Za-z0-9_-]", "_", paste(keys[!keys %in% c("settings", "file", "table")], collapse = "-"))
    while (tolower(path <- sprintf("tables/%s.csv", stem)) %in% tolower(names(package$files))) {
      stem <- paste0(stem, "_")
    }
    package$files[[path]] <- file_content(value)
    return(path)
  }
  if (!is.list(value)) {
    return(value)
  }
  if (is.function(value[["procedure"]])) {
    value <- merge_keys(value, declare_function(value, package))
  }
  value[] <- Map(function(item, key) lift(item, c(keys, key), package), value, names(value) %||% seq_along(value))
  value
}

# To a server, a function is a program whose one file was kept back. docs/procedures.md defines the identity of such code.
declare_function <- function(variant, package) {
  digest <- fingerprint(variant[["procedure"]])
  path <- sprintf("functions/%s.R", substr(digest, 1, 16))
  package$files[[path]] <- as_bytes(paste0(receipt_start, digest))
  code <- sprintf('{"command":["r-function","%1$s"],"files":[{"hash":"%2$s","path":"%1$s"}],"kind":"program"}', path, digest)
  patience <- max(as.numeric(variant[["timeout_seconds"]] %||% 60), package$procedures[[sha256(code)]]$timeout_seconds)
  package$procedures[[sha256(code)]] <- list(decide = variant[["procedure"]], timeout_seconds = patience)
  list(procedure = "program", command = c("r-function", path), files = NULL)
}

# The files of the programs and classes that the settings name, unless they are shared.
code_files <- function(value, paths) {
  if (!is.list(value) || is.data.frame(value)) {
    return(character())
  }
  command <- value[["command"]]
  words <- c(if (is.character(command) && length(command) == 1) strsplit(command, " ")[[1]] else command, value[c("assembly", "files")])
  folders <- paste0(sub("/+$", "", sub("^[.]/", "", unlist(words))), "/", recycle0 = TRUE)
  is_shared <- identical(tolower(value[["share_files"]]), "true")
  named <- Filter(function(path) !is_shared && any(startsWith(paste0(path, "/"), folders)), if (length(folders) > 0) paths)
  c(named, unlist(lapply(value, code_files, paths), use.names = FALSE))
}

# A text file's line ends do not count in its hash.
receipt_for <- function(content) {
  if (identical(utils::head(content, nchar(receipt_start)), charToRaw(receipt_start))) {
    return(content)
  }
  is_return <- content == 13 & c(content[-1], as.raw(0)) == 10 & !any(content == 0)
  as_bytes(paste0(receipt_start, sha256(content[!is_return])))
}

sha256 <- function(value) {
  paste(unclass(openssl::sha256(if (is.raw(value)) value else charToRaw(enc2utf8(value)))), collapse = "")
}
