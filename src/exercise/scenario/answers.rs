//! What a caller answers to the set questions. It may be vague, or wrong.

use crate::console::Topic;
use crate::position::LatLon;

#[derive(Debug, Clone, Default)]
pub struct Answers {
    /// In the order of the file.
    pub all: Vec<Answer>,
    /// Where an operator ends up by looking them up.
    pub point_to: Option<LatLon>,
}

#[derive(Debug, Clone)]
pub struct Answer {
    pub topic: Topic,
    /// Seconds into the call from which it takes the place of those before it. Without a time, it
    /// comes when the question is asked again.
    pub from: Option<f64>,
    pub words: String,
}

impl Answers {
    /// Those that hold this far into the call: the first, and what asking again would bring.
    pub fn current(&self, topic: Topic, seconds: f64) -> Vec<&str> {
        let own = self.all.iter().filter(|it| it.topic == topic);
        let mut due =
            Vec::from_iter(own.take_while(|it| it.from.is_none_or(|from| from <= seconds)));
        let latest = due.iter().rposition(|it| it.from.is_some()).unwrap_or(0);
        due.drain(latest..).map(|it| it.words.as_str()).collect()
    }

    /// The answer for one who last heard `before`. The last one is repeated.
    pub fn next(&self, topic: Topic, seconds: f64, before: Option<&str>) -> Option<&str> {
        let current = self.current(topic, seconds);
        let next = current.iter().rposition(|words| Some(*words) == before).map_or(0, |it| it + 1);
        current.get(next).or(current.last()).copied()
    }

    /// How far into the call the caller has all to tell.
    pub fn complete_from(&self) -> f64 {
        self.all.iter().filter_map(|it| it.from).fold(0.0, f64::max)
    }
}
