//! The Rust files of a spec, which are built and printed on every core.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;

use proc_macro2::TokenStream;
use quote::quote;

use super::File;
use super::syntax::print;

/// With more items than this, a module is spread over several files.
const MAX_ITEMS: usize = 48;
const MAX_THREADS: usize = 8;
/// syn recurses as deep as a constant nests.
const STACK: usize = 64 << 20;

/// Tokens cannot leave their thread, so each file is a function that makes them.
type Source<'a> = (String, Box<dyn Fn() -> TokenStream + Sync + 'a>);

/// Files that are yet to be printed.
#[derive(Default)]
pub(super) struct Sources<'a>(Vec<Source<'a>>);

impl<'a> Sources<'a> {
    /// Adds a file, and returns the item that includes it.
    pub fn add(&mut self, path: String, tokens: impl Fn() -> TokenStream + Sync + 'a) -> TokenStream {
        let include = quote!(include!(#path););
        self.0.push((path, Box::new(tokens)));
        include
    }

    /// Adds `<stem>.rs` for a few items, and otherwise a file for each first letter of their names.
    ///
    /// rustc's incremental cache loses a macro's output when the call moves to another line. In one file, a change
    /// to one type would move all the types below it. Split by letter, it moves only a few.
    pub fn add_items<T: Sync + 'a>(
        &mut self,
        stem: &str,
        items: impl ExactSizeIterator<Item = (&'a str, T)>,
        tokens: impl Fn(&T) -> TokenStream + Send + Sync + 'a,
    ) -> TokenStream {
        let (is_split, tokens) = (items.len() > MAX_ITEMS, Arc::new(tokens));
        let mut groups: BTreeMap<String, Vec<T>> = BTreeMap::new();
        for (name, item) in items {
            let letter = name.chars().find(char::is_ascii_alphabetic).unwrap_or('x').to_ascii_lowercase();
            groups
                .entry(if is_split { format!("{stem}/{letter}.rs") } else { format!("{stem}.rs") })
                .or_default()
                .push(item);
        }
        let includes = groups.into_iter().map(|(path, items)| {
            let tokens = Arc::clone(&tokens);
            self.add(path, move || items.iter().map(&*tokens).collect())
        });
        includes.collect()
    }

    /// Builds and prints the files, which come back in the order that they were added.
    pub fn print(self) -> syn::Result<Vec<File>> {
        let printed: Vec<OnceLock<syn::Result<File>>> = self.0.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some((path, tokens)) = self.0.get(index) else { break };
                printed[index].get_or_init(|| print(path, tokens()));
            }
        };
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(self.0.len());
        thread::scope(|scope| {
            for _ in 1..threads {
                // If no thread can be had, this one does the work.
                thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).ok();
            }
            work();
        });
        printed.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}
