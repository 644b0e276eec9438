# Most of what makes these tables is in build.rs.
swagger: "2.0"
info: {title: Pets, version: "1"}
paths: {}
definitions:
  OwnerId: {type: integer, format: int32}
  Owner:
    required: [email]
    properties:
      id: {$ref: "#/definitions/OwnerId"}
      email: {type: string, format: email}
      password: {type: string}
  Pet:
    x-table: pets
    required: [name]
    properties:
      id: {type: integer, x-primary-key: true}
      name: {type: string, x-column: {name: called, unique: true}}
      ownerId: {$ref: "#/definitions/OwnerId", x-column: keeper}
