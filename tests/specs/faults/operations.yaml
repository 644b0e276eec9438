openapi: 3.2.0
info: {title: Operations, version: "1"}
paths:
  /notes/{noteId}/{part}:
    get:
      parameters:
        - {name: noteID, in: path, required: true, schema: {type: string}}
        - {name: part, in: path, schema: {type: string}}
        - {name: page, in: query, schema: {type: integer}}
        - {name: page, in: query, type: integer}
        - {name: sort, in: qeury, schema: {type: string}}
        - {in: query, schema: {type: string}}
        - {name: untyped, in: query}
        - {name: ids, in: header, style: form, schema: {type: string}}
        - {name: Authorization, in: header, schema: {type: string}}
        - {name: X Trace, in: header, schema: {type: string}}
        - {name: both, in: query, schema: {}, content: {application/json: {}}}
      responses:
        ok: {description: Not a status.}
        4XX: {description: Refused.}
        4xx: {description: Refused again.}
        "204":
          description: Done.
          headers:
            ETag: {schema: {type: string}}
            etag: {schema: {type: string}}
    additionalOperations:
      GET: {}
      "NO WAY": {}
  /notes:
    post:
      requestBody: {content: {}}
      parameters:
        - {name: note, in: body, schema: {type: string}}
      security: [{tokn: []}]
      responses: {"204": {description: Done.}}
    delete:
      security: {}
components:
  securitySchemes:
    token: {type: http}
    key: {type: apiKey, name: key, in: body}
    nameless: {type: apiKey, in: header}
    certificate: {type: mutualTLS}
    unknown: {type: oauth}
    malformed: bearer
