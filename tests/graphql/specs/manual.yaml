openapi: 3.1.0
info: {title: The manual's notes, version: "1"}
components:
  schemas:
    Note:
      type: object
      required: [id, title]
      properties:
        id: {type: integer, readOnly: true}
        title: {type: string, maxLength: 10}
        is_pinned: {type: boolean, default: false}
