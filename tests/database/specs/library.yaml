openapi: 3.1.0
info: {title: Library, version: "1"}
paths:
  /books:
    patch:
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/BookPatch"}}
      responses: {204: {description: Changed}}
  /books/{isbn}:
    parameters:
      - {name: isbn, in: path, required: true, schema: {type: string}}
    put:
      operationId: reserveBook
      tags: [shelf]
      responses: {204: {description: Reserved}}
    patch:
      operationId: changeBook
      tags: [shelf]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/BookPatch"}}
      responses: {204: {description: Changed}}
  /members:
    patch:
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Member"}}
      responses: {204: {description: Changed}}
  /search/{isbn}:
    post:
      operationId: findBook
      tags: [search]
      parameters:
        - {name: isbn, in: path, required: true, schema: {type: string}}
        - {name: title, in: query, schema: {type: array, items: {type: string}}}
        - {name: by, in: query, schema: {type: object, properties: {blurb: {type: string}}}}
        - {name: last, in: cookie, schema: {type: string}}
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Search"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Search"}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Search"}}
      responses: {204: {description: Searched}}
components:
  schemas:
    Member:
      x-table:
        name: members
        addColumns:
          isAdmin: {type: boolean, default: false}
      additionalProperties: {type: boolean}
      required: [id]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        email: {type: string, format: email, x-column: {unique: true}}
        pin: {type: string, writeOnly: true}
        card:
          properties:
            brand: {type: string}
            number: {type: string, writeOnly: true}
        role: {$ref: "#/components/schemas/Role"}
        sponsorId: {type: integer, x-column: {references: Member, onDelete: setNull}}
        favourite: {type: string, x-column: {references: Book}}
    Search:
      properties:
        titles: {type: array, items: {type: string}}
    Role: {enum: [reader, staff], default: reader}
    NewBook:
      required: [isbn, title]
      properties:
        isbn: {type: string, maxLength: 13, x-primary-key: true}
        title: {type: string, minLength: 1, maxLength: 20}
        pages: {type: integer, format: int32, minimum: 1, default: 100}
        blurb: {type: string}
    Book:
      x-table:
        name: books
        convertFrom: [NewBook, BookPatch]
      allOf:
        - $ref: "#/components/schemas/NewBook"
        - properties:
            donorId: {type: integer, x-column: {references: Member, index: true}}
    BookPatch:
      description: Its rules are looser than those of the table.
      properties:
        title: {type: [string, "null"]}
        pages: {type: integer, default: 100}
        blurb: {type: [string, "null"]}
        reason: {type: string, x-column: false}
    Loan:
      x-table: loans
      x-primary-key: [memberId, isbn]
      required: [isbn, memberId, title]
      properties:
        isbn: {type: string, x-column: {references: Book}}
        memberId: {type: integer, x-column: {references: Member, onDelete: cascade}}
        title: {type: string, x-column: false}
        fee: {type: integer, x-rust-type: crate::Cents, x-column: false}
    Reminder:
      x-table:
        name: reminders
        unique: [[memberId, isbn]]
        foreignKeys:
          - {columns: [memberId, isbn], references: Loan, onDelete: cascade}
      required: [memberId, isbn]
      properties:
        id: {type: integer, format: int32, x-primary-key: true}
        memberId: {type: integer}
        isbn: {type: string}
