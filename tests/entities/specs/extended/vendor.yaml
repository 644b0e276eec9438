openapi: 3.0.3
info: {title: Other tools' keys, version: "1"}
components:
  schemas:
    Urgency:
      type: integer
      enum: [1, 5]
      x-enum-varnames: [CAN_WAIT, RIGHT_NOW]
      x-enum-descriptions: [Within a week, Within an hour]
    Sign:
      type: string
      nullable: true
      enum: ["+", null, "-", "~"]
      x-enumNames: [Up, Down, Up]
    Tier:
      type: string
      enum: [P1, S1, "0"]
      x-ms-enum:
        name: SkuTier
        values:
          - {value: S1, name: Standard, description: Shared}
          - {value: 0, name: self}
    Glaze:
      type: string
      maxLength: 12
      x-extensible-enum: [matte, {value: gloss, description: It shines}, unrecognized]
    Cone:
      enum: [6, 10]
      default: 6
      x-ms-enum: {name: Cone, modelAsString: true, values: [{value: 10, name: High}]}
    Firing:
      type: object
      properties:
        glaze: {$ref: "#/components/schemas/Glaze"}
        cone: {$ref: "#/components/schemas/Cone"}
        fuel: {type: string, nullable: true, enum: [gas, wood], x-extensible-enum: true}
        finish: {allOf: [{$ref: "#/components/schemas/Glaze"}], enum: [matte]}
        weight: {type: number, x-extensible-enum: [1, 2]}
    Fuel: {type: string, x-extensible-enum: [gas, wood]}
