openapi: 3.1.0
info: {title: Keys, version: "1"}
x-responses: &who
  "200":
    description: Who asked
    content:
      text/plain: {schema: {type: string}}
paths:
  /either:
    post:
      operationId: either
      security: [{login: []}, {oauth: [write]}, {session: []}, {identity: []}]
      requestBody:
        content:
          application/json: {schema: {type: integer}}
      responses: *who
  /both:
    get:
      operationId: both
      security: [{door: [], site: []}, {door: [], session: []}]
      parameters: [{name: X-Door, in: header, schema: {type: string}}]
      responses: *who
  /optional:
    get:
      operationId: optional
      security: [{}, {oauth: []}]
      responses: *who
components:
  securitySchemes:
    login: {type: http, scheme: basic}
    door: {type: apiKey, in: header, name: X-Door}
    site: {type: apiKey, in: query, name: site}
    session: {type: apiKey, in: cookie, name: session}
    identity: {type: openIdConnect, openIdConnectUrl: "https://example.com/.well-known/openid-configuration"}
    oauth:
      type: oauth2
      flows:
        clientCredentials: {tokenUrl: "https://example.com/token", scopes: {write: Change things}}
