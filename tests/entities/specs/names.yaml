openapi: 3.1.0
info: {title: Names, version: "1"}
components:
  schemas:
    Self:
      type: object
      required: [self, type, "", "+1", reader, value, writer, index]
      properties:
        self: {$ref: "#/components/schemas/Option"}
        type: {$ref: "#/components/schemas/Ok"}
        "": {type: string, maxLength: 2}
        "+1": {type: integer}
        "-1": {type: integer, default: 1}
        名前: {$ref: "#/components/schemas/Result"}
        reader: {type: number}
        value: {type: boolean}
        writer: {$ref: "#/components/schemas/None"}
        index: {type: [string, "null"]}
        additionalProperties: {type: string}
      additionalProperties: true
    Option:
      type: object
      properties:
        next: {$ref: "#/components/schemas/Option"}
        list: {type: array, items: {type: string}, default: [a]}
    Result: {enum: [Err, Error, Ok, ALL, Target, Self, self, "", "+1"]}
    Ok: {type: integer}
    None: {type: number}
    Some: {type: integer}
    Default: {type: object, properties: {a: {type: string}}, minProperties: 1}
    String: {type: string, minLength: 1}
    Vec: {type: array, items: {type: integer}}
    Box: {oneOf: [{title: Error, type: string}, {title: Err, $ref: "#/components/schemas/Self"}]}
    Into: {enum: [1, 2]}
    TryInto: {type: object, properties: {a: {type: string}}}
    From: {type: boolean}
    Json: {type: object, properties: {a: {type: object, default: {b: [1]}}}}
    Schema: {type: string, pattern: "\"#\\\\"}
    Debug: {type: object, properties: {a: {type: string}}}
    D: {type: object, properties: {a: {type: string}}}
    rules: {type: string, maxLength: 1}
    user_name: {type: string, maxLength: 1}
    UserName: {type: string, maxLength: 2}
    订单: {type: object, properties: {订单: {type: string, description: "*/ ```\nlet x = ;"}}}
