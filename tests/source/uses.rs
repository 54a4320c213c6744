//! Which file uses which: by an import, by a path, or by a method that another file gives its type.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module or an item, from the crate's root.
pub type Path = Vec<String>;

pub struct Use {
    pub by: Path,
    /// The module that defines what is used, whichever module re-exports it.
    pub of: Path,
    /// Empty where the module itself is used.
    pub item: String,
}

#[derive(Default)]
struct Index {
    modules: BTreeSet<Path>,
    reexports: BTreeMap<Path, Path>,
    named: Vec<(Path, Path)>,
    methods: BTreeMap<Method, Path>,
    called: Vec<(Path, Method)>,
}

/// Its top-level folder, its type and its name.
type Method = (String, String, String);

/// `files` are by their path within `src/`. A `pub use` is no use: it only passes a name on.
pub fn uses(files: &[(String, TokenStream)]) -> Vec<Use> {
    let modules = files.iter().map(|(file, _)| module(file)).collect();
    let mut index = Index { modules, ..Index::default() };
    files.iter().for_each(|(file, tokens)| index.read(&module(file), tokens.clone(), None));
    let by_path = index.named.iter().map(|(by, path)| index.resolve(by, path));
    let by_method = index.called.iter().filter_map(|(by, method)| {
        Some(Use { by: by.clone(), of: index.methods.get(method)?.clone(), item: method.2.clone() })
    });
    by_path.chain(by_method).filter(|it| it.by != it.of).collect()
}

fn module(file: &str) -> Path {
    let parts = file.trim_end_matches(".rs").split('/');
    parts.filter(|part| !["mod", "main"].contains(part)).map(String::from).collect()
}

impl Index {
    /// `within` is the type of the `impl` block that the tokens are in.
    fn read(&mut self, here: &Path, tokens: TokenStream, within: Option<&str>) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let words: Vec<String> = tokens.iter().map(word).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let method = |name: &str| Some((here.first()?.clone(), within?.into(), name.into()));
        let (mut at, mut next_block) = (0, None);
        while let Some(token) = tokens.get(at) {
            match (&words[..at], &words[at..]) {
                ([] | [.., "{}" | ";" | "[]"], ["impl", head @ ..]) => {
                    next_block = implemented(head)
                }
                (_, ["fn", name, ..]) => self.methods.extend(method(name).zip(Some(here.clone()))),
                (_, ["self", ".", name, "()", ..] | ["Self", ":", ":", name, ..]) => {
                    self.called.extend(Some(here.clone()).zip(method(name)));
                }
                // A visibility, such as `pub(super)`, names a module without using it.
                ([.., "pub"], ["()", ..]) => {
                    at += 1;
                    continue;
                }
                (before, [_, ":", ":", ..]) if matches!(token, TokenTree::Ident(_)) => {
                    let is_reexport =
                        matches!(before, [.., "pub", "use"] | [.., "pub", "()", "use"]);
                    let (paths, length) = paths(&tokens[at..]);
                    paths.iter().for_each(|path| self.note(here, path, is_reexport));
                    at += length;
                    continue;
                }
                _ => {}
            }
            if let TokenTree::Group(group) = token {
                let block = next_block.take_if(|_| group.delimiter() == Delimiter::Brace);
                self.read(here, group.stream(), block.or(within));
            }
            at += 1;
        }
    }

    fn note(&mut self, here: &Path, path: &Path, is_reexport: bool) {
        let Some(path) = self.absolute(here, path) else { return };
        if is_reexport {
            self.reexports.insert([here, &path[path.len() - 1..]].concat(), path);
        } else {
            self.named.push((here.clone(), path));
        }
    }

    /// `None` for what lies outside the crate, or has been imported already.
    fn absolute(&self, here: &Path, path: &Path) -> Option<Path> {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path[0].as_str() {
            "crate" => Some(path[1..].into()),
            "super" => Some([&here[..here.len() - ups], &path[ups..]].concat()),
            _ => self.modules.get(&[here, &path[..1]].concat()).map(|_| [&here[..], path].concat()),
        }
    }

    fn resolve(&self, by: &Path, path: &[String]) -> Use {
        let depth = (0..=path.len()).rfind(|depth| self.modules.contains(&path[..*depth]));
        let (of, rest) = path.split_at(depth.unwrap_or(0));
        let item = rest.first().cloned().unwrap_or_default();
        match self.reexports.get(&[of, std::slice::from_ref(&item)].concat()) {
            Some(original) => self.resolve(by, original),
            None => Use { by: by.clone(), of: of.into(), item },
        }
    }
}

/// A group is written as its empty brackets.
fn word(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) => proc_macro2::Group::new(group.delimiter(), TokenStream::new())
            .to_string()
            .replace(' ', ""),
        other => other.to_string(),
    }
}

/// The type in what follows `impl`.
fn implemented<'a>(head: &[&'a str]) -> Option<&'a str> {
    let mut depth = 0;
    let outside_generics =
        head.iter().take_while(|word| !["{}", "where"].contains(word)).filter(|word| {
            depth += i32::from(**word == "<") - i32::from(**word == ">");
            depth == 0 && **word != ">"
        });
    outside_generics.last().copied()
}

/// The paths in `a::b` or in `a::{b, c::d}`, and how many tokens that is.
fn paths(tokens: &[TokenTree]) -> (Vec<Path>, usize) {
    let (mut stem, mut at) = (Path::new(), 0);
    loop {
        match tokens.get(at) {
            Some(TokenTree::Ident(name)) => {
                stem.extend(Some(name.to_string()).filter(|it| it != "self"))
            }
            Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                let list: Vec<TokenTree> = list.stream().into_iter().collect();
                let items = list.split(|token| word(token) == ",").filter(|item| !item.is_empty());
                let ends = items.flat_map(|item| paths(item).0);
                return (ends.map(|end| [stem.clone(), end].concat()).collect(), at + 1);
            }
            _ => return (vec![stem], at),
        }
        if !tokens.get(at + 1..at + 3).is_some_and(|next| next.iter().all(|it| word(it) == ":")) {
            return (vec![stem], at + 1);
        }
        at += 3;
    }
}
