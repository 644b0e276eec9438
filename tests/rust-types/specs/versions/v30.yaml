openapi: 3.0.4
info: {title: Orders, version: "1"}
paths: {}
components:
  schemas:
    Order:
      type: object
      required: [total]
      properties:
        total: {$ref: "#/components/schemas/Price"}
