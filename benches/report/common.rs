//! What all sections use: an error type, tables, medians and maxima.

use uniterp::Logic;

/// The logics that the case problems and the paper's program are for.
pub const PAPER_LOGICS: &[Logic] = &[Logic::K, Logic::GL, Logic::IL, Logic::ISL];

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints a heading and the head of a table.
pub fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let middle = |index: usize| values.get(index).copied().unwrap_or(f64::NAN);
    (middle(values.len().saturating_sub(1) / 2) + middle(values.len() / 2)) / 2.0
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}
