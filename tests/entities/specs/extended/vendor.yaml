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
