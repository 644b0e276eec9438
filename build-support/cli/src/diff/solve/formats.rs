//! What the solver knows of each string format: an example, and two patterns between which the format lies.

use specbake::__private::Format;

pub(super) struct Outline {
    pub example: &'static str,
    /// Every text that matches this is in the format.
    pub inner: String,
    /// Every text in the format matches this.
    pub outer: String,
}

/// `None` for a format that is not described here. The solver then tests its candidates, and proves less.
pub(super) fn outline(format: Format) -> Option<Outline> {
    const EARLY_DATE: &str = r"[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])";
    const DATE: &str = r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])";
    const USUAL_TIME: &str = r"([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?(Z|[+-](0\d|1[0-2]):[03]0)";
    const TIME: &str = r"\d\d:\d\d:\d\d(\.\d+)?([Zz]|[+-]\d\d:\d\d)";
    const BASE64: &str = r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?";
    const HOST: &str = r"[a-zA-Z0-9]{1,60}(\.[a-zA-Z0-9]{1,60}){0,2}";
    const OCTET: &str = r"(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)";
    const UUID: &str = r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";
    const PATH: &str = r"(/[a-zA-Z0-9._~-]+)*";
    const URI_TEXT: &str = r"[!#-;=?-\[\]_a-z~]*";
    let ipv4 = format!(r"{OCTET}(\.{OCTET}){{3}}");
    let uri = format!(r"[a-z]+://[a-z0-9.-]+{PATH}");
    let (example, inner, outer): (_, &str, &str) = match format.name() {
        "byte" => ("YQ==", BASE64, BASE64),
        "date" => ("2000-01-01", EARLY_DATE, DATE),
        "date-time" => ("2000-01-01T00:00:00Z", &format!("{EARLY_DATE}T{USUAL_TIME}"), &format!("{DATE}[Tt]{TIME}")),
        "duration" => ("P1D", r"P(\d+[YMWD]|T\d+[HMS])", r"P[0-9YMWDTHS]+[YMWDHS]"),
        "email" => ("a@example.com", &format!("[a-zA-Z0-9]{{1,60}}@{HOST}"), "[ -~]+@[!-~]+"),
        "hostname" => ("example.com", HOST, "[a-zA-Z0-9][a-zA-Z0-9.-]*"),
        "ipv4" => ("192.0.2.1", &ipv4, &ipv4),
        "ipv6" => ("2001:db8::1", "([0-9a-f]{1,4}:){1,6}:[0-9a-f]{1,4}", "[0-9a-fA-F]*:[0-9a-fA-F:.]+"),
        "time" => ("00:00:00Z", USUAL_TIME, TIME),
        "uri" => ("https://example.com", &uri, &format!("[a-zA-Z][a-zA-Z0-9+.-]*:{URI_TEXT}")),
        "uri-reference" => ("/a", &format!("{uri}|[a-zA-Z0-9._~-]*{PATH}"), URI_TEXT),
        "uuid" => ("00000000-0000-4000-8000-000000000000", UUID, UUID),
        _ => return None,
    };
    Some(Outline { example, inner: format!("^({inner})$"), outer: format!("^({outer})$") })
}

/// Whether every text in the format `inner` is in the format `outer`.
pub(super) fn is_within(inner: Format, outer: Format) -> bool {
    inner == outer || (inner.name(), outer.name()) == ("uri", "uri-reference")
}
