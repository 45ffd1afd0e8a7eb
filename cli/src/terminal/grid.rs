//! Text in aligned columns.

use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A wider cell pushes its own row out, and leaves the others alone.
const MAX_COLUMN_WIDTH: usize = 70;

#[derive(Default)]
pub struct Grid {
    rows: Vec<Vec<String>>,
    heading_rows: usize,
    right_aligned: Vec<usize>,
    /// The columns that have a line before them.
    ruled: Vec<usize>,
}

impl Grid {
    /// A row above the horizontal line.
    pub fn heading<T: ToString>(mut self, cells: impl IntoIterator<Item = T>) -> Self {
        self.row(cells);
        self.heading_rows += 1;
        self
    }

    pub fn right_aligned(mut self, column: usize) -> Self {
        self.right_aligned.push(column);
        self
    }

    /// Draws a vertical line before `column`.
    pub fn ruled_before(mut self, column: usize) -> Self {
        self.ruled.push(column);
        self
    }

    pub fn row<T: ToString>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
    }

    /// Prints the rows, each column as wide as its widest cell, up to a limit.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width().min(MAX_COLUMN_WIDTH).max(*width);
            }
        }
        let gap = |column: usize, ruled: &'static str, plain: &'static str| match column {
            0 => "  ",
            _ if self.ruled.contains(&column) => ruled,
            _ => plain,
        };
        for (index, row) in self.rows.iter().enumerate() {
            let mut line = String::new();
            for (column, &width) in widths.iter().enumerate() {
                let cell = row.get(column).map_or("", String::as_str);
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                let (left, right) =
                    if self.right_aligned.contains(&column) { (&*padding, cell) } else { (cell, &*padding) };
                line.extend([gap(column, " │ ", "  "), left, right]);
            }
            writeln!(out, "{}", line.trim_end())?;
            if index + 1 == self.heading_rows {
                let dashes = widths
                    .iter()
                    .enumerate()
                    .map(|(column, &width)| gap(column, "─┼─", "──").to_owned() + &"─".repeat(width));
                writeln!(out, "{}", dashes.collect::<String>())?;
            }
        }
        Ok(())
    }
}
