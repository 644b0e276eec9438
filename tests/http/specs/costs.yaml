openapi: 3.1.0
info: {title: Small requests that could cost a lot, version: '1'}
paths:
  /order:
    post:
      operationId: order
      parameters:
        - {name: codes, in: query, schema: {type: array, items: {$ref: '#/components/schemas/Code'}}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Order'}}
          application/xml: {schema: {$ref: '#/components/schemas/Order'}}
      responses: {'204': {description: Taken}}
  /codes:
    post:
      operationId: codes
      requestBody:
        required: true
        content:
          application/jsonl: {schema: {type: array, items: {$ref: '#/components/schemas/Code'}}}
      responses: {'204': {description: Taken}}
components:
  schemas:
    Code: {type: string, pattern: '(?=.*[0-9])(?=.*[a-z]).{8,}'}
    Wide:
      type: object
      properties:
        p0: {type: string}
        p1: {type: string}
        p2: {type: string}
        p3: {type: string}
        p4: {type: string}
        p5: {type: string}
        p6: {type: string}
        p7: {type: string}
        p8: {type: string}
        p9: {type: string}
        p10: {type: string}
        p11: {type: string}
        p12: {type: string}
        p13: {type: string}
        p14: {type: string}
        p15: {type: string}
        p16: {type: string}
        p17: {type: string}
        p18: {type: string}
        p19: {type: string}
        p20: {type: string}
        p21: {type: string}
        p22: {type: string}
        p23: {type: string}
        p24: {type: string}
        p25: {type: string}
        p26: {type: string}
        p27: {type: string}
        p28: {type: string}
        p29: {type: string}
    Order:
      type: object
      properties:
        title: {type: string}
        lines: {type: array, maxItems: 10, items: {$ref: '#/components/schemas/Wide'}}
        distinct: {type: array, maxItems: 10, uniqueItems: true, items: {$ref: '#/components/schemas/Wide'}}
        byName: {type: object, maxProperties: 10, additionalProperties: {$ref: '#/components/schemas/Wide'}}
        either:
          oneOf:
            - {type: string}
            - {type: array, maxItems: 10, items: {$ref: '#/components/schemas/Wide'}}
        codes: {type: array, items: {$ref: '#/components/schemas/Code'}}
    # Each of these would accept a value if a search that runs out of steps counted as a mismatch.
    Guarded:
      type: object
      properties:
        not: {type: string, not: {$ref: '#/components/schemas/Code'}}
        if: {type: string, if: {$ref: '#/components/schemas/Code'}, then: {maxLength: 20}}
        oneOf: {oneOf: [{type: string, minLength: 1}, {$ref: '#/components/schemas/Code'}]}
        contains:
          {type: array, items: {type: string}, contains: {$ref: '#/components/schemas/Code'}, minContains: 0, maxContains: 0}
        names: {type: object, patternProperties: {'(?=.*[0-9])(?=.*[a-z]).{8,}': {type: boolean}}}
        first: {anyOf: [{$ref: '#/components/schemas/Code'}, {type: string, minLength: 1}]}
        branches:
          anyOf:
            - {type: object, properties: {id: {type: integer}}}
            - {type: object, properties: {code: {$ref: '#/components/schemas/Code'}}}
