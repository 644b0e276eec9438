openapi: 3.1.0
info: {title: T, version: '1'}
components:
  schemas:
    Parcel:
      description: |-
        A parcel.

        It may hold others.
      type: object
      required:
        - parcelId
        - kind
      properties:
        parcelId:
          $ref: "#/components/schemas/Id"
        netWeight:
          description: In grams.
          type:
            - integer
            - "null"
          format: uint32
          minimum: 0
        kind:
          $ref: "#/components/schemas/Size"
        innerParcels:
          type: array
          items:
            $ref: "#/components/schemas/Parcel"
          default: []
        returnedAs:
          anyOf:
            - $ref: "#/components/schemas/Parcel"
            - type: "null"
        attempts:
          type: integer
          format: int8
          default: 3
        speed:
          $ref: "#/components/schemas/Speed"
          default: next_week
        changed-by:
          type: string
        revision:
          type: integer
          format: uint16
          minimum: 0
      additionalProperties:
        type: string
    Cache:
      type: "null"
    Id:
      type: integer
      format: uint64
      minimum: 0
    Size:
      type: string
      oneOf:
        - description: Fits a letter box.
          const: X-SMALL
        - const: big
    Speed:
      type: string
      enum:
        - next_week
        - a_s_a_p
    Route:
      type: array
      items:
        $ref: "#/components/schemas/Stop"
    Audit:
      type: object
      required:
        - changed-by
        - revision
      properties:
        changed-by:
          type: string
        revision:
          type: integer
          format: uint16
          minimum: 0
    Stop:
      type: array
      prefixItems:
        - type: number
          format: float
        - type: string
          minLength: 1
          maxLength: 1
      minItems: 2
      maxItems: 2
    PostId:
      type: string
    Known:
      type: object
      required:
        - id
        - office
        - at
        - day
        - from
        - port
        - wait
        - text
        - shared
        - set
        - corners
        - pair
        - by_number
        - outcome
        - any
      properties:
        id:
          type: string
          format: uuid
        office:
          $ref: "#/components/schemas/PostId"
        at:
          type: string
          format: date-time
        day:
          type: string
          format: date
        from:
          anyOf:
            - type: string
              format: ipv4
            - type: string
              format: ipv6
        port:
          type: integer
          format: uint16
          minimum: 1
        wait:
          type: object
          required:
            - secs
            - nanos
          properties:
            secs:
              type: integer
              format: uint64
              minimum: 0
            nanos:
              type: integer
              format: uint32
              minimum: 0
        text:
          type: string
        shared:
          type: integer
          format: int64
        set:
          type: array
          items:
            type: integer
            format: uint8
            minimum: 0
          uniqueItems: true
        corners:
          type: array
          items:
            type: number
            format: double
          minItems: 2
          maxItems: 2
        pair:
          type: array
          prefixItems:
            - type: boolean
            - type:
                - string
                - "null"
          minItems: 2
          maxItems: 2
        by_number:
          type: object
          propertyNames:
            pattern: "^-?[0-9]+$"
          additionalProperties:
            $ref: "#/components/schemas/Route"
        outcome:
          oneOf:
            - type: object
              required:
                - Ok
              properties:
                Ok:
                  type: "null"
              additionalProperties: false
            - type: object
              required:
                - Err
              properties:
                Err:
                  type: string
              additionalProperties: false
        any: {}
      additionalProperties: false
    Settings:
      type: object
      properties:
        HostName:
          type: string
          default: localhost
        Offset:
          type: number
          format: double
          default: -0.5
        Speed:
          $ref: "#/components/schemas/Speed"
          default: a_s_a_p
        Tags:
          type: array
          items:
            type: string
          default: []
    External:
      oneOf:
        - title: Nothing
          type: string
          const: nothing
        - title: One
          type: object
          required:
            - one
          properties:
            one:
              type: integer
              format: int32
          additionalProperties: false
        - title: Two
          type: object
          required:
            - two
          properties:
            two:
              type: array
              prefixItems:
                - type: integer
                  format: int32
                - type: string
              minItems: 2
              maxItems: 2
          additionalProperties: false
        - title: Named
          type: object
          required:
            - named
          properties:
            named:
              type: object
              required:
                - SOME_FIELD
              properties:
                SOME_FIELD:
                  type: boolean
          additionalProperties: false
    Internal:
      oneOf:
        - $ref: "#/components/schemas/InternalNotYet"
        - $ref: "#/components/schemas/InternalAudited"
        - $ref: "#/components/schemas/InternalNested"
      discriminator:
        propertyName: type
        mapping:
          notYet: "#/components/schemas/InternalNotYet"
          audited: "#/components/schemas/InternalAudited"
          nested: "#/components/schemas/InternalNested"
    InternalNotYet:
      type: object
      required:
        - type
      properties:
        type:
          type: string
          const: notYet
    InternalAudited:
      type: object
      required:
        - type
        - changed-by
        - revision
      properties:
        type:
          type: string
          const: audited
        changed-by:
          type: string
        revision:
          type: integer
          format: uint16
          minimum: 0
    InternalNested:
      type: object
      required:
        - type
        - nextOne
      properties:
        type:
          type: string
          const: nested
        nextOne:
          $ref: "#/components/schemas/Internal"
    Adjacent:
      oneOf:
        - $ref: "#/components/schemas/AdjacentNothing"
        - $ref: "#/components/schemas/AdjacentText"
        - $ref: "#/components/schemas/AdjacentPoint"
      discriminator:
        propertyName: t
        mapping:
          Nothing: "#/components/schemas/AdjacentNothing"
          Text: "#/components/schemas/AdjacentText"
          Point: "#/components/schemas/AdjacentPoint"
    AdjacentNothing:
      type: object
      required:
        - t
      properties:
        t:
          type: string
          const: Nothing
    AdjacentText:
      type: object
      required:
        - t
        - c
      properties:
        t:
          type: string
          const: Text
        c:
          type: string
    AdjacentPoint:
      type: object
      required:
        - t
        - c
      properties:
        t:
          type: string
          const: Point
        c:
          type: object
          required:
            - x
          properties:
            x:
              type: integer
              format: int16
    Untagged:
      anyOf:
        - title: Nothing
          type: "null"
        - title: Number
          type: integer
          format: int64
        - title: Many
          type: array
          items:
            $ref: "#/components/schemas/Untagged"
        - title: Named
          type: object
          required:
            - name
          properties:
            name:
              type: string
    Envelope:
      type: object
      required:
        - is
      properties:
        is:
          type: string
          const: Envelope
      allOf:
        - oneOf:
            - title: Nothing
              type: object
              required:
                - t
              properties:
                t:
                  type: string
                  const: Nothing
            - title: Text
              type: object
              required:
                - t
                - c
              properties:
                t:
                  type: string
                  const: Text
                c:
                  type: string
            - title: Point
              type: object
              required:
                - t
                - c
              properties:
                t:
                  type: string
                  const: Point
                c:
                  type: object
                  required:
                    - x
                  properties:
                    x:
                      type: integer
                      format: int16
        - oneOf:
            - title: Nothing
              type: object
              required:
                - nothing
              properties:
                nothing:
                  type: "null"
            - title: One
              type: object
              required:
                - one
              properties:
                one:
                  type: integer
                  format: int32
            - title: Two
              type: object
              required:
                - two
              properties:
                two:
                  type: array
                  prefixItems:
                    - type: integer
                      format: int32
                    - type: string
                  minItems: 2
                  maxItems: 2
            - title: Named
              type: object
              required:
                - named
              properties:
                named:
                  type: object
                  required:
                    - SOME_FIELD
                  properties:
                    SOME_FIELD:
                      type: boolean
