openapi: 3.1.0
info: {title: Every type of column, version: "1"}
paths: {}
components:
  schemas:
    Sample:
      x-table: true
      additionalProperties: true
      required: [id]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        flag: {type: boolean}
        int8: {type: integer, format: int8}
        uint8: {type: integer, format: uint8}
        uint16: {type: integer, format: uint16}
        int32: {type: integer, format: int32}
        uint32: {type: integer, format: uint32}
        int64: {type: integer, format: int64}
        uint64: {type: integer, format: uint64}
        float: {type: number, format: float}
        double: {type: number}
        text: {type: string}
        short: {type: string, maxLength: 4}
        email: {type: string, format: email}
        ipv6: {type: string, format: ipv6}
        time: {type: string, format: time}
        uuid: {type: string, format: uuid}
        date: {type: string, format: date}
        instant: {type: string, format: date-time}
        base64: {type: string, format: byte}
        file: {type: string, format: binary}
        word: {enum: [open, "it's"]}
        level: {enum: [-1, 5]}
        mixed: {enum: [1, one, true]}
        list: {type: array, items: {type: number}}
        object: {properties: {name: {type: string}, size: {type: integer, format: uint64}}}
        union: {oneOf: [{type: string}, {type: integer}, {$ref: "#/components/schemas/Point"}]}
        any: {}
        nullable: {type: [string, "null"]}
        cents: {type: integer, minimum: 0, x-rust-type: crate::Cents}
        exactInstant: {type: string, format: date-time, x-column: {type: text}}
        exactUint64: {type: integer, format: uint64, x-column: {type: text}}
        exactText: {type: string, x-column: {type: bytes}}
        exactJson: {x-column: {type: text}}
        narrow: {type: integer, x-column: {type: smallint}}
    Point:
      required: [x]
      properties: {x: {type: number}}
    Defaults:
      x-table: true
      properties:
        id: {type: integer, x-primary-key: true}
        flag: {type: boolean, default: true}
        whole: {type: integer, default: -9223372036854775808}
        float: {type: number, format: float, default: 0.1}
        double: {type: number, default: 1.0e+300}
        text: {type: string, default: "'); DROP TABLE defaults; -- \\' ? $1 \"é\"\n"}
        uuid: {type: string, format: uuid, default: 123e4567-e89b-12d3-a456-426614174000}
        date: {type: string, format: date, default: "0000-02-29"}
        instant: {type: string, format: date-time, default: "2024-01-02T03:04:05.500Z"}
        base64: {type: string, format: byte, default: AFwn/w==}
        word: {enum: [a, b], default: b}
        list: {type: array, items: {type: string}, default: ["it's \\"]}
        nullable: {type: [string, "null"], default: some}
    Contact:
      description: Its rules tell absent from null and from a default.
      x-table: true
      required: [id]
      maxProperties: 2
      properties:
        id: {type: string, x-primary-key: true}
        phone: {type: [string, "null"]}
        mail: {type: [string, "null"]}
        rank: {type: integer, default: 1}
    Model:
      description: Names that mean something to Rust, SQL or SeaORM.
      x-table: "select; drop 'it'"
      x-primary-key: [type, column]
      required: [type, column]
      properties:
        column: {type: boolean}
        type: {type: string, format: date}
        err: {type: string, x-column: {name: "größe ?", index: true}}
        entityName: {type: string}
        iterator: {type: string}
        self: {type: string}
        row: {type: string}
        2fa: {type: string}
        a_1: {type: string}
        a1: {type: string}
