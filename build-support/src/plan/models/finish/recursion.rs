//! Makes every type one that Rust can declare.
//!
//! | Schema | Would be | Becomes |
//! |---|---|---|
//! | An object that holds itself | A struct of infinite size | A struct with a `Box` on the field that leads back |
//! | A list of itself | `type Tree = Vec<Tree>`, a cyclic alias | `struct Tree(pub Vec<Tree>)` |
//! | A named integer | `type Id = i64`, whose `Deserialize` refuses `1.0` | `struct Id(pub i64)` |
//! | A union that is its own branch | An enum whose decoding never ends | An error |

use specbake::__private::Held;

use crate::plan::models::shape::{Drafts, Naming};
use crate::plan::models::values::has_part;
use crate::plan::models::{Body, Check, Plain, Planner, Type, TypeId, graph};

/// A type that is written out in place nests no deeper.
const MAX_NESTING: usize = 12;

/// What a round of boxing may box. Optional fields go first, since an absent one allocates nothing.
#[derive(Clone, Copy, PartialEq)]
enum Boxing {
    OptionalFields,
    AllFields,
    /// The positions of a tuple or sequence.
    Items,
}

impl Planner<'_> {
    pub(super) fn make_declarable(&mut self) {
        self.refuse_endless_types();
        self.drafts.name_foreign_types();
        self.drafts.wrap_aliases();
        self.drafts.box_recursion();
    }

    /// Rejects a cycle of unions that consumes no input: decoding would never end.
    fn refuse_endless_types(&mut self) {
        let edges = self.drafts.edges(|body| match body {
            Body::Same(_) | Body::Optional(_) | Body::Union { .. } | Body::Branches(_) | Body::AnyOf { .. } => {
                body.parts(None)
            }
            _ => Vec::new(),
        });
        for (index, _) in graph::cyclic(&edges).into_iter().enumerate().filter(|(_, is_cyclic)| *is_cyclic) {
            self.refuse_loop(self.drafts.types[index].origin);
            self.drafts.types[index].body = Body::Plain(Plain::Never);
        }
    }

    /// Drops a default such as `next: {default: {}}` in a recursive type: the `{}` would get its own `next`, without end.
    pub(super) fn drop_endless_defaults(&mut self) {
        let component = graph::components(&self.drafts.edges(|body| body.parts(None)));
        for (index, ty) in self.drafts.types.iter_mut().enumerate() {
            let Body::Struct(body) = &mut ty.body else { continue };
            for field in body.fields.iter_mut().filter(|field| component[field.ty.0] == component[index]) {
                if field.default.take_if(|default| has_part(default, &serde_json::Value::is_object)).is_some()
                    && let Some(schema) = field.schemas.last()
                {
                    let message = "the default is not used, because it would hold a value of the type that holds it";
                    self.report.warn(&self.spec[*schema].location.child("default"), message, "remove the default");
                }
            }
        }
    }
}

impl Drafts {
    /// A component with `x-rust-type` is an alias of the user's type, and its checked form gets a name beside it.
    fn name_foreign_types(&mut self) {
        for index in 0..self.types.len() {
            let id = TypeId(index);
            if let (Body::Checked { plain, check: Check::Foreign, .. }, true) =
                (&self.types[index].body, self.is_component(id))
            {
                let alias = Type { body: Body::Same(*plain), ..self.types[index].clone() };
                let naming =
                    std::mem::replace(&mut self.naming[index], Naming::Part(TypeId(self.types.len()), "Checked"));
                self.types.push(alias);
                self.naming.push(naming);
            }
        }
    }

    /// Makes a newtype of each alias that would be cyclic, too deep, or read inexactly by serde.
    fn wrap_aliases(&mut self) {
        let structural = |body: &Body| if body.is_structural() { body.parts(None) } else { Vec::new() };
        let cyclic = graph::cyclic(&self.edges(structural));
        for (index, is_cyclic) in cyclic.into_iter().enumerate() {
            if is_cyclic && matches!(self.types[index].body, Body::List(_) | Body::Map(_) | Body::Tuple(_)) {
                self.wrap(index);
            }
        }
        let edges = self.edges(structural);
        let (mut nesting, mut exact) = (vec![0; edges.len()], vec![true; edges.len()]);
        for index in graph::leaves_first(&edges) {
            let (body, parts) = (&self.types[index].body, &edges[index]);
            let own = usize::from(body.is_structural() && !matches!(body, Body::Same(_)));
            let depth = parts.iter().map(|part| nesting[*part]).max().unwrap_or(0) + own;
            let is_exact =
                parts.iter().all(|part| exact[*part]) && !matches!(body, Body::Plain(plain) if !serde_is_exact(plain));
            let can_wrap = self.types[index].compiled.is_some() && body.is_structural();
            if can_wrap && (depth > MAX_NESTING || (!is_exact && self.is_component(TypeId(index)))) {
                self.wrap(index);
            } else {
                (nesting[index], exact[index]) = (depth, is_exact);
            }
        }
    }

    fn wrap(&mut self, index: usize) {
        let inner = self.anonymous(self.types[index].body.clone());
        self.types[index].body = Body::Newtype(inner);
    }

    /// Boxes what leads back to its owner. Each round looks only at the cycles that the earlier ones left.
    fn box_recursion(&mut self) {
        for round in [Boxing::OptionalFields, Boxing::AllFields, Boxing::Items] {
            let component = graph::components(&self.edges(held_by_value));
            for index in 0..component.len() {
                let mut body = std::mem::replace(&mut self.types[index].body, Body::Plain(Plain::Never));
                let slots: Vec<&mut TypeId> = match (&mut body, round) {
                    (Body::Struct(body), Boxing::OptionalFields | Boxing::AllFields) => {
                        let fields = body.fields.iter_mut();
                        fields
                            .filter(|field| round == Boxing::AllFields || !field.required || self.is_nullable(field.ty))
                            .map(|field| &mut field.ty)
                            .collect()
                    }
                    (Body::Tuple(items), Boxing::Items) => items.iter_mut().collect(),
                    (Body::Sequence(sequence), Boxing::Items) => sequence.items.iter_mut().collect(),
                    _ => Vec::new(),
                };
                for slot in slots.into_iter().filter(|slot| component[slot.0] == component[index]) {
                    *slot = self.boxed(*slot);
                }
                self.types[index].body = body;
            }
        }
    }

    fn is_nullable(&self, id: TypeId) -> bool {
        matches!(self.types[id.0].body, Body::Optional(_))
    }

    /// `Option<Box<T>>`, and not `Box<Option<T>>`.
    fn boxed(&mut self, id: TypeId) -> TypeId {
        match self.types[id.0].body {
            Body::Optional(inner) => {
                let boxed = self.anonymous(Body::Boxed(inner));
                self.anonymous(Body::Optional(boxed))
            }
            _ => self.anonymous(Body::Boxed(id)),
        }
    }
}

/// The parts that count towards the size of a type, since they are not on the heap.
fn held_by_value(body: &Body) -> Vec<TypeId> {
    match body {
        Body::Boxed(_) | Body::List(_) | Body::Map(_) => Vec::new(),
        Body::Struct(body) => body.fields.iter().map(|field| field.ty).collect(),
        Body::Sequence(sequence) => sequence.items.clone(),
        _ => body.parts(None),
    }
}

/// Whether serde's own impls for the type accept and write just what the schema says.
fn serde_is_exact(plain: &Plain) -> bool {
    match plain {
        Plain::Formatted(format) => !matches!(format.facts().held, Held::Parsed { .. }),
        _ => !matches!(plain, Plain::Integer(_) | Plain::Float(_)),
    }
}
