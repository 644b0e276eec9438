# The next version of shop_v1.yaml. build.rs renames `cost`.
openapi: 3.1.0
info: {title: Shop, version: 1.1}
paths: {}
components:
  schemas:
    Product:
      x-table: {name: products, renamedFrom: StockItem}
      required: [id, title, state, origin]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        title: {type: string, maxLength: 40, x-column: {unique: true, renamedFrom: [label, shortName]}}
        state: {enum: [new, used, broken]}
        price: {type: integer}
        origin: {type: string, x-column: {backfill: unknown}}
        tags: {type: array, items: {type: string}, default: []}
