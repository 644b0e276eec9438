swagger: "2.0"
info:
  title: Tides
  version: "1.0"
host: tides.invalid
schemes: [https]
basePath: /sea
produces: [application/json]
paths:
  /tides:
    get:
      operationId: listTides
      responses:
        200:
          description: The next tides.
          schema:
            type: array
            items: { type: string }
