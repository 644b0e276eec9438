//! What prettyplease leaves undone: blank lines between items, and the arguments of macros.

use std::collections::VecDeque;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const WIDTH: usize = 100;
/// Stands for a macro's arguments while prettyplease prints the rest.
const HOLE: &str = "__ARGUMENTS__";

/// `file` as a person would lay it out.
pub(super) fn text(mut file: syn::File) -> String {
    let mut arguments = VecDeque::new();
    take_arguments(&mut file.items, &mut arguments);
    let printed = prettyplease::unparse(&file);
    let mut text = String::with_capacity(printed.len() * 5 / 4);
    let mut previous = "";
    for line in printed.lines() {
        if is_gap(previous, line) {
            text.push('\n');
        }
        let call = line.strip_suffix(");").and_then(|call| call.strip_suffix(HOLE)?.strip_suffix('('));
        match call.and_then(|call| Some((call, arguments.pop_front()?))) {
            Some((call, tokens)) => {
                text.push_str(call);
                List::new(Delimiter::Parenthesis, tokens).write(&mut text, indent_of(line));
                text.push(';');
            }
            None => text.push_str(line),
        }
        text.push('\n');
        previous = line;
    }
    text
}

fn take_arguments(items: &mut [syn::Item], arguments: &mut VecDeque<TokenStream>) {
    for item in items {
        match item {
            syn::Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) => take_arguments(inner, arguments),
            syn::Item::Macro(item) if matches!(item.mac.delimiter, syn::MacroDelimiter::Paren(_)) => {
                let hole = TokenTree::from(super::syntax::ident(HOLE)).into();
                arguments.push_back(std::mem::replace(&mut item.mac.tokens, hole));
            }
            _ => {}
        }
    }
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

/// Whether `previous` ends an item and `line` starts another that does not belong with it.
fn is_gap(previous: &str, line: &str) -> bool {
    if !previous.ends_with(['}', ';']) || indent_of(previous) != indent_of(line) {
        return false;
    }
    let (previous, line) = (previous.trim_ascii_start(), line.trim_ascii_start());
    let starts_item = ["///", "#[", "pub ", "impl", "fn ", "async fn ", "static ", "const ", "mod "]
        .iter()
        .any(|start| line.starts_with(start));
    let is_list = ["pub use ", "pub static ", "pub enum "]
        .iter()
        .any(|start| previous.starts_with(start) && line.starts_with(start));
    let follows_block = previous == "}" && line.ends_with(");") && line.contains(HOLE);
    (starts_item || follows_block) && !is_list && !previous.starts_with("//")
}

/// Comma-separated tokens between delimiters.
struct List {
    delimiter: Delimiter,
    entries: Vec<Vec<Piece>>,
    /// Its length on one line.
    width: usize,
}

enum Piece {
    Text(String),
    List(List),
}

impl List {
    fn new(delimiter: Delimiter, tokens: TokenStream) -> Self {
        let mut list = Self { delimiter, entries: Vec::new(), width: 2 };
        let (mut entry, mut text) = (Vec::new(), String::new());
        let (mut after_word, mut generics) = (false, 0usize);
        for token in tokens {
            let is_word = !matches!(token, TokenTree::Punct(_));
            match token {
                TokenTree::Punct(punct) if punct.as_char() == ',' && generics == 0 => {
                    entry.push(Piece::Text(std::mem::take(&mut text)));
                    list.push(std::mem::take(&mut entry));
                }
                TokenTree::Punct(punct) => {
                    let (sign, is_last) = (punct.as_char(), punct.spacing() == Spacing::Alone);
                    let is_arrow = sign == '>' && text.ends_with(['=', '-']);
                    generics =
                        (generics + usize::from(sign == '<')).saturating_sub(usize::from(sign == '>' && !is_arrow));
                    let starts_path =
                        sign == ':' && !is_last && [" via", " from"].iter().any(|word| text.ends_with(word));
                    let ends_label = sign == ':' && is_last && !text.ends_with(':');
                    if after_word && (sign == '=' || starts_path) {
                        text.push(' ');
                    }
                    text.push(sign);
                    if is_arrow || ends_label || matches!((sign, is_last), (',' | ';', _) | ('=', true)) {
                        text.push(' ');
                    }
                }
                TokenTree::Group(group) => {
                    if after_word && group.delimiter() == Delimiter::Brace {
                        text.push(' ');
                    }
                    entry.push(Piece::Text(std::mem::take(&mut text)));
                    entry.push(Piece::List(Self::new(group.delimiter(), group.stream())));
                }
                word => text.extend([if after_word { " " } else { "" }, &word.to_string()]),
            }
            after_word = is_word;
        }
        if !text.is_empty() || !entry.is_empty() {
            entry.push(Piece::Text(text));
            list.push(entry);
        } else if let ([only], Delimiter::Parenthesis) = (&mut list.entries[..], delimiter) {
            // A tuple of one.
            only.push(Piece::Text(",".to_owned()));
        }
        list
    }

    fn push(&mut self, entry: Vec<Piece>) {
        let widths = entry.iter().map(|piece| match piece {
            Piece::Text(text) => text.len(),
            Piece::List(list) => list.width,
        });
        self.width += widths.sum::<usize>() + 2;
        self.entries.push(entry);
    }

    /// On one line if it fits, and otherwise with an entry on each. No comma is added, as a macro may not take one.
    fn write(&self, text: &mut String, indent: usize) {
        let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
        let is_broken = column + self.width > WIDTH && self.entries.len() > 1;
        let (open, close, pad) = match self.delimiter {
            Delimiter::Parenthesis => ("(", ")", ""),
            Delimiter::Bracket => ("[", "]", ""),
            Delimiter::Brace => ("{", "}", " "),
            Delimiter::None => ("", "", ""),
        };
        let separate = |text: &mut String, indent: usize, space: &str| match is_broken {
            true => text.extend(["\n", &" ".repeat(indent)]),
            false => text.push_str(space),
        };
        text.push_str(open);
        for (position, entry) in self.entries.iter().enumerate() {
            text.push_str(if position == 0 { "" } else { "," });
            separate(text, indent + 4, if position == 0 { pad } else { " " });
            for piece in entry {
                match piece {
                    Piece::Text(own) => text.push_str(own),
                    Piece::List(list) => list.write(text, if is_broken { indent + 4 } else { indent }),
                }
            }
        }
        separate(text, indent, pad);
        text.push_str(close);
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn items_are_apart_and_macros_are_tidy() {
        let name = "n".repeat(70);
        let file = quote! {
            pub struct A;
            rule!(A in Request, Map<String, (i64,)>, &Tag { value: Some(-1), ..B::C }, [_ => D from ::e::F]);
            /// Ends;
            pub struct G {}
            object!(G, [0 a #name required, 1 b "b" defaulted(Json::Null)]);
        };
        let expected = format!(
            "pub struct A;\n\
             rule!(\n    A in Request,\n    Map<String, (i64,)>,\n    &Tag {{ value: Some(-1), ..B::C }},\n    [_ => D from ::e::F]\n);\n\n\
             /// Ends;\npub struct G {{}}\n\
             object!(\n    G,\n    [\n        0 a \"{name}\" required,\n        1 b \"b\" defaulted(Json::Null)\n    ]\n);\n"
        );
        assert_eq!(super::text(syn::parse2(file).unwrap()), expected);
    }
}
