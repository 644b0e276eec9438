//! Edits that change no verdict of the checker's, and that a client may still notice.

use specbake::__private::{Format, Kinds, Side};
use specbake_build::__private::inspect::{Schema, syntax_tree};

use super::keywords::describe;
use super::pair::{Differ, Effect};
use super::view::Flat;
use crate::diff::change::Level;
use crate::diff::formula::{Formula, Formulas};
use crate::diff::versions::Both;

impl<'a> Differ<'a> {
    pub fn annotations(&mut self) {
        let defaults = self.flats.as_ref().map(|flat| flat.written().find_map(|it| it.notes.default.as_ref()));
        // A default only fills in what a request leaves out.
        if defaults.differ() && self.side == Side::Request {
            let what = describe("default", defaults.map(|default| default.map(|value| format!("`{value}`"))));
            self.add(what, self.find(&["default"]), Effect::Fixed(Level::Compatible));
        }
        let deprecated = self.flats.as_ref().map(|flat| flat.written().any(|schema| schema.notes.deprecated));
        if deprecated.differ() {
            let what = describe("deprecated", deprecated.map(|is_set| is_set.then(String::new)));
            self.add(what, self.find(&["deprecated"]), Effect::Fixed(Level::Compatible));
        }
        let xml = self.flats.as_ref().map(|flat| flat.written().find_map(|schema| schema.notes.xml.as_ref()));
        if xml.differ() {
            self.add(describe("xml", xml.map(|xml| xml.map(|_| String::new()))), self.find(&["xml"]), Effect::OnXml);
        }

        if self.common.overlaps(Kinds::STRING) {
            let patterns = self.values(|schema| schema.string.pattern.as_deref());
            self.unchecked("pattern", patterns, |source, _, _| syntax_tree(source).is_none());
        }
        if self.common.overlaps(Kinds::STRING.or(Kinds::NUMBER)) && self.flats.new.version.inspection.asserts_formats()
        {
            let formats = self.values(|schema| schema.format.as_deref());
            // Raw bytes in place of base64 are other bytes. Otherwise `binary` says no more than "a string".
            let has_base64 = formats.old.contains(&"byte") || formats.new.contains(&"byte");
            self.unchecked("format", formats, |name, flat, formulas| {
                let is_custom =
                    flat.rules.iter().any(|it| matches!(*formulas.get(*it), Formula::Custom(own) if own == name));
                let is_width = matches!(name.strip_prefix('u').unwrap_or(name), "int8" | "int16" | "int32" | "int64");
                let allows_all = matches!(name, "password" | "double") || (name == "binary" && !has_base64);
                !(Format::named(name).is_some() || is_custom || is_width || allows_all)
            });
        }
    }

    fn values(&self, pick: impl Fn(&Schema) -> Option<&str>) -> Both<Vec<&'a str>> {
        self.flats.as_ref().map(|flat| flat.written().filter_map(&pick).collect())
    }

    /// Reports the `values` of `keyword` that the checker does not enforce and that only one version has. Another
    /// program may enforce them, so one that is new to the receiver is not known to be compatible.
    fn unchecked(
        &mut self,
        keyword: &str,
        values: Both<Vec<&str>>,
        is_unchecked: impl Fn(&str, &Flat<'_>, &Formulas) -> bool,
    ) {
        let own = Both::from_fn(|age| {
            let mut own = values[age].iter().filter(|value| !values[age.other()].contains(value));
            own.find(|value| is_unchecked(value, &self.flats[age], &self.solver.formulas)).map(|it| format!("`{it}`"))
        });
        if own.differ() {
            let level = if own.receiver(self.side).is_some() { Level::Undecided } else { Level::Compatible };
            let what = format!("{}, which specbake does not check", describe(keyword, own));
            self.add(what, self.find(&[keyword]), Effect::Fixed(level));
        }
    }
}
