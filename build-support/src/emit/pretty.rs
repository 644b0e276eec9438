//! Prints generated Rust, and does what prettyplease leaves undone: blank lines between items, and macro calls.
//!
//! prettyplease does not know what a macro's tokens mean, and prints them with a space after each. So each call is
//! replaced by a placeholder that it prints well, and put back afterwards:
//!
//! | The call | prettyplease is given | Afterwards |
//! |---|---|---|
//! | `object!(Note, [..]);` | `object!(__ARGUMENTS__);` | `List` writes the arguments, on one line if they fit. |
//! | `with_http! { items }` | `mod __BLOCK__ { items }` | The macro's path replaces `mod __BLOCK__`. |

use std::collections::VecDeque;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::syntax::ident;

const WIDTH: usize = 100;
const ARGUMENTS: &str = "__ARGUMENTS__";
const BLOCK: &str = "__BLOCK__";

/// What the placeholders stand for, in the order of the text.
#[derive(Default)]
struct Replaced {
    arguments: VecDeque<TokenStream>,
    macro_paths: VecDeque<String>,
}

/// `file` as a person would format it.
pub(super) fn text(mut file: syn::File) -> syn::Result<String> {
    let mut replaced = Replaced::default();
    replace_macros(&mut file.items, &mut replaced)?;
    let printed = prettyplease::unparse(&file);
    let block_start = format!("mod {BLOCK} ");
    let mut text = String::with_capacity(printed.len() * 5 / 4);
    let mut previous = "";
    for line in printed.lines() {
        if is_gap(previous, line) {
            text.push('\n');
        }
        let (indent, code) = line.split_at(indent_of(line));
        if let Some(call) = code.strip_suffix(");").and_then(|call| call.strip_suffix(ARGUMENTS)?.strip_suffix('('))
            && let Some(arguments) = replaced.arguments.pop_front()
        {
            text.extend([indent, call]);
            List::new(Delimiter::Parenthesis, arguments).write(&mut text, indent.len());
            text.push(';');
        } else if let Some(braces) = code.strip_prefix(&block_start)
            && let Some(path) = replaced.macro_paths.pop_front()
        {
            text.extend([indent, &path, "! ", braces]);
        } else {
            text.push_str(line);
        }
        text.push('\n');
        previous = line;
    }
    Ok(text)
}

/// Puts a placeholder in place of each macro call among `items`. A call with braces must hold items.
fn replace_macros(items: &mut [syn::Item], replaced: &mut Replaced) -> syn::Result<()> {
    for item in items {
        if let syn::Item::Macro(syn::ItemMacro { mac: call, .. }) = item {
            if matches!(call.delimiter, syn::MacroDelimiter::Brace(_)) {
                replaced.macro_paths.push_back(call.path.to_token_stream().to_string().replace(' ', ""));
                let (name, inner) = (ident(BLOCK), std::mem::take(&mut call.tokens));
                *item = syn::parse2(quote::quote!(mod #name { #inner }))?;
            } else {
                let placeholder = ident(ARGUMENTS).into_token_stream();
                replaced.arguments.push_back(std::mem::replace(&mut call.tokens, placeholder));
            }
        }
        if let syn::Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) = item {
            replace_macros(inner, replaced)?;
        }
    }
    Ok(())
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
    let follows_block = previous == "}" && line.ends_with(");") && line.contains(ARGUMENTS);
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
        // A comma between `<` and `>` separates type arguments, and not entries.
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
                    // `from ::a::B` keeps its space, and `a::B` has none.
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
            ::a::block! { mod m { empty! {} } pub use self::m::*; }
            object!(G, [a #name required, b "b" defaulted(Json::Null)]);
        };
        let expected = format!(
            "pub struct A;\n\
             rule!(\n    A in Request,\n    Map<String, (i64,)>,\n    &Tag {{ value: Some(-1), ..B::C }},\n    [_ => D from ::e::F]\n);\n\n\
             /// Ends;\npub struct G {{}}\n\n\
             ::a::block! {{\n    mod m {{\n        empty! {{}}\n    }}\n\n    pub use self::m::*;\n}}\n\n\
             object!(\n    G,\n    [\n        a \"{name}\" required,\n        b \"b\" defaulted(Json::Null)\n    ]\n);\n"
        );
        assert_eq!(super::text(syn::parse2(file).unwrap()).unwrap(), expected);
    }
}
