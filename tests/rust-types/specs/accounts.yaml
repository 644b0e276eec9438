openapi: 3.1.0
info: {title: Accounts, version: "1"}
components:
  schemas:
    Account:
      description: Someone who can sign in.
      allOf: [{$ref: "#/components/schemas/Record"}]
      required: [name, password]
      unevaluatedProperties: false
      properties:
        name: {type: string, maxLength: 8, description: As shown.}
        password: {type: string, minLength: 4, writeOnly: true}
        role: {$ref: "#/components/schemas/Role"}
        sponsor: {$ref: "#/components/schemas/Account"}
    Record:
      type: object
      required: [id]
      properties:
        id: {type: integer, format: uint8, minimum: 1, readOnly: true}
    Role: {type: string, enum: [reader, admin], default: reader}
    Note:
      type: object
      required: [title]
      properties:
        title: {type: string, maxLength: 80, description: As shown.}
        pinned: {type: boolean, default: false}
        due: {type: [string, "null"], format: date}
        parent: {$ref: "#/components/schemas/Note"}
