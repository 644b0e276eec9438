openapi: 3.2.0
info: {title: Values that text or routing could change, version: "1"}
paths:
  /files/{name}:
    delete:
      operationId: deleteFile
      parameters: [&name {name: name, in: path, required: true, schema: {type: string}}]
      responses: &done {"204": {description: Done}}
  /files/secret:
    delete: {operationId: deleteSecret, responses: *done}
  /files/{name}.lock:
    delete: {operationId: unlock, parameters: [*name], responses: *done}
  /files/index:
    get: {operationId: index, responses: *done}
  /search:
    get:
      operationId: search
      security: [{key: []}, {}]
      parameters:
        - {name: admin, in: query, schema: {type: boolean}}
        - {name: extra, in: query, schema: {type: object, additionalProperties: {type: string}}}
        - {name: page, in: query, schema: {type: object, properties: {size: {type: number}}}}
      responses: *done
  /list:
    get:
      operationId: list
      parameters:
        - {name: states, in: query, schema: {type: array, items: {type: string}, default: [open]}}
        - {name: ids, in: query, schema: {type: array, items: {type: integer}}}
        - {name: labels, in: query, schema: {type: array, items: {type: string}, default: []}}
        - {name: owner, in: query, schema: {type: [string, "null"]}}
        - {name: after, in: query, schema: {type: [string, "null"], default: null}}
        - {name: word, in: query, allowEmptyValue: true, schema: {type: string}}
        - {name: where, in: query, style: deepObject, schema: {$ref: "#/components/schemas/Entry"}}
        - {name: X-Role, in: header, schema: {type: string}}
        - {name: theme, in: cookie, schema: {type: string}}
      responses: *done
  /form:
    post:
      operationId: form
      requestBody:
        required: true
        content: {application/x-www-form-urlencoded: &entry {schema: {$ref: "#/components/schemas/Entry"}}}
      responses: *done
  /parts:
    post: {operationId: parts, requestBody: {required: true, content: {multipart/form-data: *entry}}, responses: *done}
  /joined-parts:
    post:
      operationId: joinedParts
      requestBody:
        required: true
        content: {multipart/form-data: {<<: *entry, encoding: {flags: {explode: false}}}}
      responses: *done
  /json:
    post: {operationId: json, requestBody: {required: true, content: {application/json: *entry}}, responses: *done}
  /raw-json:
    get:
      operationId: rawJson
      security: [{key: []}]
      parameters: [{name: all, in: querystring, content: {application/json: {schema: &map {type: object, additionalProperties: {type: string}}}}}]
      responses: *done
  /raw-form:
    get:
      operationId: rawForm
      security: [{key: []}]
      parameters: [{name: all, in: querystring, content: {application/x-www-form-urlencoded: {schema: *map}}}]
      responses: *done
components:
  schemas:
    Entry:
      type: object
      properties:
        size: {type: number}
        ratio: {type: number, format: float}
        note: {type: [string, "null"]}
        hint: {type: [string, "null"], default: null}
        tags: {type: array, items: {type: [string, "null"]}}
        flags: {type: array, items: {type: string}, default: []}
  securitySchemes:
    key: {type: apiKey, in: query, name: key}
