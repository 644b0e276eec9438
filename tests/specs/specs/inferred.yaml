openapi: 3.1.0
info: {title: Inferred types, version: "1"}
components:
  schemas:
    Object: {properties: {a: {type: integer}}}
    List: {items: {type: integer}}
    NotA: {type: [object, string], not: {properties: {a: {const: 1}}, required: [a]}}
    IfA: {type: [object, string], if: {properties: {a: {const: 1}}}, else: false}
    NullByParent: {type: [object, "null"], allOf: [{properties: {a: {type: integer}}}]}
    NullOverShared: {type: [object, "null"], allOf: [{$ref: "#/components/schemas/Object"}]}
    NullByBranch: {oneOf: [{properties: {a: {type: integer}}}, {type: "null"}]}
    NullByBoth: {type: [object, "null"], oneOf: [{properties: {a: {type: integer}}}, {type: "null"}]}
    ListOf:
      $id: urn:list
      type: array
      items: {$dynamicRef: "#item"}
      $defs: {item: {$dynamicAnchor: item}}
    Names:
      $id: urn:names
      $ref: urn:list
      $defs: {item: {$dynamicAnchor: item, type: string}}
    Counts:
      $id: urn:counts
      $ref: urn:list
      $defs: {item: {$dynamicAnchor: item, type: integer}}
    Upload: {properties: {file: {}, more: {items: {}}, json: {}}}
    Shared: {properties: {any: {}}}
paths:
  /upload:
    post:
      requestBody:
        content:
          multipart/form-data:
            schema: {allOf: [{$ref: "#/components/schemas/Upload"}, {$ref: "#/components/schemas/Shared"}]}
            encoding: {json: {contentType: application/json}}
      responses:
        "200": {description: Saved., content: {application/json: {schema: {$ref: "#/components/schemas/Shared"}}}}
