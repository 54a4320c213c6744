//! `[[hint]]`.

use super::fields::{Field, Table};
use crate::console::Bindings;
use crate::exercise::scenario::Hint;

pub fn read(fields: Vec<Field>) -> Vec<Hint> {
    let (mut latest, mut is_last_open_ended) = (0.0, false);
    let mut hint = |table: &Table| {
        table.need(&["text"], "a hint needs a text");
        let [text, at, until] = ["text", "at", "until"].map(|key| table.get(key));
        let is_hidden = std::mem::replace(&mut is_last_open_ended, until.is_none()) && at.is_none();
        let (text, at, until) =
            (text.and_then(words), at.and_then(Field::time), until.and_then(Field::word));
        if is_hidden {
            return table
                .field
                .refuse("this hint is never shown; add at here, or until to the one before");
        }
        if at.is_some_and(|at| at < latest) {
            return table.field.refuse("put the hints in the order of their times");
        }
        latest = at.unwrap_or(latest);
        Some(Hint { text: text?, at, until })
    };
    fields.into_iter().filter_map(|field| field.table(&mut hint)).collect()
}

fn words(field: Field) -> Option<String> {
    let words = field.text()?;
    let spelled = Bindings::default().spell_out(&words);
    if let Some((name, _)) = spelled.split_once('[').and_then(|(_, rest)| rest.split_once(']')) {
        field.warn(format!("no command is called {name}, so [{name}] is shown as it stands"));
    }
    Some(words)
}
