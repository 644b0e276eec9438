openapi: 3.1.0
info: {title: Steered, version: "1"}
paths:
  /kilns:
    get:
      operationId: getKiln
      responses:
        "200":
          description: The kiln
          content:
            application/json:
              schema: {type: object, required: [heat], properties: {heat: {type: integer}}}
              examples:
                cold: {value: {heat: 0}}
                'hot, "very"': {$ref: "#/components/examples/Hot"}
            text/csv:
              schema: {type: string}
              examples: {cold: {value: "heat\n0"}, sheet: {value: "heat\n1"}}
        "400": {description: No body is declared for this}
        "404":
          description: No kiln
          headers: {X-Why: {required: true, schema: {type: string, const: sold}}}
          content:
            application/json:
              schema: {type: string}
              examples: {gone: {value: Gone}, cold: {value: Frozen}}
        4XX:
          description: Refused
          content: {application/json: {schema: {type: integer}, examples: {busy: {value: 7}}}}
    delete:
      operationId: dropKiln
      responses:
        "204": {description: Gone}
        default:
          description: Failed
          content: {application/json: {schema: {type: string}, examples: {broken: {value: Broken}}}}
components:
  examples:
    Hot: {value: {heat: 1200}}
