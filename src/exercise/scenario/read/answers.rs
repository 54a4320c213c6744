//! `answers` in a call.

use super::fields::{Field, Table};
use super::{lines, places};
use crate::console::Topic;
use crate::exercise::scenario::{Answer, Answers};
use crate::map::Atlas;

const KEYS: [(&str, Topic); 3] =
    [("where", Topic::Where), ("see", Topic::See), ("road", Topic::Road)];
const MAX_ANSWERS: usize = 20;

pub fn read(table: &Table, atlas: &Atlas) -> Option<Answers> {
    let each = KEYS.map(|(key, topic)| table.read(key, |field| to_one_question(field, topic)));
    let all = Vec::from_iter(each.into_iter().flatten().flatten());
    let point_to = table.read("point_to", |field| places::place(field, atlas));
    if point_to.is_some() {
        table.need(
            &KEYS.map(|(key, _)| key),
            "point_to needs an answer that names the place; add where, see or road",
        );
    }
    Some(Answers { all, point_to })
}

/// One line, or a list of them.
fn to_one_question(field: Field, topic: Topic) -> Option<Vec<Answer>> {
    let fields = if field.is_text() { vec![field] } else { field.list()? };
    let lines = Vec::from_iter(fields.into_iter().filter_map(lines::line));
    if lines.len() > MAX_ANSWERS {
        return field.refuse(format!("give at most {MAX_ANSWERS} answers to one question"));
    }
    if !lines.iter().filter_map(|(from, _)| *from).is_sorted() {
        return field.refuse("put the answers in the order of their times");
    }
    Some(lines.into_iter().map(|(from, words)| Answer { topic, from, words }).collect())
}
