openapi: 3.1.0
info: {title: References, version: "1"}
paths:
  /a:
    get:
      parameters:
        - $ref: "#/components/parameters/Loop"
      security: [token]
      responses:
        "200":
          $ref: #/components/responses/Ok
components:
  parameters:
    Loop: {$ref: "#/components/parameters/Loop"}
  schemas:
    Note: {type: object}
    Misspelt: {$ref: "#/components/schemas/Ntoe"}
    OldPlace: {$ref: "#/definitions/Note"}
    BareName: {$ref: Note}
    NoSlash: {$ref: "#components/schemas/Note"}
    NoAnchor: {$ref: "#missing"}
    Unknown: {$ref: "#/components/schemas/Something/else"}
    Url: {$ref: "https://example.com/note.json"}
    Absolute: {$ref: /etc/note.yaml}
    Secret: {$ref: ../.env}
    MisspeltFile: {$ref: parts/nmae.yaml}
    NoFile: {$ref: nowhere/note.yaml}
    BrokenFile: {$ref: parts/broken.yaml}
    Itself: {$ref: "#/components/schemas/Itself"}
    Extends:
      allOf:
        - $ref: "#/components/schemas/Extends"
        - type: object
    BadName: {type: object, x-rust-name: my-name}
    BadType: {type: string, x-rust-type: "not a type"}
