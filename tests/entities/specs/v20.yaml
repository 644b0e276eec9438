swagger: "2.0"
info: {title: Oldest spellings, version: "1"}
paths: {}
definitions:
  Animal:
    discriminator: kind
    required: [kind]
    properties:
      kind: {type: string}
      age: {type: integer, x-nullable: true}
  Cat:
    allOf:
      - $ref: "#/definitions/Animal"
      - properties: {lives: {type: integer, maximum: 9}}
