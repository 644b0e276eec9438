openapi: 3.1.0
info: {title: Formats with other crates' types, version: '1'}
paths:
  /entries/{day}:
    post:
      operationId: book
      parameters:
        - {name: day, in: path, required: true, schema: {type: string, format: date}}
        - {name: since, in: query, schema: {type: string, format: date-time}}
        - {name: fee, in: query, schema: {type: number, format: decimal, maximum: 100, default: 0.5}}
        - {name: parts, in: query, schema: {type: array, items: {$ref: '#/components/schemas/Amount'}}}
        - name: note
          in: query
          content:
            application/json:
              schema:
                type: object
                x-rust-type: "specbake::Value"
                required: [id]
                properties: {id: {type: integer, readOnly: true}, pin: {type: integer, writeOnly: true}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Entry'}}
      responses:
        '200':
          description: The entry
          headers:
            Balance: {required: true, schema: {$ref: '#/components/schemas/Amount'}}
          content:
            application/json: {schema: {$ref: '#/components/schemas/Entry'}}
  /form:
    post:
      operationId: form
      requestBody:
        content: {application/x-www-form-urlencoded: {schema: {$ref: '#/components/schemas/Entry'}}}
        required: true
      responses:
        '200': {description: The entry, content: {application/xml: {schema: {$ref: '#/components/schemas/Entry'}}}}
  /parts:
    post:
      operationId: parts
      requestBody:
        content: {multipart/form-data: {schema: {$ref: '#/components/schemas/Entry'}}}
        required: true
      responses:
        '200': {description: The entry, content: {application/json: {schema: {$ref: '#/components/schemas/Entry'}}}}
components:
  schemas:
    Amount: {type: number, format: decimal, minimum: 0, multipleOf: 0.01}
    Entry:
      type: object
      x-table: entries
      required: [id, amount, bookedAt]
      properties:
        id: {type: integer, format: int32, x-primary-key: true}
        amount: {$ref: '#/components/schemas/Amount'}
        bookedAt: {type: string, format: date-time}
        due: {type: string, format: date}
        rate: {type: string, format: decimal, maxLength: 40}
        shares: {type: array, items: {$ref: '#/components/schemas/Amount'}}
    Others:
      type: object
      properties:
        either:
          oneOf:
            - {$ref: '#/components/schemas/Entry'}
            - {type: string}
        byName: {type: object, additionalProperties: {$ref: '#/components/schemas/Amount'}}
        utc: {type: string, format: date-time, pattern: 'Z$'}
        seconds: {type: integer, format: date-time}
        serial: {type: integer, format: uint128, minimum: 0}
        reference: {type: string, format: uint128}
