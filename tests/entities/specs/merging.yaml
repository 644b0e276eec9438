openapi: 3.1.0
info: {title: Branches of an anyOf that hold one property in different ways, version: '1'}
components:
  schemas:
    RawAndInteger:
      anyOf:
        - {type: object, properties: {n: {type: integer}}}
        - {type: object, properties: {n: {}, label: {type: string}}}
    DefaultAndOther:
      anyOf:
        - {type: object, properties: {size: {type: string, default: large}}}
        - {type: object, required: [litres], properties: {litres: {type: integer}, size: {type: integer}}}
