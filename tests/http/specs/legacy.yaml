swagger: "2.0"
info: {title: Legacy, version: "1"}
basePath: /old
paths:
  /lists/{piped}:
    post:
      operationId: lists
      consumes: [multipart/form-data, application/x-www-form-urlencoded]
      parameters:
        - {name: piped, in: path, required: true, type: array, collectionFormat: pipes, items: {type: integer}}
        - {name: commas, in: query, type: array, items: {type: integer}}
        - {name: tabs, in: query, type: array, collectionFormat: tsv, items: {type: integer}}
        - {name: many, in: query, type: array, collectionFormat: multi, items: {type: integer}}
        - {name: X-Spaced, in: header, type: array, collectionFormat: ssv, items: {type: integer}}
        - {name: sizes, in: formData, type: array, items: {type: integer}}
        - {name: file, in: formData, type: file}
      responses:
        "204": {description: Done}
  /grids:
    get:
      operationId: grids
      parameters:
        - {name: rows, in: query, type: array, items: {type: array, collectionFormat: pipes, items: {type: integer}}}
        - {name: sets, in: query, type: array, collectionFormat: multi, items: {type: array, items: {type: string}}}
      responses:
        "204": {description: Done}
