openapi: 3.2.0
info: {title: Shop, version: "1"}
servers: [{url: "https://shop.example/v1"}]
paths:
  /items:
    get:
      operationId: listItems
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
        - {name: color, in: query, schema: {type: string}}
      responses:
        "200":
          description: A page
          headers:
            X-Total: {required: true, schema: {type: integer, minimum: 0}, example: 41}
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Item"}}}
    post:
      operationId: addItem
      security: [{bearer: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Item"}}
      responses:
        "201": {$ref: "#/components/responses/Item"}
        default:
          description: A failure
          content:
            application/problem+json: {schema: {type: object, properties: {title: {type: string}}}}
  /items/{id}:
    get:
      operationId: getItem
      parameters: [&id {name: id, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {$ref: "#/components/responses/Item"}
        "404": {description: No such item}
  /items/{id}/link:
    get:
      operationId: getLink
      parameters: [*id]
      responses:
        "302":
          description: Where the picture is
          headers:
            Location: {required: true, schema: {type: string}}
  /pictures:
    post:
      operationId: addPicture
      servers: [{url: "https://upload.shop.example/files"}]
      requestBody: {required: true, content: {image/png: {}}}
      responses: {"204": {description: Stored}}
  /changes:
    get:
      operationId: watch
      responses:
        "200":
          description: Each item that changes
          content:
            application/jsonl: {itemSchema: {$ref: "#/components/schemas/Item"}}
  /account:
    get:
      operationId: getAccount
      security: [{bearer: []}, {login: []}, {door: []}, {door: [], site: []}, {site: []}, {session: []}]
      parameters:
        - {name: site, in: query, schema: {type: string}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses: {"204": {description: Known}}
webhooks:
  itemSold:
    post:
      security: [{door: []}]
      parameters: [{name: attempt, in: query, schema: {type: integer}}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Item"}}
      responses: {"204": {description: Heard}}
components:
  responses:
    Item:
      description: The item
      content:
        application/json: {schema: {$ref: "#/components/schemas/Item"}}
  schemas:
    Item:
      type: object
      additionalProperties: false
      required: [name, price]
      properties:
        name: {type: string, minLength: 1, example: Lamp}
        price: {type: integer, minimum: 0, example: 25}
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    login: {type: http, scheme: basic}
    door: {type: apiKey, in: header, name: X-Door}
    site: {type: apiKey, in: query, name: site}
    session: {type: apiKey, in: cookie, name: session}
