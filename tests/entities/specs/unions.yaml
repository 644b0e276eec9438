openapi: 3.2.0
info: {title: Unions, version: "1"}
components:
  schemas:
    Shape:
      oneOf: [{$ref: "#/components/schemas/Circle"}, {$ref: "#/components/schemas/Square"}]
      discriminator:
        propertyName: kind
        mapping: {round: Circle, ring: Circle}
    Circle:
      type: object
      required: [kind, radius]
      properties: {kind: {type: string}, radius: {type: integer, minimum: 1}}
    Square:
      type: object
      required: [kind, side]
      properties: {kind: {type: string}, side: {type: integer}}
    Pet:
      type: object
      required: [type]
      properties: {type: {type: string}, name: {type: string}}
      discriminator: {propertyName: type}
    Dog:
      allOf:
        - $ref: "#/components/schemas/Pet"
        - properties: {name: {maxLength: 4}, tricks: {type: integer}}
    Puppy:
      allOf: [{$ref: "#/components/schemas/Dog"}]
      required: [weeks]
      properties: {weeks: {type: integer}}
    Message:
      oneOf: [{$ref: "#/components/schemas/Text"}]
      discriminator: {propertyName: code, mapping: {"1": Text}, defaultMapping: Unknown}
    Text:
      type: object
      required: [code]
      properties: {code: {const: 1}, text: {type: string}}
    Unknown:
      type: object
      properties: {code: {type: integer}}
    Event:
      oneOf:
        - {type: object, required: [type], properties: {type: {const: opened}}}
        - {type: object, required: [type, why], properties: {type: {const: closed}, why: {type: string}}}
    Limit:
      oneOf: [{type: integer}, {type: string}, {type: array, items: {type: string}}]
    MaybeCircle:
      anyOf: [{$ref: "#/components/schemas/Circle"}, {type: "null"}]
    MaybeCode:
      oneOf: [{type: "null"}, {type: string, maxLength: 2}]
    Drawing:
      type: object
      properties:
        circle: {$ref: "#/components/schemas/MaybeCircle"}
        code: {$ref: "#/components/schemas/MaybeCode"}
        size: {anyOf: [{type: integer}, {type: number}]}
    Priority:
      oneOf: [{const: 0, title: Idle}, {const: 5, title: Urgent}]
    Overlap:
      oneOf:
        - {title: Small, type: integer, maximum: 10}
        - {title: Even, type: integer, multipleOf: 2}
    Amount:
      anyOf:
        - {type: object, required: [litres], properties: {litres: {type: integer}, label: {type: string}}}
        - {type: object, required: [tins], properties: {tins: {type: integer}, label: {type: string}}}
    Measure:
      anyOf:
        - {title: Rough, type: object, properties: {n: {type: number}}}
        - {title: Exact, type: object, properties: {n: {type: integer}}}
    Expr:
      oneOf:
        - {title: Left, type: object, required: [left], properties: {left: {}, inner: {$ref: "#/components/schemas/Expr"}}}
        - {title: Right, type: object, required: [right], properties: {right: {}, inner: {$ref: "#/components/schemas/Expr"}}}
    Both:
      anyOf:
        - {title: One, type: object, properties: {inner: {$ref: "#/components/schemas/Both"}}}
        - {title: Two, type: object, properties: {inner: {$ref: "#/components/schemas/Both"}, flag: {type: boolean}}}
    Vehicle:
      type: object
      required: [sort]
      properties: {sort: {type: string}}
      discriminator: {propertyName: sort, mapping: {bike: Bike}}
    Bike:
      allOf: [{$ref: "#/components/schemas/Vehicle"}, {properties: {gears: {type: integer}}}]
    Tandem:
      allOf: [{$ref: "#/components/schemas/Bike"}, {properties: {seats: {type: integer}}}]
    Van:
      allOf: [{$ref: "#/components/schemas/Vehicle"}, {properties: {load: {type: integer}}}]
    Boat:
      allOf: [{$ref: "#/components/schemas/Vehicle"}, {required: [sails], properties: {sails: {type: integer}}}]
    Ride:
      oneOf: [{$ref: "#/components/schemas/Bike"}, {$ref: "#/components/schemas/Van"}, {type: "null"}]
    AnyRide:
      anyOf: [{$ref: "#/components/schemas/Bike"}, {$ref: "#/components/schemas/Van"}]
    Fleet:
      oneOf: [{$ref: "#/components/schemas/Vehicle"}, {$ref: "#/components/schemas/Bike"}, {$ref: "#/components/schemas/Tandem"}]
    Ferry:
      oneOf: [{$ref: "#/components/schemas/Boat"}, {$ref: "#/components/schemas/Van"}]
