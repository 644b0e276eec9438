openapi: 3.1.0
info: {title: Schemas for which a value is hard to make, version: "1"}
paths:
  /hard:
    get:
      operationId: hard
      responses:
        "200":
          description: One of each
          content:
            application/json:
              schema:
                type: object
                required: [long, short, millis, pairs, multiple, codes, languages, extensions, other, link]
                properties:
                  long: {type: string, format: email, minLength: 30}
                  short: {type: string, format: uri, maxLength: 12}
                  millis: {type: string, format: date-time, pattern: '\.\d{3}Z$'}
                  pairs:
                    type: array
                    minItems: 4
                    uniqueItems: true
                    items: {type: object, required: [a, b], properties: {a: {type: boolean}, b: {type: boolean}}}
                  multiple: {allOf: [{type: integer, multipleOf: 6, minimum: 1}, {multipleOf: 10}]}
                  codes: {type: object, minProperties: 2, propertyNames: {pattern: "^[A-Z]{2}$"}}
                  languages: {type: object, minProperties: 1, propertyNames: {enum: [en, de]}}
                  extensions: {type: object, minProperties: 2, patternProperties: {"^x-": {type: string}}, additionalProperties: false}
                  other: {type: string, not: {const: string}}
                  link: {type: string, format: iri}
