swagger: "2.0"
info: {title: Swagger, version: "1"}
basePath: /{tenant}
paths:
  /notes:
    post:
      requestBody: {}
      parameters:
        - {name: note, in: body, schema: {type: string}}
        - {name: title, in: formData, type: string}
        - {name: ids, in: header, type: array, items: {type: string}, collectionFormat: multi}
        - {name: grid, in: query, type: array, items: {type: array, items: {type: integer}}}
      responses: {"204": {description: Done.}}
