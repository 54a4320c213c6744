//! The keys as a desk has them: those of the table, with whatever its settings have rebound.

use crossterm::event::{KeyCode, KeyEvent};

use super::keymap::{Action, Command, Key, commands};

/// A replay takes these before the console sees them.
const REPLAY_KEYS: [char; 4] = [',', '.', '<', '>'];
/// Released settings may have given these commands' keys to others.
const NEWER_COMMANDS: [&str; 4] = ["place", "undo", "reload", "question"];

#[derive(Debug, Clone, Default)]
pub struct Bindings {
    rebound: Vec<Rebound>,
    /// A real caller is asked by voice, so the key for that is only an exercise's.
    has_questions: bool,
}

#[derive(Debug, Clone)]
struct Rebound {
    name: &'static str,
    key: Key,
    label: String,
}

impl Bindings {
    /// From names and keys as the settings have them. A mistake comes with the index of its pair.
    pub fn new(pairs: &[(&str, &str)]) -> Result<Self, (usize, String)> {
        let each = pairs
            .iter()
            .enumerate()
            .map(|(index, (name, key))| Rebound::new(name, key).map_err(|why| (index, why)));
        let mut bindings = Self { rebound: each.collect::<Result<_, _>>()?, has_questions: false };
        NEWER_COMMANDS.into_iter().for_each(|name| bindings.move_aside(name));
        for (index, Rebound { name, key, label }) in bindings.rebound.iter().enumerate() {
            let mut others = commands().filter(|other| other.name != Some(name));
            if let Some(other) = others.find(|other| bindings.keys(other).any(|(it, _)| it == *key))
            {
                return Err((
                    index,
                    match other.name {
                        Some(other) => {
                            format!("{label} is the key for {other} too; give one of them another")
                        }
                        None => {
                            format!("{label} is fixed as \"{}\"; choose another key", other.help)
                        }
                    },
                ));
            }
        }
        Ok(bindings)
    }

    /// Settings may be older than a command, and give its key to another. It then gets the first
    /// free function key, so that those settings still work.
    fn move_aside(&mut self, name: &str) {
        let is_taken = |key: Key| self.rebound.iter().any(|it| it.key == key);
        let is_displaced = |it: &Command| {
            it.name == Some(name) && self.rebound(it).is_none() && is_taken(it.keys[0].0)
        };
        let mut spare =
            (2..=12).filter_map(|number| Rebound::new(name, &format!("F{number}")).ok());
        let spare = spare.find(|it| !is_taken(it.key)).filter(|_| commands().any(is_displaced));
        self.rebound.extend(spare);
    }

    fn rebound(&self, command: &Command) -> Option<&Rebound> {
        self.rebound.iter().find(|it| Some(it.name) == command.name)
    }

    fn keys(&self, command: &Command) -> impl Iterator<Item = (Key, Action)> {
        let rebound = self.rebound(command).map(|it| it.key);
        command.keys.iter().map(move |(key, action)| (rebound.unwrap_or(*key), *action))
    }

    pub fn with_questions(self, has_questions: bool) -> Self {
        Self { has_questions, ..self }
    }

    pub fn has(&self, command: &Command) -> bool {
        self.has_questions || command.keys[0].1 != Action::Question
    }

    pub fn action(&self, event: KeyEvent) -> Option<Action> {
        commands()
            .filter(|command| self.has(command))
            .flat_map(|command| self.keys(command))
            .find(|(key, _)| *key == event.into())
            .map(|(_, action)| action)
    }

    pub fn label(&self, command: &Command) -> &str {
        self.rebound(command).map_or(command.label, |it| &it.label)
    }

    /// The key to name in a text.
    pub fn key(&self, action: Action) -> &str {
        commands()
            .find(|command| command.keys[0].1 == action)
            .map_or("", |command| self.label(command))
    }

    /// A scenario's hint, with the key in place of each `[name]`.
    pub fn spell_out(&self, hint: &str) -> String {
        commands()
            .filter_map(|command| Some((command.name?, self.label(command))))
            .fold(hint.into(), |hint: String, (name, key)| hint.replace(&format!("[{name}]"), key))
    }
}

impl Rebound {
    fn new(name: &str, key: &str) -> Result<Self, String> {
        let names = || commands().filter_map(|command| command.name);
        let name = names().find(|it| *it == name).ok_or_else(|| {
            format!("only these can be rebound: {}", names().collect::<Vec<_>>().join(", "))
        })?;
        let typed = key.to_lowercase();
        let letter = |text: &str| {
            text.parse::<char>().ok().filter(|it| !it.is_control() && !it.is_whitespace())
        };
        let function = typed
            .strip_prefix('f')
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=12).contains(number));
        // A terminal sends Ctrl-H, I, J and M as Backspace, Tab and Enter.
        let control = typed
            .strip_prefix("ctrl-")
            .and_then(letter)
            .filter(|it| it.is_ascii_lowercase() && !"hijm".contains(*it));
        let (key, label) = match (letter(&typed), function, control) {
            (Some(letter), ..) if REPLAY_KEYS.contains(&letter) => {
                return Err(format!("{letter} steers a replay; choose another key"));
            }
            (Some(letter), ..) => (Key::Plain(KeyCode::Char(letter)), typed),
            (_, Some(number), _) => (Key::Plain(KeyCode::F(number)), typed.to_uppercase()),
            (.., Some(letter)) => {
                (Key::Control(letter), format!("Ctrl-{}", letter.to_ascii_uppercase()))
            }
            _ => {
                return Err(
                    "write one character, F1 to F12, or such as \"Ctrl-N\" (not H, I, J or M)"
                        .into(),
                );
            }
        };
        Ok(Self { name, key, label })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_and_none_needs_altgr() {
        let keys: Vec<Key> =
            commands().flat_map(|command| command.keys).map(|(key, _)| *key).collect();
        for (index, bound) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(bound), "{bound:?}");
            assert!(
                "[]{}\\@$|~"
                    .chars()
                    .chain(REPLAY_KEYS)
                    .all(|letter| *bound != Key::Plain(KeyCode::Char(letter))),
                "{bound:?}"
            );
        }
    }

    #[test]
    fn settings_that_use_the_key_of_a_newer_command_still_work() {
        let bindings = Bindings::new(&[("copy", "k"), ("note", "F2")]).unwrap();
        assert_eq!([Action::Copy, Action::Place].map(|it| bindings.key(it)), ["k", "F3"]);
        let bindings = Bindings::new(&[("copy", "k"), ("place", "z")]).unwrap();
        assert_eq!([Action::Place, Action::Undo].map(|it| bindings.key(it)), ["z", "F2"]);
    }

    #[test]
    fn two_keys_can_change_places() {
        let bindings = Bindings::new(&[("note", "N"), ("new", "e")]).unwrap();
        assert_eq!(bindings.action(KeyCode::Char('n').into()), Some(Action::Note));
        assert_eq!(bindings.spell_out("Press [new] or [copy]"), "Press e or c");
    }
}
