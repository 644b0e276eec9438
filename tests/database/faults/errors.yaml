openapi: 3.1.0
info: {title: Errors, version: "1"}
components:
  schemas:
    Word: {type: string, x-table: true}
    Numbered: {type: object, x-table: 1}
    Keyless:
      x-table: pg_keyless
      properties: {a: {type: string}}
    Pair:
      x-table: note
      x-primary-key: [a, b]
      properties:
        a: {type: string}
        b: {type: array}
        c: {type: string, x-primary-key: true}
    Note:
      x-table:
        columns: {titel: {unique: true}}
        addColumns:
          title: {type: text}
          untyped: {}
          count: {type: integer, default: many}
        unique: [title]
        index: [[title, title], [absent]]
        foreignKeys: [{references: Pair}]
        convertFrom: [Word, NewNot, NewNote]
      required: [parent]
      properties:
        id: {type: integer, x-primary-key: true}
        title: {type: string, x-column: {type: integer}}
        body: {type: string, x-column: {type: txt, unique: "yes"}}
        empty: {type: string, x-column: {type: varchar(0)}}
        quoted: {type: string, x-column: 'a"b'}
        blank: {type: string, x-column: ""}
        userId: {type: string, x-column: {references: Nte}}
        user_id: {type: string, x-column: {references: Note}}
        pair: {type: string, x-column: {references: Pair}}
        parent: {type: integer, x-column: {references: Note, onDelete: setNull}}
    NewNote:
      properties:
        parent: {type: boolean}
    Misfits:
      x-table:
        addColumns:
          small: {type: smallint, default: 40000}
          day: {type: date, default: tomorrow}
          token: {type: uuid, default: none}
          salt: {type: bytes, default: "?"}
      properties:
        id: {type: integer, x-primary-key: true}
        long: {type: string, default: too long, x-column: {type: varchar(4)}}
        list: {type: array, default: [1, 2], x-column: {type: varchar(4)}}
        nul: {type: string, default: "\0"}
        huge: {type: integer, format: uint64, default: 18446744073709551615}
        word: {enum: [a, "b\0"]}
        leap: {type: string, format: date-time, default: "2016-12-31T23:59:60Z"}
        json: {default: [{"$serde_json::private::Number": "1"}]}
    Renames:
      x-table: {name: specbake_tables, renamedFrom: Misfits}
      properties:
        id: {type: integer, x-primary-key: true}
        a: {type: string, x-column: {renamedFrom: [id, oldName]}}
        b: {type: string, x-column: {renamedFrom: old_name, backfill: 1}}
