//! The schema of a type, where it is used.

use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

use super::Importer;
use super::index::{Body, Item, Target, segments};
use super::schema::{Part, Schema};

/// They are written as what they hold.
const WRAPPERS: &[&str] =
    &["Arc", "Box", "Cell", "Cow", "Mutex", "Rc", "RefCell", "Reverse", "RwLock", "Saturating", "Wrapping"];
pub const LISTS: &[&str] = &["BinaryHeap", "LinkedList", "Vec", "VecDeque"];
pub const SETS: &[&str] = &["BTreeSet", "HashSet", "IndexSet"];
pub const MAPS: &[&str] = &["BTreeMap", "HashMap", "IndexMap", "Map"];

/// A type, without the references and wrappers around it.
pub enum Meaning<'a, 't> {
    Local(&'a Item<'a>),
    /// The crate that it is known to come from, its name, and its type arguments.
    Foreign(String, String, Vec<&'t Type>),
    Other(&'t Type),
}

impl<'a> Importer<'a> {
    pub fn meaning<'t>(&self, ty: &'t Type) -> Meaning<'a, 't> {
        let path = match ty {
            Type::Reference(inner) => return self.meaning(&inner.elem),
            Type::Paren(inner) => return self.meaning(&inner.elem),
            Type::Path(path) if path.qself.is_none() => &path.path,
            _ => return Meaning::Other(ty),
        };
        if path.is_ident("Self") {
            return self.own.map_or(Meaning::Other(ty), Meaning::Local);
        }
        let mut names = match self.index.resolve(segments(path), self.module()) {
            Target::Local(item) => return Meaning::Local(item),
            Target::Foreign(names) => names,
        };
        let arguments: Vec<&Type> = match path.segments.last().map(|segment| &segment.arguments) {
            Some(PathArguments::AngleBracketed(list)) => list
                .args
                .iter()
                .filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None })
                .collect(),
            _ => Vec::new(),
        };
        match (names.pop().unwrap_or_default(), &arguments[..]) {
            (name, [inner, ..]) if WRAPPERS.contains(&name.as_str()) => self.meaning(inner),
            (name, _) => Meaning::Foreign(names.into_iter().next().unwrap_or_default(), name, arguments),
        }
    }

    /// Runs `read` where the names in `item` have their meaning. It gives `None` past a limit.
    pub fn within<T>(&mut self, item: &'a Item<'a>, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let outer = self.own.replace(item);
        let result = self.deeper(read);
        self.own = outer;
        result
    }

    /// Whether serde lets a field of this type be absent.
    pub fn is_option(&mut self, ty: &Type) -> bool {
        match self.meaning(ty) {
            Meaning::Foreign(_, name, _) => name == "Option",
            Meaning::Local(item @ Item { body: Body::Alias(ty), .. }) => {
                self.within(item, |this| Some(this.is_option(ty))) == Some(true)
            }
            _ => false,
        }
    }

    pub fn ty(&mut self, ty: &Type) -> Schema {
        self.deeper(|this| Some(this.written_out(ty))).unwrap_or_else(|| {
            self.any(ty.span(), "this type is too large or nested too deep", "name an inner part with `type`")
        })
    }

    fn written_out(&mut self, ty: &Type) -> Schema {
        match self.meaning(ty) {
            Meaning::Local(item) if item.is_generic => {
                self.any(ty.span(), format!("`{}` is generic", item.ident), "declare a type without parameters")
            }
            Meaning::Local(item) => Schema::reference(&item.key),
            Meaning::Foreign(home, name, arguments) => {
                self.foreign(&home, &name, &arguments, ty).unwrap_or_else(|| {
                    let help = "declare it in this file, or write its schema by hand";
                    self.any(ty.span(), format!("the JSON of `{name}` is not known"), help)
                })
            }
            Meaning::Other(Type::Slice(slice)) => self.list(&slice.elem),
            Meaning::Other(Type::Array(array)) => {
                let length = self.value_of(&array.len).and_then(|length| length.as_u64());
                if length.is_none() {
                    self.warn(
                        array.len.span(),
                        "this length cannot be worked out, so any is accepted",
                        "write a number",
                    );
                }
                self.list(&array.elem).with_some("minItems", length).with_some("maxItems", length)
            }
            Meaning::Other(Type::Tuple(unit)) if unit.elems.is_empty() => Schema::of_type("null"),
            Meaning::Other(Type::Tuple(tuple)) => Schema::tuple(tuple.elems.iter().map(|ty| self.ty(ty)).collect()),
            Meaning::Other(other) => {
                self.any(other.span(), "this kind of type has no schema", "use a struct or an enum")
            }
        }
    }

    fn list(&mut self, item: &Type) -> Schema {
        Schema::of_type("array").with("items", self.ty(item))
    }

    /// The schema for `additionalProperties`.
    pub fn map_value(&mut self, value: &Type) -> Part {
        Some(self.ty(value)).filter(|schema| !schema.is_empty()).map_or(true.into(), Part::One)
    }

    fn foreign(&mut self, home: &str, name: &str, arguments: &[&Type], ty: &Type) -> Option<Schema> {
        let closed = |schema: Schema| schema.with("additionalProperties", false);
        Some(match (name, arguments) {
            ("Option", [inner]) => self.ty(inner).or_null(),
            (_, [item, ..]) if LISTS.contains(&name) => self.list(item),
            (_, [item, ..]) if SETS.contains(&name) => self.list(item).with("uniqueItems", true),
            (_, [key, value, ..]) if MAPS.contains(&name) => {
                let is_number = matches!(self.meaning(key), Meaning::Foreign(_, name, _) if integer(&name).is_some());
                let names = is_number.then(|| Schema::new().with("pattern", "^-?[0-9]+$"));
                Schema::of_type("object")
                    .with_some("propertyNames", names)
                    .with("additionalProperties", self.map_value(value))
            }
            ("Result", [ok, error]) => {
                let variants =
                    [("Ok", ok), ("Err", error)].map(|(name, ty)| closed(Schema::record([(name, self.ty(ty))])));
                Schema::new().with("oneOf", Part::Many(variants.into()))
            }
            ("Range" | "RangeInclusive", [bound]) => {
                Schema::record([("start", self.ty(bound)), ("end", self.ty(bound))])
            }
            ("NonZero", [inner]) => non_zero(self.ty(inner)),
            ("PhantomData", _) => Schema::of_type("null"),
            ("i128" | "u128", []) => {
                let message = format!("`{name}` is imported as 64 bits, the most that a generated integer holds");
                self.warn(ty.span(), message, "send larger numbers as strings");
                integer(&name.replace("128", "64"))?
            }
            // These crates write the same names in ways of their own.
            ("Duration", _) if matches!(home, "chrono" | "time" | "jiff") => return None,
            ("Value", _) if !matches!(home, "" | "serde_json") => return None,
            ("DateTime", []) => return None,
            _ => return plain(name),
        })
    }
}

pub fn integer(name: &str) -> Option<Schema> {
    let (sign, bits) = name.split_at_checked(1)?;
    let bits = if bits == "size" { "64" } else { bits };
    let format = match (sign, bits) {
        ("i", "8" | "16" | "32" | "64") => format!("int{bits}"),
        ("u", "8" | "16" | "32" | "64") => format!("uint{bits}"),
        _ => return None,
    };
    // Other tools do not know the unsigned formats.
    Some(Schema::formatted("integer", &format).with_some("minimum", (sign == "u").then_some(0)))
}

fn non_zero(integer: Schema) -> Schema {
    if integer.has("minimum") {
        integer.with("minimum", 1)
    } else {
        integer.with("not", Schema::new().with("const", 0))
    }
}

fn plain(name: &str) -> Option<Schema> {
    let text = |format| Schema::formatted("string", format);
    let since = |seconds, nanos| Some(Schema::record([(seconds, integer("u64")?), (nanos, integer("u32")?)]));
    Some(match name {
        "bool" => Schema::of_type("boolean"),
        "f32" => Schema::formatted("number", "float"),
        "f64" => Schema::formatted("number", "double"),
        "Number" => Schema::of_type("number"),
        "char" => Schema::of_type("string").with("minLength", 1).with("maxLength", 1),
        "String" | "str" | "Path" | "PathBuf" | "SocketAddr" | "SocketAddrV4" | "SocketAddrV6" | "Decimal" => {
            Schema::of_type("string")
        }
        // With no offset, they are not in the formats `date-time` and `time`.
        "NaiveDateTime" | "NaiveTime" => Schema::of_type("string"),
        "DateTime" => text("date-time"),
        "NaiveDate" => text("date"),
        "Uuid" => text("uuid"),
        "Url" => text("uri"),
        "Ipv4Addr" => text("ipv4"),
        "Ipv6Addr" => text("ipv6"),
        "IpAddr" => Schema::new().with("anyOf", Part::Many(vec![text("ipv4"), text("ipv6")])),
        "Bytes" | "ByteBuf" => Schema::of_type("array").with("items", integer("u8")?),
        "Duration" => since("secs", "nanos")?,
        "SystemTime" => since("secs_since_epoch", "nanos_since_epoch")?,
        "Value" | "RawValue" => Schema::new(),
        _ => match name.strip_prefix("NonZero") {
            Some(inner) => non_zero(integer(&inner.to_lowercase())?),
            None => integer(name)?,
        },
    })
}
