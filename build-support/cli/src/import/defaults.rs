//! The values of `#[serde(default)]`, as far as they can be read off the source.

use serde_json::{Value, json};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, ExprStruct, Lit, Member, Type, UnOp};

use super::Importer;
use super::attributes::Attributes;
use super::enums::{Tagging, Variant};
use super::index::{Body, Item, Target, segments};
use super::types::{LISTS, MAPS, Meaning, SETS, integer};

/// Where an absent field's value comes from, by the attributes of its struct.
#[derive(Clone, Copy)]
pub enum Fallback<'a> {
    None,
    Derived,
    Literal(&'a ExprStruct),
    Unknown,
}

impl<'a> Importer<'a> {
    pub fn fallback(&mut self, item: &'a Item<'a>) -> Fallback<'a> {
        let function = match item.attributes.text("default") {
            _ if !item.attributes.has("default") => return Fallback::None,
            None if item.attributes.named("Default").is_some() => return Fallback::Derived,
            None => format!("{}::default", item.ident),
            Some(function) => function,
        };
        match self.function(&function) {
            Some(Expr::Struct(literal)) => Fallback::Literal(literal),
            _ => Fallback::Unknown,
        }
    }

    fn function(&self, path: &str) -> Option<&'a Expr> {
        self.index.value(&path.split("::").map(str::to_owned).collect::<Vec<_>>())
    }

    /// The default of a field, unless it has none or it is `null`.
    pub fn default_of(&mut self, field: &syn::Field, attributes: &Attributes, fallback: Fallback<'a>) -> Option<Value> {
        let value = match (attributes.text("default"), fallback) {
            _ if attributes.custom_writer().is_some() || attributes.has("skip_deserializing") => return None,
            (Some(function), _) => self.function(&function).and_then(|body| self.typed_value(body, &field.ty)),
            _ if attributes.has("default") => self.default_of_type(&field.ty),
            (_, Fallback::None) => return None,
            (_, Fallback::Derived) => self.default_of_type(&field.ty),
            (_, Fallback::Unknown) => None,
            (_, Fallback::Literal(literal)) => {
                let is_own =
                    |member: &Member| matches!(member, Member::Named(name) if Some(name) == field.ident.as_ref());
                literal.fields.iter().find(|it| is_own(&it.member)).and_then(|it| self.typed_value(&it.expr, &field.ty))
            }
        };
        if value.is_none() {
            let message = "this field's default cannot be worked out, so it is only made optional";
            self.warn(field.ident.span(), message, "add `default` to its schema by hand");
        }
        value.filter(|value| !value.is_null())
    }

    /// As `value_of`, where the type can say what `Default::default()` is.
    fn typed_value(&mut self, expression: &Expr, ty: &Type) -> Option<Value> {
        let is_empty = |name: &str, owner: &str| {
            name == "default" || name == "new" && (owner == "String" || [LISTS, SETS, MAPS].concat().contains(&owner))
        };
        if let Expr::Call(call) = expression
            && let Expr::Path(function) = &*call.func
            && let [.., owner, name] = &segments(&function.path)[..]
            && is_empty(name, owner)
        {
            return self.default_of_type(ty);
        }
        self.value_of(expression)
    }

    fn default_of_type(&mut self, ty: &Type) -> Option<Value> {
        let item = match self.meaning(ty) {
            Meaning::Local(item) if item.attributes.has("into") || item.is_generic => return None,
            Meaning::Local(item) => item,
            Meaning::Other(Type::Slice(_)) => return Some(json!([])),
            Meaning::Other(_) => return None,
            Meaning::Foreign(_, name, _) => {
                return match name.as_str() {
                    "Option" | "Value" | "PhantomData" => Some(Value::Null),
                    "bool" => Some(json!(false)),
                    "f32" | "f64" => Some(json!(0.0)),
                    "String" | "str" | "PathBuf" => Some(json!("")),
                    name if LISTS.contains(&name) || SETS.contains(&name) => Some(json!([])),
                    name if MAPS.contains(&name) => Some(json!({})),
                    name => integer(name).map(|_| json!(0)),
                };
            }
        };
        let is_derived = item.attributes.named("Default").is_some();
        self.within(item, |this| match item.body {
            Body::Alias(ty) => this.default_of_type(ty),
            // Each of its fields then has a default of its own.
            Body::Struct(syn::Fields::Named(_))
                if item.attributes.has("default") && item.attributes.text("default").is_none() =>
            {
                Some(json!({}))
            }
            Body::Struct(syn::Fields::Unnamed(fields)) if is_derived && fields.unnamed.len() == 1 => {
                this.default_of_type(&fields.unnamed[0].ty)
            }
            Body::Struct(_) => None,
            Body::Enum(_) if is_derived => this.unit_variant(item, |it| it.attributes.named("default").is_some()),
            Body::Enum(_) => this.value_of(this.function(&format!("{}::default", item.ident))?),
        })
    }

    /// The name of a variant that is written as its name alone.
    fn unit_variant(&mut self, item: &'a Item<'a>, test: impl Fn(&Variant<'_>) -> bool) -> Option<Value> {
        let Body::Enum(body) = item.body else { return None };
        let variant = self.variants(item, body).into_iter().find(test)?;
        let is_named = item.attributes.named("Serialize_repr").is_none() && !item.attributes.has("into");
        (is_named && variant.is_unit() && matches!(variant.tagging(item), Tagging::External))
            .then(|| variant.name.into())
    }

    /// The JSON of a literal, a constant or a unit variant, and of the usual conversions of them.
    pub fn value_of(&mut self, expression: &Expr) -> Option<Value> {
        // Constants may refer to each other in a cycle.
        self.deeper(|this| this.evaluate(expression))
    }

    fn evaluate(&mut self, expression: &Expr) -> Option<Value> {
        match expression {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Str(text) => Some(text.value().into()),
                Lit::Char(c) => Some(c.value().to_string().into()),
                Lit::Bool(flag) => Some(flag.value.into()),
                Lit::Int(integer) => integer.base10_parse::<u64>().ok().map(Value::from),
                Lit::Float(float) => float.base10_parse::<f64>().ok().map(Value::from),
                _ => None,
            },
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                serde_json::from_str(&format!("-{}", self.value_of(&unary.expr)?)).ok()
            }
            Expr::Paren(inner) => self.value_of(&inner.expr),
            Expr::MethodCall(call)
                if call.method == "into" || call.method == "to_owned" || call.method == "to_string" =>
            {
                self.value_of(&call.receiver).filter(Value::is_string)
            }
            Expr::Call(call) => match (&*call.func, &call.args.iter().collect::<Vec<_>>()[..]) {
                (Expr::Path(function), []) => self.value_of(self.index.value(&segments(&function.path))?),
                (Expr::Path(function), [inner]) => {
                    let name = segments(&function.path).join("::");
                    self.value_of(inner).filter(|_| ["Some", "String::from", "PathBuf::from"].contains(&name.as_str()))
                }
                _ => None,
            },
            Expr::Macro(call) if call.mac.path.is_ident("vec") => {
                let items =
                    call.mac.parse_body_with(syn::punctuated::Punctuated::<Expr, syn::Token![,]>::parse_terminated);
                items.ok()?.iter().map(|item| self.value_of(item)).collect()
            }
            Expr::Path(path) if path.path.is_ident("None") => Some(Value::Null),
            Expr::Path(path) => {
                let mut names = segments(&path.path);
                if let Some(constant) = self.index.value(&names) {
                    return self.value_of(constant);
                }
                let name = names.pop()?;
                let item = match self.index.resolve(names, self.module()) {
                    Target::Local(item) => item,
                    Target::Foreign(names) if names == ["Self"] => self.own?,
                    Target::Foreign(_) => return None,
                };
                self.unit_variant(item, |variant| variant.syntax.ident.unraw() == name)
            }
            _ => None,
        }
    }
}
