//! A report laid out: the same tables as text and as a page.

mod as_page;
mod as_text;
mod tables;

pub use as_page::page;
pub use as_text::text;
pub use tables::Layout;

#[cfg(test)]
mod tests;
