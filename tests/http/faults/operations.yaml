openapi: 3.2.0
info: {title: Faults, version: "1"}
x-parameters:
  - &a {name: a, in: path, required: true, schema: {type: string}}
  - &b {name: b, in: path, required: true, schema: {type: string}}
paths:
  /same/{a}#second: {parameters: [*a], get: {operationId: second}}
  /same/{b}: {parameters: [*b], get: {operationId: first}}
  /glued/{a}{b}: {parameters: [*a, *b], get: {operationId: first}}
  /twice/{a}/{a}#{b}: {parameters: [*a, *b], get: {}}
  /bodies:
    post:
      parameters:
        - {name: q, in: query, content: {application/jsonl: {itemSchema: {type: integer}}}}
      requestBody:
        content:
          json: {}
          application/yaml: {schema: {type: object}}
          application/json: {schema: {type: integer}, example: true}
          application/jsonl: {schema: {type: array, maxItems: 3}}
          multipart/mixed: {itemSchema: {type: string}}
          multipart/form-data:
            schema: {type: object, properties: {a: {type: string}}}
            encoding: {a: {headers: {X-Rate: {schema: {type: integer}}}}}
      responses:
        "204": {description: Done, content: {application/json: {schema: {type: object}}}}
