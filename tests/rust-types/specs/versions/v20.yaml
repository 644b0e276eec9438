swagger: "2.0"
info: {title: Orders, version: "1"}
paths: {}
definitions:
  Order:
    type: object
    required: [total]
    properties:
      total: {$ref: "#/definitions/Price"}
