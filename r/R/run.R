# Runs the command line, and turns what it says into R's conditions.

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "shoal_error"))
}

caution <- function(...) {
  warning(warningCondition(paste0(...), class = "shoal_warning"))
}

find_binary <- function() {
  named <- getOption("shoal.path", Sys.getenv("SHOAL_PATH"))
  places <- if (nzchar(named)) path.expand(named) else c("shoal", path.expand("~/.cargo/bin/shoal"))
  found <- Sys.which(places)
  if (!any(nzchar(found))) {
    fail(
      "The program 'shoal' was not found", if (nzchar(named)) paste0(" at ", named), ". ",
      "Download it from Shoal's latest release, or run 'cargo install --locked --path .' in Shoal's source. ",
      "Then put it on the PATH, or name it with options(shoal.path = \"/path/to/shoal\")."
    )
  }
  normalizePath(found[nzchar(found)][[1]])
}

# jsonlite's own simplification would take a stock that is named "NA" for a missing value.
from_json <- function(text) {
  jsonlite::parse_json(text)
}

column_of <- function(rows, name) {
  unlist(lapply(rows, function(row) if (is.null(row[[name]])) NA else row[[name]]))
}

frame_of <- function(rows, columns = if (length(rows)) names(rows[[1]])) {
  list2DF(lapply(stats::setNames(columns, columns), column_of, rows = rows))
}

matrix_of <- function(rows) {
  do.call(cbind, lapply(seq_along(rows[[1]]), column_of, rows = rows))
}

# Shoal's own messages are lines of JSON. What it says of a wrong flag is plain text.
messages_of <- function(stderr) {
  lines <- strsplit(stderr, "\r?\n")[[1]]
  is_json <- startsWith(lines, '{"')
  plain <- sub("\n+(Usage:|For more information).*", "", sub("^error: ", "", paste(lines[!is_json], collapse = "\n")))
  c(lapply(lines[is_json], from_json), if (nzchar(plain)) list(list(kind = "error", text = plain)))
}

# Gives what was printed and what was said. Fits are kept in the folder, and looked for there.
# `reworded` has R's words for some messages, named by the command line's.
run_shoal <- function(arguments, folder, reworded = NULL) {
  result <- processx::run(
    find_binary(), enc2utf8(arguments),
    wd = folder, error_on_status = FALSE, encoding = "UTF-8",
    env = c("current", SHOAL_CACHE = folder, SHOAL_MESSAGES = "json")
  )
  said <- frame_of(messages_of(result$stderr), c("kind", "text"))
  # A fit that did not converge exits with 3. It has its results, and its warning.
  if (!result$status %in% c(0, 3)) {
    pass_on(list(kind = said$kind, text = reword(said$text, reworded)))
    errors <- said$text[said$kind == "error"]
    fail(if (length(errors)) paste(errors, collapse = "\n") else paste("Shoal stopped with status", result$status))
  }
  list(printed = result$stdout, said = said)
}

# What is in `known` is not said again.
pass_on <- function(said, known = character()) {
  is_fresh <- !said$text %in% known
  for (text in said$text[is_fresh & said$kind == "note"]) message(text)
  for (text in said$text[is_fresh & said$kind == "warning"]) caution(text)
}

new_folder <- function() {
  folder <- tempfile("shoal")
  dir.create(folder)
  folder
}

write_text <- function(lines, path) {
  writeLines(enc2utf8(lines), path, useBytes = TRUE)
}

read_text <- function(path) {
  readLines(path, encoding = "UTF-8", warn = FALSE)
}

read_cache <- function(folder) {
  files <- list.files(folder, "\\.fit$")
  stats::setNames(lapply(file.path(folder, files), function(path) readBin(path, "raw", file.size(path))), files)
}

# A fit, or a set of runs, holds its project and its draws, so no command samples it again.
run_on_fit <- function(fit, command, flags, samples = TRUE) {
  if (!inherits(fit, c("shoal_fit", "shoal_runs"))) {
    fail("'fit' must come from shoal_fit(), shoal_jabba() or shoal_runs().")
  }
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  write_text(fit$project, file.path(folder, "project.json"))
  Map(writeBin, fit$cache, file.path(folder, names(fit$cache)))
  ess <- if (samples) flag("ess", fit$ess)
  result <- run_shoal(c(command, "--project=project.json", ess, flags), folder, fit$reworded)
  pass_on(result$said, known = fit$said)
  result$printed
}
