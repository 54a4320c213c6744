//! Several names in one sentence.

use crate::text::tr;

const MOST_LISTED: usize = 6;

/// "A, B or C", or "A, B, C, D, E, F or 3 more".
pub fn listed(names: &[impl AsRef<str>], conjunction: &str) -> String {
    let mut names: Vec<String> = names.iter().map(|name| name.as_ref().into()).collect();
    if names.len() > MOST_LISTED + 1 {
        let more = names.drain(MOST_LISTED..).count();
        names.push(tr!("{} more", more));
    }
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
