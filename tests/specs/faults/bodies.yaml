openapi: 3.2.0
info: {title: Bodies, version: "1"}
paths:
  /a:
    post:
      parameters:
        - {name: where, in: query, content: {multipart/form-data: {schema: {type: object, properties: {a: {type: string}}}}}}
      requestBody:
        content:
          json: {}
          application/cbor: {schema: {type: object, properties: {a: {type: string}}}}
          application/json: {itemSchema: {type: string}}
          application/jsonl: {itemSchema: {type: string}, schema: {type: array, maxItems: 3}}
          multipart/form-data:
            schema: {type: object, properties: {a: {type: string}}}
            encoding: {a: {headers: {X-Part: {schema: {type: string}}}}}
      responses:
        "204": {description: Done., content: {application/json: {schema: {type: string}}}}
