//! `unevaluatedProperties` and `unevaluatedItems`, written out case by case.
//!
//! What they apply to depends on which subschemas match. With `anyOf: [A, B]`, where `A` has the property `a` and `B`
//! has `b`, `unevaluatedProperties: false` becomes `Any` of four cases: there is no member; `A` holds and there is no
//! member but `a`; `B` holds and there is none but `b`; both hold and there is none but `a` and `b`.

use specbake::__private::{Keyword, Kinds, Schema};

use super::convert::{Context, Converter, labelled};
use super::{Formula, Id, Matcher};

/// Past this many cases, or this many subschemas looked at, the keyword is left opaque.
const MOST_CASES: usize = 256;
const MOST_VISITS: usize = 4096;

/// What has been evaluated if all of `conditions` hold.
#[derive(Clone, Default, PartialEq)]
struct Case {
    conditions: Vec<Id>,
    /// The members whose name satisfies one of these, or the items that satisfy one of these.
    matching: Vec<Id>,
    /// The items before this position.
    prefix: usize,
}

impl Case {
    fn and(&self, other: &Self) -> Self {
        Self {
            conditions: [&self.conditions[..], &other.conditions].concat(),
            matching: [&self.matching[..], &other.matching].concat(),
            prefix: self.prefix.max(other.prefix),
        }
    }

    fn matching(id: Id) -> Vec<Self> {
        vec![Self { matching: vec![id], ..Self::default() }]
    }
}

/// Every combination of a case from each list. `None` if there are too many.
fn product(left: &[Case], right: &[Case]) -> Option<Vec<Case>> {
    let pairs = left.iter().flat_map(|left| right.iter().map(|right| left.and(right)));
    (left.len() * right.len() <= MOST_CASES).then(|| pairs.collect())
}

impl Converter {
    /// The members or items, as `kind` says, that `scope` does not evaluate satisfy `rest`.
    pub(super) fn unevaluated(
        &mut self,
        kind: Kinds,
        scope: &'static Schema,
        rest: &'static Schema,
        context: &Context,
    ) -> Id {
        let rest = self.schema(rest, &context.inner());
        let formula = match (Cases { converter: self, kind, visits: 0 }).of_schema(scope, context) {
            Some(cases) => {
                let cases: Vec<Id> = cases.into_iter().map(|case| self.case(kind, case, rest, context)).collect();
                self.formulas.any(cases)
            }
            None => {
                let parts = vec![self.formulas.add(Formula::Kinds(kind)), self.schema(scope, context), rest];
                self.formulas.add(Formula::Opaque(parts))
            }
        };
        let keyword = if kind == Kinds::OBJECT { "unevaluatedProperties" } else { "unevaluatedItems" };
        self.formulas.add(labelled(keyword, "", formula))
    }

    fn case(&mut self, kind: Kinds, case: Case, rest: Id, context: &Context) -> Id {
        let Case { conditions, matching, prefix } = case;
        let rule = if kind == Kinds::OBJECT {
            let left_out = self.left_out(context);
            self.members_other_than(matching.into_iter().chain([left_out]), rest)
        } else {
            let item = self.formulas.any(matching.into_iter().chain([rest]));
            self.formulas.add(Formula::Items(prefix, item))
        };
        self.formulas.all(conditions.into_iter().chain([rule]))
    }
}

/// Lists the cases of one keyword. Each method gives `None` past a limit.
struct Cases<'a> {
    converter: &'a mut Converter,
    kind: Kinds,
    visits: usize,
}

impl Cases<'_> {
    fn of_schema(&mut self, schema: &'static Schema, context: &Context) -> Option<Vec<Case>> {
        self.visits = Some(self.visits + 1).filter(|visits| *visits <= MOST_VISITS)?;
        let (mut cases, mut context) = (vec![Case::default()], context.clone());
        for keyword in schema.0 {
            context.leave_out(keyword);
            let own = self.of_keyword(keyword, &context)?;
            // A keyword that evaluates nothing in any case needs no cases.
            if own.iter().any(|case| case.prefix > 0 || !case.matching.is_empty()) {
                cases = product(&cases, &own)?;
            }
        }
        Some(cases)
    }

    /// The cases of `schema`, each with `condition` added.
    fn given(&mut self, condition: Id, schema: Option<&'static Schema>, context: &Context) -> Option<Vec<Case>> {
        let given = vec![Case { conditions: vec![condition], ..Case::default() }];
        match schema {
            Some(schema) => product(&given, &self.of_schema(schema, context)?),
            None => Some(given),
        }
    }

    fn of_branch(&mut self, branch: &'static Schema, context: &Context) -> Option<Vec<Case>> {
        let holds = self.converter.schema(branch, context);
        self.given(holds, Some(branch), context)
    }

    fn of_keyword(&mut self, keyword: &'static Keyword, context: &Context) -> Option<Vec<Case>> {
        let is_object = self.kind == Kinds::OBJECT;
        let or_nothing = |cases: Vec<Case>| [vec![Case::default()], cases].concat();
        Some(match *keyword {
            Keyword::Properties(named, patterned, other) if is_object => {
                let left_out = self.converter.left_out(context);
                let formulas = &mut self.converter.formulas;
                let mut names = vec![formulas.texts(named.iter().map(|(name, _)| *name))];
                names.extend(patterned.iter().map(|(pattern, _)| formulas.add(Formula::Pattern(Matcher(pattern)))));
                names.extend(other.map(|_| super::ALWAYS));
                let parts = [formulas.any(names), formulas.not(left_out)];
                Case::matching(formulas.all(parts))
            }
            Keyword::Items(_, Some(_)) if !is_object => Case::matching(super::ALWAYS),
            Keyword::Items(prefix, None) if !is_object => vec![Case { prefix: prefix.len(), ..Case::default() }],
            Keyword::Contains(item, ..) if !is_object => Case::matching(self.converter.schema(item, &context.inner())),
            Keyword::Unevaluated(scope, members, items) => match if is_object { members } else { items } {
                Some(_) => Case::matching(super::ALWAYS),
                None => self.of_schema(scope, context)?,
            },
            Keyword::Also(schema) => self.of_schema(schema, context)?,
            Keyword::Later(cell) => self.of_schema(cell.get()?, context)?,
            Keyword::DependentSchema(name, schema) if is_object && !context.left_out.contains(&name) => {
                let present = self.converter.object_with(name);
                or_nothing(self.given(present, Some(schema), context)?)
            }
            Keyword::OneOf(branches) => {
                branches.iter().map(|branch| self.of_branch(branch, context)).collect::<Option<Vec<_>>>()?.concat()
            }
            Keyword::AnyOf(branches) => branches.iter().try_fold(vec![Case::default()], |cases, branch| {
                let mut own = self.of_branch(branch, context)?;
                own.retain(|case| case.prefix > 0 || !case.matching.is_empty());
                product(&cases, &or_nothing(own))
            })?,
            Keyword::Tagged(tagged) => {
                let variants = tagged.branches.iter().enumerate().map(|(index, branch)| {
                    let is_picked = self.converter.picks(tagged, index);
                    self.given(is_picked, Some(branch), context)
                });
                variants.collect::<Option<Vec<_>>>()?.concat()
            }
            Keyword::If(test, then, otherwise) => {
                let holds = self.converter.schema(test, &context.testing());
                let fails = self.converter.formulas.not(holds);
                let passed = product(&self.of_schema(test, &context.testing())?, &self.given(holds, then, context)?)?;
                [passed, self.given(fails, otherwise, context)?].concat()
            }
            _ => Vec::new(),
        })
    }
}
