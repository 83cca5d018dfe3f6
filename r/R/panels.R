# A figure of several panels: its layout, its pages and its restyling.

as_figure <- function(panels, stocks) {
  structure(panels, stocks = stocks, class = "shoal_figure")
}

panels_a_page <- 9

# A stock's panels stay on one page, if they fit on one.
pages_of <- function(stocks) {
  parts <- function(count) diff(unique(c(seq(0, count, panels_a_page), count)))
  sizes <- unlist(lapply(rle(stocks)$lengths, parts))
  # Each state is the page and the number of panels on it.
  add <- function(state, size) {
    if (state[[2]] + size > panels_a_page) c(state[[1]] + 1, size) else state + c(0, size)
  }
  states <- Reduce(add, sizes, c(1, 0), accumulate = TRUE)[-1]
  split(seq_along(stocks), rep(vapply(states, `[[`, 0, 1), sizes))
}

print.shoal_figure <- function(x, ...) {
  stocks <- stocks_of_panels(x)
  pages <- pages_of(stocks)
  asked <- grDevices::devAskNewPage(length(pages) > 1 && grDevices::dev.interactive())
  on.exit(grDevices::devAskNewPage(asked))
  for (at in pages) {
    grid::grid.newpage()
    grid.draw.shoal_figure(as_figure(unclass(x)[at], stocks[at]))
  }
  ggplot2::set_last_plot(x)
  invisible(x)
}

# A figure that the user has put together names no stocks.
stocks_of_panels <- function(figure) {
  stocks <- attr(figure, "stocks")
  if (length(stocks) == length(figure)) stocks else as.character(seq_along(figure))
}

column_count <- function(stocks, size) {
  each <- rle(stocks)$lengths
  if (length(each) > 1 && all(each == each[[1]]) && each[[1]] %in% 2:5) return(each[[1]])
  # Panels are best half as wide again as they are tall.
  min(length(stocks), max(1, round(sqrt(length(stocks) * size[[1]] / size[[2]] / 1.5))))
}

# ggplot2 cuts off what is too long, and the end of a title has the stock and its verdict.
with_wrapped_labels <- function(panel, inches) {
  wrapped <- function(text, letters_an_inch) {
    if (is.character(text)) paste(strwrap(text, letters_an_inch * inches), collapse = "\n") else text
  }
  panel + ggplot2::labs(title = wrapped(panel$labels$title, 11.5), caption = wrapped(panel$labels$caption, 18))
}

# ggsave() draws through this.
grid.draw.shoal_figure <- function(x, recording = TRUE) {
  size <- grDevices::dev.size()
  columns <- column_count(stocks_of_panels(x), size)
  rows <- ceiling(length(x) / columns)
  if (size[[1]] / columns < 2.2 || size[[2]] / rows < 1.8) {
    message(length(x), " panels need about ", 3.5 * columns, " by ", 2.5 * rows, " inches. Or pick some with 'stock'.")
  }
  grid::grid.rect(gp = grid::gpar(fill = "white", col = NA))
  grid::pushViewport(grid::viewport(layout = grid::grid.layout(rows, columns)))
  on.exit(grid::popViewport())
  for (at in seq_along(x) - 1) {
    cell <- grid::viewport(layout.pos.row = at %/% columns + 1, layout.pos.col = at %% columns + 1)
    print(with_wrapped_labels(x[[at + 1]], size[[1]] / columns), vp = cell)
  }
  # Otherwise ggsave() would save only the last panel.
  ggplot2::set_last_plot(x)
}

# A theme has a method of its own for `+`, which would clash with one here. So this is `&`, as in patchwork.
`&.shoal_figure` <- function(figure, addition) {
  as_figure(lapply(figure, `+`, addition), stocks_of_panels(figure))
}
