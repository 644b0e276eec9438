openapi: 3.1.0
info: {title: Names that a client has of its own, version: "1"}
security: [{new: []}, {default: []}, {limits: []}]
paths:
  /1: {get: {operationId: new, responses: &none {"204": {description: Done}}}}
  /2: {get: {operationId: builder, responses: *none}}
  /3: {get: {operationId: toBuilder, responses: *none}}
  /4: {get: {operationId: clone, responses: *none}}
  /5: {get: {operationId: into, responses: *none}}
  /6: {get: {operationId: tryInto, responses: *none}}
  /7: {get: {operationId: limits, responses: *none}}
  /8: {get: {operationId: credential, responses: *none}}
  /9: {get: {operationId: type, responses: *none}}
  /10: {get: {operationId: drop, responses: *none}}
components:
  schemas:
    Client: {type: string}
  securitySchemes:
    new: {type: http, scheme: bearer}
    default: {type: http, scheme: basic}
    limits: {type: apiKey, in: header, name: X-Key}
