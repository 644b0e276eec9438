//! Gives equal recursive formulas one id.
//!
//! [`Formulas::add`] finds a formula by the ids of its parts, which cannot work for a cycle: the old `Tree` refers to
//! the old `Tree`, and the new one to the new. So this takes all formulas to be equal at first, and splits a class
//! whenever its members differ in their own fields or in the classes of their parts. What is never split is equal. This
//! is partition refinement, as in minimizing a DFA. After a split, only the formulas that refer to a moved one are looked
//! at again.

#![allow(clippy::mutable_key_type, reason = "a pattern compiles itself lazily, but is hashed by its text")]

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::{Formula, Formulas, Id};

/// The formulas with the equal ones merged, and the new id of each old one.
pub(super) fn merge(formulas: &[Rc<Formula>]) -> (Formulas, impl Fn(Id) -> Id + use<>) {
    let classes = classes(formulas);
    // Numbering the classes in the order of their first members keeps `ALWAYS` and `NEVER` where they are.
    let (mut numbers, mut firsts) = (HashMap::new(), Vec::new());
    let number = |(index, class): (usize, &usize)| {
        *numbers.entry(*class).or_insert_with(|| {
            firsts.push(index);
            Id(firsts.len() - 1)
        })
    };
    let renamed: Vec<Id> = classes.iter().enumerate().map(number).collect();
    let formulas: Vec<_> = firsts.into_iter().map(|first| Rc::new(formulas[first].map(|id| renamed[id.0]))).collect();
    let ids = formulas.iter().cloned().zip((0..).map(Id)).collect();
    (Formulas { formulas, ids, kinds: HashMap::new() }, move |id: Id| renamed[id.0])
}

fn classes(formulas: &[Rc<Formula>]) -> Vec<usize> {
    let mut users = vec![Vec::new(); formulas.len()];
    for (user, formula) in formulas.iter().enumerate() {
        formula.map(|part| {
            users[part.0].push(user);
            part
        });
    }
    let (mut classes, mut sizes) = (vec![0; formulas.len()], vec![formulas.len()]);
    let mut suspects: Vec<usize> = (0..formulas.len()).collect();
    while !suspects.is_empty() {
        let mut groups: HashMap<(usize, Formula), Vec<usize>> = HashMap::new();
        for suspect in suspects.drain(..) {
            let signature = formulas[suspect].map(|part| Id(classes[part.0]));
            groups.entry((classes[suspect], signature)).or_default().push(suspect);
        }
        let mut by_class: BTreeMap<usize, Vec<Vec<usize>>> = BTreeMap::new();
        groups.into_iter().for_each(|((class, _), group)| by_class.entry(class).or_default().push(group));
        for (class, mut groups) in by_class {
            // A suspect differs from the members that are not suspects. If there are none, the largest group stays.
            if groups.iter().map(Vec::len).sum::<usize>() == sizes[class] {
                groups.sort_by_key(Vec::len);
                groups.pop();
            }
            for group in groups {
                sizes[class] -= group.len();
                sizes.push(group.len());
                for member in group {
                    classes[member] = sizes.len() - 1;
                    suspects.extend(&users[member]);
                }
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
    }
    classes
}
