openapi: 3.1.0
info: {title: Shop, version: 1.0}
paths: {}
components:
  schemas:
    StockItem:
      x-table: true
      required: [id, shortName, state]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        shortName: {type: string, maxLength: 4, x-column: {unique: true}}
        state: {enum: [new, used]}
        cost: {type: integer, format: int32}
