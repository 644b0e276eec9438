//! Builds an object from its atoms.
//!
//! 1. A property that is required, or whose `Property` must fail, is present. Its value is a goal of its own.
//! 2. A `Members` that must fail needs one member that breaks it. That may be a member that is already there, one more
//!    of the named properties, or one with a fresh name.
//! 3. Further members are added while the object is below its least size.
//!
//! # What a sender sends
//!
//! A sender never sends a property that its side leaves out. Unless the solver is strict, it also sends only what it
//! declares: the names in its atoms, and those that its `additionalProperties` or `patternProperties` cover. An object
//! that declares no property is free-form. It may have any name, except one for which only the receiver has a schema:
//! so a new optional property is compatible there too.

use std::collections::BTreeMap;

use serde_json::{Map, Value};
use specbake::__private::Kinds;

use super::{Answer, Atom, Literal, Search, Solver, first_found, found, lengths};
use crate::diff::formula::{Formula, Id, Name};

/// What the atoms say about one name.
#[derive(Default)]
struct Property {
    value: Vec<Literal>,
    is_needed: bool,
    is_forbidden: bool,
    /// An atom of the sender's names it.
    is_declared: bool,
    is_omitted: bool,
    /// The sender's schema requires it, which outweighs `is_omitted`: a tag is sent even if it is `readOnly`.
    is_insisted_on: bool,
    /// It must break a schema that the receiver has for it.
    is_refused: bool,
}

/// A `Members` atom. If it holds, `value` is for every member with such a name, and otherwise for some member.
#[derive(Clone, Copy)]
struct Class {
    names: Id,
    value: Literal,
}

#[derive(Default)]
struct Rules {
    properties: BTreeMap<Name, Property>,
    every: Vec<Class>,
    some: Vec<Class>,
    sends: Sends,
    min: usize,
    max: usize,
}

#[derive(Default, Clone, Copy, PartialEq)]
enum Sends {
    #[default]
    Anything,
    FreeForm,
    Declared,
}

/// A member of the object that is being built, or one that could be added.
#[derive(Clone)]
struct Member {
    /// `None` for a fresh name: one that no atom mentions.
    known_name: Option<Name>,
    name: Vec<Literal>,
    value: Vec<Literal>,
    /// Whether the sender would send it.
    is_sent: bool,
}

impl Solver {
    pub(super) fn object(&mut self, atoms: &[Atom], has_sender: bool) -> Search {
        let Some(lengths) = lengths(atoms) else { return Ok(Answer::Empty) };
        let rules = Rules { min: *lengths.start(), max: *lengths.end(), ..self.object_rules(atoms, has_sender) };
        let mut needed: Vec<_> = rules.properties.iter().filter(|(_, property)| property.is_needed).collect();
        // In a proof, it is nearly always the refused property that has no value.
        needed.sort_by_key(|(_, property)| !property.is_refused);
        let mut members = Vec::new();
        for (name, property) in needed {
            let member = self.named_member(&rules, name)?;
            if property.is_forbidden || !member.is_sent || !self.is_possible(&member.value)? {
                return Ok(Answer::Empty);
            }
            members.push(member);
        }
        let is_complete = rules.some.is_empty() && members.len() >= rules.min;
        let spare = if is_complete { Vec::new() } else { self.spare_members(&rules)? };
        self.place(&rules, &members, &spare, &rules.some)
    }

    fn object_rules(&mut self, atoms: &[Atom], has_sender: bool) -> Rules {
        let (mut rules, mut declares) = (Rules::default(), false);
        for Atom { literal, formula } in atoms {
            let Literal { holds, is_sender, .. } = *literal;
            match **formula {
                Formula::Has(name) => {
                    let property = rules.properties.entry(name).or_default();
                    property.is_needed |= holds;
                    property.is_forbidden |= !holds;
                    property.is_declared |= is_sender;
                    property.is_insisted_on |= is_sender && holds;
                }
                Formula::Property(name, value) => {
                    let property = rules.properties.entry(name).or_default();
                    property.value.push(literal.on(value));
                    property.is_needed |= !holds;
                    property.is_declared |= is_sender;
                    property.is_refused |= !is_sender && !holds;
                    declares |= is_sender && holds;
                }
                Formula::Omits(name) if is_sender => {
                    rules.properties.entry(name).or_default().is_omitted = true;
                    declares = true;
                }
                Formula::Members { names, values } => {
                    if holds { &mut rules.every } else { &mut rules.some }
                        .push(Class { names, value: literal.on(values) });
                    // `propertyNames` and `additionalProperties: false` only forbid.
                    declares |= is_sender && holds && self.formulas.kinds(values) != Kinds::NONE;
                }
                _ => {}
            }
        }
        if has_sender && !self.is_strict {
            rules.sends = if declares { Sends::Declared } else { Sends::FreeForm };
        }
        rules
    }

    fn named_member(&mut self, rules: &Rules, name: Name) -> Search<Member> {
        let property = &rules.properties[name];
        let is_named = Literal::holds(self.formulas.texts([name]));
        let (mut value, mut is_declared) = (property.value.clone(), property.is_declared);
        for class in &rules.every {
            let answer = self.solve(&[is_named, Literal::holds(class.names)])?;
            is_declared |= class.value.is_sender && answer != Answer::Empty;
            value.extend(matches!(answer, Answer::Found(_)).then_some(class.value));
        }
        let is_sent = (!property.is_omitted || property.is_insisted_on)
            && match rules.sends {
                Sends::Anything => true,
                Sends::FreeForm => is_declared || !property.is_refused,
                Sends::Declared => is_declared,
            };
        Ok(Member { known_name: Some(name), name: vec![is_named], value, is_sent })
    }

    /// The members that could be added: each optional property, and a fresh name for each combination of classes.
    fn spare_members(&mut self, rules: &Rules) -> Search<Vec<Member>> {
        let known = self.formulas.texts(rules.properties.keys().copied());
        let name = vec![Literal::holds(self.formulas.add(Formula::Kinds(Kinds::STRING))), Literal::fails(known)];
        let mut fresh =
            vec![Member { known_name: None, name, value: Vec::new(), is_sent: rules.sends != Sends::Declared }];
        for class in &rules.every {
            let mut split = Vec::new();
            for mut outside in fresh {
                let inside = self.within(&outside, *class)?;
                outside.name.push(Literal::fails(class.names));
                split.extend(self.is_possible(&outside.name)?.then_some(outside).into_iter().chain(inside));
            }
            fresh = split;
        }
        let mut spare = Vec::new();
        for (name, _) in rules.properties.iter().filter(|(_, it)| !it.is_needed && !it.is_forbidden) {
            spare.push(self.named_member(rules, name)?);
        }
        Ok([spare, fresh].concat())
    }

    /// `member`, if it can have a name in `class` and a value for it.
    fn within(&mut self, member: &Member, class: Class) -> Search<Option<Member>> {
        let mut member = member.clone();
        member.name.push(Literal::holds(class.names));
        member.value.push(class.value);
        member.is_sent |= class.value.is_sender;
        Ok((self.is_possible(&member.name)? && self.is_possible(&member.value)?).then_some(member))
    }

    /// Gives each of `demands` a member, in every way, until an object can be built.
    fn place(&mut self, rules: &Rules, members: &[Member], spare: &[Member], demands: &[Class]) -> Search {
        if members.len() > rules.max {
            return Ok(Answer::Empty);
        }
        let Some((demand, rest)) = demands.split_first() else { return self.build(rules, members, spare) };
        let is_unused =
            |it: &&Member| it.known_name.is_none() || members.iter().all(|used| used.known_name != it.known_name);
        let candidates = members.iter().chain(spare.iter().filter(is_unused));
        first_found(candidates.enumerate(), |(index, candidate)| {
            self.spend(members.len())?;
            let member =
                if candidate.is_sent || demand.value.is_sender { self.within(candidate, *demand)? } else { None };
            let Some(member) = member else { return Ok(Answer::Empty) };
            let mut members = members.to_vec();
            match members.get_mut(index) {
                Some(present) => *present = member,
                None => members.push(member),
            }
            self.place(rules, &members, spare, rest)
        })
    }

    fn build(&mut self, rules: &Rules, members: &[Member], spare: &[Member]) -> Search {
        let (mut object, mut fresh_names) = (Map::new(), Vec::new());
        for member in members {
            match self.add_member(member, &mut object, &mut fresh_names)? {
                Answer::Found(_) => {}
                // Its goals were possible, so an earlier fresh name took the one that it needed.
                Answer::Empty | Answer::Unknown => return Ok(Answer::Unknown),
            }
        }
        let mut is_proved = true;
        for member in spare.iter().filter(|member| member.is_sent) {
            while object.len() < rules.min && member.known_name.is_none_or(|name| !object.contains_key(name)) {
                let answer = self.add_member(member, &mut object, &mut fresh_names)?;
                if !matches!(answer, Answer::Found(_)) {
                    is_proved &= answer == Answer::Empty;
                    break;
                }
            }
        }
        Ok(if object.len() >= rules.min { Answer::Found(object.into()) } else { Answer::none(is_proved) })
    }

    /// Adds `member` to `object`, if it has a value and a name that is not taken. A `Found` answer holds the name.
    fn add_member(&mut self, member: &Member, object: &mut Map<String, Value>, fresh_names: &mut Vec<Value>) -> Search {
        let value = found!(self.solve(&member.value)?);
        let name = match member.known_name {
            Some(name) => name.into(),
            None => found!(self.other_than(&member.name, fresh_names)?),
        };
        fresh_names.extend(member.known_name.is_none().then(|| name.clone()));
        object.insert(name.as_str().unwrap_or_default().to_owned(), value);
        Ok(Answer::Found(name))
    }
}
