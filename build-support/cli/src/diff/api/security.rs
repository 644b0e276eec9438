//! Security: whatever credentials satisfied the sender's spec must satisfy the receiver's.

use specbake_build::__private::inspect::{Location, Operation, Place, Requirement, SchemeKind, SecurityScheme};

use crate::diff::Comparison;
use crate::diff::change::{Level, Scope};
use crate::diff::versions::{Age, Both, Site};

/// The requirements of one operation in both versions, with the schemes that they name.
struct Security<'a> {
    schemes: Both<&'a [SecurityScheme]>,
    alternatives: Both<&'a [Vec<Requirement>]>,
}

impl Security<'_> {
    /// Whether a credential for the old scheme is one for the new. They must be sent alike. They may differ in name
    /// only by a rename, since two bearer schemes of one spec take different tokens.
    fn is_same_scheme(&self, schemes: Both<&SecurityScheme>) -> bool {
        let is_sent_alike = match (&schemes.old.kind, &schemes.new.kind) {
            (
                SchemeKind::ApiKey { place: Place::Header, name: old },
                SchemeKind::ApiKey { place: Place::Header, name: new },
            ) => old.eq_ignore_ascii_case(new),
            (old, new) => old == new,
        };
        let is_gone = |age: Age| self.schemes[age.other()].iter().all(|other| other.name != schemes[age].name);
        is_sent_alike && (schemes.old.name == schemes.new.name || (is_gone(Age::Old) && is_gone(Age::New)))
    }

    /// Whether each alternative of the version `age` satisfies one of the other version.
    fn satisfies_other(&self, age: Age) -> bool {
        let meets = |held: &Requirement, needed: &Requirement| {
            let schemes = Both::from_fn(|it| &self.schemes[it][if it == age { held } else { needed }.scheme]);
            self.is_same_scheme(schemes) && needed.scopes.iter().all(|scope| held.scopes.contains(scope))
        };
        self.alternatives[age].iter().all(|held| {
            let is_met = |needed: &Requirement| held.iter().any(|held| meets(held, needed));
            self.alternatives[age.other()].iter().any(|needed| needed.iter().all(is_met))
        })
    }

    /// Such as "`key` (the header `X-Key`), or `oauth` (OAuth) with `read`".
    fn describe(&self, age: Age) -> String {
        let requirement = |Requirement { scheme, scopes }: &Requirement| {
            let SecurityScheme { name, kind, .. } = &self.schemes[age][*scheme];
            let how = match kind {
                SchemeKind::ApiKey { place: Place::Header, name } => format!(" (the header `{name}`)"),
                SchemeKind::ApiKey { place: Place::Cookie, name } => format!(" (the cookie `{name}`)"),
                SchemeKind::ApiKey { name, .. } => format!(" (the query parameter `{name}`)"),
                SchemeKind::Http(scheme) => format!(" ({scheme})"),
                SchemeKind::OAuth => " (OAuth)".to_owned(),
                SchemeKind::Unenforceable => String::new(),
            };
            let scopes = if scopes.is_empty() { String::new() } else { format!(" with `{}`", scopes.join("`, `")) };
            format!("`{name}`{how}{scopes}")
        };
        let alternative = |needed: &Vec<Requirement>| match needed.is_empty() {
            true => "no credentials".to_owned(),
            false => needed.iter().map(requirement).collect::<Vec<_>>().join(" and "),
        };
        self.alternatives[age].iter().map(alternative).collect::<Vec<_>>().join(", or ")
    }
}

impl Comparison<'_> {
    pub(super) fn security(&mut self, scope: &Scope, operations: Both<&Operation>) {
        let open = [Vec::new()];
        let security = Security {
            schemes: self.versions.as_ref().map(|version| &version.inspection.spec.security_schemes[..]),
            alternatives: operations.map(|it| if it.security.is_empty() { &open[..] } else { &it.security }),
        };
        let satisfies_other = Both::from_fn(|age| security.satisfies_other(age));
        if satisfies_other.old && satisfies_other.new {
            return;
        }
        // Operations that inherit the spec's `security` share one change.
        let inspection = self.versions.new.inspection;
        let own = operations.new.location.child("security");
        let inherited = Location::root(inspection.spec.location.file).child("security");
        let location = if !inspection.has(&own) && inspection.has(&inherited) { inherited } else { own };
        let level = Level::breaking_if(!satisfies_other.sender(scope.flow.side()));
        let what = format!("security changed from {} to {}", security.describe(Age::Old), security.describe(Age::New));
        self.report(scope, level, what, Site::new(Age::New, &location), "");
    }
}
