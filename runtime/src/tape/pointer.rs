//! The way from a value to one of its parts, and its notation as a JSON pointer (RFC 6901).

/// One step into an object or an array.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// The JSON pointer of `steps`, such as `/lines/0/sku`.
pub(crate) fn pointer<'a>(steps: impl IntoIterator<Item = Step<'a>>) -> String {
    let mut pointer = String::new();
    for step in steps {
        match step {
            Step::Key(key) => push_key(&mut pointer, key),
            Step::Index(index) => push_key(&mut pointer, &index.to_string()),
        }
    }
    pointer
}

/// Adds a step to a JSON pointer.
pub fn push_key(pointer: &mut String, key: &str) {
    pointer.push('/');
    if key.contains('/') || key.contains('~') {
        pointer.push_str(&key.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(key);
    }
}
