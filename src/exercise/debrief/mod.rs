//! What happened in an exercise, held up against what could be known and against the truth.

mod checks;
mod faults;
mod hand_over;
mod html;
mod marks;
mod mistake;
mod panes;
mod run;
mod screen;
mod story;
mod svg_map;
mod table;
mod timeline;
mod verdict;
mod work;

pub use html::page;
pub use mistake::Mistake;
pub use run::{End, Run, Trainee};
pub use screen::Debrief;
pub use svg_map::shared;
pub use table::{as_json, as_text};
pub use verdict::{Outcome, Verdict};

#[cfg(test)]
mod tests;
