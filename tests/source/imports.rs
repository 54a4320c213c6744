//! Imports point one way, as `docs/architecture.md` has it.

use proc_macro2::TokenTree;

use crate::{sources, walk};

/// Any module may use these, and they use nothing.
const BASE: [&str; 4] = ["clock", "files", "sync", "text"];

/// From the bottom up, each with what else it may use.
const LAYERS: [(&str, &str); 14] = [
    ("position", ""),
    ("call", ""),
    ("protocol", "position call"),
    ("desk", "position call"),
    ("map", "position"),
    ("journal", "position call desk"),
    ("engine", "position call desk"),
    ("link", "position call protocol desk engine"),
    ("hall", "position call desk journal engine"),
    ("console", "position call desk map"),
    ("exercise", "position call protocol desk map journal engine link hall console config app"),
    ("config", "position call protocol desk map journal engine link hall console"),
    ("app", "position call protocol desk map journal engine link hall console config"),
    ("cli", "position call protocol desk map journal engine link hall console exercise config app"),
];

#[test]
fn each_module_uses_only_what_lies_below_it() {
    let mut used = 0;
    for (path, tokens) in sources().into_iter().filter(|(path, _)| path != "main.rs") {
        let module = path.split(['/', '.']).next().unwrap();
        let layer = LAYERS.iter().find(|(name, _)| *name == module);
        assert!(
            layer.is_some() || BASE.contains(&module),
            "{module} has no place among the layers"
        );
        let allowed: Vec<&str> = layer
            .iter()
            .flat_map(|(_, below)| below.split(' ').chain(BASE))
            .chain([module])
            .collect();
        walk(tokens, &mut Vec::new(), &mut |before, token| {
            if let ([.., root, colon, _], TokenTree::Ident(name)) = (before, token)
                && root == "crate"
                && colon == ":"
            {
                assert!(allowed.contains(&name.to_string().as_str()), "{path} uses {name}");
                used += 1;
            }
        });
    }
    assert!(used > 500, "only {used} imports were seen");
}
