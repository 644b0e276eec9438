openapi: 3.1.0
info: {title: Orders, version: "1"}
paths:
  /orders/{orderId}:
    put:
      operationId: putOrder
      parameters:
        - {name: orderId, in: path, required: true, schema: {type: string, format: uuid}}
        - {name: notify, in: query, schema: {type: boolean}}
        - {name: priority, in: query, schema: {type: integer, format: int32, minimum: 0, maximum: 9}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Order"}
      responses:
        "200":
          description: The order, as it was sent.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Order"}
components:
  schemas:
    Order:
      type: object
      required: [id, placedAt, email, status, currency, lines]
      properties:
        id: {type: string, format: uuid}
        placedAt: {type: string, format: date-time}
        email: {type: string, format: email}
        status: {type: string, enum: [placed, paid, shipped, delivered]}
        currency: {type: string, pattern: "^[A-Z]{3}$"}
        note: {type: string, maxLength: 200}
        lines:
          type: array
          minItems: 1
          maxItems: 5000
          items: {$ref: "#/components/schemas/Line"}
    Line:
      type: object
      required: [sku, name, quantity, price]
      properties:
        sku: {type: string, pattern: "^[A-Z]{3}-[0-9]{4}$"}
        name: {type: string, minLength: 1, maxLength: 80}
        quantity: {type: integer, format: int32, minimum: 1, maximum: 1000}
        price: {type: number, minimum: 0}
    Payment:
      oneOf: [{$ref: "#/components/schemas/Card"}, {$ref: "#/components/schemas/Transfer"}]
      discriminator:
        propertyName: method
        mapping: {card: Card, transfer: Transfer}
    Card:
      type: object
      required: [number, holder, amount, method]
      properties:
        number: {type: string, pattern: "^[0-9]{16}$"}
        holder: {type: string, maxLength: 80}
        amount: {type: integer, minimum: 1}
        method: {type: string}
    Transfer:
      type: object
      required: [iban, holder, amount, reference, method]
      properties:
        iban: {type: string, pattern: "^[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}$"}
        holder: {type: string, maxLength: 80}
        amount: {type: integer, minimum: 1}
        reference: {type: string, format: uuid}
        method: {type: string}
