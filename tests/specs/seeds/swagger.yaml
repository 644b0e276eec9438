# Swagger's own spellings, for the mutation test to damage.
swagger: "2.0"
info: {title: Seed, version: "1"}
host: example.com
basePath: /v1
consumes: [application/json]
produces: [application/json, application/xml]
securityDefinitions:
  basic: {type: basic}
paths:
  /pets/{ids}:
    parameters:
      - {name: ids, in: path, required: true, type: array, items: {type: integer}, collectionFormat: pipes}
    put:
      security: [{basic: []}]
      parameters:
        - {name: pet, in: body, required: true, schema: {$ref: "#/definitions/Pet"}}
        - {$ref: "#/parameters/Limit"}
      responses:
        "200":
          description: Saved.
          headers: {X-Left: {type: integer}}
          schema: {type: array, items: {$ref: "#/definitions/Cat"}}
          examples: {application/json: []}
    post:
      consumes: [multipart/form-data]
      produces: [image/png]
      parameters:
        - {name: photo, in: formData, type: file, required: true}
        - {name: tags, in: formData, type: array, items: {type: string}, collectionFormat: multi}
      responses:
        default: {description: The photo., schema: {type: file}}
parameters:
  Limit: {name: limit, in: query, type: integer, default: 10, maximum: 100, exclusiveMaximum: true}
definitions:
  Pet:
    discriminator: kind
    required: [kind]
    properties:
      kind: {type: string}
      mother: {$ref: "#/definitions/Pet", x-nullable: true}
  Cat:
    x-discriminator-value: cat
    allOf:
      - $ref: "#/definitions/Pet"
      - properties: {pair: {type: array, items: [{type: string}, {type: integer}]}}
