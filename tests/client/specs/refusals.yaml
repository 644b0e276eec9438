openapi: 3.1.0
info: {title: Refusals, version: "1"}
x-limit: &limit [{name: limit, in: query, schema: {type: integer}}]
paths:
  /loose:
    get:
      operationId: loose
      parameters: *limit
      responses:
        "204": {description: Done}
        "422":
          description: Invalid
          content:
            application/json: {schema: {type: object, required: [detail], properties: {detail: {type: string}}}}
  /text:
    get:
      operationId: text
      parameters: *limit
      responses:
        "204": {description: Done}
        default: {description: Failed, content: {text/html: {}, text/plain: {}}}
  /bare:
    get:
      operationId: bare
      parameters: *limit
      responses:
        "204": {description: Done}
        4XX: {description: Refused}
  /own:
    get:
      operationId: own
      parameters: *limit
      responses:
        "204": {description: Done}
        "422":
          description: Invalid
          content:
            application/json:
              schema:
                type: object
                required: [errors]
                properties:
                  errors: {type: object, required: [body], properties: {body: {type: array, items: {type: string}}}}
