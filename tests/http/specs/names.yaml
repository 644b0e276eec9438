openapi: 3.1.0
info: {title: Names, version: "1"}
security: [{input: [], type: []}, {}]
paths:
  /a/{body}:
    parameters:
      - {name: body, in: path, required: true, schema: {type: string}}
      - {name: body, in: query, required: true, schema: {$ref: "#/components/schemas/Input"}}
      - {name: self, in: header, required: true, schema: {$ref: "#/components/schemas/Option"}}
      - {name: reader, in: cookie, schema: {type: string, default: a}}
    get: {operationId: models, tags: [Self]}
    put: {operationId: type, tags: [self, type]}
    post: {operationId: std, tags: [server], requestBody: {content: {text/plain: {}, "*/*": {}}}}
    patch: {operationId: calls, tags: [ops], description: "```\nnot rust\n```"}
    delete: {operationId: clone, tags: [""]}
    options: {operationId: "名前", tags: ["2 fast"]}
components:
  securitySchemes:
    input: {type: http, scheme: basic}
    type: {type: http, scheme: bearer}
  schemas:
    Input: {type: object, properties: {a: {type: string}}}
    Option: {type: string, enum: [Some, None]}
