//! Picking the branches of a union whose XML names and types apply.
//!
//! Writing is simple: the value exists, so the checker says which branches accept it. Reading is circular: to turn an
//! element into a value needs the branch's names and types, and to pick the branch needs the value. So the branch is
//! guessed from the element's name and direct children. The checker still judges the value afterwards.
//!
//! With a discriminator, the tag picks. Otherwise each branch gets a [`Fit`]. For `<pet><name>Rex</name><age>3</age></pet>`:
//!
//! | Branch | Fit |
//! |---|---|
//! | `Fish`, which requires `fins` | None: a required property is absent |
//! | `Cat`, with `name` | One known property |
//! | `Dog`, with `name` and an integer `age` | Two known properties |
//!
//! So the element is read as a `Dog`, and `age` becomes the number 3. A branch whose `xml.name` is the element's name beats
//! any whose name is not. An `anyOf` can match several branches, so there the count of properties rules none out.

use std::rc::Rc;

use super::document::Element;
use super::read::scalar;
use super::shape::{self, Field, Schemas, Shape, Shapes};
use crate::schema::{Checker, Keyword, Kinds, Schema, Side, Tagged};
use crate::tape::{Node, Scalar, Tape};

impl Shapes {
    /// Settles every union on the branches that `pick` gives, or on all if it gives none.
    fn settle(&mut self, shape: &Rc<Shape>, mut pick: impl FnMut(&mut Self, &Shape, Keyword) -> Schemas) -> Rc<Shape> {
        let mut shape = Rc::clone(shape);
        while let Some(union) = shape.union {
            let mut picked = pick(self, &shape, union);
            if picked.is_empty() {
                picked.extend(shape::branches(union).unwrap_or_default());
            }
            shape = self.narrowed(&shape, picked);
        }
        shape
    }

    /// The shape in which `value` is written.
    pub fn for_value(&mut self, shape: &Rc<Shape>, value: Node<'_>) -> Rc<Shape> {
        self.settle(shape, |_, _, union| match union {
            Keyword::Tagged(tagged) => {
                tagged.pick(value).and_then(|at| tagged.branches.get(at)).into_iter().copied().collect()
            }
            _ => {
                // It is not known here whether a server writes a response or a client a request, so both are tried.
                let accepted = |side| {
                    let branches = shape::branches(union).unwrap_or_default().iter().copied();
                    branches.filter(|branch| Checker::new(side).accepts(branch, value)).collect::<Schemas>()
                };
                Some(accepted(Side::Response))
                    .filter(|found| !found.is_empty())
                    .unwrap_or_else(|| accepted(Side::Request))
            }
        })
    }

    /// The shape in which `element` is read as an object. It looks one level down, so nesting costs nothing more.
    pub fn for_element(&mut self, shape: &Rc<Shape>, element: Element<'_>) -> Rc<Shape> {
        self.settle(shape, |shapes, shape, union| {
            if let Keyword::Tagged(tagged) = union {
                return shapes
                    .tagged_branch(shape, tagged, element)
                    .into_iter()
                    .filter_map(|at| tagged.branches.get(at).copied())
                    .collect();
            }
            let branches = shape::branches(union).unwrap_or_default().iter();
            let fits: Vec<_> = branches.filter_map(|branch| Some((*branch, shapes.fit(branch, element)?))).collect();
            let best = fits.iter().map(|(_, fit)| *fit).max();
            let several = matches!(union, Keyword::AnyOf(_));
            let kept = |fit: Fit| best.is_some_and(|best| fit == best || (several && fit.named == best.named));
            fits.iter().filter(|(_, fit)| kept(*fit)).map(|(branch, _)| *branch).collect()
        })
    }

    /// Each branch may put the tag in another node, so each tag is sought where its own branch has it.
    fn tagged_branch(&mut self, shape: &Shape, tagged: &Tagged, element: Element<'_>) -> Option<usize> {
        let found = tagged.tags.iter().find(|(tag, at)| {
            let branch = self.narrowed(shape, tagged.branches.get(*at).copied());
            let sent = match self.fields(&branch).iter().find(|field| field.key == tagged.property) {
                Some(field) => sent_text(field, element).map(|text| scalar(text, &field.shape)),
                None => element
                    .children()
                    .find(|child| child.name().local == tagged.property)
                    .map(|child| Scalar::Text(child.text())),
            };
            sent.is_some_and(|sent| Tape::of(sent).root().is(tag))
        });
        found.map(|(_, at)| *at).or(tagged.fallback)
    }

    /// `None` if `element` cannot be a value of `branch`.
    fn fit(&mut self, branch: &'static Schema, element: Element<'_>) -> Option<Fit> {
        let shape = Some(self.of([branch])).filter(|shape| shape.kinds.overlaps(Kinds::OBJECT))?;
        let mut fit = Fit { named: shape.given_labels().any(|label| label.matches(element.name())), known: 0 };
        for field in self.fields(&shape).iter().filter(|field| !field.labels.is_empty()) {
            let Some(text) = sent_text(field, element) else {
                let can_be_absent =
                    field.shape.is_bare_list() || (field.is_attribute() && field.shape.kinds.overlaps(Kinds::NULL));
                if field.required && shape.union.is_none() && !can_be_absent {
                    return None;
                }
                continue;
            };
            if !text.is_empty() && !field.shape.kinds.overlaps(Kinds::OBJECT.or(Kinds::ARRAY)) {
                let value = Tape::of(scalar(text, &field.shape));
                field.shape.schemas.iter().find(|schema| Checker::new(Side::Request).accepts(schema, value.root()))?;
            }
            fit.known += 1;
        }
        Some(fit)
    }
}

/// How well an element suits a branch. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Whether the branch's `xml.name` is the element's name.
    named: bool,
    /// How many of the branch's properties it has.
    known: usize,
}

/// The text of the first node that `element` has for `field`.
fn sent_text<'a>(field: &Field, element: Element<'a>) -> Option<&'a str> {
    if field.is_attribute() {
        element.attributes().find(|(name, _)| field.matches(*name)).map(|(_, value)| value)
    } else {
        element.children().find(|child| field.matches(child.name())).map(Element::text)
    }
}
