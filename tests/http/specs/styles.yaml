openapi: 3.2.0
info: {title: Styles, version: "1"}
paths:
  /matrix_undefined/{color}:
    get:
      operationId: matrix_undefined
      parameters: [{name: color, in: path, required: true, style: matrix, explode: false, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /matrix_string/{color}:
    get:
      operationId: matrix_string
      parameters: [{name: color, in: path, required: true, style: matrix, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /matrix_array/{color}:
    get:
      operationId: matrix_array
      parameters: [{name: color, in: path, required: true, style: matrix, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /matrix_object/{color}:
    get:
      operationId: matrix_object
      parameters: [{name: color, in: path, required: true, style: matrix, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /matrix_exploded_undefined/{color}:
    get:
      operationId: matrix_exploded_undefined
      parameters: [{name: color, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /matrix_exploded_string/{color}:
    get:
      operationId: matrix_exploded_string
      parameters: [{name: color, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /matrix_exploded_array/{color}:
    get:
      operationId: matrix_exploded_array
      parameters: [{name: color, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /matrix_exploded_object/{color}:
    get:
      operationId: matrix_exploded_object
      parameters: [{name: color, in: path, required: true, style: matrix, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /label_undefined/x{color}:
    get:
      operationId: label_undefined
      parameters: [{name: color, in: path, required: true, style: label, explode: false, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /label_string/{color}:
    get:
      operationId: label_string
      parameters: [{name: color, in: path, required: true, style: label, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /label_array/{color}:
    get:
      operationId: label_array
      parameters: [{name: color, in: path, required: true, style: label, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /label_object/{color}:
    get:
      operationId: label_object
      parameters: [{name: color, in: path, required: true, style: label, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /label_exploded_undefined/x{color}:
    get:
      operationId: label_exploded_undefined
      parameters: [{name: color, in: path, required: true, style: label, explode: true, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /label_exploded_string/{color}:
    get:
      operationId: label_exploded_string
      parameters: [{name: color, in: path, required: true, style: label, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /label_exploded_array/{color}:
    get:
      operationId: label_exploded_array
      parameters: [{name: color, in: path, required: true, style: label, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /label_exploded_object/{color}:
    get:
      operationId: label_exploded_object
      parameters: [{name: color, in: path, required: true, style: label, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /simple_string/{color}:
    get:
      operationId: simple_string
      parameters: [{name: color, in: path, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /simple_array/{color}:
    get:
      operationId: simple_array
      parameters: [{name: color, in: path, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /simple_object/{color}:
    get:
      operationId: simple_object
      parameters: [{name: color, in: path, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /header_undefined:
    get:
      operationId: header_undefined
      parameters: [{name: color, in: header, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /header_string:
    get:
      operationId: header_string
      parameters: [{name: color, in: header, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /header_array:
    get:
      operationId: header_array
      parameters: [{name: color, in: header, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /header_object:
    get:
      operationId: header_object
      parameters: [{name: color, in: header, required: true, style: simple, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /simple_exploded_string/{color}:
    get:
      operationId: simple_exploded_string
      parameters: [{name: color, in: path, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /simple_exploded_array/{color}:
    get:
      operationId: simple_exploded_array
      parameters: [{name: color, in: path, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /simple_exploded_object/{color}:
    get:
      operationId: simple_exploded_object
      parameters: [{name: color, in: path, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /header_exploded_undefined:
    get:
      operationId: header_exploded_undefined
      parameters: [{name: color, in: header, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /header_exploded_string:
    get:
      operationId: header_exploded_string
      parameters: [{name: color, in: header, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /header_exploded_array:
    get:
      operationId: header_exploded_array
      parameters: [{name: color, in: header, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /header_exploded_object:
    get:
      operationId: header_exploded_object
      parameters: [{name: color, in: header, required: true, style: simple, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /form_undefined:
    get:
      operationId: form_undefined
      parameters: [{name: color, in: query, required: true, style: form, explode: false, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /form_string:
    get:
      operationId: form_string
      parameters: [{name: color, in: query, required: true, style: form, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /form_array:
    get:
      operationId: form_array
      parameters: [{name: color, in: query, required: true, style: form, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /form_object:
    get:
      operationId: form_object
      parameters: [{name: color, in: query, required: true, style: form, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /form_exploded_undefined:
    get:
      operationId: form_exploded_undefined
      parameters: [{name: color, in: query, required: true, style: form, explode: true, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /form_exploded_string:
    get:
      operationId: form_exploded_string
      parameters: [{name: color, in: query, required: true, style: form, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /form_exploded_array:
    get:
      operationId: form_exploded_array
      parameters: [{name: color, in: query, required: true, style: form, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /form_exploded_object:
    get:
      operationId: form_exploded_object
      parameters: [{name: color, in: query, required: true, style: form, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /space_array:
    get:
      operationId: space_array
      parameters: [{name: color, in: query, required: true, style: spaceDelimited, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /space_object:
    get:
      operationId: space_object
      parameters: [{name: color, in: query, required: true, style: spaceDelimited, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /pipe_array:
    get:
      operationId: pipe_array
      parameters: [{name: color, in: query, required: true, style: pipeDelimited, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /pipe_object:
    get:
      operationId: pipe_object
      parameters: [{name: color, in: query, required: true, style: pipeDelimited, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /deep_object:
    get:
      operationId: deep_object
      parameters: [{name: color, in: query, required: true, style: deepObject, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /cookie_undefined:
    get:
      operationId: cookie_undefined
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: false, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /cookie_string:
    get:
      operationId: cookie_string
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: false, schema: {$ref: "#/components/schemas/StringColor"}}]
  /cookie_array:
    get:
      operationId: cookie_array
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: false, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /cookie_object:
    get:
      operationId: cookie_object
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: false, schema: {$ref: "#/components/schemas/ObjectColor"}}]
  /cookie_exploded_undefined:
    get:
      operationId: cookie_exploded_undefined
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: true, schema: {$ref: "#/components/schemas/UndefinedColor"}}]
  /cookie_exploded_string:
    get:
      operationId: cookie_exploded_string
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: true, schema: {$ref: "#/components/schemas/StringColor"}}]
  /cookie_exploded_array:
    get:
      operationId: cookie_exploded_array
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: true, schema: {$ref: "#/components/schemas/ArrayColor"}}]
  /cookie_exploded_object:
    get:
      operationId: cookie_exploded_object
      parameters: [{name: color, in: cookie, required: true, style: cookie, explode: true, schema: {$ref: "#/components/schemas/ObjectColor"}}]
components:
  schemas:
    UndefinedColor: {type: [integer, "null"]}
    StringColor: {type: string}
    ArrayColor: {type: array, items: {type: string}}
    ObjectColor:
      type: object
      required: [R, G, B]
      properties: {R: {type: integer}, G: {type: integer}, B: {type: integer}}
