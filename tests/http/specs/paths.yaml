openapi: 3.2.0
info: {title: Paths, version: "1"}
x-parameters:
  - &a {name: a, in: path, required: true, schema: {type: string}}
  - &b {name: b, in: path, required: true, schema: {type: string}}
paths:
  /files/{a}: {parameters: [*a], get: {operationId: file}}
  /files/secret: {get: {operationId: secret}, put: {operationId: putSecret}}
  /files/é: {get: {operationId: accent}}
  /files/hidden: {get: {operationId: hidden, tags: [admin]}}
  /files/{b}: {parameters: [*b], delete: {operationId: deleteFile}}
  /files/{a}.{b}: {parameters: [*a, *b], get: {operationId: typedFile}}
  /files/{a}.tar.gz: {parameters: [*a], get: {operationId: archive}}
  /files/{a}:lock: {parameters: [*a], post: {operationId: lock}}
  /reports/{a}.pdf/pages: {parameters: [*a], get: {operationId: pages}}
  /{a}/{b}/pages: {parameters: [*a, *b], get: {operationId: anyPages}}
  /odd/:colon/*star: {get: {operationId: signs}}
  /odd/{open: {get: {operationId: brace}}
  /größe/a b: {get: {operationId: escaped}}
  /objects: {post: {operationId: putObject}}
  /objects?uploads: {post: {operationId: startUpload}}
  /objects?action=copy&from={a}: {parameters: [*a], post: {operationId: copyObject}}
  /shared#link: {get: {operationId: fragment}}
  /users/{a}{b}:
    parameters: [*a, {name: b, in: path, required: true, style: matrix, schema: {type: integer}}]
    get: {operationId: led}
  /cache:
    get: {operationId: readCache}
    head: {operationId: probeCache}
    additionalOperations: {PURGE: {operationId: purge}}
  /elsewhere:
    servers: [{url: "https://example.com/own"}]
    get: {operationId: elsewhere}
  /notes/{a}:
    servers: [{url: /v1}]
    parameters: [*a]
    delete: {operationId: deleteNote}
