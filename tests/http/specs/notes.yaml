openapi: 3.2.0
info: {title: Notes, version: "1"}
servers: [{url: /v1}]
paths:
  /notes:
    get:
      tags: [notes]
      operationId: listNotes
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 20}}
        - {name: tag, in: query, schema: {type: array, items: {type: string}}}
      responses:
        "200":
          description: The notes
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Note"}}
              example: [{id: 7, title: Milk}]
    post:
      tags: [editing, notes]
      operationId: createNote
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Note"}}
      responses:
        "201":
          description: Created
          headers:
            Location: {required: true, schema: {type: string}, example: /v1/notes/7}
            Set-Cookie: {schema: {type: array, items: {type: string}}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Note"}}
        "409": {description: The title is taken}
        "410":
          description: Gone
          content:
            text/plain: {schema: {type: string}}
        "422": {description: Invalid}
        4XX:
          description: Refused
          content:
            text/plain: {schema: {type: string}}
      callbacks:
        noteRead:
          "{$request.header.X-Callback}":
            post:
              responses: {"204": {description: Seen}}
  /notes/{noteId}:
    get:
      tags: [notes]
      operationId: getNote
      parameters: [{name: noteId, in: path, required: true, schema: {type: integer}}]
      responses:
        "200":
          description: The note
          content:
            application/json: {schema: {$ref: "#/components/schemas/Note"}}
        "404": {description: No such note}
webhooks:
  noteChanged:
    post:
      security: [{signature: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Note"}}
      responses: {"204": {description: Taken}}
components:
  securitySchemes:
    signature: {type: apiKey, in: header, name: X-Signature}
  schemas:
    Note:
      type: object
      required: [id, title]
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 20}
        weight: {type: number}
