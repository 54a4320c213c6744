//! The settings that a running Pejl cannot change.

use toml::{Table, Value};

/// Each section, with its keys.
const READ_ONCE: [(&str, &[&str]); 7] = [
    ("desk", &["name", "bell", "mouse", "language", "theme", "glyphs", "formats"]),
    ("keys", &[]),
    ("map", &[]),
    ("listen", &["http", "hep"]),
    ("journal", &["path"]),
    ("log", &["path"]),
    ("hall", &["servers", "name", "replicas", "standby", "retention_hours"]),
];

pub struct Outline(pub(super) Table);

impl Outline {
    /// Names the keys, and never a value. A section with no keys listed counts as a whole.
    pub fn needs_restart_for(&self, new: &Self) -> Vec<String> {
        let mut names = Vec::new();
        for (section, keys) in READ_ONCE {
            let [running, new] = [self, new].map(|file| {
                file.0.get(section).and_then(Value::as_table).cloned().unwrap_or_default()
            });
            let changed = keys.iter().filter(|key| running.get(**key) != new.get(**key));
            names.extend(changed.map(|key| format!("[{section}] {key}")));
            names.extend((keys.is_empty() && running != new).then(|| format!("[{section}]")));
        }
        names
    }
}
