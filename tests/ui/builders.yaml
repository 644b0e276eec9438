openapi: 3.1.0
info: {title: Every sort of setter, version: "1"}
paths:
  /orders/{id}:
    patch:
      operationId: changeOrder
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer, minimum: 1}}
        - {name: id, in: query, schema: {type: string}}
        - {name: body, in: query, schema: {type: boolean}}
        - {name: build, in: query, schema: {type: integer, maximum: 9, default: 3}}
        - {name: X-Host, in: header, required: true, schema: &host {type: string, maxLength: 9, x-rust-type: "std::net::Ipv4Addr"}}
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/Order"}}}
      responses: &done {"204": {description: Done}}
  /words:
    put:
      operationId: putWords
      requestBody:
        required: true
        content: {application/json: {schema: {type: array, items: {type: string, minLength: 1}}}}
      responses: *done
    post:
      operationId: upload
      requestBody: {required: true, content: {application/octet-stream: {}, text/plain: {}}}
      responses: *done
    delete: {operationId: clear, responses: *done}
webhooks:
  shipped:
    post:
      requestBody: {required: true, content: {text/plain: {}}}
      responses: *done
components:
  schemas:
    Order:
      type: object
      required: [id, from, to, weight, due]
      properties:
        id: {type: integer, readOnly: true}
        from: {type: string, minLength: 1}
        to: {type: string, minLength: 1}
        weight: {type: number}
        due: {type: [string, "null"], maxLength: 10}
        copies: {type: array, items: {type: string, format: email}}
        count: {type: integer, format: uint32, minimum: 1, default: 1}
        hosts: {type: array, items: *host, default: [10.0.0.1]}
        next: {$ref: "#/components/schemas/Order"}
        a/b: {type: string, maxLength: 1}
    OrderBuilder:
      type: object
      additionalProperties: {type: integer}
      required: [build, builder, new, bool]
      properties:
        build: {type: integer}
        builder: {type: integer}
        new: {type: integer}
        bool: {type: boolean}
        into: {type: integer}
        value: {type: integer}
        maybe_value: {type: integer}
        required: {type: integer}
    Option:
      type: object
      properties: {start: {type: integer}, end: {type: integer}}
      dependentRequired: {end: [start]}
    Parcel:
      type: object
      x-table:
        convertFrom: [NewParcel]
        addColumns: {ownerId: {type: bigint}, scans: {type: integer, default: 0}}
      required: [id, label, shelf, stops]
      properties:
        id: {type: integer, readOnly: true, x-primary-key: true}
        label: {type: string, maxLength: 5}
        shelf: {type: string}
        remark: {type: string}
        stops: {type: array, items: {type: string, minLength: 1}, x-column: false}
        urgent: {type: boolean, default: false, x-column: false}
    NewParcel:
      type: object
      required: [label]
      properties: {label: {type: string}, shelf: {type: string}}
