openapi: 3.1.0
info: {title: Notes, version: "1"}
servers: [{url: "https://notes.example/v1"}]
paths:
  /notes/{noteId}:
    patch:
      operationId: changeNote
      summary: Change a note
      tags: [notes]
      security: [{token: []}]
      parameters:
        - {name: noteId, in: path, required: true, schema: {type: integer}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Note"}}
      responses:
        "200":
          description: The note as it is now
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Note"}
              example: {id: 7, title: Milk, colour: yellow}
        "404": {description: No such note}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  schemas:
    Note:
      description: Something to remember.
      x-table: notes
      type: object
      required: [id, title]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        title: {type: string, minLength: 1, maxLength: 80}
        colour: {type: string, enum: [yellow, blue], default: yellow}
        dueAt: {type: string, format: date-time}
