openapi: 3.0.4
info: {title: Older spellings, version: "1"}
components:
  schemas:
    Dial:
      properties:
        level: {type: number, minimum: 0, exclusiveMinimum: true}
        label: {type: string, nullable: true}
        owner: {nullable: true, allOf: [{$ref: "#/components/schemas/Owner"}]}
    Owner:
      properties:
        name: {type: string}
    Guest:
      nullable: true
      properties:
        name: {type: string}
