//! The bodies that are sent. They are text, so that their properties keep this order.

pub const TARGET: &str = "/orders/6f1c2a9e-3b7d-4c58-9a10-2e4d6b8f0c31?notify=true&priority=3";

/// The tag is last, so that the whole object must be buffered.
pub const PAYMENT: &str = r#"{"iban":"DE89370400440532013000","holder":"Example Trading Company","amount":129900,"reference":"6f1c2a9e-3b7d-4c58-9a10-2e4d6b8f0c31","method":"transfer"}"#;

/// About 100 bytes a line.
pub fn order(lines: usize) -> String {
    let lines = (0..lines).map(|n| {
        format!(
            r#"{{"sku":"ABC-{n:04}","name":"Stainless steel kitchen whisk, size {n}","quantity":{},"price":{}.99}}"#,
            1 + n % 9,
            10 + n % 90
        )
    });
    format!(
        r#"{{"id":"6f1c2a9e-3b7d-4c58-9a10-2e4d6b8f0c31","placedAt":"2026-02-28T06:30:00Z","email":"buyer@example.com","status":"shipped","currency":"EUR","note":"Leave at the door","lines":[{}]}}"#,
        lines.collect::<Vec<_>>().join(",")
    )
}
