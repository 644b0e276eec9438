openapi: 3.1.0
info: {title: Warnings, version: "1"}
components:
  schemas:
    Id: {type: integer, x-primary-key: true}
    Plain:
      x-tablename: plain
      x-tags: [not, ours]
      x-stable: true
      properties:
        a: {type: string, x-column: b}
    Note:
      x-table: {nmae: notes, convertFrom: NewNote}
      x-column: note
      properties:
        id: {type: integer, x-primary-key: true}
        title: {type: string, x-colunm: {unique: true}, x-primaryKey: true}
        body: {type: string, x-column: {uniqe: true, onDelete: cascade, nullable: false}}
        xmin: {type: number}
        inner:
          x-table: true
          properties:
            deep: {type: string, x-column: false}
        authors:
          items: {required: [id], properties: {id: {type: integer, readOnly: true}}}
    NewNote:
      properties:
        titel: {type: string}
