openapi: 3.1.0
info: {title: Shop, version: "1"}
paths:
  /settings:
    patch:
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Settings"}
      responses:
        "204": {description: Changed}
components:
  schemas:
    Order:
      type: object
      required: [id, buyer, lines, tags, weight]
      properties:
        id: {type: string, format: uuid}
        buyer: {type: string, format: email}
        lines:
          type: array
          minItems: 1
          items: {$ref: "#/components/schemas/Line"}
        tags:
          type: array
          uniqueItems: true
          items: {type: string, maxLength: 3}
        weight: {type: number}
        level: {$ref: "#/components/schemas/Level"}
        note: {type: [string, "null"]}
    Line:
      type: object
      required: [sku, count]
      properties:
        sku: {type: string, pattern: "^[A-Z]{3}$"}
        count: {type: integer, format: int32, minimum: 1, default: 1}
        price: {type: number, multipleOf: 0.01}
    Level: {type: string, enum: [low, high], default: low}
    Id: {type: integer}
    Big: {type: integer, minimum: 0, maximum: 18446744073709551615}
    Ratio: {type: number, format: float, exclusiveMaximum: 1}
    Stamps:
      type: object
      properties:
        day: {type: string, format: date}
        at: {type: string, format: date-time}
        data: {type: string, format: byte, maxLength: 8}
        host: {type: string, format: hostname}
        address: {type: string, format: ipv4}
        phone: {type: string, format: phone}
    Account:
      type: object
      required: [id, name, secret]
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        secret: {type: string, format: password, minLength: 4, writeOnly: true}
        pin: {type: string, format: password, writeOnly: true}
    Team:
      type: object
      properties:
        members: {type: array, items: {$ref: "#/components/schemas/Account"}}
    Settings:
      type: object
      properties:
        theme: {type: string, default: dark}
        sizes: {type: array, items: {type: integer}, default: [1, 2]}
        font: {type: [string, "null"], default: serif}
    Counts:
      type: object
      properties:
        name: {type: string}
      additionalProperties: {type: integer, minimum: 0}
    Headers:
      type: object
      patternProperties:
        "^x-": {type: string}
    Contact:
      type: object
      properties:
        mail: {type: string}
        fax: {type: string, default: none}
      oneOf:
        - required: [mail]
        - required: [fax]
    Parcel:
      type: object
      properties:
        kind: {type: string}
      if: {properties: {kind: {const: box}}, required: [kind]}
      then: {properties: {depth: {type: integer}}, required: [depth]}
    Priced:
      type: object
      required: [price]
      properties:
        price: {$ref: "#/components/schemas/Price"}
        history: {type: array, items: {$ref: "#/components/schemas/Price"}}
        "@id": {type: string, x-rust-name: link}
        state: {enum: [on, off], x-rust-name: Switch}
    Price: {type: integer, minimum: 0, maximum: 1000, x-rust-type: "crate::own::Cents"}
    Point:
      type: array
      prefixItems: [{type: number}, {type: string}]
      minItems: 2
      items: false
    Row:
      type: array
      prefixItems: [{type: string}, {type: integer}]
      minItems: 1
      items: {type: boolean}
    Tree:
      type: object
      properties:
        next: {$ref: "#/components/schemas/Tree"}
        children: {type: array, items: {$ref: "#/components/schemas/Tree"}}
        leaf: {$ref: "#/components/schemas/Line"}
    Nest: {type: array, items: {$ref: "#/components/schemas/Nest"}}
    Numbers: {type: array, uniqueItems: true, items: {type: integer}}
    Records: {type: array, uniqueItems: true, items: {type: object}}
    Runs: {type: string, pattern: "^(a+)+$"}
    Anything: {}
