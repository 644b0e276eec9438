openapi: 3.1.0
info:
  title: Parcels
  version: "1.0"
  description: |
    Where each parcel is, from the depot to the door.

    ![Map of the depots](https://pictures.invalid/depots.png)
servers:
  - url: https://parcels.invalid/v1
paths:
  /parcels:
    get:
      operationId: listParcels
      tags: [parcels]
      summary: List the parcels on their way
      responses:
        "200":
          description: The parcels.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Parcel" }
              examples:
                one:
                  value: [{ code: PX-0001 }]
                many:
                  externalValue: https://examples.invalid/parcels.json
components:
  schemas:
    Parcel:
      type: object
      required: [code]
      properties:
        code: { type: string, pattern: "^PX-[0-9]{4}$" }
  securitySchemes:
    staff:
      type: openIdConnect
      openIdConnectUrl: https://login.invalid/.well-known/openid-configuration
