//! The parts of generated relations that SeaORM has no ready function for.

use sea_orm::sea_query::{Expr, ExprTrait, IntoIden, Query};
use sea_orm::{EntityTrait, IdenStatic, Iterable, QueryTrait, RelationDef, RelationType, Select};

/// A foreign key, seen from the table that it refers to.
pub fn reverse(relation: RelationDef, is_unique: bool) -> RelationDef {
    RelationDef { rel_type: if is_unique { RelationType::HasOne } else { RelationType::HasMany }, ..relation.rev() }
}

/// `Related::find_related` for a table whose foreign key `relation` refers to the table itself.
///
/// SeaORM's own version joins the table to itself under one name, which no database accepts. It then adds
/// `WHERE members.id = <the key of the row that we start from>`. So the rows are selected from a subquery that has the
/// table's name, in which the key is the child's and all other columns are the parent's:
///
/// ```sql
/// SELECT "parent`0" AS id, name, sponsor_id FROM (
///   SELECT child.id, parent.id AS "parent`0", parent.name, parent.sponsor_id
///   FROM members AS child JOIN members AS parent ON child.sponsor_id = parent.id
/// ) AS members
/// ```
pub fn find_parent<E: EntityTrait>(relation: RelationDef) -> Select<E> {
    let table = E::default().table_name();
    let pairs = relation.from_col.iter().zip(relation.to_col.iter());
    let is_parent = pairs.fold(sea_orm::Condition::all(), |all, (from, to)| {
        all.add(Expr::col(("child", from.clone())).equals(("parent", to.clone())))
    });
    let mut joined = Query::select();
    joined.from_as(table, "child").join_as(sea_orm::JoinType::InnerJoin, table, "parent", is_parent);

    let mut select = E::find();
    let outer = select.query().clear_selects().from_clear();
    for (position, column) in E::Column::iter().enumerate() {
        let name = column.as_str();
        if relation.to_col.iter().any(|key| *key == name.into_iden()) {
            // No column can have this name, since it has a backtick.
            let alias = format!("parent`{position}");
            joined.column(("child", name)).expr_as(Expr::col(("parent", name)), alias.clone());
            outer.expr_as(Expr::col((table, alias)), name);
        } else {
            joined.column(("parent", name));
            outer.column((table, name));
        }
    }
    outer.from_subquery(joined, table);
    select
}
