//! Rules about the source itself: which way imports point, that its guide names real files, that
//! no text lacks its Swedish, and that the animation is small.

#![allow(clippy::unwrap_used, reason = "in a test, a surprise is a failure")]

mod imports;
mod paths;
mod screenshots;
mod swedish;
mod uses;

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// Each file of the product, by its path within `src/`, without its tests.
fn sources() -> Vec<(String, TokenStream)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut folders, mut files) = (vec![root.clone()], Vec::new());
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            if path.is_dir() {
                folders.push(path);
            } else if name.ends_with(".rs") && !name.contains("tests") {
                files
                    .push((name, product(std::fs::read_to_string(path).unwrap().parse().unwrap())));
            }
        }
    }
    files
}

/// Without a module of tests at the end.
fn product(file: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = file.into_iter().collect();
    let is = |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(it) if it == word);
    let tests = tokens.windows(2).position(|pair| is(&pair[0], "mod") && is(&pair[1], "tests"));
    tokens.truncate(tests.unwrap_or(usize::MAX));
    tokens.into_iter().collect()
}

/// Visits each token, with those before it in its own group and in the groups around it.
fn walk(
    tokens: TokenStream,
    before: &mut Vec<String>,
    visit: &mut impl FnMut(&[String], &TokenTree),
) {
    let outside = before.len();
    for token in tokens {
        visit(before, &token);
        match &token {
            TokenTree::Group(group) => {
                walk(group.stream(), before, visit);
                before.push("()".into())
            }
            other => before.push(other.to_string()),
        }
    }
    before.truncate(outside);
}
