openapi: 3.0.4
info:
  title: Wiki </title></option>"><script>window.injected = 1</script> <folder>
  version: "1.0"
  description: |
    <script>window.injected = 2</script>
    <img src="data:image/png;base64,AA==" onerror="window.injected = 3">
paths:
  /pages:
    get:
      operationId: listPages
      servers:
        - url: https://wiki.invalid/old
      responses:
        "200":
          description: The titles of the pages.
          content:
            application/json:
              schema:
                type: array
                items: { type: string }
