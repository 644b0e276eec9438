openapi: 3.1.0
info: {title: Manual, version: "1"}
components:
  schemas:
    Note:
      type: object
      required: [id, title]
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 80}
        pinned: {type: boolean, default: false}
        due: {type: [string, "null"], format: date}
        tags: {type: array, maxItems: 3, items: {type: string}}
    Reminder:
      type: object
      properties:
        at: {type: string, format: date-time}
        minutes: {type: integer}
      oneOf:
        - required: [at]
        - required: [minutes]
    Block:
      oneOf:
        - $ref: "#/components/schemas/Heading"
        - $ref: "#/components/schemas/Image"
      discriminator: {propertyName: kind}
    Heading:
      type: object
      required: [kind, text]
      properties: {kind: {type: string}, text: {type: string}}
    Image:
      type: object
      required: [kind, url]
      properties: {kind: {type: string}, url: {type: string, format: uri}}
    Media:
      type: object
      required: [kind]
      properties: {kind: {type: string}}
      discriminator: {propertyName: kind}
    Song:
      allOf: [{$ref: "#/components/schemas/Media"}, {properties: {album: {type: string}}}]
    Film:
      allOf: [{$ref: "#/components/schemas/Media"}, {properties: {year: {type: integer}}}]
    Favourite:
      oneOf: [{$ref: "#/components/schemas/Song"}, {$ref: "#/components/schemas/Film"}]
