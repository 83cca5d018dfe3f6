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

# A cure ends on the flags that apply it, which are `settings` and `without` here.
cure_in_r <- function(texts) {
  vapply(strsplit(texts, "To do so, add ", fixed = TRUE), function(parts) {
    if (length(parts) != 2) return(paste(parts, collapse = "To do so, add "))
    flags <- regmatches(parts[[2]], gregexpr("--(set |without=)('[^']*'|\\\\')+", parts[[2]]))[[1]]
    words <- gsub("'\\''", "'", sub("^[^']*'(.*)'$", "\\1", flags), fixed = TRUE)
    sets <- words[startsWith(flags, "--set")]
    values <- encodeString(sub("^[^=]*=", "", sets), quote = "'")
    left_out <- encodeString(words[startsWith(flags, "--without")], quote = "'")
    arguments <- c(
      if (length(sets)) paste0("settings = list(", toString(paste0(sub("=.*", "", sets), " = I(", values, ")")), ")"),
      if (length(left_out)) paste0("without = c(", toString(left_out), ")")
    )
    paste0(parts[[1]], "To do so, add ", toString(arguments))
  }, "")
}

# Each message begins with its kind, and may run over several lines.
messages_of <- function(stderr) {
  lines <- strsplit(stderr, "\r?\n")[[1]]
  label <- "^(note|warning|error): "
  starts <- grepl(label, lines)
  texts <- split(sub(label, "", lines), cumsum(starts))
  texts <- vapply(texts[names(texts) != "0"], paste, "", collapse = "\n")
  data.frame(kind = sub(": .*", "", lines[starts]), text = cure_in_r(trimws(unname(texts))))
}

# Gives what was printed and what was said. What is in `known` is not said again.
run_shoal <- function(arguments, folder, known = character()) {
  result <- processx::run(find_binary(), enc2utf8(arguments), wd = folder, error_on_status = FALSE, encoding = "UTF-8")
  said <- messages_of(result$stderr)
  fresh <- said[!said$text %in% known, ]
  for (text in fresh$text[fresh$kind == "note"]) message(text)
  for (text in fresh$text[fresh$kind == "warning"]) caution(text)
  # A fit that did not converge exits with 3. It has its results, and its warning.
  if (!result$status %in% c(0, 3)) {
    errors <- sub("\n+(Usage:|For more information).*", "", said$text[said$kind == "error"])
    fail(if (length(errors)) paste(errors, collapse = "\n") else paste("Shoal stopped with status", result$status))
  }
  list(printed = result$stdout, said = said$text)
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

# The same data, settings and seed give the same draws, so a fit needs to keep only its project.
run_on_fit <- function(fit, command, flags) {
  if (!inherits(fit, "shoal_fit")) fail("'fit' must come from shoal_fit() or shoal_jabba().")
  folder <- new_folder()
  on.exit(unlink(folder, recursive = TRUE))
  write_text(fit$project, file.path(folder, "project.json"))
  run_shoal(c(command, "--project=project.json", flags), folder, known = fit$said)$printed
}
