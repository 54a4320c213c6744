//! Whether later fixes rule a fix out.

use super::Evidence;
use crate::position::FixId;

/// Of each method's fixes, this many of the latest are heard.
const HEARD: usize = 4;

/// The latest sound fixes of each method, newest first.
pub struct LaterFixes<'a>(Vec<Vec<Evidence<'a>>>);

impl<'a> LaterFixes<'a> {
    /// From sound fixes, oldest first.
    pub fn new(fixes: &[Evidence<'a>]) -> Self {
        let mut methods: Vec<Vec<Evidence>> = Vec::new();
        for fix in fixes.iter().rev() {
            match methods.iter_mut().find(|method| method[0].is_like(fix)) {
                Some(method) => method.extend((method.len() < HEARD).then_some(*fix)),
                None => methods.push(vec![*fix]),
            }
        }
        Self(methods)
    }

    /// A method rules a fix out by two of its last few words, or by its latest.
    pub fn rule_out(&self, fix: &Evidence) -> Option<FixId> {
        self.0.iter().find_map(|method| {
            let mut denials =
                method.iter().filter(|it| it.seconds > fix.seconds && it.is_elsewhere(fix));
            let denial = denials.next()?;
            let holds =
                denials.next().is_some() || denial.id == method[0].id && !self.outvote(denial, fix);
            holds.then_some(denial.id)
        })
    }

    /// Whether any method's latest word is elsewhere, be it older or newer.
    pub fn differ_from(&self, fix: &Evidence) -> bool {
        self.0.iter().any(|method| method[0].is_elsewhere(fix))
    }

    /// One miss among many is only chance: two later fixes that are as sharp fit `fix` after all.
    fn outvote(&self, denial: &Evidence, fix: &Evidence) -> bool {
        let later = self.0.iter().flatten().filter(|it| it.seconds > denial.seconds);
        let sharp = later.filter(|it| it.spread.is_about_as_sharp(denial.spread));
        sharp.filter(|it| !it.is_elsewhere(fix)).nth(1).is_some()
    }
}
