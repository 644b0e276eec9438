openapi: 3.0.3
info: {title: Schemas, version: "1"}
paths: {}
components:
  schemas:
    Text: {type: string}
    Bare: string
    Empty:
    Siblings: {$ref: "#/components/schemas/Text", maxLength: 3, type: string, description: Kept.}
    Misspelt: {type: strng}
    Foreign: {type: int}
    Capital: {type: String}
    NotAName: {type: {name: string}}
    Misfit: {type: array, items: {type: string}, maxLength: 3, pattern: a}
    Stray: {type: boolean, required: [a]}
    Quoted: {type: string, minLength: "2", maxLength: -1}
    Crossed: {type: integer, minimum: 5, maximum: 1, multipleOf: 0}
    Infinite: {type: number, maximum: .inf, exclusiveMinimum: true}
    NoValues: {type: string, enum: []}
    Unquoted: {type: string, enum: [1, 2]}
    Mixed: {type: string, enum: [a, 2]}
    Misplaced: {type: array, items: {type: string}, enum: [a, b]}
    Hopeless: {type: integer, enum: [a]}
    NotNull: {type: string, enum: [a], nullable: true}
    NoBranches: {type: string, oneOf: []}
    NoTest: {type: string, then: {minLength: 1}}
    OneItem: {type: array, items: [{type: string}]}
    Flags:
      type: object
      properties:
        a: {type: string, required: true}
        b: {type: string, readOnly: true, writeOnly: true}
        c: {type: string, readOnly: 1, xml: {nodeType: atribute}}
    NoProperty: {type: object, discriminator: {mapping: {}}}
    Cat: {type: object, properties: {kind: {type: string}}}
    Pet:
      oneOf: [{$ref: "#/components/schemas/Cat"}]
      discriminator:
        propertyName: kind
        mapping: {a: Catt, b: "#/components/schemas/Dog", c: 3}
