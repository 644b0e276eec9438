openapi: 3.2.0
info: {title: Parameters, version: "1"}
paths:
  /search/{shelf}:
    get:
      operationId: search
      parameters:
        - {name: shelf, in: path, required: true, schema: {type: integer, maximum: 9}}
        - {name: limit, in: query, schema: {type: integer, maximum: 50}}
        - {name: page, in: query, allowEmptyValue: true, schema: {type: integer, default: 1}}
        - {name: years, in: query, schema: {type: array, items: {type: integer, minimum: 1900}}}
        - {name: who, in: query, schema: {oneOf: [{type: integer}, {type: string, enum: [me]}]}}
        - {name: ids, in: query, explode: false, schema: {oneOf: [{type: string, enum: [all]}, {type: array, items: {type: integer}}]}}
        - {name: next, in: query, allowReserved: true, schema: {type: string}}
        - {name: rest, in: query, schema: {type: object, additionalProperties: {type: boolean}}}
        - name: filter
          in: query
          style: deepObject
          schema:
            type: object
            properties:
              size: {type: object, properties: {min: {type: integer}}}
              tags: {type: array, items: {type: string}}
        - {name: X-Ranks, in: header, schema: {type: array, items: {type: integer}}}
        - {name: X-Count, in: header, schema: {type: integer}}
        - {name: greeting, in: cookie, schema: {type: string}}
  /kilns:
    get:
      operationId: kilns
      parameters:
        - {name: ids, in: query, schema: {type: array, maxItems: 3, items: {type: integer}}}
        - {name: "ids[not]", in: query, schema: {type: integer}}
        - {name: names, in: query, explode: false, schema: {type: [array, "null"], items: {type: string}}}
        - {name: where, in: query, schema: {type: object, properties: {tags: {type: array, items: {type: string}}}}}
        - {name: hot, in: query, schema: {type: boolean}}
        - {name: flags, in: query, schema: {type: array, items: {type: boolean}}}
        - {name: count, in: query, schema: {type: [boolean, integer]}}
        - {name: word, in: query, schema: {type: [boolean, string]}}
        - {name: X-Hot, in: header, schema: {type: boolean}}
        - {name: seen, in: cookie, schema: {type: array, items: {type: integer}}}
  /whole-form:
    get:
      operationId: wholeForm
      parameters:
        - name: form
          in: querystring
          required: true
          content:
            application/x-www-form-urlencoded:
              schema: {type: object, properties: {foo: {type: string}, bar: {type: boolean}}}
  /whole-json:
    get:
      operationId: wholeJson
      parameters:
        - name: json
          in: querystring
          content:
            application/json: {schema: {type: array, items: {type: integer}}}
