openapi: 3.2.0
info: {title: Bodies, version: "1"}
paths:
  /pet:
    post:
      operationId: pet
      requestBody:
        required: true
        content: &pet
          application/xml: {schema: {$ref: "#/components/schemas/Pet"}}
          application/json: {schema: {$ref: "#/components/schemas/Pet"}}
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Pet"}}
          application/vnd.pet+json: {schema: {$ref: "#/components/schemas/Pet"}}
      responses: {"200": {description: The same, content: *pet}}
  /report:
    post:
      operationId: report
      requestBody:
        content: &report
          application/json: {schema: {type: array, items: {type: integer, maximum: 9}}, example: [1]}
          text/csv: {schema: {type: string}, example: "a,b"}
          image/*: {schema: {type: string, format: binary, maxLength: 8}}
      responses: {"200": {description: The same, content: *report}}
  /form:
    post:
      operationId: form
      requestBody:
        required: true
        content: &form
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Order"}
            encoding:
              sizes: {explode: false}
              address: {style: deepObject}
              note: {contentType: application/json}
      responses: {"200": {description: The same, content: *form}}
  /upload:
    post:
      operationId: upload
      parameters: [{name: album, in: query, schema: {type: integer}}]
      requestBody:
        required: true
        content: &upload
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Upload"}
            encoding:
              cover: {contentType: "image/png, image/jpeg"}
              pet: {contentType: application/xml}
      responses: {"200": {description: The same, content: *upload}}
  /blob:
    put:
      operationId: blob
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses: {"200": {description: The same, content: {application/octet-stream: {}}}}
  /lines:
    post:
      operationId: lines
      requestBody:
        required: true
        content: &lines
          application/jsonl: {itemSchema: {$ref: "#/components/schemas/Pet"}}
          application/json-seq: {itemSchema: {$ref: "#/components/schemas/Pet"}}
          text/event-stream: {schema: {$ref: "#/components/schemas/Pet"}}
      responses: {"200": {description: The same, content: *lines}}
  /events:
    post:
      operationId: events
      requestBody: {required: true, content: {text/event-stream: {}}}
      responses: {"200": {description: The same, content: {text/event-stream: {}}}}
  /changes:
    post:
      operationId: changes
      requestBody:
        required: true
        content: &changes
          text/event-stream: {itemSchema: {$ref: "#/components/schemas/Change"}}
      responses: {"200": {description: The same, content: *changes}}
components:
  schemas:
    Pet:
      type: object
      xml: {name: pet}
      required: [name]
      properties:
        name: {type: string, maxLength: 8, xml: {attribute: true}}
        legs: {type: integer, maximum: 8}
        toys: {type: array, items: {type: string}}
    Order:
      type: object
      properties:
        count: {type: integer, maximum: 9}
        sizes: {type: array, items: {type: integer}}
        address: {type: object, properties: {city: {type: string}, zip: {type: integer}}}
        note: {type: string}
        pets: {type: array, items: {$ref: "#/components/schemas/Pet"}}
    Upload:
      type: object
      properties:
        title: {type: string}
        count: {type: integer, maximum: 9}
        order: {$ref: "#/components/schemas/Order"}
        pet: {$ref: "#/components/schemas/Pet"}
        cover: {type: string, format: binary}
        files: {type: array, items: {type: string, format: binary}}
    Change:
      type: object
      required: [event, data]
      properties:
        event: {type: string, enum: [added, removed]}
        data: {$ref: "#/components/schemas/Pet"}
