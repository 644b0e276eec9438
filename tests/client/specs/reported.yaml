openapi: 3.1.0
info: {title: Habits of other tools, version: "1"}
paths:
  /kilns/{id}:
    delete:
      operationId: removeKiln
      parameters: [&id {name: id, in: path, required: true, schema: {type: string, format: int64}}]
      responses:
        "204": {description: Removed, content: {application/json: {}}}
    get:
      operationId: getKiln
      parameters: [*id]
      responses:
        "200": {description: The kiln, content: {application/json: &kiln {schema: {$ref: "#/components/schemas/Kiln"}}}}
    put:
      operationId: putKiln
      parameters: [*id]
      requestBody: {required: true, content: {"*/*": *kiln}}
      responses: &done {"204": {description: Done}}
    patch:
      operationId: patchKiln
      parameters: [*id]
      requestBody:
        required: true
        content: {application/json-patch+json: *kiln, application/json: *kiln, text/json: *kiln, application/*+json: *kiln}
      responses: *done
  /firings:
    get:
      operationId: listFirings
      parameters:
        - {name: since, in: query, schema: {type: string, format: date-time}}
        - {name: word, in: query, schema: {type: string}}
      responses:
        "200":
          description: A chart
          headers: {Link: {schema: {type: string}}, X-Count: {schema: {type: integer}}}
          content: {image/png: {}}
        "500": {description: A failure, content: {application/json: {schema: {type: string}}}}
  /photos:
    post:
      operationId: addPhoto
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                title: {type: string}
                kiln: {$ref: "#/components/schemas/Kiln"}
                photo: {type: string, format: binary}
      responses: *done
  /motto:
    get:
      operationId: getMotto
      responses: {"200": {description: The motto, content: {"*/*": {schema: {type: string}}}}}
  /glazes:
    post:
      operationId: addGlaze
      parameters:
        - {name: studio, in: cookie, schema: {type: string}}
        - {name: shelf, in: cookie, schema: {type: integer}}
      requestBody:
        content:
          application/json; charset=utf-8: &glaze {schema: {$ref: "#/components/schemas/Glaze"}}
          application/x-www-form-urlencoded; charset=utf-8: *glaze
      responses:
        "200": {description: The glaze, content: {"application/json;charset=UTF-8": *glaze}}
        "403": {description: Refused, content: {application/json: *glaze}}
components:
  schemas:
    Glaze:
      type: object
      required: [id, name]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 9}
    Kiln:
      type: object
      properties:
        serial: {type: string, format: int64}
        fired: {type: [integer, string], format: int64}
