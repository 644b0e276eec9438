//! Unions, in both directions.

use async_graphql::ValidationMode;
use serde_json::json;
use tests_graphql::library::models::Find;
use tests_graphql::unions::models::{Amount, Limit, Overlap, Pet, Shape};

use crate::{broken, select, take, take_in};

#[tokio::test]
async fn an_output_is_its_variant() {
    let selection = "{ __typename ... on ShapeCircle { radius } ... on ShapeSquare { kind side } }";
    let square = json!({"__typename": "ShapeSquare", "kind": "Square", "side": "2"});
    assert_eq!(select::<Shape>(json!({"kind": "Square", "side": 2}), selection).await, square);
    let circle = json!({"__typename": "ShapeCircle", "radius": "1"});
    assert_eq!(select::<Shape>(json!({"kind": "ring", "radius": 1}), selection).await, circle);
    let puppy =
        select::<Pet>(json!({"type": "Puppy", "weeks": 3}), "{ ... on Pet { ... on PetPuppy { weeks } } }").await;
    assert_eq!(puppy, json!({"weeks": "3"}));
}

#[tokio::test]
async fn a_variant_that_is_no_object_is_put_in_one() {
    let selection = "{ ... on Find_Hint { hint } ... on Book { title } }";
    assert_eq!(select::<Find>(json!("upstairs"), selection).await, json!({"hint": "upstairs"}));
    assert_eq!(select::<Find>(json!({"id": 1, "title": "A"}), selection).await, json!({"title": "A"}));
}

#[tokio::test]
async fn an_input_names_its_variant_and_implies_its_tag() {
    assert_eq!(take::<Shape>(json!({"square": {"side": 2}})).await, Ok(json!({"kind": "Square", "side": 2})));
    assert_eq!(broken(take::<Shape>(json!({"circle": {"kind": "RING", "radius": 0}})).await), ["/radius minimum"]);
    let both = json!({"square": {"side": 2}, "circle": {"kind": "RING", "radius": 1}});
    assert_eq!(broken(take_in::<Shape>(ValidationMode::Fast, both).await), [" oneOf"]);
}

#[tokio::test]
async fn a_union_without_objects_is_a_checked_scalar() {
    assert_eq!(select::<Limit>(json!(["a"]), "").await, json!(["a"]));
    assert_eq!(take::<Overlap>(json!(3)).await, Ok(json!(3)));
    assert_eq!(broken(take::<Overlap>(json!(4)).await), [" oneOf"]);
}

#[tokio::test]
async fn branches_that_match_together_are_fields() {
    let shown = select::<Amount>(json!({"litres": 1}), "{ litres { litres } tins { tins } }").await;
    assert_eq!(shown, json!({"litres": {"litres": "1"}, "tins": null}));
    let both = |label| json!({"litres": {"litres": 1, "label": "a"}, "tins": {"tins": 2, "label": label}});
    assert_eq!(take::<Amount>(both("a")).await, Ok(json!({"litres": 1, "tins": 2, "label": "a"})));
    assert_eq!(broken(take::<Amount>(both("b")).await), ["/label type"]);
    assert_eq!(broken(take::<Amount>(json!({})).await), [" anyOf"]);
}
