openapi: 3.1.0
info: {title: Prices, version: '1'}
components:
  schemas:
    Money: {type: number, multipleOf: 0.01, x-rust-type: "rust_decimal::Decimal"}
    Price:
      type: object
      properties:
        own: {$ref: '#/components/schemas/Money'}
        number: {type: number, format: decimal}
        text: {type: string, format: decimal}
        either: {oneOf: [{type: array, items: {$ref: '#/components/schemas/Money'}}, {type: string}]}
        float: {type: number}
        count: {type: integer}
        raw: {}
        at: {type: string, format: date-time}
        link: {type: string, format: uri, pattern: '^https:'}
