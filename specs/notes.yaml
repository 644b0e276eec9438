openapi: 3.1.0
info:
  title: Notes
  version: "1.0"
  description: |
    Anyone can read a note, and only its author can change it. To write one, sign up in the users
    API (choose it at the top of this page), then press **Authorize** here.
tags:
  - {name: notes, description: Short public texts.}
  - {name: attachments, description: Files that belong to a note.}
  - {name: events, description: What happens to notes.}

security:
  - token: []
  - password: []

paths:
  /notes:
    get:
      operationId: listNotes
      summary: List notes, the oldest first
      tags: [notes]
      security: []
      parameters:
        - name: after
          in: query
          description: The `next` of the page before.
          schema: {type: integer, format: int64, minimum: 0, default: 0}
        - name: limit
          in: query
          schema: {type: integer, format: int32, minimum: 1, maximum: 100, default: 20}
      responses:
        200:
          description: One page.
          content:
            application/json: {schema: {$ref: "#/components/schemas/NotePage"}}
        400: {$ref: "#/components/responses/Invalid"}
    post:
      operationId: createNote
      summary: Write a note
      tags: [notes]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Note"}}
      responses:
        201: {$ref: "#/components/responses/Note"}
        400: {$ref: "#/components/responses/Invalid"}
        401: {$ref: "#/components/responses/Unauthorized"}
        409: {$ref: "#/components/responses/TitleTaken"}

  /notes/{noteId}:
    parameters:
      - $ref: "#/components/parameters/NoteId"
    get:
      operationId: getNote
      summary: Read a note
      tags: [notes]
      security: []
      responses:
        200: {$ref: "#/components/responses/Note"}
        400: {$ref: "#/components/responses/Invalid"}
        404: {$ref: "#/components/responses/NotFound"}
    patch:
      operationId: updateNote
      summary: Change a note
      tags: [notes]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NotePatch"}}
      responses:
        200: {$ref: "#/components/responses/Note"}
        400: {$ref: "#/components/responses/Invalid"}
        401: {$ref: "#/components/responses/Unauthorized"}
        403: {$ref: "#/components/responses/Forbidden"}
        404: {$ref: "#/components/responses/NotFound"}
        409: {$ref: "#/components/responses/TitleTaken"}
    delete:
      operationId: deleteNote
      summary: Delete a note and its attachments
      tags: [notes]
      responses:
        204: {description: It is gone.}
        400: {$ref: "#/components/responses/Invalid"}
        401: {$ref: "#/components/responses/Unauthorized"}
        403: {$ref: "#/components/responses/Forbidden"}
        404: {$ref: "#/components/responses/NotFound"}

  /notes/{noteId}/attachments:
    post:
      operationId: uploadAttachment
      summary: Attach a file of up to 1 MiB
      tags: [attachments]
      parameters:
        - $ref: "#/components/parameters/NoteId"
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              title: Upload
              type: object
              required: [file]
              properties:
                file: {type: string, format: binary}
      responses:
        201:
          description: It is stored.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Attachment"}}
        400: {$ref: "#/components/responses/Invalid"}
        401: {$ref: "#/components/responses/Unauthorized"}
        403: {$ref: "#/components/responses/Forbidden"}
        404: {$ref: "#/components/responses/NotFound"}
        413: {$ref: "#/components/responses/TooLarge"}

  /attachments/{attachmentId}:
    get:
      operationId: downloadAttachment
      summary: Download an attached file
      tags: [attachments]
      security: []
      parameters:
        - {name: attachmentId, in: path, required: true, schema: {type: integer, format: int64}}
      responses:
        200:
          description: The file.
          content:
            application/octet-stream: {}
        400: {$ref: "#/components/responses/Invalid"}
        404: {description: There is no such attachment.}

  /events:
    get:
      operationId: watchNotes
      summary: Stream the changes to notes
      tags: [events]
      security: []
      parameters:
        - name: follow
          in: query
          description: |
            Stay open and wait for more, also through an outage of the database. Set it for a browser's `EventSource`.
            Swagger UI shows only a stream that ends, so try this with `curl -N`.
          schema: {type: boolean, default: false}
        - name: Last-Event-ID
          in: header
          description: Start after this event. A browser's `EventSource` sends it when it reconnects.
          schema: {type: integer, format: int64, minimum: 0, default: 0}
      responses:
        200:
          description: An event for each change, in order.
          content:
            text/event-stream: {schema: {$ref: "#/components/schemas/NoteEvent"}}
        400: {$ref: "#/components/responses/Invalid"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: From POST /sessions.}
    password: {type: http, scheme: basic, description: The user name is the email.}

  parameters:
    NoteId:
      name: noteId
      in: path
      required: true
      schema: {type: integer, format: int64}

  responses:
    Note:
      description: The note.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Note"}}
    NotFound: {description: There is no such note.}
    TitleTaken: {description: You have another note with this title.}
    Invalid:
      description: The request breaks this spec.
      content: &problem
        application/problem+json: {schema: {$ref: "problem.yaml#/Problem"}}
    Unauthorized: {description: The credentials are missing or wrong., content: *problem}
    Forbidden: {description: The note is someone else's., content: *problem}
    TooLarge: {description: The upload is too large., content: *problem}

  schemas:
    Title:
      type: string
      minLength: 1
      maxLength: 120
      pattern: '^[^\x00-\x1f]*$'
      examples: [Engines]

    Text:
      type: string
      maxLength: 10000
      # PostgreSQL cannot store NUL.
      pattern: '^[^\x00]*$'
      examples: [The engine weaves algebraic patterns.]

    Tags:
      type: array
      maxItems: 10
      uniqueItems: true
      items: {title: Tag, type: string, pattern: "^[a-z0-9-]{1,30}$"}
      examples: [[history, looms]]

    Note:
      x-table:
        name: notes
        unique: [[authorId, title]]
        convertFrom: [NotePatch]
      type: object
      required: [id, authorId, createdAt, title]
      properties:
        id: {type: integer, format: int64, readOnly: true, x-primary-key: true}
        authorId: {type: integer, format: int64, readOnly: true}
        createdAt: {type: string, format: date-time, readOnly: true}
        title: {$ref: "#/components/schemas/Title"}
        text: {$ref: "#/components/schemas/Text"}
        pinned: {type: boolean, default: false}
        # A note that was stored before there were tags gets the default.
        tags: {$ref: "#/components/schemas/Tags", default: []}

    NotePatch:
      description: What is absent stays as it is, and `null` removes the text.
      type: object
      properties:
        title: {$ref: "#/components/schemas/Title"}
        text:
          oneOf: [{$ref: "#/components/schemas/Text"}, {type: "null"}]
        pinned: {type: boolean}
        tags: {$ref: "#/components/schemas/Tags"}

    NotePage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Note"}}
        next: {type: integer, format: int64, description: Absent on the last page.}

    Attachment:
      x-table:
        name: attachments
        addColumns:
          content: {type: bytes}
      type: object
      required: [id, noteId, size]
      properties:
        id: {type: integer, format: int64, x-primary-key: true}
        noteId: {type: integer, format: int64, x-column: {references: Note, onDelete: cascade, index: true}}
        size: {type: integer, format: int64, description: In bytes.}

    ChangeKind:
      type: string
      enum: [created, updated, deleted]

    Change:
      description: The log that every replica reads its events from.
      x-table: {name: changes, private: true}
      type: object
      required: [id, kind, noteId]
      properties:
        id: {type: integer, format: int64, x-primary-key: true}
        kind: {$ref: "#/components/schemas/ChangeKind"}
        noteId: {type: integer, format: int64}

    NoteEvent:
      type: object
      required: [id, event, data]
      properties:
        id: {type: string}
        event: {$ref: "#/components/schemas/ChangeKind"}
        data: {type: string, description: The id of the note.}
