openapi: 3.1.0
info: {title: Library, version: "1"}
paths:
  /books:
    post:
      operationId: addBook
      requestBody: &book
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}
      responses: {204: {description: Added}}
    patch:
      operationId: changeBook
      requestBody: *book
      responses: {204: {description: Changed}}
components:
  schemas:
    Book:
      description: 'A book, with """ in its description.'
      type: object
      required: [id, title]
      properties:
        id: {type: integer, format: int64, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 12, description: As on the cover.}
        page_count: {type: integer, minimum: 1, maximum: 5000}
        copies: {type: integer, format: int32, default: 1}
        status: {$ref: "#/components/schemas/Status"}
        due: {type: [string, "null"], format: date}
        isbn: {type: string, pattern: "^[0-9]{13}$", x-rust-type: crate::Isbn}
        tags: {type: array, maxItems: 2, uniqueItems: true, items: {type: string, maxLength: 4}}
        shelf: {type: string, deprecated: true}
        donor_pin: {type: string, writeOnly: true}
        loan: {$ref: "#/components/schemas/Loan"}
        sequel: {$ref: "#/components/schemas/Book"}
    Status:
      type: string
      enum: [on-shelf, lent, "true"]
      default: on-shelf
    Loan:
      type: object
      properties:
        reader: {type: string, format: email}
        until: {type: string, format: date-time}
      dependentRequired: {until: [reader]}
    Counter:
      type: object
      properties:
        signed: {type: integer}
        unsigned: {type: integer, format: uint64}
        by_name: {type: object, additionalProperties: {type: integer, minimum: 0}, default: {a-b: 1}}
        pair: {type: array, prefixItems: [{type: integer}, {type: string}], minItems: 2, maxItems: 2}
        raw: {}
        tree: {$ref: "#/components/schemas/Tree"}
      additionalProperties: {type: integer}
    Tree: {type: array, items: {$ref: "#/components/schemas/Tree"}}
    Find:
      oneOf:
        - $ref: "#/components/schemas/Book"
        - {title: Hint, type: string}
    Clashes:
      type: object
      properties:
        query: {$ref: "#/components/schemas/Query"}
        int: {$ref: "#/components/schemas/Int"}
        loan: {$ref: "#/components/schemas/Loan"}
        input: {$ref: "#/components/schemas/LoanInput"}
        a_1: {type: string}
        a1: {type: string}
        __typename: {type: string}
    Query: {type: object, additionalProperties: false}
    Int: {enum: [a, A, a-b, a_b]}
    LoanInput: {type: object, properties: {days: {type: integer, format: int32}}}
