openapi: 3.1.0
info: {title: Shop, version: "1"}
paths:
  /item:
    get:
      tags: [items]
      operationId: getItem
      responses:
        "200":
          description: The item
          content:
            application/json: {schema: {$ref: "#/components/schemas/Item"}}
        4XX: {description: Refused}
    delete:
      tags: [admin]
      operationId: deleteItem
      security: [{staff: []}]
      responses:
        "204": {description: Deleted}
components:
  securitySchemes:
    staff: {type: http, scheme: bearer}
  schemas:
    Item:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1}
