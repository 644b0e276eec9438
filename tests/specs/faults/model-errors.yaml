openapi: 3.1.0
info: {title: Models, version: "1"}
components:
  schemas:
    Endless: {anyOf: [{$ref: "#/components/schemas/Endless"}, {type: string}]}
