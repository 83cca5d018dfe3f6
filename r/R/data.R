# The user's data as files. Shoal's own reader makes sense of them.

csv_cells <- function(values) {
  quoted <- function(texts) paste0('"', gsub('"', '""', enc2utf8(texts)), '"')
  # Unlike as.character(), sprintf() writes a point whatever options(OutDec) says.
  cells <- if (is.numeric(values)) sprintf("%.15g", as.double(values)) else quoted(paste(values))
  ifelse(is.na(values), "NA", cells)
}

write_frame <- function(frame, path) {
  header <- paste(csv_cells(names(frame)), collapse = ",")
  write_text(c(header, do.call(paste, c(unname(lapply(frame, csv_cells)), sep = ","))), path)
}

# Gives the arguments that name the files. A frame's name in a list is its file's, which tells the reader what it holds.
data_files <- function(data, folder) {
  if (is.character(data) && length(data)) return(c("--", normalizePath(data, mustWork = FALSE)))
  if (is.data.frame(data)) data <- list(data = data)
  if (!is.list(data) || !length(data) || !all(vapply(data, is.data.frame, TRUE))) {
    fail("'data' must be a data frame, a list of them, or file names.")
  }
  titles <- if (is.null(names(data))) character(length(data)) else names(data)
  titles <- make.unique(gsub('[/\\\\:*?"<>|]', " ", ifelse(nzchar(titles), titles, "data")), sep = " ")
  files <- paste0(titles, ".csv")
  Map(write_frame, data, file.path(folder, files))
  c("--", files)
}
